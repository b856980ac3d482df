// Fits the debug adapter's messages to what VS Code can show. Each is changed in place, on its way there.

export interface Message {
  seq?: number;
  request_seq?: number;
  command?: string;
  event?: string;
  success?: boolean;
  message?: string;
  arguments?: Record<string, unknown>;
  body?: {
    error?: { id?: number; format: string; showUser?: boolean };
    output?: string;
    stackFrames?: unknown[];
    totalFrames?: number;
    scopes?: unknown[];
    variables?: unknown[];
  };
}

export const FRAMES_PER_PAGE = 500;
export const LONGEST_LINE = 10_000;
/** The adapter's ids for a run that is under way, and for an id of an earlier stop. */
const MOVED_ON = [2, 4];

/** "Load More Stack Frames" asks for all that are said to remain, so only one more page is admitted to. */
export class StackPager {
  private readonly starts = new Map<number | undefined, number>();

  asked({ command, seq, arguments: asked }: Message): void {
    if (command === "stackTrace") this.starts.set(seq, Number(asked?.startFrame ?? 0));
  }

  answered({ request_seq, body }: Message): void {
    const start = this.starts.get(request_seq);
    this.starts.delete(request_seq);
    if (start === undefined || !body?.stackFrames || body.totalFrames === undefined) return;
    body.totalFrames = Math.min(body.totalFrames, start + body.stackFrames.length + FRAMES_PER_PAGE);
  }
}

/** The console freezes on a huge line, and garbles it. Gives the whole text, if any was cut. */
export function shortenOutput({ event, body }: Message): string | undefined {
  if (event !== "output" || body?.output === undefined) return undefined;
  const whole = body.output;
  body.output = whole.split("\n").map(shortened).join("\n");
  return body.output === whole ? undefined : whole;
}

function shortened(line: string): string {
  if (line.length <= LONGEST_LINE) return line;
  const start = line.slice(0, LONGEST_LINE).replace(/[\ud800-\udbff]$/, "");
  return `${start}… (${line.length.toLocaleString("en")} characters)`;
}

/** When steps come quickly, VS Code asks about a stop that is past, and would show the refusal as a variable. */
export function hushLateRefusal(message: Message): void {
  const { command, body } = message;
  if (command !== "scopes" && command !== "variables") return;
  if (!MOVED_ON.includes(body?.error?.id ?? 0)) return;
  Object.assign(message, { success: true, message: undefined, body: { [command]: [] } });
}
