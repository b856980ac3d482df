// The life of the window's one server process.
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  type LanguageClient,
  type RequestType,
  State,
} from "vscode-languageclient/node";
import { createClient } from "./client";
import { command, notify } from "./messages";
import { messageOf } from "./plainText";
import { type Status, statusNotification } from "./protocol";
import { findPython, NoPython, thisMachine } from "./python";
import { serialise } from "./serialise";

export class Server {
  private client: LanguageClient | undefined;
  private wanted = true;
  private settled = Promise.resolve();
  private readonly replace = serialise(() => this.replaceProcess());
  private readonly states = new vscode.EventEmitter<State>();
  private readonly statuses = new vscode.EventEmitter<Status>();

  readonly onState = this.states.event;
  /** Fires when the server has finished the verdicts of a document. */
  readonly onStatus = this.statuses.event;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly output: vscode.LogOutputChannel,
  ) {}

  restart(): Promise<void> {
    return (this.settled = this.replace());
  }

  stop(): Promise<void> {
    this.wanted = false;
    return this.restart();
  }

  /** The server answers this by asking for its settings. */
  async settingsChanged(): Promise<void> {
    const client = await this.running().catch(() => undefined);
    await client?.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  }

  async request<Params, Answer>(
    type: RequestType<Params, Answer, void>,
    params: Params,
    token?: vscode.CancellationToken,
  ): Promise<Answer> {
    return (await this.running()).sendRequest<Answer>(type.method, params, token);
  }

  /** Runs one of the commands that the server implements. */
  async execute(name: string, argument: object): Promise<void> {
    await this.running();
    await vscode.commands.executeCommand(`jeopardy.server.${name}`, argument);
  }

  private async running(): Promise<LanguageClient> {
    await this.settled;
    if (!this.client?.needsStop()) {
      throw new Error("The Jeopardy server is not running. Try “Jeopardy: Restart Server”.");
    }
    return this.client;
  }

  private async replaceProcess(): Promise<void> {
    // The library kills a process that does not stop when asked.
    await this.client?.dispose().catch((error: unknown) => this.output.warn(messageOf(error)));
    this.client = undefined;
    if (!this.wanted) return;
    this.states.fire(State.Starting);
    try {
      await this.start();
    } catch (error) {
      this.states.fire(State.StartFailed);
      this.output.error(messageOf(error));
      // The library reports the other failures itself.
      if (error instanceof NoPython) offerPython(error.message);
    }
  }

  private async start(): Promise<void> {
    const setting = vscode.workspace.getConfiguration("jeopardy").get<unknown>("python");
    const python = await findPython(
      typeof setting === "string" ? setting.trim() : "",
      thisMachine(this.context.extensionPath),
      (line) => this.output.info(line),
    );
    this.output.info(`Starting the bundled server with ${python.executable}`);
    this.client = createClient(python.executable, this.context, this.output);
    this.client.onDidChangeState(({ newState }) => this.states.fire(newState));
    this.client.onNotification(statusNotification, (status) => this.statuses.fire(status));
    await this.client.start();
  }
}

function offerPython(message: string): void {
  notify("error", [message], {
    "Get Python": () => vscode.env.openExternal(vscode.Uri.parse("https://www.python.org/downloads/")),
    "Open the setting": command("workbench.action.openSettings", "jeopardy.python"),
    "Try again": command("jeopardy.restartServer"),
  });
}
