// What the server adds to the Language Server Protocol. docs/protocol.md describes it.
import {
  type Location,
  NotificationType,
  type Position,
  type Range,
  RequestType,
} from "vscode-languageclient/node";
import type { Target } from "../panel/content";

export type { Target };

export const LIBRARY_SCHEME = "jeopardy-library";
export const INVERSE_SCHEME = "jeopardy-inverse";

export interface Step {
  function: string;
  backward: boolean;
  argument: string;
  result: string | null;
  range: Range | null;
  /** In place of `range`, for a branch in another file. */
  location: Location | null;
  note: string | null;
  focus: boolean;
  steps: Step[];
  /** If `steps` leaves inner calls out, what to ask for them by. */
  more?: string;
}

export interface Result {
  term: string;
  outcome: "value" | "ambiguous" | "no-answer" | "limit" | "error";
  values: string[];
  message: string;
  range: Range | null;
  steps: Step[];
}

export interface Inverse {
  text: string | null;
  reason: string | null;
  /** The function of the file that is this inverse already, and its name's place. */
  existing?: { name: string; range: Range };
}

export interface Status {
  uri: string;
  semantics: "invertible" | "reversible";
  main: { function: string; verdict: "invertible" | "not-invertible" | "unknown"; label: string } | null;
}

interface Functions {
  functions: { name: string; type: string | null; verdict: string | null }[];
  current: string | null;
}

/** The argument of the command `jeopardy.debug`. */
export interface Debugged {
  uri: string;
  term: string;
  given?: string | null;
  stopOnEntry?: boolean;
}

export interface OfferedTerm {
  term: string;
  given: string | null;
  origin: string;
}

export interface Example {
  id: string;
  term: string;
  function: string | null;
  range: Range;
}

export interface Judgement {
  mark: "passed" | "stale" | "error" | "limit" | "unrecorded";
  problems: { message: string; hint: string | null; range: Range }[];
  imports: string[];
  expected?: string;
  actual?: string;
  canAccept?: boolean;
}

export type Run = Target & { backward?: boolean; value?: string; trace?: boolean };

const request = <Params, Answer>(name: string) => new RequestType<Params, Answer, void>(`jeopardy/${name}`);

export const requests = {
  functions: request<{ uri: string; position: Position }, Functions>("functions"),
  run: request<Run, Result>("run"),
  result: request<Target, (Result & { given: string | null }) | null>("result"),
  terms: request<{ uri: string; position?: Position }, { current: string | null; terms: OfferedTerm[] }>(
    "terms",
  ),
  checkTerm: request<{ uri: string; term: string }, { message: string | null }>("checkTerm"),
  steps: request<{ more: string }, { steps: Step[]; texts: Record<string, string> }>("steps"),
  inverse: request<Target, Inverse>("inverse"),
  examples: request<{ uris: string[] }, Example[][]>("examples"),
  test: request<{ uri: string; id?: string }, Judgement>("test"),
  libraryText: request<{ uri: string }, { text: string }>("libraryText"),
};

export const statusNotification = new NotificationType<Status>("jeopardy/status");
export const runNotification = new NotificationType<Target>("jeopardy/runChanged");
