// Running a function. The server shows the result, as lenses at the function.
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import { type Actions, command, notify } from "./messages";
import { messageOf, plain } from "./plainText";
import { type Direction, requests, type Result, type Run, type Target } from "./protocol";
import type { Server } from "./server";
import { describeResult } from "./wording";

/** Most runs are over sooner, and a notification that only flashes is noise. */
const PROGRESS_DELAY_MS = 600;

/** Asks for a value, and runs it. Gives nothing if the user cancels. */
export async function askAndRun(server: Server, direction: Direction): Promise<Result | undefined> {
  const { type, value: suggestion } = await server.request(requests.prepareRun, direction);
  const value = await vscode.window.showInputBox({
    title: plain(`Run ${direction.function}${direction.backward ? " backwards" : ""}`),
    prompt: plain(`${direction.backward ? "An output" : "An input"} of type ${type}`),
    value: suggestion,
    ignoreFocusOut: true,
    validateInput: (text) =>
      server.request(requests.checkValue, { ...direction, value: text }).then(
        ({ message }) => message && plain(message),
        (error: unknown) => plain(messageOf(error)),
      ),
  });
  return value === undefined ? undefined : runWithProgress(server, { ...direction, value });
}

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

/** Shows the whole of the last result, which its lens abbreviates. */
export async function showResult(server: Server, target: Target): Promise<void> {
  const result = await server.request(requests.result, target);
  if (!result) throw new Error(`\`${target.function}\` has no result yet. Run it first.`);
  const actions: Actions = {};
  if (result.values.length > 0) actions.Copy = () => vscode.env.clipboard.writeText(result.values.join("\n"));
  if (result.outcome === "value") actions["Other way"] = command("jeopardy.runOtherWay", target);
  if (result.outcome !== "error") {
    actions["Keep as example"] = command("jeopardy.keepResult", target);
    actions["Show steps"] = command("jeopardy.showSteps", target);
  }
  notify(result.outcome === "value" ? "information" : "warning", [describeResult(result)], actions);
}
