// The script of the webview: the panel, with the extension as its host.
import type { Host } from "../panel/host";
import { JeopardyPanel } from "../panel/panel";
import type { FromPage, ToPage } from "./panelMessages";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const extension = acquireVsCodeApi();
const pending = new Map<number, { resolve: (value: never) => void; reject: (error: unknown) => void }>();
let calls = 0;

const remote =
  (method: keyof Host) =>
  (...args: unknown[]) =>
    new Promise<never>((resolve, reject) => {
      pending.set(++calls, { resolve, reject });
      extension.postMessage({ kind: "call", id: calls, method, args });
    });

const panel = new JeopardyPanel();
panel.host = {
  request: remote("request"),
  execute: remote("execute"),
  reveal: remote("reveal"),
  copy: remote("copy"),
  leave: remote("leave"),
};
document.body.style.padding = "0";
document.body.append(panel);

// VS Code would repeat Select All a moment later, over what has been typed since.
panel.addEventListener("keydown", (event) => {
  const [box] = event.composedPath();
  if (!(box instanceof HTMLTextAreaElement && isSelectAll(event))) return;
  event.preventDefault();
  event.stopPropagation();
  box.select();
});

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if (data.kind === "follow") panel.follow(data.place, data.part);
  else if (data.kind === "clear") panel.clear(data.notice);
  else {
    const call = pending.get(data.id);
    pending.delete(data.id);
    if (data.error) call?.reject(data.error);
    else call?.resolve(data.value as never);
  }
});
extension.postMessage({ kind: "ready" });

function isSelectAll({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): boolean {
  // A layout with no Latin letters keeps its shortcuts where a US keyboard has them.
  const isA = /^[ -~]$/.test(key) ? key.toLowerCase() === "a" : code === "KeyA";
  return isA && (navigator.userAgent.includes("Mac") ? metaKey : ctrlKey) && !altKey && !shiftKey;
}
