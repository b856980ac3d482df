import * as vscode from "vscode";
import { DEBUG_TYPE, startDebugging } from "../debugging";
import type { Test } from "./tree";

/** Waits for the session to end, and says whether it did so by itself, with nobody stopping it. */
export async function debugTest({ uri, example }: Test, testRun: vscode.TestRun): Promise<boolean> {
  let session: vscode.DebugSession | undefined;
  let outcome: "ended" | "stopped" | undefined;
  const listeners: vscode.Disposable[] = [];
  const over = new Promise<void>((resolve) => {
    listeners.push(
      vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
        createDebugAdapterTracker(started) {
          if (session || started.configuration.term !== example.term) return undefined;
          session = started;
          if (testRun.token.isCancellationRequested) void vscode.debug.stopDebugging(session);
          return {
            onDidSendMessage({ event }: { event?: string }) {
              if (event === "terminated") outcome ??= "ended";
            },
            onWillReceiveMessage({ command }: { command?: string }) {
              if (command === "terminate" || command === "disconnect") outcome ??= "stopped";
            },
          };
        },
      }),
      vscode.debug.onDidTerminateDebugSession(({ id }) => id === session?.id && resolve()),
      testRun.token.onCancellationRequested(() => session && vscode.debug.stopDebugging(session)),
    );
  });
  try {
    if ((await startDebugging(uri, example.term, { testRun })) && session) await over;
    return outcome === "ended";
  } finally {
    vscode.Disposable.from(...listeners).dispose();
  }
}
