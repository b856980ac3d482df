// For the views that outlive their source's tab: finding the file again, and showing it.
import * as path from "node:path";
import * as vscode from "vscode";
import { INVERSE_SCHEME } from "./protocol";

export function fileName(uri: vscode.Uri): string {
  return path.posix.basename(uri.path);
}

export function uriOf(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  return tab?.input instanceof vscode.TabInputText ? tab.input.uri : undefined;
}

export function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs);
}

function tabsOf(uri: vscode.Uri): vscode.Tab[] {
  return allTabs().filter((tab) => uriOf(tab)?.toString() === uri.toString());
}

/** Loads the file without showing it, which also tells the server about it. */
export async function openSource(uri: vscode.Uri): Promise<vscode.TextDocument> {
  if (tabsOf(uri).length > 0) return vscode.workspace.openTextDocument(uri);
  // Opening an untitled one would make a new, empty file of its name.
  if (uri.scheme === "untitled") throw new Error(`${fileName(uri)} has been closed.`);
  try {
    // VS Code keeps the text of a deleted file for minutes.
    if (vscode.workspace.fs.isWritableFileSystem(uri.scheme)) await vscode.workspace.fs.stat(uri);
    return await vscode.workspace.openTextDocument(uri);
  } catch {
    throw new Error(`${fileName(uri)} has been moved or deleted, or cannot be read.`);
  }
}

/** Shows the file where it has a tab, or else among other files, and never in front of an inverse. */
export async function showSource(
  uri: vscode.Uri,
  options: vscode.TextDocumentShowOptions = {},
): Promise<void> {
  const document = await openSource(uri);
  const { all, activeTabGroup } = vscode.window.tabGroups;
  const tabs = tabsOf(uri);
  const group =
    (tabs.find(({ isActive }) => isActive) ?? tabs[0])?.group ??
    [activeTabGroup, ...all].find(
      ({ activeTab }) => !activeTab || (uriOf(activeTab)?.scheme ?? INVERSE_SCHEME) !== INVERSE_SCHEME,
    );
  if (!group) await vscode.commands.executeCommand("workbench.action.newGroupAbove");
  await vscode.window.showTextDocument(document, { ...options, viewColumn: group?.viewColumn });
}

/** Where the file is now, if it or a folder above it was renamed. */
export function renamed(uri: vscode.Uri, { files }: vscode.FileRenameEvent): vscode.Uri | undefined {
  const move = files.find(({ oldUri }) => `${uri.toString()}/`.startsWith(`${oldUri.toString()}/`));
  return move && vscode.Uri.joinPath(move.newUri, uri.path.slice(move.oldUri.path.length));
}
