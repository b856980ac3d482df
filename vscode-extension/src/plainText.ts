const ZERO_WIDTH_SPACE = "\u200b";

/**
 * Makes text from a program safe to show. VS Code turns `[label](command:…)` into a link in notifications
 * and input boxes, and `$(name)` into an icon in labels, and has no escape that works in all of them.
 */
export function plain(text: string): string {
  return text.replace(/([\]$])\(/g, `$1${ZERO_WIDTH_SPACE}(`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
