import assert from "node:assert/strict";
import { test } from "node:test";
import { plain } from "../../src/plainText";
import type { Result, Step } from "../../src/protocol";
import {
  describeGap,
  describeNote,
  describePlace,
  describeResult,
  describeStatus,
  describeStep,
} from "../../src/wording";

const result = (outcome: Result["outcome"], values: string[], message: string) =>
  describeResult({ term: "f 1", outcome, values, message, range: null, steps: [] });

const STEP: Step = {
  function: "f",
  backward: false,
  argument: "0",
  result: null,
  range: null,
  location: null,
  note: null,
  focus: false,
  steps: [],
};

const step = (backward: boolean, argument: string, answer: Step["result"], name = "f") =>
  describeStep({ ...STEP, function: name, backward, argument, result: answer });

test("a result gives its outcome, its message and every value once", () => {
  assert.equal(result("value", ["2"], ""), "f 1 = 2");
  assert.equal(result("no-answer", [], "no branch matches"), "f 1 has no answer: no branch matches");
  assert.equal(result("ambiguous", ["2", "3"], ""), "f 1 is ambiguous. Found: 2 and 3");
  assert.equal(result("ambiguous", ["2", "3"], "both `2` and `3`"), "f 1 is ambiguous: both ‘2’ and ‘3’");
});

test("a step reads as the call that it is", () => {
  assert.equal(step(false, "(1 : [], 2)", "3"), "f (1 : [], 2) = 3");
  assert.equal(step(false, "(1, 2) : []", "3"), "f ((1, 2) : []) = 3");
  assert.equal(step(true, "4", null), "(invert f) 4 has no answer");
  assert.equal(step(true, "[]", "[]", "map inc"), "(invert (map inc)) [] = []");
});

test("a colon or a bracket in a literal is not the value's", () => {
  assert.equal(step(false, '"a: \\"b:"', "0"), 'f "a: \\"b:" = 0');
  assert.equal(step(false, "':'", "0"), "f ':' = 0");
  assert.equal(step(false, '"(" : []', "0"), 'f ("(" : []) = 0');
});

test("a step is said to be cut short only if there is no more to fetch", () => {
  const cut = { ...STEP, note: "cut short: 7 nested calls are left out here" };
  assert.equal(describeNote(cut), cut.note);
  assert.equal(describeNote({ ...cut, more: "a" }), undefined);
  assert.equal(describeGap(cut), "7 nested calls are left out here");
  assert.equal(describeNote({ ...STEP, note: "nothing fixes `x`", more: "a" }), "nothing fixes ‘x’");
});

test("a step in another file names it", () => {
  const range = { start: { line: 2, character: 0 }, end: { line: 2, character: 1 } };
  assert.equal(describePlace({ ...STEP, range }), "line 3");
  assert.equal(
    describePlace({ ...STEP, location: { uri: "file:///a/b%20c.jeo", range } }),
    "line 3 of b c.jeo",
  );
});

test("the status names the semantics, and main's verdict if there is a main", () => {
  const main = { function: "f", verdict: "unknown", label: "? undecided" } as const;
  assert.equal(describeStatus({ uri: "", semantics: "reversible", main: null }), "reversible semantics");
  assert.equal(
    describeStatus({ uri: "", semantics: "invertible", main }),
    "invertible semantics · main: ? undecided",
  );
});

test("plain text has no link or icon left, and looks the same", () => {
  const text = "[a](command:b) $(zap) [c](https://example.org) [leaf] (1)";
  assert.doesNotMatch(plain(text), /\]\(|\$\(/);
  assert.equal(plain(text).replaceAll("\u200b", ""), text);
});

test("plain text keeps the width of a text's spaces", () => {
  assert.equal(plain('f "a   b"'), 'f "a\u00a0\u00a0 b"');
});

test("a long term leaves room for its outcome", () => {
  const run = { term: "f".repeat(500), values: [], message: "", range: null, steps: [] };
  assert.equal(describeResult({ ...run, outcome: "no-answer" }), `${"f".repeat(80)}… has no answer.`);
});
