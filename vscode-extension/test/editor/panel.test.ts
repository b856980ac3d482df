import assert from "node:assert/strict";
import { test } from "node:test";
import { useSession } from "./harness/suite";
import { eventually, type Workbench } from "./harness/workbench";

const session = useSession("--disable-workspace-trust");

async function open(name: string, file: string): Promise<Workbench> {
  const folder = await session().folder(name);
  const window = await session().window(folder, `${folder}/${file}`);
  await window.seeStatus("semantics");
  return window;
}

test("the panel follows the cursor and edits, and links each reason to its line", async () => {
  const window = await open("following", "counting.jeo");
  const panel = await window.openPanel("total (0, n)", "✗");
  await panel.see(".type", "(nat, nat) -> nat");
  assert.equal(await panel.find(".counterexample tr:first-child td:has(mark)").count(), 2);
  assert.equal(await panel.find(".counterexample tr:last-child mark").count(), 0);
  await panel.click("Keep as examples");
  await eventually(async () => assert.equal(await window.find(".view-line", "-- >>> total").count(), 2));

  await window.clickWord("tally (m, n) =", "tally");
  await panel.see("h1", "tally");
  await panel.see("h2", "✓ invertible");
  const link = await panel.see(".reasons .link");
  const line = (await link.innerText()).replace("line ", "");
  await link.click();
  await window.seeStatus(new RegExp(`^Ln ${line}, .*selected`));

  await window.typeAtEnd("slip n = twise n.");
  await panel.see(".reasons", "twise");
  assert.equal(await panel.find("textarea").count(), 0);
  assert.equal(await window.find(".notification-list-item").count(), 0);
});

test("the panel runs both ways by keyboard alone, and a result outlasts an edit", async () => {
  const window = await open("keyboard", "counting.jeo");
  const { panel } = window;
  await window.clickWord("twice 0", "twice");
  await window.press("Control+k", "j");
  await panel.see(".heading:focus", "twice");
  await eventually(async () => assert.match(await panel.find(".forward textarea").inputValue(), /^\d+$/));
  await eventually(async () => {
    await window.press("Tab");
    assert.equal(await panel.find(".forward textarea:focus").count(), 1);
  });
  await window.press("ControlOrMeta+a");
  await window.page.keyboard.type("(1, 2)");
  await panel.see(".forward .problem", "nat");
  await window.press("ControlOrMeta+a", "2", "1", "Enter");
  await panel.see(".answers", /^42$/);
  await window.seeLens("twice 21 = 42");

  await window.press("Tab", "Tab", "ControlOrMeta+a", "7", "Enter");
  await panel.see("h2", "No answer");
  await window.press("Escape");
  await window.see(".monaco-editor.focused");
  await window.press("End", "Backspace", "Backspace", "1", ".");
  await panel.see("h2", "before the last edit");
  await panel.click("Run again");
  await panel.see(".answers", /^3$/);
  await panel.click("Keep as example");
  await window.seeLine("-- >>> (invert twice) 7");
});

test("what is typed straight after Select All is kept whole", async () => {
  const window = await open("selecting", "counting.jeo");
  const panel = await window.openPanel("twice 0", "▶ Run");
  const box = await panel.see(".forward textarea");
  // Many times, as the keys race with VS Code's handling of the shortcut.
  for (let last = 10; last < 30; last++) {
    await box.press("ControlOrMeta+a");
    await window.page.keyboard.type(`12345678${last}`);
    assert.equal(await box.inputValue(), `12345678${last}`);
  }
});

test("the panel takes what is given, and cancels an endless run", async () => {
  await session().server.writeSettings("User", { "jeopardy.run.timeLimit": 600 });
  const window = await open("given", "counting.jeo");
  const { panel } = window;
  await window.run("total (0, n)", "backward", "10");
  await panel.see("h2", "Ambiguous");
  await panel.find(".backward label", "given").locator("textarea").fill("4");
  await window.press("Enter");
  await panel.see(".answers", /^\(4, 6\)$/);

  await window.open("endless.jeo");
  await window.run("spin n", "forward", "0");
  await panel.see("h2", "Running");
  await window.hover("same x", "same", "'a -> 'a");
  await panel.click("Cancel");
  await panel.seeNo("h2", "Running");
  await window.seeNo(".codelens-decoration a", "Running");
});

test("the panel keeps markup as text, may load nothing, and draws trees", async () => {
  const window = await open("trees", "trees.jeo");
  const { panel } = window;
  const markup = '"<img src=x> `[a](command:b)`"';
  await window.run("echo", "forward", markup);
  await panel.see(".answers", '"<b>bold</b>"');
  await panel.see(".run", markup);
  assert.equal(await panel.find("main :is(a, b, img)").count(), 0);
  const refused = await panel.find("body").evaluate(async (body) => {
    const violation = new Promise<string>((resolve) => {
      document.addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
    });
    body.append(Object.assign(new Image(0, 0), { src: "data:image/gif;base64,R0lGODlhAQABAAAAACw=" }));
    return violation;
  });
  assert.equal(refused, "img-src");

  await (await window.openPanel("size [leaf]", "✗")).see(".counterexample .tree mark");
  await window.run("mirror [leaf]", "forward", "[node [node [leaf] 1 [leaf]] 2 [leaf]]");
  await panel.see(".answers .tree");
  const labels = await panel.find(".answers .node").allInnerTexts();
  assert.deepEqual(labels, ["node", "leaf", "2", "node", "leaf", "1", "leaf"]);
});
