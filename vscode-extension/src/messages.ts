// Notifications. All of them go through here, so that none renders a program's text as a link.
import * as vscode from "vscode";
import { plain } from "./plainText";

/** VS Code cuts a notification off at 1,000 characters. */
const LONGEST = 900;

export type Actions = Record<string, () => unknown>;

export const command =
  (name: string, ...args: unknown[]) =>
  () =>
    vscode.commands.executeCommand(name, ...args);

const shows = {
  information: vscode.window.showInformationMessage,
  warning: vscode.window.showWarningMessage,
  error: vscode.window.showErrorMessage,
};

/** Shows `paragraphs` with a button for each action. It does not wait for the user. */
export function notify(severity: keyof typeof shows, paragraphs: string[], actions: Actions = {}): void {
  let text = paragraphs.join(" ");
  if (text.length > LONGEST) {
    text = `${text.slice(0, LONGEST)}…`;
    actions = { "Show all": () => openText(paragraphs.join("\n\n")), ...actions };
  }
  void shows[severity](plain(text), ...Object.keys(actions)).then((title) => title && actions[title]?.());
}

export async function openText(content: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ content, language: "plaintext" });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}
