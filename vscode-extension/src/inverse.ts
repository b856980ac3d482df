// A function's written inverse, as a read-only document that follows its source.
import * as path from "node:path";
import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import { quoted } from "../panel/messages";
import { notify } from "./messages";
import { messageOf, plain } from "./plainText";
import { type Inverse, INVERSE_SCHEME, LIBRARY_SCHEME, requests, type Target } from "./protocol";
import type { Server } from "./server";
import { allTabs, fileName, openSource, renamed, showSource, uriOf } from "./sources";

const REVEAL = "jeopardy.inverse.reveal";
/** package.json gives the documents in it a language of their own, whose lines wrap. */
const FOLDER = "/Written inverse";

function inverseUri(target: Target): vscode.Uri {
  // The query holds no `%`, which VS Code would decode once more than it encodes when it restores a tab.
  const query = Buffer.from(target.uri).toString("base64url");
  return vscode.Uri.from({ scheme: INVERSE_SCHEME, path: `${FOLDER}/${target.function}-inverse.jeo`, query });
}

/** The function whose inverse `uri` shows, if it shows one. */
export function invertedBy(uri: vscode.Uri | undefined): Target | undefined {
  if (uri?.scheme !== INVERSE_SCHEME) return undefined;
  const source = Buffer.from(uri.query, "base64url").toString();
  return { uri: source, function: path.posix.basename(uri.path, "-inverse.jeo") };
}

function openViews(): { tab: vscode.Tab; target: Target }[] {
  return allTabs().flatMap((tab) => {
    const target = invertedBy(uriOf(tab));
    return target ? [{ tab, target }] : [];
  });
}

export class Inverses implements vscode.TextDocumentContentProvider, vscode.CodeLensProvider {
  /** What each open document shows, by its URI. */
  private readonly shown = new Map<string, Inverse>();
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly lensChanges = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  readonly onDidChangeCodeLenses = this.lensChanges.event;

  constructor(
    private readonly server: Server,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    const files = vscode.workspace.createFileSystemWatcher("**", false, true, false);
    subscriptions.push(
      vscode.workspace.registerTextDocumentContentProvider(INVERSE_SCHEME, this),
      vscode.languages.registerCodeLensProvider({ scheme: INVERSE_SCHEME }, this),
      vscode.commands.registerCommand(REVEAL, showSource),
      server.onStatus(({ uri }) => this.refresh(uri)),
      server.onState((state) => state === State.Running && this.refresh()),
      vscode.workspace.onDidCloseTextDocument((document) => this.noteClosed(document)),
      vscode.workspace.onDidRenameFiles((event) => this.followRename(event)),
      files,
      files.onDidCreate((uri) => this.refresh(uri.toString())),
      files.onDidDelete((uri) => this.refresh(uri.toString())),
    );
  }

  /** Opens it below the source, as half the width of a laptop's screen is too little for either. */
  async show(target: Target): Promise<void> {
    const { text, reason } = await this.ask(target);
    if (text === null) {
      notify("warning", [quoted(reason ?? "")]);
      return;
    }
    const [source, view] = [vscode.Uri.parse(target.uri), inverseUri(target)];
    this.changes.fire(view);
    const group = openViews()
      .map(({ tab }) => tab.group)
      .find(({ activeTab }) => uriOf(activeTab)?.toString() !== source.toString());
    if (group) {
      await vscode.window.showTextDocument(view, { viewColumn: group.viewColumn, preserveFocus: true });
      return;
    }
    // Loaded first, so that the focus is away from the source only for a moment.
    const document = await vscode.workspace.openTextDocument(view);
    await showSource(source);
    await vscode.commands.executeCommand("workbench.action.newGroupBelow");
    await vscode.window.showTextDocument(document);
    await showSource(source);
    // An editor that loses the focus drops its pending request for lenses.
    this.lensChanges.fire();
  }

  async insert(target: Target): Promise<void> {
    await showSource(vscode.Uri.parse(target.uri));
    await this.server.execute("insertInverse", target);
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const target = invertedBy(uri);
    if (!target) return "";
    const inverse = await this.ask(target).catch((error: unknown) => ({
      text: null,
      reason: messageOf(error),
    }));
    this.shown.set(uri.toString(), inverse);
    // Inserting it changes the lens, though seldom the text.
    this.lensChanges.fire();
    return inverse.text ?? `There is no inverse to show.\n${inverse.reason ?? ""}`.replace(/^/gm, "-- ");
  }

  provideCodeLenses({ uri }: vscode.TextDocument): vscode.CodeLens[] {
    const [target, inverse] = [invertedBy(uri), this.shown.get(uri.toString())];
    if (!target || !inverse?.text) return [];
    const source = vscode.Uri.parse(target.uri);
    const lens = (title: string, command: string, ...args: unknown[]) => [
      new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), { title: plain(title), command, arguments: args }),
    ];
    if (inverse.existing) {
      const { line, character } = inverse.existing.range.start;
      const selection = new vscode.Range(line, character, line, character);
      return lens(`Already in ${fileName(source)}, as ${inverse.existing.name}`, REVEAL, source, {
        selection,
      });
    }
    if (source.scheme === LIBRARY_SCHEME) return [];
    return lens(`Insert into ${fileName(source)}`, "jeopardy.insertInverse", target);
  }

  private async ask(target: Target): Promise<Inverse> {
    await openSource(vscode.Uri.parse(target.uri));
    return this.server.request(requests.inverse, target);
  }

  /** The views of one file, or of those in a folder, or else all. */
  private refresh(place?: string): void {
    for (const { target } of openViews()) {
      if (!place || `${target.uri}/`.startsWith(`${place}/`)) this.changes.fire(inverseUri(target));
    }
  }

  private noteClosed({ uri, isClosed }: vscode.TextDocument): void {
    if (!isClosed) return; // Only its language has changed.
    this.shown.delete(uri.toString());
    if (uri.scheme === "untitled") {
      // The next untitled file will take its name.
      const orphans = openViews().filter(({ target }) => target.uri === uri.toString());
      void vscode.window.tabGroups.close(orphans.map(({ tab }) => tab));
    } else {
      // Asking loads the source again, so the view goes on following it and its imports.
      this.refresh(uri.toString());
    }
  }

  private async followRename(event: vscode.FileRenameEvent): Promise<void> {
    for (const { tab, target } of openViews()) {
      const uri = renamed(vscode.Uri.parse(target.uri), event)?.toString();
      if (!uri) continue;
      const options = { viewColumn: tab.group.viewColumn, preserveFocus: true, preview: false };
      await vscode.window.showTextDocument(inverseUri({ ...target, uri }), options);
      const old = openViews().filter(
        (it) => it.target.uri === target.uri && it.target.function === target.function,
      );
      await vscode.window.tabGroups.close(
        old.map((it) => it.tab),
        true,
      );
    }
  }
}
