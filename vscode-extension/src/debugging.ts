// Starting a debug session.
import * as vscode from "vscode";

export const DEBUG_TYPE = "jeopardy";
const LONGEST_NAME = 60;

export interface DebugOptions {
  /** The parts of the input that a backward run is supplied with. */
  given?: string;
  testRun?: vscode.TestRun;
  /** Left out, the run stops on entry unless there are breakpoints. */
  stopOnEntry?: boolean;
}

/** Debugs `term` in the unsaved text of a document, and says whether the session started. */
export async function startDebugging(
  uri: vscode.Uri,
  term: string,
  { testRun, ...options }: DebugOptions = {},
): Promise<boolean> {
  return vscode.debug.startDebugging(
    vscode.workspace.getWorkspaceFolder(uri),
    launching(uri, term, options),
    {
      testRun,
      suppressSaveBeforeStart: true,
    },
  );
}

/** It is packed, as VS Code would replace a `${file}` in a program's text, and run a `${command:…}`. */
export function launching(uri: vscode.Uri, term: string, options: DebugOptions): vscode.DebugConfiguration {
  const name = term.length > LONGEST_NAME ? `${term.slice(0, LONGEST_NAME)}…` : term;
  const packed = encodeURIComponent(JSON.stringify({ name, program: pathOf(uri), term, ...options }));
  return { type: DEBUG_TYPE, request: "launch", name: "Jeopardy", packed };
}

export function unpack({ packed, ...rest }: vscode.DebugConfiguration): vscode.DebugConfiguration {
  return typeof packed === "string"
    ? { ...rest, ...(JSON.parse(decodeURIComponent(packed)) as object) }
    : rest;
}

/** How the debug adapter knows a document. */
export function pathOf(uri: vscode.Uri): string {
  return uri.scheme === "file" ? uri.fsPath : uri.toString();
}
