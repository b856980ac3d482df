import assert from "node:assert/strict";
import { test } from "node:test";
import { follow, lineStarts } from "../../src/spans";

const span = { start: 10, end: 20 };
const edit = (rangeOffset: number, rangeLength: number, text: string) => ({ rangeOffset, rangeLength, text });

test("a line starts after any kind of line end", () => {
  assert.deepEqual(lineStarts("a\r\n😀\rb\n"), [0, 3, 6, 8]);
});

test("a span moves with edits before it, and ignores those after it", () => {
  assert.deepEqual(follow(span, [edit(10, 0, "abc"), edit(0, 1, ""), edit(22, 5, "")]), {
    start: 12,
    end: 22,
  });
});

test("a span stretches with an edit inside it", () => {
  assert.deepEqual(follow(span, [edit(12, 2, "abcde")]), { start: 10, end: 23 });
});

test("a span is lost when an edit cuts into an end of it", () => {
  for (const cut of [edit(5, 6, ""), edit(19, 2, "x"), edit(0, 100, "new"), edit(10, 10, "")]) {
    assert.equal(follow(span, [cut]), undefined);
  }
});
