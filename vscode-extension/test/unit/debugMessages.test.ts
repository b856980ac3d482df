import assert from "node:assert/strict";
import { test } from "node:test";
import {
  FRAMES_PER_PAGE,
  hushLateRefusal,
  LONGEST_LINE,
  shortenOutput,
  StackPager,
} from "../../src/debugMessages";

test("a deep stack is admitted to a page at a time, down to its last frame", () => {
  const pager = new StackPager();
  const total = (startFrame: number, levels: number) => {
    const body = { stackFrames: Array<object>(levels).fill({}), totalFrames: 100_000 };
    pager.asked({ command: "stackTrace", seq: 7, arguments: { startFrame, levels } });
    pager.answered({ command: "stackTrace", request_seq: 7, body });
    return body.totalFrames;
  };
  assert.equal(total(1, 19), 20 + FRAMES_PER_PAGE);
  assert.equal(total(20, FRAMES_PER_PAGE), 20 + 2 * FRAMES_PER_PAGE);
  assert.equal(total(99_900, 100), 100_000);
});

test("each huge line of output is cut, and the whole is kept", () => {
  const output = `ambiguous\n${"a".repeat(20_000)}\nb\n`;
  const body = { output };
  assert.equal(shortenOutput({ event: "output", body }), output);
  assert.equal(body.output, `ambiguous\n${"a".repeat(LONGEST_LINE)}… (20,000 characters)\nb\n`);
  assert.equal(shortenOutput({ event: "output", body: { output: "3\n" } }), undefined);
});

test("only a refusal to show a past stop's variables is hushed", () => {
  const hushed = (command: string, id: number) => {
    const message = { command, success: false, body: { error: { id, format: "No." } } };
    hushLateRefusal(message);
    return message.success && message.body;
  };
  assert.deepEqual(hushed("variables", 4), { variables: [] });
  assert.deepEqual(hushed("scopes", 2), { scopes: [] });
  assert.equal(hushed("variables", 1), false);
  assert.equal(hushed("evaluate", 2), false);
});
