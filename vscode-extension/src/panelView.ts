// The view that holds the panel, and keeps it with the cursor.
import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import type { Location, Place } from "../panel/content";
import type { Host } from "../panel/host";
import type { Part } from "../panel/panel";
import { isSource } from "./client";
import { makeRoomForPanel } from "./firstUse";
import { panelHost } from "./panelHost";
import type { FromPage, ToPage } from "./panelMessages";
import { messageOf } from "./plainText";
import type { Target } from "./protocol";
import type { Server } from "./server";

const VIEW = "jeopardy.panel";
const SETTLE_MS = 80;
const NO_FILE = "Open a Jeopardy file, and put the cursor in a function.";

export class PanelView implements vscode.WebviewViewProvider {
  private view: vscode.WebviewView | undefined;
  private isReady = false;
  /** It has a position if it is the cursor's, and else was chosen by a lens or a command. */
  private place: Place | undefined;
  private part: Part | undefined;
  /** Where a link in the panel has put the cursor. The panel does not follow it there. */
  private revealed: vscode.Location | undefined;
  private isRevealing = false;
  private timer: NodeJS.Timeout | undefined;
  private readonly host: Host;

  constructor(
    server: Server,
    private readonly extensionUri: vscode.Uri,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    this.host = panelHost(server, (location) => this.reveal(location));
    const changed = ({ uri }: { uri: string }) => uri === this.place?.uri && this.updateSoon();
    subscriptions.push(
      vscode.window.registerWebviewViewProvider(VIEW, this, {
        webviewOptions: { retainContextWhenHidden: true },
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        // Coming back to the same file, as from its inverse, moves no cursor.
        if (editor?.document.uri.toString() !== this.place?.uri) this.follow(editor);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        // With no kind, an edit has only pushed the cursor along.
        const isMove = kind !== undefined || this.place?.position;
        if (isMove && textEditor === vscode.window.activeTextEditor) this.follow(textEditor);
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => changed({ uri: document.uri.toString() })),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        if (uri.toString() !== this.place?.uri) return;
        this.place = undefined;
        this.updateSoon();
      }),
      vscode.workspace.onDidOpenTextDocument(() => this.place ?? this.follow(vscode.window.activeTextEditor)),
      server.onStatus(changed),
      server.onRunChanged((run) => run.uri === this.place?.uri && this.update()),
      server.onState((state) => state !== State.Starting && this.updateSoon()),
    );
    this.follow(vscode.window.activeTextEditor);
    void vscode.commands.executeCommand("setContext", "jeopardy.isActive", true);
  }

  /** Opens the view, on `target` or else on what it has. With `part`, the keyboard goes there. */
  async show(target: Target | undefined, part?: Part): Promise<void> {
    if (target) this.place = { uri: target.uri, function: target.function };
    await makeRoomForPanel();
    await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: !part });
    this.part = part;
    this.update();
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    const scripts = vscode.Uri.joinPath(this.extensionUri, "dist");
    this.view = view;
    this.isReady = false;
    view.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [scripts] };
    view.webview.html = page(view.webview.asWebviewUri(vscode.Uri.joinPath(scripts, "panelPage.js")));
    view.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    view.onDidChangeVisibility(() => this.update());
    view.onDidDispose(() => {
      if (this.view === view) this.view = undefined;
    });
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || !isSource(editor.document) || this.isRevealing) return;
    const [uri, { line, character }] = [editor.document.uri.toString(), editor.selection.active];
    if (this.revealed?.uri.toString() === uri && this.revealed.range.isEqual(editor.selection)) return;
    this.revealed = undefined;
    this.place = { uri, position: { line, character } };
    this.updateSoon();
  }

  private updateSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.update(), SETTLE_MS);
  }

  private update(): void {
    clearTimeout(this.timer);
    if (!this.view?.visible || !this.isReady) return;
    const { place, part } = this;
    this.part = undefined;
    this.send(place ? { kind: "follow", place, part } : { kind: "clear", notice: NO_FILE });
  }

  private async reveal({ uri, range: { start, end } }: Location): Promise<void> {
    const selection = new vscode.Range(start.line, start.character, end.line, end.character);
    const file = vscode.Uri.parse(uri);
    const showing = vscode.window.visibleTextEditors.find(
      (it) => it.document.uri.toString() === file.toString(),
    );
    this.revealed = new vscode.Location(file, selection);
    this.isRevealing = true;
    try {
      // Not as a preview, which could take the place of the file that the panel is about.
      await vscode.window.showTextDocument(file, {
        selection,
        viewColumn: showing?.viewColumn,
        preview: false,
      });
    } finally {
      this.isRevealing = false;
    }
  }

  private async receive(message: FromPage): Promise<void> {
    if (message.kind === "ready") {
      this.isReady = true;
      this.update();
      return;
    }
    const { id, method, args } = message;
    try {
      const value = await (this.host[method] as (...args: unknown[]) => Promise<unknown>)(...args);
      this.send({ kind: "answer", id, value });
    } catch (error) {
      const { code } = (error ?? {}) as { code?: unknown };
      this.send({ kind: "answer", id, error: { code, message: messageOf(error) } });
    }
  }

  private send(message: ToPage): void {
    void this.view?.webview.postMessage(message);
  }
}

function page(script: vscode.Uri): string {
  const nonce = crypto.randomUUID();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ];
  return `<!doctype html>
<html lang="en">
  <head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}"></head>
  <body><script nonce="${nonce}" src="${script.toString()}"></script></body>
</html>`;
}
