// What a command from the palette acts on. A lens brings its own target.
import * as vscode from "vscode";
import { isSource } from "./client";
import { plain } from "./plainText";
import { requests, type Target } from "./protocol";
import type { Server } from "./server";

export function isTarget(value: unknown): value is Target {
  const { uri, function: name } = (value ?? {}) as Partial<Target>;
  return typeof uri === "string" && typeof name === "string";
}

export function activeSource(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !isSource(editor.document)) throw new Error("Open a Jeopardy file first.");
  return editor;
}

/** The function at the cursor, or else the one that the user picks. */
export async function chooseTarget(server: Server): Promise<Target | undefined> {
  const { document, selection } = activeSource();
  const uri = document.uri.toString();
  const position = { line: selection.active.line, character: selection.active.character };
  const { functions, current } = await server.request(requests.functions, { uri, position });
  if (current !== null) return { uri, function: current };
  if (functions.length === 0) throw new Error("This file has no functions yet.");
  const items = functions.map(({ name, type, verdict }) => ({
    name,
    label: plain(name),
    description: plain([type, verdict].filter(Boolean).join("   ")),
  }));
  const picked = await vscode.window.showQuickPick(items, { placeHolder: "Which function?" });
  return picked && { uri, function: picked.name };
}
