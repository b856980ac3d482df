// The server's messages have code between backticks.

/** One that was cut short has no closing quote. */
const TEXT = String.raw`"(?:(?!…\x60)[^"\\\n]|\\.)*(?:"|…)`;
const CHARACTER = String.raw`(?<![\w'])'(?:\\.|[^\\\n])'`;
/** The lookahead takes each piece once and for all, so that an unclosed backtick costs no backtracking. */
const CODE = new RegExp(String.raw`\x60((?:(?=(${TEXT}|${CHARACTER}|[^\x60\n]))\2)+|[^\x60\n]+)\x60`, "gu");

/** Prose and code, in turn. A backtick in a literal is part of the code. */
export function splitCode(message: string): string[] {
  return message.split(CODE).filter((_, index) => index % 3 !== 2);
}

/** For where backticks would be shown as they are. */
export function quoted(message: string): string {
  return message.replace(CODE, "‘$1’");
}
