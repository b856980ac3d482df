// The words for what the server reports as data.
import { quoted } from "../panel/messages";
import type { Result, Status, Step } from "./protocol";

/** Abbreviating a value may have cut the last one short. */
const LITERAL = /"(?:\\.|[^"\\])*"?|(?<![\w'])'(?:\\u\{\w*\}|\\?.)'/gu;
const CUT_SHORT = "cut short: ";
const LONGEST_TERM = 80;

export function describeResult({ term: whole, outcome, values, message }: Result): string {
  const term = whole.length > LONGEST_TERM ? `${whole.slice(0, LONGEST_TERM)}…` : whole;
  if (outcome === "value") return `${term} = ${values.join("")}`;
  const summaries = {
    ambiguous: "is ambiguous",
    "no-answer": "has no answer",
    limit: "reached a limit",
    error: "cannot run",
  };
  const unmentioned = values.filter((value) => !message.includes(value));
  const found = unmentioned.length > 0 ? ` Found: ${unmentioned.join(" and ")}` : "";
  return `${term} ${summaries[outcome]}${message ? `: ${quoted(message)}` : "."}${found}`;
}

export function describeStep({ function: name, backward, argument, result }: Step): string {
  const callee = backward ? `(invert ${name.includes(" ") ? `(${name})` : name})` : name;
  return `${callee} ${asAtom(argument)} ${result === null ? "has no answer" : `= ${result}`}`;
}

export function describePlace({ range, location }: Step): string | undefined {
  if (!location) return range ? `line ${range.start.line + 1}` : undefined;
  const file = decodeURIComponent(location.uri.slice(location.uri.lastIndexOf("/") + 1));
  return `line ${location.range.start.line + 1} of ${file}`;
}

/** A step is not cut short if the rest of it can be fetched. */
export function describeNote({ note, more }: Step): string | undefined {
  return note === null || (more !== undefined && note.startsWith(CUT_SHORT)) ? undefined : quoted(note);
}

export function describeGap({ note }: Step): string {
  return note?.startsWith(CUT_SHORT) ? note.slice(CUT_SHORT.length) : "";
}

/** A list needs parentheses to be an argument: `f 1 : []` would read as `(f 1) : []`. */
function asAtom(value: string): string {
  let depth = 0;
  for (const character of value.replace(LITERAL, "")) {
    if ("([".includes(character)) depth++;
    else if (")]".includes(character)) depth--;
    else if (character === ":" && depth === 0) return `(${value})`;
  }
  return value;
}

export function describeStatus({ semantics, main }: Status): string {
  return `${semantics} semantics${main ? ` · main: ${main.label}` : ""}`;
}
