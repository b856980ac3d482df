// Each test ends on a view worth looking at. docs/images/editor.png is cut from the first one's screenshot.
import assert from "node:assert/strict";
import * as fs from "node:fs/promises";
import * as path from "node:path";
import { test } from "node:test";
import { ROOT } from "../paths";
import { useSession } from "./harness/suite";
import { eventually, type Workbench } from "./harness/workbench";

const session = useSession("--disable-workspace-trust");

async function open(name: string, theme: string, example: string): Promise<Workbench> {
  const settings = {
    "workbench.colorTheme": `Default ${theme} Modern`,
    "editor.minimap.enabled": false,
  };
  await session().server.writeSettings("User", settings);
  const text = await fs.readFile(path.join(ROOT, "examples", example), "utf8");
  const folder = await session().folder(`${name}-${theme}`, { [example]: text });
  const window = await session().window(folder, `${folder}/${example}`);
  await window.see(theme === "Dark" ? ".monaco-workbench.vs-dark" : ".monaco-workbench.vs");
  await window.seeStatus("semantics");
  return window;
}

test("the tour, with a backward run in the panel", async () => {
  const window = await open("tour", "Dark", "tour.jeo");
  await window.command("View: Toggle Primary Side Bar Visibility");
  await window.run("bill (price, tip)", "backward", "(30, 34)");
  await window.panel.see(".answers", "(30, 4)");
  await window.seeLens("Result");
});

test("formatting, rename, signature help and completion", async () => {
  const window = await open("editing", "Light", "tour.jeo");
  await window.typeAtEnd("same   x=x.\n");
  await window.command("Format Document");
  await window.seeLine(/^same x = x\./);

  await window.clickWord("bill (price, tip)", "bill");
  await window.press("F2");
  await (await window.see(".rename-box input")).fill("cost");
  await window.press("Enter");
  await window.seeLine("-- >>> (invert cost)");

  await window.typeAtEnd("far n = cost (");
  await window.see(".parameter-hints-widget", "(nat, nat)");
  await window.page.keyboard.type("tot");
  await window.press("Control+Space");
  await eventually(async () => {
    assert.match(await (await window.see(".suggest-widget .monaco-list-row")).innerText(), /^total/);
  });
});

test("navigation: definition, references and the calls of a function", async () => {
  const window = await open("navigation", "Light", "tour.jeo");
  await window.clickWord("main receipt", "receipt");
  await window.press("F12");
  await window.seeStatus(/^Ln 20,/);
  await window.clickWord("bill (price, tip)", "bill");
  await window.command("Calls: Show Call Hierarchy");
  await window.see(".part.sidebar .monaco-list-row", "line");
  await window.clickWord("bill (price, tip)", "bill");
  await window.press("Shift+F12");
  await window.see(".peekview-widget", "References (3)");
});

test("structure: type definition, selection, folding and the symbols of a closed file", async () => {
  const window = await open("structure", "Dark", "euclid.jeo");
  await window.clickWord("compare (0      , 0)", "equal");
  await window.command("Go to Type Definition");
  await window.seeStatus(/^Ln 3,/);

  await window.clickWord("compare ([suc a], 0)", "suc");
  await window.press("Shift+Alt+ArrowRight", "Shift+Alt+ArrowRight");
  await window.seeStatus("selected");

  await window.command("Fold All");
  await window.seeNo(".editor-instance .view-line", "case compare (a, b) of");

  await window.command("Go to Symbol in Workspace...");
  await (await window.inputBox()).fill("#tally");
  await window.see(".quick-input-list .monaco-list-row", "counting.jeo");
});
