// The status bar's item: the active file's semantics and the verdict on its `main`, or the server's state.
import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import { isSource } from "./client";
import { plain } from "./plainText";
import type { Status } from "./protocol";
import type { Server } from "./server";
import { describeStatus } from "./wording";

export class StatusItem {
  private readonly item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right, 101);
  private readonly statuses = new Map<string, Status>();
  private state = State.Starting;

  constructor(server: Server, subscriptions: vscode.ExtensionContext["subscriptions"]) {
    this.item.name = "Jeopardy";
    subscriptions.push(
      this.item,
      server.onState((state) => {
        this.state = state;
        this.statuses.clear();
        this.draw();
      }),
      server.onStatus((status) => {
        this.statuses.set(status.uri, status);
        this.draw();
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        this.statuses.delete(uri.toString());
        this.draw();
      }),
      vscode.workspace.onDidOpenTextDocument(() => this.draw()),
      vscode.window.onDidChangeActiveTextEditor(() => this.draw()),
    );
  }

  private draw(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isSource(document)) {
      this.item.hide();
      return;
    }
    const status = this.statuses.get(document.uri.toString());
    if (this.state === State.Stopped || this.state === State.StartFailed) {
      this.set("$(error) Jeopardy: not running", "Restart the server", "jeopardy.restartServer");
    } else if (!status) {
      this.set("$(loading~spin) Jeopardy", "Show the server's output", "jeopardy.showOutput");
    } else if (status.main) {
      const main = { uri: status.uri, function: "main" };
      this.set(plain(describeStatus(status)), "Explain the verdict on main", "jeopardy.explain", main);
    } else {
      const open = "workbench.action.openSettings";
      this.set(describeStatus(status), "Choose Jeopardy's default semantics", open, "jeopardy.semantics");
    }
    this.item.show();
  }

  private set(text: string, title: string, command: string, ...args: unknown[]): void {
    this.item.text = text;
    this.item.tooltip = title;
    this.item.command = { title, command, arguments: args };
  }
}
