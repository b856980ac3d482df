// What the panel may ask of VS Code. A webview is not trusted with any other request or command.
import * as vscode from "vscode";
import { RequestType } from "vscode-languageclient/node";
import type { Location } from "../panel/content";
import type { Host, Requests } from "../panel/host";
import type { Server } from "./server";

const REQUESTS: string[] = [
  "panel",
  "prepareRun",
  "checkValue",
  "run",
  "result",
] satisfies (keyof Requests)[];

export function panelHost(server: Server, reveal: (location: Location) => Promise<void>): Host {
  return {
    async request(name, params) {
      if (!REQUESTS.includes(name)) throw new Error(`The panel may not ask for ${name}.`);
      return server.request(new RequestType<object, never, void>(`jeopardy/${name}`), params);
    },
    async execute({ command, arguments: args = [] }) {
      if (!command.startsWith("jeopardy.")) throw new Error(`The panel may not run ${command}.`);
      await vscode.commands.executeCommand(command, ...args);
    },
    reveal,
    copy: async (text) => vscode.env.clipboard.writeText(text),
    leave: async () => vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup"),
  };
}
