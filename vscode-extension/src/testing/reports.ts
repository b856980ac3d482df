// What the server says of an example, as a test's state, messages and output.
import * as vscode from "vscode";
import { quoted } from "../../panel/messages";
import type { Judgement } from "../protocol";
import { rangeOf, type Test } from "./tree";

const LONGEST_OUTPUT = 1000;

export function report(run: vscode.TestRun, test: Test, judgement: Judgement, milliseconds: number): void {
  const { item, example } = test;
  const { mark, actual } = judgement;
  const messages = messagesOf(test.uri, judgement);
  const gives = mark === "unrecorded" && judgement.canAccept && actual ? ` It gives ${actual}` : "";
  print(run, item, [`>>> ${example.term}`, ...(actual === undefined || gives ? [] : [actual])]);
  if (mark === "passed") run.passed(item, milliseconds);
  else if (mark === "stale") run.failed(item, messages, milliseconds);
  else if (mark !== "unrecorded") run.errored(item, messages, milliseconds);
  else {
    // `jeopardy test` does not fail on it either. A skipped test has no messages, but its output can have a place.
    for (const { message, range } of judgement.problems) {
      print(run, item, [quoted(message) + gives], new vscode.Location(test.uri, rangeOf(range)));
    }
    run.skipped(item);
  }
}

export function messagesOf(uri: vscode.Uri, judgement: Judgement): vscode.TestMessage[] {
  return judgement.problems.map(({ message, hint, range }) => {
    const shown = new vscode.TestMessage(quoted(hint ? `${message}\n${hint}` : message));
    shown.location = new vscode.Location(uri, rangeOf(range));
    if (judgement.mark === "stale") {
      shown.expectedOutput = judgement.expected;
      shown.actualOutput = judgement.actual;
    }
    if (judgement.canAccept) shown.contextValue = "jeopardy.canAccept";
    return shown;
  });
}

/** The output is a terminal, which would obey a control character in a program's text. */
function print(run: vscode.TestRun, item: vscode.TestItem, lines: string[], at?: vscode.Location): void {
  const short = lines.map((it) => (it.length > LONGEST_OUTPUT ? `${it.slice(0, LONGEST_OUTPUT)}…` : it));
  run.appendOutput(short.map((it) => `${it.replace(/\p{Cc}/gu, " ")}\r\n`).join(""), at, item);
}
