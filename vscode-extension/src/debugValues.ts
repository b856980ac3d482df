// The values that show in the text while a run is stopped: beside their lines, and in hovers.
import * as vscode from "vscode";
import { DEBUG_TYPE, OLD_TEXT_SCHEME } from "./debugging";

const DOCUMENTS = { language: "jeopardy" };

interface InlineValues {
  /** In the order of the text. Lines count from 1. */
  values: { line: number; text: string }[];
  edited: boolean;
}

export function provideValues(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerInlineValuesProvider(DOCUMENTS, { provideInlineValues }),
    vscode.languages.registerEvaluatableExpressionProvider(DOCUMENTS, { provideEvaluatableExpression }),
  );
}

async function provideInlineValues(
  document: vscode.TextDocument,
  _viewPort: vscode.Range,
  { frameId }: vscode.InlineValueContext,
): Promise<vscode.InlineValue[]> {
  const session = vscode.debug.activeDebugSession;
  if (session?.type !== DEBUG_TYPE) return [];
  // It is refused if the run has moved on meanwhile.
  const answer = await session.customRequest("jeopardy/inlineValues", { frameId }).then(
    (body) => body as InlineValues,
    () => undefined,
  );
  if (!answer || answer.edited !== (document.uri.scheme === OLD_TEXT_SCHEME)) return [];
  const lines = new Map<number, string[]>();
  for (const { line, text } of answer.values) lines.set(line - 1, [...(lines.get(line - 1) ?? []), text]);
  // As a comment, or else it would read as the body of a clause whose line ends in `=`.
  return [...lines].map(
    ([line, texts]) =>
      new vscode.InlineValueText(new vscode.Range(line, 0, line, 0), `-- ${texts.join(", ")}`),
  );
}

/** The selection, or else the whole name: by itself, VS Code would cut `so-far` at its hyphen. */
function provideEvaluatableExpression(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.EvaluatableExpression | undefined {
  const selected = vscode.window.visibleTextEditors
    .filter((editor) => editor.document === document)
    .map(({ selection }) => selection)
    .find((selection) => !selection.isEmpty && selection.contains(position));
  const range = selected ?? document.getWordRangeAtPosition(position);
  return range && new vscode.EvaluatableExpression(range, document.getText(range));
}
