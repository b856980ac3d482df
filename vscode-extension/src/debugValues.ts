// The values that show in the text while a run is stopped: beside their lines, and in hovers.
import * as vscode from "vscode";
import { SOURCES } from "./client";
import { DEBUG_TYPE } from "./debugging";

interface Inline {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  text: string;
}

export function provideValues(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerInlineValuesProvider(SOURCES, {
      async provideInlineValues(_document, _viewPort, { frameId }) {
        const session = vscode.debug.activeDebugSession;
        if (session?.type !== DEBUG_TYPE) return [];
        const { values } = (await session.customRequest("jeopardy/inlineValues", { frameId })) as {
          values: Inline[];
        };
        return values.map(
          ({ line, column, endLine, endColumn, text }) =>
            new vscode.InlineValueText(
              new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1),
              text,
            ),
        );
      },
    }),
    // By itself, VS Code would cut `so-far` at its hyphen.
    vscode.languages.registerEvaluatableExpressionProvider(SOURCES, {
      provideEvaluatableExpression(document, position) {
        const selected = vscode.window.visibleTextEditors
          .filter((editor) => editor.document === document)
          .map(({ selection }) => selection)
          .find((selection) => !selection.isEmpty && selection.contains(position));
        const range = selected ?? document.getWordRangeAtPosition(position);
        return range && new vscode.EvaluatableExpression(range, document.getText(range));
      },
    }),
  );
}
