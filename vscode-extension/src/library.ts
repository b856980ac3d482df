// The library and the prelude, as read-only documents. The server knows each by this scheme.
import * as vscode from "vscode";
import { LIBRARY_SCHEME, requests } from "./protocol";
import type { Server } from "./server";

export function provideLibrary(server: Server): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(LIBRARY_SCHEME, {
    provideTextDocumentContent: async (uri) =>
      (await server.request(requests.libraryText, { uri: uri.toString() })).text,
  });
}
