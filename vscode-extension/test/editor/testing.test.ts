import assert from "node:assert/strict";
import * as fs from "node:fs/promises";
import { test } from "node:test";
import type { Locator } from "playwright-core";
import { useSession } from "./harness/suite";
import type { Workbench } from "./harness/workbench";

const session = useSession("--disable-workspace-trust");
const ROW = ".test-explorer .monaco-list-row";
const OUTDATED = ".retired";
const TWICE = "twice 0 = 0.\ntwice [suc n] = [suc [suc (twice n)]].\n";

/** `state` is as in the name of its icon. */
function seeTest(window: Workbench, label: string, state: string, more = ""): Promise<Locator> {
  return window.see(`${ROW}[aria-label^="${label} ("]:has(.codicon-testing-${state}-icon${more})`);
}

/** Shows all that a file's row holds. */
async function unfold(window: Workbench, file: string): Promise<void> {
  await (await window.see(ROW, file)).locator(".monaco-tl-twistie").click({ modifiers: ["Alt"] });
}

async function press(row: Locator, button: string): Promise<void> {
  await row.hover();
  await row.getByLabel(button).click();
}

test("examples are listed, run, accepted, cancelled and debugged as tests", async () => {
  await session().server.writeSettings("User", {
    "debug.openDebug": "neverOpen",
    "testing.saveBeforeTest": false,
    "testing.automaticallyOpenTestResults": "neverOpen",
  });
  await session().server.writeSettings("Machine", {
    "files.exclude": { "**/old": true },
    "jeopardy.run.timeLimit": 600,
  });
  const folder = await session().folder("testing", {
    "a.jeo": `-- >>> twice 1\n-- 2\n-- >>> twice 2\n-- 5 -- why\n${TWICE}`,
    "more/b.jeo": 'import "../a.jeo".\n-- >>> twice 3\n',
    "old/c.jeo": "-- >>> 1\n",
    "slips/d.jeo": "-- >>> slip 1\n-- 1\nslip n = m.\n",
  });
  const window = await session().window(folder, `${folder}/a.jeo`);
  await window.see(".testing-run-glyph");
  await (await window.see(".activitybar .codicon-test-view-icon")).click();
  for (const file of ["slips/d.jeo", "more/b.jeo", "a.jeo"]) await unfold(window, file);
  assert.equal(await window.find(ROW, "c.jeo").count(), 0);

  await window.command("Test: Run All Tests");
  await seeTest(window, "twice 1", "passed");
  await seeTest(window, "slip 1", "error");

  await press(await seeTest(window, "twice 3", "skipped"), "Accept New Result");
  await seeTest(window, "twice 3", "passed");
  assert.match(await fs.readFile(`${folder}/more/b.jeo`, "utf8"), /twice 3\n-- 6\n$/);

  await (await seeTest(window, "twice 2", "failed")).click();
  const diff = await window.see(".zone-widget", "no longer holds");
  await window.see(".zone-widget .original .view-line", /^5$/);
  await window.see(".zone-widget .modified .view-line", /^4$/);
  await session().photograph("the diff of a stale result");
  await diff.getByText("Accept New Result").click();
  await window.seeLine("-- 4 -- why");
  await seeTest(window, "twice 2", "passed");
  await seeTest(window, "twice 3", "passed", OUTDATED);

  await window.replaceAll(`-- >>> spin 0\nspin n = spin [suc n].\n-- >>> twice 2\n-- 4\n${TWICE}`);
  await window.seeNo(ROW, "twice 1");
  await seeTest(window, "twice 2", "passed", OUTDATED);
  await press(await seeTest(window, "spin", "unset"), "Run Test");
  await window.see(`${ROW} .codicon-modifier-spin`);
  await window.command("Test: Cancel Test Run");
  await window.seeNo(`${ROW} .codicon-modifier-spin`);

  await fs.rename(`${folder}/slips`, `${folder}/moved`);
  await window.see(ROW, "moved/d.jeo");
  await window.seeNo(ROW, "slip");

  await press(await seeTest(window, "twice 2", "passed", OUTDATED), "Debug Test");
  await window.see(".debug-top-stack-frame-line");
  await (await window.see(".debug-toolbar .codicon-debug-continue")).click();
  await window.seeNo(".debug-toolbar");
  await seeTest(window, "twice 2", "passed", `:not(${OUTDATED})`);
});
