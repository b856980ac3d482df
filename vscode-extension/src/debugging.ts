// Starting a debug session.
import * as path from "node:path";
import * as vscode from "vscode";
import { plain } from "./plainText";
import { allTabs, uriOf as shownIn } from "./sources";

export const DEBUG_TYPE = "jeopardy";
export const BLANK = { type: DEBUG_TYPE, request: "launch", name: "Jeopardy" };
/** That of the text which a run follows, once its file has been edited. */
export const OLD_TEXT_SCHEME = "debug";
const LONGEST_NAME = 60;

export interface DebugOptions {
  /** The parts of the input that a backward run is supplied with. */
  given?: string;
  testRun?: vscode.TestRun;
  /** Left out, the run stops on entry unless there are breakpoints. */
  stopOnEntry?: boolean;
}

/** Those that have been launched and have not ended. */
export const sessions = new Set<vscode.DebugSession>();
const starting = new Map<string, Promise<boolean>>();

/**
 * Debugs `term` in the unsaved text of a document, in place of any earlier run of that document, and says whether
 * the session started.
 */
export async function startDebugging(
  uri: vscode.Uri,
  term: string,
  { given, testRun, stopOnEntry }: DebugOptions = {},
): Promise<boolean> {
  // It is packed, as VS Code would replace a `${file}` in a program's text, and run a `${command:…}`.
  const packed = encodeURIComponent(JSON.stringify({ ...launching(uri, term, given), stopOnEntry }));
  const start = async () => {
    const earlier = [...sessions].filter(({ configuration }) => configuration.program === pathOf(uri));
    await Promise.allSettled(earlier.map((session) => vscode.debug.stopDebugging(session)));
    const options = { testRun, suppressSaveBeforeStart: true };
    return vscode.debug.startDebugging(
      vscode.workspace.getWorkspaceFolder(uri),
      { ...BLANK, packed },
      options,
    );
  };
  // A second click, while the first has nothing to show yet, starts nothing more.
  const started = starting.get(packed) ?? start().finally(() => starting.delete(packed));
  starting.set(packed, started);
  return started;
}

/** Left open, an old text would pass for the file, though it can be neither edited nor run. */
export function closeOldTexts(session: vscode.DebugSession): void {
  const tabs = allTabs().filter((tab) => {
    const uri = shownIn(tab);
    return uri?.scheme === OLD_TEXT_SCHEME && new URLSearchParams(uri.query).get("session") === session.id;
  });
  if (tabs.length > 0) void vscode.window.tabGroups.close(tabs);
}

export function unpack({ packed, ...rest }: vscode.DebugConfiguration): vscode.DebugConfiguration {
  return typeof packed === "string"
    ? { ...rest, ...(JSON.parse(decodeURIComponent(packed)) as object) }
    : rest;
}

/** The part of a configuration that says what is debugged. */
export function launching(uri: vscode.Uri, term: string, given: string | undefined): object {
  const name = plain(term.length > LONGEST_NAME ? `${term.slice(0, LONGEST_NAME)}…` : term);
  return { name, program: pathOf(uri), term, given };
}

/** How the debug adapter knows a document. */
export function pathOf(uri: vscode.Uri): string {
  return uri.scheme === "file" ? uri.fsPath : uri.toString();
}

export function uriOf(program: string, folder: vscode.WorkspaceFolder | undefined): vscode.Uri {
  const open = vscode.workspace.textDocuments.find(({ uri }) => pathOf(uri) === program);
  if (open) return open.uri;
  // One letter before the colon would be a drive.
  if (/^[a-z][\w+.-]+:/i.test(program)) return vscode.Uri.parse(program);
  return vscode.Uri.file(folder ? path.resolve(folder.uri.fsPath, program) : program);
}
