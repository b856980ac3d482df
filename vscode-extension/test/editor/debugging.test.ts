// Starting and watching the debugger. tutorial.test.ts follows a backward run to its failure.
import assert from "node:assert/strict";
import * as fs from "node:fs/promises";
import { test } from "node:test";
import { useSession } from "./harness/suite";
import { eventually, type Workbench } from "./harness/workbench";

const session = useSession("--disable-workspace-trust");

const FRAME = ".debug-call-stack .monaco-list-row";
const CONSOLE = ".repl .monaco-list-row";
const CHOICE = ".quick-input-list .monaco-list-row";
const TOOLBAR = ".debug-toolbar";

const SUMS = `import nat.
import "step.jeo".

-- >>> total (0, [1, 2])
total (so-far, [])      = so-far.
total (so-far, x : xs') = total (add (so-far, step x), xs').

-- >>> same "\${file}"
same s = s.

finish (start, length) = add (start, length).
`;

/** By keys, as lenses that arrive late would move a line from under the mouse. */
async function goToLine(window: Workbench, line: number): Promise<void> {
  await window.see(".editor-instance .monaco-editor.focused");
  const top = process.platform === "darwin" ? "Meta+ArrowUp" : "Control+Home";
  await window.press(top, ...Array<string>(line - 1).fill("ArrowDown"));
}

async function stop(window: Workbench): Promise<void> {
  await window.press("Shift+F5");
  await window.seeNo(TOOLBAR);
}

test("a run is debugged from F5, a lens, the panel and launch.json, with nothing saved", async () => {
  const folder = await session().folder("debugging", { "sums.jeo": SUMS, "step.jeo": "step n = n.\n" });
  const window = await session().window(folder, `${folder}/step.jeo`);
  await window.seeLens("✓ invertible");

  // An error in an unsaved import is one message.
  await window.replaceAll("step n = nope n.\n");
  await window.see(".squiggly-error");
  await window.open("sums.jeo");
  await window.seeLens("has an error");
  await goToLine(window, 4);
  await window.press("F5");
  await window.seeNotification("There is no function ‘nope’");
  await window.seeNo(TOOLBAR);
  assert.equal(await window.find(".monaco-dialog-box").count(), 0);
  await window.command("Notifications: Clear All Notifications");
  await window.open("step.jeo");
  await window.replaceAll("step n = [suc n].\n");
  await window.seeLens("✓ invertible");

  // F5 offers the function's examples, and checks a typed term.
  await window.open("sums.jeo");
  await goToLine(window, 5);
  await window.press("F5");
  await window.see(CHOICE, "total (0, [1, 2])");
  await (await window.inputBox()).fill("totl 1");
  await window.see(CHOICE, "Did you mean ‘total’?");
  await (await window.inputBox()).fill("total (7, [1, 2])");
  await window.press("Enter");
  await window.seeLine("-- so-far = 7, x = 1, xs' = 2 : []");
  await window.hover("total (so-far, x", "far", "7");

  // An edit shows only after a restart.
  await window.press("Escape");
  await window.typeAtEnd("\n");
  await window.see(CONSOLE, "sums.jeo has changed");
  await goToLine(window, 5);
  await window.press("Enter", "F9", "ControlOrMeta+Shift+F5");
  await window.see(FRAME, /total \(12, \[\]\).*6:1/);
  await window.seeLine("-- so-far = 12");
  await window.press("F9");
  await stop(window);

  // A lens passes its term as it is.
  await window.clickLens("-- >>> same", "Debug", TOOLBAR);
  await window.see(FRAME, 'same "${file}"');

  // A counterexample takes that run's place. It stops where its answers part, and the library can be entered.
  const panel = await window.openPanel("finish (start", "not invertible");
  await panel.click("Debug both");
  await window.see(FRAME, "Answer 2");
  await window.see(".exception-widget", "Ambiguous");
  await window.seeNo(FRAME, "same");
  await window.press("F11");
  await window.see('.monaco-editor[data-uri^="jeopardy-library:"] .debug-top-stack-frame-line');
  await stop(window);

  // launch.json names a program and a term, and Ctrl+F5 runs it.
  const launch = {
    type: "jeopardy",
    request: "launch",
    name: "Sum",
    program: "sums.jeo",
    term: "total (40, [1,])",
  };
  await fs.mkdir(`${folder}/.vscode`);
  await fs.writeFile(`${folder}/.vscode/launch.json`, JSON.stringify({ configurations: [launch] }));
  await window.see(".start-debug-action-item", "Sum");
  await window.press("Control+F5");
  await window.see(CONSOLE, "42");

  assert.equal(await fs.readFile(`${folder}/step.jeo`, "utf8"), "step n = n.\n");
  await eventually(async () => assert.equal((await session().server.languageServers()).length, 1));
});
