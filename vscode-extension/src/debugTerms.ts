// Which term to debug, when the user has not said.
import * as vscode from "vscode";
import { quoted } from "../panel/messages";
import { messageOf, plain } from "./plainText";
import { type Debugged, type OfferedTerm, requests } from "./protocol";
import type { Server } from "./server";

const EDIT = { iconPath: new vscode.ThemeIcon("edit"), tooltip: "Change it first" };
const LONGEST_LABEL = 200;

type Item = vscode.QuickPickItem & Omit<Debugged, "uri">;

/** The example at the cursor, or else a term that the user picks or types. */
export async function chooseTerm(
  server: Server,
  document: vscode.TextDocument,
): Promise<Debugged | undefined> {
  const uri = document.uri.toString();
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const cursor = editors.find((editor) => editor?.document === document)?.selection.active;
  const position = cursor && { line: cursor.line, character: cursor.character };
  const { current, terms } = await server.request(requests.terms, { uri, position });
  if (current !== null) return { uri, term: current };
  const picked = await pick(terms, async (term) => {
    const { message } = await server.request(requests.checkTerm, { uri, term });
    return message;
  });
  return picked && { uri, term: picked.term, given: picked.given };
}

function pick(
  terms: OfferedTerm[],
  check: (term: string) => Promise<string | null>,
): Promise<Item | undefined> {
  const offered = terms.map(({ term, given, origin }): Item => ({
    term,
    given,
    label: label(given === null ? term : `${term} given ${given}`),
    description: origin,
    buttons: given === null ? [EDIT] : [],
  }));
  const picker = vscode.window.createQuickPick<Item>();
  picker.title = "Debug a term";
  picker.placeholder = `${offered.length > 0 ? "Pick one, or type" : "Type"} a term such as f 3 or (invert f) 6`;
  picker.items = offered;

  const typed = (term: string, detail?: string): Item => ({
    term,
    label: label(term),
    detail,
    alwaysShow: true,
  });
  /** Says whether it can be debugged, and else shows why not. */
  const isSound = async (term: string) => {
    const problem = await check(term).catch(messageOf);
    if (problem !== null && picker.value.trim() === term) {
      picker.items = [typed(term, `$(error) ${plain(quoted(problem))}`)];
    }
    return problem === null;
  };
  const show = () => {
    const term = picker.value.trim();
    picker.items = term ? [typed(term)] : offered;
    if (term) void isSound(term);
  };

  return new Promise<Item | undefined>((resolve) => {
    picker.onDidChangeValue(show);
    picker.onDidTriggerItemButton(({ item }) => {
      picker.value = item.term;
      show();
    });
    picker.onDidAccept(async () => {
      const term = picker.value.trim();
      const chosen = term ? (await isSound(term)) && typed(term) : picker.selectedItems[0];
      if (chosen) resolve(chosen);
    });
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  }).finally(() => picker.dispose());
}

function label(text: string): string {
  return plain(text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}…` : text);
}
