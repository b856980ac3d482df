const ZERO_WIDTH_SPACE = "\u200b";
const NO_BREAK_SPACE = "\u00a0";

/**
 * Makes text from a program safe to show. VS Code turns `[label](command:…)` into a link in notifications
 * and input boxes, and `$(name)` into an icon in labels, and has no escape that works in all of them.
 * Most also draw several spaces as one, which would misreport a text.
 */
export function plain(text: string): string {
  return text.replace(/([\]$])\(/g, `$1${ZERO_WIDTH_SPACE}(`).replace(/ (?= )/g, NO_BREAK_SPACE);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
