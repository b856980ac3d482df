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
import { runNotification, type Status, statusNotification, type Target } from "./protocol";
import { findPython, NoPython, thisMachine } from "./python";
import { serialise } from "./serialise";

const START_TIMEOUT_MS = 120_000;
const CRASH_MEMORY_MS = 180_000;
const CRASHES_FORGIVEN = 3;

export class Server {
  private client: LanguageClient | undefined;
  private executable: string | undefined;
  private wanted = true;
  private crashes: number[] = [];
  private settled = Promise.resolve();
  private readonly replace = serialise(() => this.replaceProcess());
  private readonly states = new vscode.EventEmitter<State>();
  private readonly statuses = new vscode.EventEmitter<Status>();
  private readonly runs = new vscode.EventEmitter<Target>();

  readonly onState = this.states.event;
  /** Fires when the server has finished the verdicts of a document. */
  readonly onStatus = this.statuses.event;
  /** Fires when a run turns out slow, ends, or is dismissed. */
  readonly onRunChanged = this.runs.event;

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

  /** The Python that runs the server. Throws, with what to do, if there is none. */
  async python(): Promise<string> {
    await this.settled;
    return this.executable ?? this.findPython();
  }

  private async running(): Promise<LanguageClient> {
    await this.settled;
    if (!this.client?.isRunning()) {
      throw new Error("The Jeopardy server is not running. Try “Jeopardy: Restart Server”.");
    }
    return this.client;
  }

  private async replaceProcess(): Promise<void> {
    await this.endProcess();
    if (!this.wanted) return;
    this.states.fire(State.Starting);
    try {
      await this.startProcess();
      this.states.fire(State.Running);
    } catch (error) {
      await this.endProcess();
      this.states.fire(State.StartFailed);
      this.output.error(messageOf(error));
      if (error instanceof NoPython) offerPython(error.message);
      else offerRestart("The Jeopardy server could not start. Its output says why.");
    }
  }

  private async findPython(): Promise<string> {
    const setting = vscode.workspace.getConfiguration("jeopardy").get<unknown>("python");
    const python = await findPython(
      typeof setting === "string" ? setting.trim() : "",
      thisMachine(this.context.extensionPath),
      (line) => this.output.info(line),
    );
    return python.executable;
  }

  private async startProcess(): Promise<void> {
    this.executable = undefined;
    const python = (this.executable = await this.findPython());
    this.output.info(`Starting the bundled server with ${python}`);
    const client = createClient(python, this.context, this.output, () => this.recover());
    this.client = client;
    client.onNotification(statusNotification, (status) => this.statuses.fire(status));
    client.onNotification(runNotification, (target) => this.runs.fire(target));
    // A start that hung would hold up every later restart.
    const watchdog = setTimeout(() => client.serverProcess?.kill("SIGKILL"), START_TIMEOUT_MS);
    await client.start().finally(() => clearTimeout(watchdog));
  }

  private async endProcess(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // The library kills a process that does not stop when asked.
    await client?.dispose().catch((error: unknown) => this.output.debug(messageOf(error)));
  }

  private recover(): void {
    const now = Date.now();
    this.crashes = [...this.crashes.filter((time) => now - time < CRASH_MEMORY_MS), now];
    if (this.crashes.length <= CRASHES_FORGIVEN) {
      // Later, so that the library has finished clearing up after the old process.
      setImmediate(() => void this.restart());
    } else {
      this.states.fire(State.Stopped);
      offerRestart("The Jeopardy server keeps stopping. Its output says why.");
    }
  }
}

function offerRestart(message: string): void {
  notify("error", [message], {
    "Show output": command("jeopardy.showOutput"),
    Restart: command("jeopardy.restartServer"),
  });
}

function offerPython(message: string): void {
  notify("error", [message], {
    "Get Python": () => vscode.env.openExternal(vscode.Uri.parse("https://www.python.org/downloads/")),
    "Open the setting": command("workbench.action.openSettings", "jeopardy.python"),
    "Try again": command("jeopardy.restartServer"),
  });
}
