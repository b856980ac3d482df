import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as tick } from "node:timers/promises";
import { serialise } from "../../src/serialise";

test("calls made during a run share one later run", async () => {
  const events: string[] = [];
  const run = serialise(async () => {
    events.push("start");
    await tick();
    await tick();
    events.push("end");
  });
  const first = run();
  await tick();
  await Promise.all([first, run(), run(), run()]);
  assert.deepEqual(events, ["start", "end", "start", "end"]);
});

test("a failed run does not block the next", async () => {
  let runs = 0;
  const run = serialise(() => (++runs === 1 ? Promise.reject(new Error("first")) : Promise.resolve()));
  await assert.rejects(run(), /first/);
  await run();
  assert.equal(runs, 2);
});
