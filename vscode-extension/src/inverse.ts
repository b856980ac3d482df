// A function's written inverse, as a read-only document that follows its source.
import * as path from "node:path";
import * as vscode from "vscode";
import { notify } from "./messages";
import { messageOf, plain } from "./plainText";
import { LIBRARY_SCHEME, requests, type Target } from "./protocol";
import type { Server } from "./server";

const SCHEME = "jeopardy-inverse";

function inverseUri(target: Target): vscode.Uri {
  // The query holds no `%`, which VS Code would decode once more than it encodes when it restores a tab.
  const query = Buffer.from(target.uri).toString("base64url");
  return vscode.Uri.from({ scheme: SCHEME, path: `/${target.function}-inverse.jeo`, query });
}

/** The function whose inverse `uri` shows, if it shows one. */
export function invertedBy(uri: vscode.Uri | undefined): Target | undefined {
  if (uri?.scheme !== SCHEME) return undefined;
  const source = Buffer.from(uri.query, "base64url").toString();
  return { uri: source, function: path.posix.basename(uri.path, "-inverse.jeo") };
}

export class Inverses implements vscode.TextDocumentContentProvider, vscode.CodeLensProvider {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;

  constructor(
    private readonly server: Server,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    subscriptions.push(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.languages.registerCodeLensProvider({ scheme: SCHEME }, this),
      server.onStatus(({ uri }) => this.refresh(uri)),
    );
  }

  async show(target: Target): Promise<void> {
    const { text, reason } = await this.server.request(requests.inverse, target);
    if (text === null) {
      notify("warning", [reason ?? ""]);
      return;
    }
    await vscode.window.showTextDocument(inverseUri(target), {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const target = invertedBy(uri);
    if (!target) return "";
    const { text, reason } = await this.server
      .request(requests.inverse, target)
      .catch((error: unknown) => ({ text: null, reason: messageOf(error) }));
    return text ?? `There is no inverse to show.\n${reason ?? ""}`.replace(/^/gm, "-- ");
  }

  provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
    const target = invertedBy(document.uri);
    const hasCode = /^(?!--)./m.test(document.getText());
    if (!target || !hasCode || target.uri.startsWith(`${LIBRARY_SCHEME}:`)) return [];
    const title = plain(`Insert into ${path.posix.basename(vscode.Uri.parse(target.uri).path)}`);
    const insert = { title, command: "jeopardy.insertInverse", arguments: [target] };
    return [new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), insert)];
  }

  private refresh(source: string): void {
    for (const { uri } of vscode.workspace.textDocuments) {
      if (invertedBy(uri)?.uri === source) this.changes.fire(uri);
    }
  }
}
