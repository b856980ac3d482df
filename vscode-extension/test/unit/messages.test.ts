import assert from "node:assert/strict";
import { test } from "node:test";
import { quoted, splitCode } from "../../panel/messages";

test("code is what stands between backticks, and a literal may hold one", () => {
  for (const pieces of [
    ["no code"],
    ["", "f 1", " and ", "g x'", "."],
    ["accepts ", '"a`b`"', ""],
    ["takes ", "('`', 'a)", " to ", '"\\"`"', ""],
    ["cut: ", '"ab …', " and ", '"c"', ""],
    ["an odd ", '"', " here"],
  ]) {
    const message = pieces.map((piece, index) => (index % 2 ? `\`${piece}\`` : piece)).join("");
    assert.deepEqual(splitCode(message), pieces);
  }
});

test("an unclosed backtick is left as it is", () => {
  const message = `\`${'"a" '.repeat(2000)}`;
  assert.equal(quoted(message), message);
  assert.equal(quoted("`f` has `$1`"), "‘f’ has ‘$1’");
});
