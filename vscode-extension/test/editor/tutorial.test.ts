// Follows docs/tutorial.md with its own programs, and leaves a screenshot of each step.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { ROOT } from "../paths";
import { useSession } from "./harness/suite";
import { eventually } from "./harness/workbench";

const session = useSession("--disable-workspace-trust");

const TUTORIAL = readFileSync(path.join(ROOT, "docs/tutorial.md"), "utf8");
const PROGRAMS = [...TUTORIAL.matchAll(/^```jeopardy\n(.*?)^```/gms)].map(([, text]) => text ?? "");
const LINE = ".editor-instance .view-line";

function program(holding: string): string {
  const found = PROGRAMS.find((text) => text.includes(holding));
  assert.ok(found, `The tutorial has no program with ${holding}`);
  return found;
}

for (const theme of ["Light", "Dark"]) {
  test(`${theme}: the tutorial`, async () => {
    await session().server.writeSettings("User", { "workbench.colorTheme": `Default ${theme} Modern` });
    const folder = await session().folder(`tutorial-${theme}`, { "steps.jeo": program("twice") });
    const window = await session().window(folder, `${folder}/steps.jeo`);
    const { panel } = window;
    let steps = 0;
    const step = async (name: string) => {
      // Nothing is asserted here. Lenses and hovers take a moment to settle, and people look at these.
      await pause(700);
      await session().photograph(`${theme} tutorial ${++steps} ${name}`);
    };
    await window.see(theme === "Dark" ? ".monaco-workbench.vs-dark" : ".monaco-workbench.vs");

    await window.seeLens("✓ invertible");
    await window.seeLens("nat -> nat");
    await window.run("twice 0", "forward", "21");
    await window.seeLens("twice 21 = 42");
    await eventually(async () => assert.equal(await panel.find(".backward textarea").inputValue(), "42"));
    await step("run");
    await panel.run("backward", "10");
    await panel.see(".answers", /^5$/);
    await panel.click("Keep as example");
    await window.seeLine("-- >>> (invert twice) 10");
    await panel.run("backward", "7");
    await panel.see("h2", "No answer");
    await panel.click("Keep as example");
    await window.seeLine("-- no answer");
    await step("no answer");

    await window.replaceAll(program("finish (start").replace("import nat.\n\n", ""));
    await panel.see("h2", "has an error");
    await window.hover("finish (start", "add", /Quick Fix\./);
    await step("missing import");
    await window.clickWord("finish (start", "add");
    await window.command("Auto Fix...");
    await panel.see("h2", "✗ not invertible (invertible given start)");
    await panel.run("backward", "10");
    await panel.see("h2", "Ambiguous");
    await step("ambiguous");
    await panel.find(".backward label + label textarea").fill("4");
    await window.press("Enter");
    await panel.see(".answers", /^\(4, 6\)$/);
    await step("given");

    await window.replaceAll(program("main stretch"));
    await window.seeStatus("main: ✓ invertible");
    await window.clickWord("stretch (start, length) =", "stretch");
    await window.hover("stretch (start, length) =", "finish", "available");
    await step("available");
    await window.replaceAll(program("main stretch").replace(/= \(start, (finish .*)\)\./, "= $1."));
    await window.seeStatus("main: ✗ not invertible");
    await panel.see(".counterexample");
    await window.hover("main stretch", "stretch", "both give");
    await step("broken");
    await window.replaceAll(program("main stretch"));
    await window.clickLens("stretch (start, length) =", /inverse$/i, LINE, "stretch-inverse");
    await window.seeLens("Insert into steps.jeo");
    await step("inverse");
    await window.command("View: Close Editors in Other Groups");

    await window.replaceAll(program("main climb"));
    await window.run("climb (floor  , [])", "backward", "[0, 2]");
    await panel.click("Show steps");
    await window.see(".part.panel .monaco-list-row.selected", "has no answer");
    await step("steps");

    await window.clickLens("-- >>> (invert climb) [0, 1, 3]", "Debug", ".debug-toolbar");
    await window.seeLine("floor = 0, moves = _");
    await window.press("F5");
    await window.see(".exception-widget", "No answer");
    await window.see(".debug-variables .monaco-list-row", "(2, _)");
    await step("debugger");
    await (await window.see('.debug-toolbar [aria-label^="Step Back"]')).click();
    await window.seeLine("floor = 1, moves = _");
    await window.press("Shift+F5");
    await window.seeNo(".debug-toolbar");
    await window.command("View: Toggle Panel Visibility");

    await window.replaceAll(program("main version"));
    await window.run("version numbers", "backward", '"10.0"');
    await panel.see(".answers", "10 : 0 : []");
    await step("parser");
    await window.replaceAll(program("main version").replace('= "."', '= "0"'));
    await panel.see(".counterexample mark");
    await window.seeLens("✗ not invertible");
  });
}
