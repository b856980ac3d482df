// What a newcomer sees: the walkthrough, once, beside the first program.
import * as fs from "node:fs/promises";
import * as vscode from "vscode";
import { isSource } from "./client";
import { allTabs } from "./sources";

const MOSTLY_PROGRAM = { orientation: 0, groups: [{ size: 0.64 }, { size: 0.36 }] };
const DRAWING_MS = 5000;

let isCrowded = false;

/** The explorer, the walkthrough and the panel together would leave a laptop too little for the program. */
export async function makeRoomForPanel(): Promise<void> {
  const needsRoom = isCrowded && vscode.window.tabGroups.all.length > 1;
  isCrowded = false;
  if (needsRoom) await vscode.commands.executeCommand("workbench.action.closeSidebar");
}

export function greet(context: vscode.ExtensionContext): void {
  const offer = (editor: vscode.TextEditor | undefined) => {
    if (!editor || !isSource(editor.document)) return;
    listener.dispose();
    void showWalkthroughOnce(context);
  };
  const listener = vscode.window.onDidChangeActiveTextEditor(offer);
  context.subscriptions.push(listener);
  offer(vscode.window.activeTextEditor);

  // scripts/open-editor.sh sets it, as the browser's VS Code takes a folder but no file.
  const first = process.env.JEOPARDY_FIRST_FILE;
  if (first && allTabs().length === 0) {
    void vscode.window.showTextDocument(vscode.Uri.file(first), { preview: false });
  }
}

async function showWalkthroughOnce({ extension, globalStorageUri }: vscode.ExtensionContext): Promise<void> {
  if (!vscode.workspace.getConfiguration("workbench.welcomePage").get("walkthroughs.openOnInstall")) return;
  // Unlike `globalState`, a file is claimed by one window only, and is not lost with a browser's storage.
  try {
    await fs.mkdir(globalStorageUri.fsPath, { recursive: true });
    await fs.writeFile(vscode.Uri.joinPath(globalStorageUri, "walkthrough-shown").fsPath, "", { flag: "wx" });
  } catch {
    return;
  }
  if (vscode.window.tabGroups.all.length === 1) {
    await vscode.commands.executeCommand("vscode.setEditorLayout", MOSTLY_PROGRAM);
  }
  isCrowded = true;
  keepFocus();
  await vscode.commands.executeCommand("workbench.action.openWalkthrough", `${extension.id}#start`, true);
}

/** A walkthrough to the side should leave the focus alone, yet may take it while it draws itself. */
function keepFocus(): void {
  const listener = vscode.window.tabGroups.onDidChangeTabGroups(() => {
    if (vscode.window.tabGroups.activeTabGroup.activeTab?.input) return;
    void vscode.commands.executeCommand("workbench.action.focusPreviousGroup");
  });
  setTimeout(() => void listener.dispose(), DRAWING_MS);
}
