// The views that outlive what opened them: the steps of a run, and a written inverse.
import assert from "node:assert/strict";
import { rm, writeFile } from "node:fs/promises";
import { test } from "node:test";
import type { Box } from "./harness/panel";
import { useSession } from "./harness/suite";
import { PATIENCE_MS, type Workbench } from "./harness/workbench";

const session = useSession("--disable-workspace-trust");

const STEP = ".customview-tree .monaco-list-row";
const LENS = ".codelens-decoration a";
const INVERSE = '.monaco-editor[data-uri^="jeopardy-inverse"]';
const INVERSE_LINE = `${INVERSE} .view-line`;

const TWICE = "twice 0 = 0.\ntwice [suc n] = [suc [suc (twice n)]].\n";

async function open(name: string, text: string): Promise<{ window: Workbench; folder: string }> {
  const folder = await session().folder(name, { "first.jeo": text });
  const window = await session().window(folder, `${folder}/first.jeo`);
  await window.seeLens("Show inverse");
  return { window, folder };
}

async function runTwice(window: Workbench, box: Box, value: string): Promise<void> {
  await window.run("twice 0", box, value);
  await window.seeLens(`${box === "forward" ? "twice" : "(invert twice)"} ${value} `);
}

async function showSteps(window: Workbench): Promise<void> {
  await window.clickWord("twice 0", "twice");
  await window.command("Jeopardy: Show Steps of Last Run");
}

/** Presses a key in the tree until a row has the focus. One pressed while calls are fetched does nothing. */
async function walkTo(window: Workbench, key: string, text: string): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while ((await window.find(`${STEP}.focused`, text).count()) === 0) {
    assert.ok(Date.now() < deadline, `${key} never led to "${text}"`);
    await window.press(key);
  }
}

async function goDeep(window: Workbench): Promise<void> {
  await runTwice(window, "forward", "100");
  await showSteps(window);
  await window.see(`${STEP}.selected`, "twice 100 =");
  await runTwice(window, "forward", "7");
  await (await window.see(STEP, "twice 99 =")).click();
  await walkTo(window, "ArrowRight", "Go deeper");
  await window.press("Enter");
  await window.see(`${STEP}.focused[aria-level="1"]`, "twice 61 =");
  await walkTo(window, "ArrowRight", "twice 55 = 110");
  assert.equal(await window.find(STEP, "cut short").count(), 0);
  await window.seeLens("twice 7 = 14");
  await session().photograph("steps fetched on demand");
  await walkTo(window, "ArrowUp", "Show the callers");
  await window.press("Enter");
  await window.see(`${STEP}.selected[aria-level="40"]`, "twice 61 =");

  await runTwice(window, "backward", "201");
  await showSteps(window);
  await (await window.see(`${STEP}.selected`, "(invert twice) 1 has no answer")).click();
  await walkTo(window, "ArrowUp", "Show more calls");
  await session().photograph("a long way down to a failure");
  await window.press("Enter");
  await window.see(`${STEP}.selected`, "(invert twice) 179 has no answer");
}

async function closeTab(window: Workbench, name: string): Promise<void> {
  await (await window.see(".tab", name)).click({ button: "middle" });
  await window.seeNo(".tab", name);
}

async function rename(window: Workbench, from: string, to: string): Promise<void> {
  await (await window.see(".explorer-item", from)).click();
  await window.press("F2");
  await (await window.see(".explorer-item input")).fill(to);
  await window.press("Enter");
  await window.see(".tab", to);
}

test("the steps open wherever their view was, go to any depth, and lead to a closed or renamed file", async () => {
  const { window, folder } = await open("steps", TWICE);
  const seeUnfolded = async (n: number) => {
    await showSteps(window);
    await window.see(`${STEP}.selected`, `twice ${n} =`);
    await window.see(`${STEP}[aria-level="3"]`, `twice ${n - 2} =`);
  };
  await runTwice(window, "forward", "2");
  await seeUnfolded(2);

  await window.command("View: Toggle Panel Visibility");
  await runTwice(window, "forward", "3");
  await seeUnfolded(3);

  await (await window.see(".part.panel .codicon-collapse-all")).click();
  await window.seeNo(STEP, "twice 1 =");
  await (await window.see(".part.panel .action-label", "Problems")).click();
  await seeUnfolded(3);

  await goDeep(window);

  await window.command("View: Move View");
  for (const [question, choice] of Object.entries({
    "View to Move": "Jeopardy Steps",
    Destination: "Explorer",
  })) {
    await (await window.see(`.quick-input-widget input[placeholder*="${question}"]`)).fill(choice);
    await (await window.see(".quick-input-list .monaco-list-row", choice)).click();
  }
  await (await window.see(".sidebar .pane-header", "Jeopardy Steps")).click();
  await window.seeNo(STEP);
  await runTwice(window, "backward", "3");
  await showSteps(window);
  await window.see(`${STEP}.selected`, "(invert twice) 1 has no answer");

  await rename(window, "first.jeo", "second.jeo");
  await closeTab(window, "second.jeo");
  await writeFile(`${folder}/second.jeo`, `-- Two lines\n-- more.\n${TWICE}`);
  await (await window.see(STEP, "(invert twice) 3")).click();
  await window.seeStatus(/^Ln 4, .*selected/);

  await closeTab(window, "second.jeo");
  await rm(`${folder}/second.jeo`);
  await (await window.see(STEP, "(invert twice) 3")).click();
  await window.seeNotification("second.jeo has been moved or deleted");
});

test("the inverse is shown whole, outlives its source's tab, and is inserted once", async () => {
  const wide = `wide (${"a_rather_long_name".repeat(4)}, b) = (b, ${"a_rather_long_name".repeat(4)}).\n`;
  const { window, folder } = await open("inverse", `${TWICE}\n${wide}`);
  await window.clickLens("wide (", "Show inverse", INVERSE_LINE, "wide-inverse");
  const view = await (await window.see(INVERSE)).boundingBox();
  assert.ok(view && view.width > 800);
  for (const line of await window.find(`${INVERSE_LINE} > span`).all()) {
    const box = await line.boundingBox();
    assert.ok(box && box.x + box.width <= view.x + view.width);
  }

  await window.clickLens("twice 0", "Show inverse", INVERSE_LINE, /^twice-inverse 0/);
  await rename(window, "first.jeo", "second.jeo");
  await window.seeLens("Insert into second.jeo");
  await closeTab(window, "second.jeo");
  await window.command("Jeopardy: Restart Server");
  await writeFile(`${folder}/second.jeo`, TWICE.replace("= 0", "= 1"));
  await window.see(INVERSE_LINE, /^twice-inverse 1/);

  await window.clickResultLens("Insert into second.jeo", LENS, "Already in second.jeo, as twice-inverse");
  await window.see('.monaco-editor[data-uri$="second.jeo"] .view-line', /^twice-inverse 1/);
  assert.equal(await window.find(".view-line", "twice-inverse-2").count(), 0);
  await session().photograph("the inverse once inserted");

  await window.command("File: Revert File");
  await closeTab(window, "second.jeo");
  await rm(`${folder}/second.jeo`);
  await window.see(INVERSE_LINE, "second.jeo has been moved or deleted");

  await window.command("Jeopardy: Open a Sample Program");
  await window.clickLens("twice 0", "Show inverse", LENS, "Insert into Untitled-1");
  await window.command("View: Revert and Close Editor");
  await window.seeNo(LENS, "Insert into Untitled-1");
});
