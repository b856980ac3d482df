import * as vscode from "vscode";
import { DEBUG_TYPE, startDebugging } from "../debugging";
import type { Test } from "./tree";

/** Waits for the session to end, and says whether it started. VS Code's Stop cancels `testRun`. */
export async function debugTest(
  { uri, example }: Test,
  testRun: vscode.TestRun,
  isAlone: boolean,
): Promise<boolean> {
  let session: vscode.DebugSession | undefined;
  const stop = () => session && vscode.debug.stopDebugging(session);
  const listeners = [testRun.token.onCancellationRequested(stop)];
  const over = new Promise<void>((resolve) => {
    listeners.push(
      // A short session can end before `onDidStartDebugSession` fires.
      vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
        createDebugAdapterTracker(starting) {
          if (starting.configuration.term === example.term) session ??= starting;
          return undefined;
        },
      }),
      vscode.debug.onDidTerminateDebugSession(({ id }) => id === session?.id && resolve()),
    );
  });
  try {
    const stopOnEntry = isAlone ? undefined : false;
    const started = await startDebugging(uri, example.term, { testRun, stopOnEntry });
    if (testRun.token.isCancellationRequested) await stop();
    else if (started && session) await over;
    return started;
  } finally {
    vscode.Disposable.from(...listeners).dispose();
  }
}
