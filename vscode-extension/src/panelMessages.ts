// What the extension and the page in its webview send each other.
import type { Place } from "../panel/content";
import type { Host } from "../panel/host";
import type { Part } from "../panel/panel";

export type FromPage = { kind: "ready" } | { kind: "call"; id: number; method: keyof Host; args: unknown[] };

export type ToPage =
  | { kind: "follow"; place: Place; part?: Part }
  | { kind: "clear"; notice: string }
  | { kind: "answer"; id: number; value?: unknown; error?: { code?: unknown; message: string } };
