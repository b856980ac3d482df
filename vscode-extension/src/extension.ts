import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { registerDebugger } from "./debugAdapter";
import { provideValues } from "./debugValues";
import { greet } from "./firstUse";
import { provideLibrary } from "./library";
import { Server } from "./server";
import { StatusItem } from "./status";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const output = vscode.window.createOutputChannel("Jeopardy", { log: true });
  server = new Server(context, output);
  new StatusItem(server, context.subscriptions);
  registerCommands(server, context, output);
  registerDebugger(server, context);
  context.subscriptions.push(
    output,
    provideLibrary(server),
    provideValues(),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("jeopardy.python")) void server?.restart();
      else if (event.affectsConfiguration("jeopardy")) void server?.settingsChanged();
    }),
  );
  void server.restart();
  greet(context);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
