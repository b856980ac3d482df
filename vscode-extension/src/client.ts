// Configures the language client.
import * as vscode from "vscode";
import {
  LanguageClient,
  MessageType,
  type Middleware,
  RevealOutputChannelOn,
  ShowMessageNotification,
} from "vscode-languageclient/node";
import { notify } from "./messages";
import { plain } from "./plainText";

export const SOURCES = ["file", "untitled"].map((scheme) => ({ language: "jeopardy", scheme }));

export function isSource(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SOURCES, document) > 0;
}

function plainLens<Lens extends vscode.CodeLens | null | undefined>(lens: Lens): Lens {
  if (lens?.command) lens.command.title = plain(lens.command.title);
  return lens;
}

/** Covers the places where the library hands the server's text to a widget that renders links or icons. */
const keepTextPlain: Middleware = {
  provideCodeLenses: async (document, token, next) => (await next(document, token))?.map(plainLens),
  resolveCodeLens: async (lens, token, next) => plainLens(await next(lens, token)),
  handleWorkDoneProgress(token, progress, next) {
    if (progress.kind === "begin") progress.title = plain(progress.title);
    progress.message &&= plain(progress.message);
    next(token, progress);
  },
  async sendRequest(type, params, token, next) {
    try {
      return await next(type, params, token);
    } catch (error) {
      if (error instanceof Error) error.message = plain(error.message);
      throw error;
    }
  },
};

export function createClient(
  python: string,
  context: vscode.ExtensionContext,
  outputChannel: vscode.LogOutputChannel,
): LanguageClient {
  const bytecode = vscode.Uri.joinPath(context.globalStorageUri, "bytecode").fsPath;
  const server = {
    command: python,
    args: ["-I", "-S", context.asAbsolutePath("launch.py"), bytecode],
    options: { cwd: context.extensionPath },
  };
  const client = new LanguageClient("jeopardy", "Jeopardy", server, {
    documentSelector: SOURCES,
    initializationOptions: () => ({
      extension: true,
      settings: vscode.workspace.getConfiguration().get<unknown>("jeopardy"),
    }),
    outputChannel,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    middleware: keepTextPlain,
  });
  client.onNotification(ShowMessageNotification.type, ({ type, message }) => {
    notify(type === MessageType.Error ? "error" : type === MessageType.Warning ? "warning" : "information", [
      message,
    ]);
  });
  return client;
}
