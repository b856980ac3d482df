// All that the panel needs from the editor around it.
import type { Command, Content, Location, Place, Target } from "./content";

export type Direction = Target & { backward: boolean };
export type Attempt = Direction & { value: string; given?: string };

/** The server's requests, by their names after `jeopardy/`. */
export interface Requests {
  panel: { params: Place & { wait: boolean }; answer: Content | null };
  prepareRun: { params: Direction; answer: { value: string; givenType?: string | null } };
  checkValue: { params: Attempt; answer: { message: string | null } };
  run: { params: Attempt; answer: unknown };
  result: { params: Target; answer: { values: string[] } | null };
}

export interface Host {
  request<Name extends keyof Requests>(
    name: Name,
    params: Requests[Name]["params"],
  ): Promise<Requests[Name]["answer"]>;
  execute(command: Command): Promise<void>;
  reveal(location: Location): Promise<void>;
  copy(text: string): Promise<void>;
  /** Gives the keyboard back to the text. */
  leave(): Promise<void>;
}

const REQUEST_CANCELLED = -32800;

/** What to tell the user of a failed call to the host: nothing, if they cancelled it. */
export function complaint(error: unknown): string {
  const { code, message } = (error ?? {}) as { code?: unknown; message?: unknown };
  return code === REQUEST_CANCELLED ? "" : String(message ?? error);
}
