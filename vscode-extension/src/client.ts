// Configures the language client.
import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  MessageType,
  type Middleware,
  ShowMessageNotification,
} from "vscode-languageclient/node";
import { notify } from "./messages";
import { plain } from "./plainText";
import { LIBRARY_SCHEME } from "./protocol";

export const SOURCES = ["file", "untitled", LIBRARY_SCHEME].map((scheme) => ({
  language: "jeopardy",
  scheme,
}));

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

/** Logs its errors, where the library would show several obscure notifications for each. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

/** How to start the bundled server or, with `words`, the bundled `jeopardy` command. */
export function bundled(python: string, context: vscode.ExtensionContext, ...words: string[]) {
  const bytecode = vscode.Uri.joinPath(context.globalStorageUri, "bytecode").fsPath;
  return {
    command: python,
    args: ["-I", "-S", context.asAbsolutePath("launch.py"), ...words, bytecode],
    options: { cwd: context.extensionPath },
  };
}

/** The client never restarts the server by itself. It calls `onCrash` when the process ends unasked. */
export function createClient(
  python: string,
  context: vscode.ExtensionContext,
  outputChannel: vscode.LogOutputChannel,
  onCrash: () => void,
): LanguageClient {
  const server = bundled(python, context);
  const client: LanguageClient = new QuietClient("jeopardy", "Jeopardy", server, {
    documentSelector: SOURCES,
    initializationOptions: () => ({
      extension: true,
      settings: vscode.workspace.getConfiguration().get<unknown>("jeopardy"),
    }),
    outputChannel,
    initializationFailedHandler: () => false,
    errorHandler: {
      error: () => ({ action: ErrorAction.Continue }),
      closed() {
        if (client.isRunning()) onCrash();
        return { action: CloseAction.DoNotRestart, message: "The server has stopped." };
      },
    },
    middleware: keepTextPlain,
  });
  client.onNotification(ShowMessageNotification.type, ({ type, message }) => {
    notify(type === MessageType.Error ? "error" : type === MessageType.Warning ? "warning" : "information", [
      message,
    ]);
  });
  return client;
}
