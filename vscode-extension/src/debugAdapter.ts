// Joins VS Code's debugger to the bundled `jeopardy debug`.
import * as vscode from "vscode";
import { quoted } from "../panel/messages";
import { bundled, isSource } from "./client";
import { BLANK, closeOldTexts, DEBUG_TYPE, launching, pathOf, sessions, unpack, uriOf } from "./debugging";
import { hushLateRefusal, type Message, shortenOutput, StackPager } from "./debugMessages";
import { chooseTerm } from "./debugTerms";
import { command, notify, openText } from "./messages";
import { messageOf } from "./plainText";
import { LIBRARY_SCHEME } from "./protocol";
import type { Server } from "./server";
import { activeSource } from "./targets";

export function registerDebugger(server: Server, context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      // F5 with no launch.json gives an empty configuration, and one without a type would be dropped.
      resolveDebugConfiguration: (_, asked) => ({ ...BLANK, ...showingResult(), ...asked }),
      resolveDebugConfigurationWithSubstitutedVariables: (folder, asked) =>
        complete(server, folder, unpack(asked)).catch((error: unknown) => {
          notify("warning", [quoted(messageOf(error))]);
          return undefined;
        }),
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      async createDebugAdapterDescriptor() {
        const { command, args, options } = bundled(await server.python(), context, "debug");
        return new vscode.DebugAdapterExecutable(command, args, options);
      },
    }),
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: tracker,
    }),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length === 0 || !isSource(document)) return;
      for (const session of sessions) {
        // The session may be ending.
        session
          .customRequest("jeopardy/edited", { path: pathOf(document.uri), text: document.getText() })
          .then(undefined, () => undefined);
      }
    }),
  );
}

function tracker(session: vscode.DebugSession): vscode.DebugAdapterTracker {
  let hasStopped = false;
  const pager = new StackPager();
  return {
    // Restart does not resolve the configuration again, so what may have changed is added here.
    onWillReceiveMessage(message: Message) {
      pager.asked(message);
      if (message.command !== "launch") return;
      message.arguments = { ...present(), ...message.arguments };
      sessions.add(session);
    },
    onDidSendMessage(message: Message) {
      pager.answered(message);
      hushLateRefusal(message);
      const whole = shortenOutput(message);
      if (whole) {
        notify("information", ["The result is too long for the debug console."], {
          "Show all": () => openText(whole),
        });
      }
      const { command: request, event, body } = message;
      if (request === "launch" && body?.error) {
        // VS Code's own dialog would offer to write a launch.json, which mends no program.
        body.error.showUser = false;
        notify("error", [quoted(body.error.format)], {
          "Show problems": command("workbench.actions.view.problems"),
        });
      }
      if (event !== "stopped" || hasStopped) return;
      hasStopped = true;
      // By itself, VS Code shows the variables and the stack only at a breakpoint.
      if (vscode.workspace.getConfiguration("debug").get("openDebug") !== "openOnDebugBreak") return;
      void vscode.commands.executeCommand("workbench.debug.action.focusVariablesView", {
        preserveFocus: true,
      });
    },
    onWillStopSession() {
      sessions.delete(session);
      closeOldTexts(session);
    },
  };
}

/** The result goes to the console, which by default VS Code opens only for a window's first session. */
function showingResult(): object {
  const isDefault =
    vscode.workspace.getConfiguration("debug").get("internalConsoleOptions") === "openOnFirstSessionStart";
  return isDefault ? { internalConsoleOptions: "openOnSessionStart" } : {};
}

/** Fills in the program and the term. It gives nothing if the user cancels. */
async function complete(
  server: Server,
  folder: vscode.WorkspaceFolder | undefined,
  asked: vscode.DebugConfiguration,
): Promise<vscode.DebugConfiguration | undefined> {
  const { program, term } = asked as { program?: unknown; term?: unknown };
  const uri = typeof program === "string" && program ? uriOf(program, folder) : activeSource().document.uri;
  if (term !== undefined && term !== "") return { ...asked, program: pathOf(uri) };
  const document = await vscode.workspace.openTextDocument(uri);
  if (!isSource(document)) throw new Error(`${pathOf(uri)} is not a Jeopardy file.`);
  const chosen = await chooseTerm(server, document);
  return chosen && { ...asked, ...launching(uri, chosen.term, chosen.given ?? undefined) };
}

/** The state of the editor, as arguments of `launch`. */
function present(): Record<string, unknown> {
  const settings = vscode.workspace.getConfiguration("jeopardy");
  const unsaved = vscode.workspace.textDocuments.filter(
    (it) => isSource(it) && it.uri.scheme !== LIBRARY_SCHEME,
  );
  return {
    texts: Object.fromEntries(unsaved.map((it) => [pathOf(it.uri), it.getText()])),
    semantics: settings.get("semantics"),
    timeLimit: settings.get("run.timeLimit"),
    memoryLimit: settings.get("run.memoryLimit"),
    libraryScheme: LIBRARY_SCHEME,
    stopUnlessBreakpoints: true,
  };
}
