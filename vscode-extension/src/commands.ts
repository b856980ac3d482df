// Every command, whether a lens or the palette gives it.
import * as vscode from "vscode";
import { quoted } from "../panel/messages";
import { startDebugging } from "./debugging";
import { chooseTerm } from "./debugTerms";
import { Inverses, invertedBy } from "./inverse";
import { notify } from "./messages";
import { PanelView } from "./panelView";
import { messageOf } from "./plainText";
import { type Debugged, requests, type Target } from "./protocol";
import type { Server } from "./server";
import { StepsView } from "./steps";
import { activeSource, chooseTarget, isTarget } from "./targets";
import { TestingView } from "./testing/view";

type Handler = (...args: unknown[]) => unknown;

export function registerCommands(
  server: Server,
  { subscriptions, extensionUri }: vscode.ExtensionContext,
  output: vscode.OutputChannel,
): void {
  const inverses = new Inverses(server, subscriptions);
  const steps = new StepsView(server, subscriptions);
  const panel = new PanelView(server, extensionUri, subscriptions);
  const testing = new TestingView(server, subscriptions);
  const page = (name: string) => vscode.Uri.joinPath(extensionUri, "walkthrough", name);

  const onTarget =
    (action: (target: Target, fromLens: boolean) => Promise<void>): Handler =>
    async (argument) => {
      const target = isTarget(argument) ? argument : await chooseTarget(server);
      if (target) await action(target, target === argument);
    };
  const onServer = (name: string) => onTarget((target) => server.execute(name, target));

  const handlers: Record<string, Handler> = {
    showPanel: () => panel.show(undefined, "verdict"),
    run: onTarget((target) => panel.show(target, "forward")),
    runBackwards: onTarget((target) => panel.show(target, "backward")),
    showResult: onTarget((target) => panel.show(target, "result")),
    showSteps: onTarget((target) => steps.show(target)),
    debug: async (argument) =>
      debug(isDebugged(argument) ? argument : await chooseTerm(server, activeSource().document)),
    debugResult: onTarget(async (target) => {
      const last = await server.request(requests.result, target);
      if (!last) throw new Error(`\`${target.function}\` has not been run since it was last edited.`);
      await debug({ uri: target.uri, term: last.term, given: last.given });
    }),
    runOtherWay: onTarget(async (target) => {
      await panel.show(target);
      await server.execute("runOtherWay", target);
    }),
    keepResult: onServer("keepResult"),
    dismissResult: onServer("dismissResult"),
    explain: onTarget((target, fromLens) => panel.show(target, fromLens ? undefined : "verdict")),
    keepCounterexample: onServer("keepCounterexample"),
    showInverse: onTarget((target) => inverses.show(target)),
    insertInverse: (argument) => {
      const shown = argument instanceof vscode.Uri ? argument : vscode.window.activeTextEditor?.document.uri;
      return onTarget((target) => inverses.insert(target))(isTarget(argument) ? argument : invertedBy(shown));
    },
    evaluateExample: () => {
      const { document, selection } = activeSource();
      return server.execute("evaluateExamples", {
        uri: document.uri.toString(),
        line: selection.active.line,
      });
    },
    evaluateAllExamples: () =>
      server.execute("evaluateExamples", { uri: activeSource().document.uri.toString() }),
    acceptResult: (...chosen) => testing.accept(chosen),
    openSample: () => openCopy(page("sample.jeo")),
    restartServer: () => server.restart(),
    showOutput: () => output.show(true),
  };

  for (const [name, handler] of Object.entries(handlers)) {
    const reportingFailure = async (...args: unknown[]) => {
      try {
        await handler(...args);
      } catch (error) {
        if (!(error instanceof vscode.CancellationError)) notify("warning", [quoted(messageOf(error))]);
      }
    };
    subscriptions.push(vscode.commands.registerCommand(`jeopardy.${name}`, reportingFailure));
  }
}

function isDebugged(value: unknown): value is Debugged {
  const { uri, term } = (value ?? {}) as Partial<Debugged>;
  return typeof uri === "string" && typeof term === "string";
}

async function debug(chosen: Debugged | undefined): Promise<void> {
  if (!chosen) return;
  const { uri, term, given, stopOnEntry } = chosen;
  await startDebugging(vscode.Uri.parse(uri), term, { given: given ?? undefined, stopOnEntry });
}

async function openCopy(file: vscode.Uri): Promise<void> {
  const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ language: "jeopardy", content }),
  );
}
