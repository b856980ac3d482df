// A run that the panel does not show, with a notification that can cancel it.
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import { plain } from "./plainText";
import { requests, type Result, type Run } from "./protocol";
import type { Server } from "./server";

/** Most runs are over sooner, and a notification that only flashes is noise. */
const PROGRESS_DELAY_MS = 600;

/** Gives nothing if the user cancels. */
export async function runWithProgress(server: Server, run: Run): Promise<Result | undefined> {
  const cancellation = new vscode.CancellationTokenSource();
  const result = server.request(requests.run, run, cancellation.token);
  const timer = setTimeout(() => {
    const title = plain(`Running ${run.function}…`);
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    void vscode.window.withProgress(options, (_, token) => {
      token.onCancellationRequested(() => cancellation.cancel());
      return Promise.allSettled([result]);
    });
  }, PROGRESS_DELAY_MS);
  try {
    return await result;
  } catch (error) {
    if (error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
    cancellation.dispose();
  }
}
