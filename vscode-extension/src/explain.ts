import * as vscode from "vscode";
import { type Actions, command, notify } from "./messages";
import { requests, type Target } from "./protocol";
import type { Server } from "./server";

/** Says why a function has its verdict. `guide` is the page that says what the verdicts mean. */
export async function explain(server: Server, target: Target, guide: vscode.Uri): Promise<void> {
  const { explanation, actions } = await server.request(requests.explain, target);
  const buttons: Actions = {};
  for (const action of actions) {
    buttons[action.title] = command(action.command, ...((action.arguments ?? []) as unknown[]));
  }
  // There is always a button, because a notification without one is folded to its first line.
  buttons["About verdicts"] = command("markdown.showPreviewToSide", guide);
  notify("information", explanation, buttons);
}
