import assert from "node:assert/strict";
import { test } from "node:test";
import { useSession } from "./harness/suite";
import { eventually, type Workbench } from "./harness/workbench";

const session = useSession("--disable-workspace-trust");

const INPUT_BOX = ".quick-input-widget";
const LENS = ".codelens-decoration a";
const LINE = ".editor-instance .view-line";
const NOTIFICATION = ".notification-list-item";
const STEP = ".part.panel .monaco-list-row";

async function open(name: string, file = "counting.jeo"): Promise<Workbench> {
  const folder = await session().folder(name);
  const window = await session().window(folder, `${folder}/${file}`);
  await window.seeStatus("semantics");
  return window;
}

async function run(window: Workbench, line: string, lens: string, value: string): Promise<void> {
  await window.clickLens(line, lens, INPUT_BOX);
  await window.answer(value);
}

test("a name shows its type, and a mistake is underlined until a quick fix mends it", async () => {
  const window = await open("typing");
  await window.seeStatus("invertible semantics · main: ✓ invertible");
  await window.hover("main tally", "tally", "(nat, nat) -> (nat, nat)");

  await window.typeAtEnd("slip n = twise n.");
  await window.see(".squiggly-error");
  await window.hover("slip n", "twise", /did you mean `twice`/i);

  await window.clickWord("slip n", "twise");
  await window.command("Auto Fix...");
  await window.seeLine("= twice n.");
  await window.seeNo(".squiggly-error");
});

test("both lenses run, and a result is run the other way and kept", async () => {
  const window = await open("running");
  await window.clickLens("twice 0", "▶ Run", INPUT_BOX, "An input of type nat");
  const input = await window.inputBox();
  assert.match(await input.inputValue(), /^\d+$/);
  await input.fill("(1, 2)");
  await window.see(".quick-input-box .monaco-inputbox.error");
  await window.answer("21");
  await window.seeLens("twice 21 = 42");

  await window.clickLens("twice 0", "◀ Run backwards", INPUT_BOX, "An output of type nat");
  assert.equal(Number(await input.inputValue()) % 2, 0);
  await window.answer("10");
  await window.seeLens("(invert twice) 10 = 5");

  await window.clickResultLens("Run the other way", LENS, "twice 5 = 10");
  await window.clickResultLens("Keep as example", LINE, "-- >>> twice 5");
  await window.seeLine(/^-- 10$/);

  await window.typeAtEnd("-- >>> tally (3, 4)");
  await window.clickLens("-- >>> tally (3, 4)", "Evaluate", LINE, "-- (3, 7)");
});

test("a verdict explains itself, and its counterexample is kept", async () => {
  const window = await open("verdicts");
  await window.clickLens("total (0, n)", "invertible given", NOTIFICATION, "both give");
  await window.clickButton("Keep");
  await eventually(async () => {
    assert.equal(await window.find(LINE, "-- >>> total").count(), 2);
  });
});

test("the inverse opens beside the source, follows it, and is inserted", async () => {
  const window = await open("inverse");
  await window.clickLens("twice 0", "Show inverse", LINE, /^twice-inverse 0.*= 0/);
  await window.clickWord("twice 0", "0.");
  await window.press("End", "Backspace", "Backspace", "1", ".");
  await window.seeLine(/^twice-inverse 1.*= 0/);

  await (await window.seeLens("Insert into counting.jeo")).click();
  await window.see('.monaco-editor[data-uri$="counting.jeo"] .view-line', /^twice-inverse 1/);
});

test("a printer that is typed in is proved, parses a thousand tokens, and shows its parser", async () => {
  const window = await open("printer", "printer.jeo");
  await window.typeAtEnd(
    [
      "data sexp = [atom nat] [group (list sexp)].",
      "data token = [word nat] [open] [close].",
      "print [atom n] = [word n] : [].",
      "print [group es] = [open] : append (each es, [close] : []).",
      "each [] = [].",
      "each (e : es) = append (print e, each es).",
      "append ([], ys) = ys.",
      "append (x : xs, ys) = x : append (xs, ys).",
      "main print. ",
    ].join(" \n"),
  );
  await window.seeStatus(/main: ✓ invertible\s*$/);
  await run(
    window,
    "print [atom n]",
    "◀ Run backwards",
    `[open] : ${"[open] : [word 7] : [close] : ".repeat(333)}[close] : []`,
  );
  await window.seeLens("= [group ([group ([atom 7] : [])] : [group");
  await window.clickLens("print [atom n]", "Show inverse", LINE, /^parse-each \(\[close\] : rest\)/);
});

test("the steps of a run open where it failed, and a click reveals a branch", async () => {
  const window = await open("steps");
  await run(window, "twice 0", "▶ Run", "2");
  await window.seeLens("twice 2 = 4");
  await window.clickResultLens("Show steps", STEP, "twice 2 = 4");
  await (await window.see(STEP, "twice 0 = 0")).click();
  await window.seeStatus(/^Ln 2, .*selected/);
  await (await window.see(STEP, "twice 1 = 2")).click();
  await window.seeStatus(/^Ln 3, .*selected/);

  await run(window, "twice 0", "◀ Run backwards", "5");
  await window.seeLens("no answer");
  await window.clickResultLens("Show steps", `${STEP}.selected`, "(invert twice) 1 has no answer");
});

test("the palette runs a function, and an endless run is cancelled", async () => {
  await session().server.writeSettings("User", { "jeopardy.run.timeLimit": 600 });
  const window = await open("palette", "endless.jeo");
  await window.clickWord("same x", "x");
  await window.command("Jeopardy: Run…");
  await window.see(INPUT_BOX, "Run same");
  await window.answer("7");
  await window.seeNotification("same 7 = 7");

  await run(window, "spin n", "▶ Run", "0");
  await window.seeNotification("Running spin");
  await window.hover("same x", "same", "'a -> 'a");
  await window.clickButton("Cancel");
  await window.seeNo(NOTIFICATION, "Running spin");
  await window.seeNo(LENS, "Running");
});

test("a doc comment stays text, and a Markdown fence is highlighted", async () => {
  const window = await open("text", "markup.jeo");
  const hover = await window.hover("same x", "same", "[click](command:workbench.action.quit)");
  assert.equal(await hover.locator(".markdown-hover :is(a, b, img, .codicon-zap)").count(), 0);

  await window.open("notes.md");
  await window.see(`${LINE} span span`, /^case$/);
});

test("an unsaved edit changes an importer's verdict, and a text runs through both files", async () => {
  const folder = await session().folder("imports", {
    "step.jeo": "step x = x.\n",
    "user.jeo": 'import list (map).\nimport "step.jeo".\n\nmain (map step).\n',
  });
  const window = await session().window(folder, `${folder}/user.jeo`);
  await window.seeLens("✓ invertible");
  await window.clickWord("main (map step)", "step");
  await window.command("Open Definition to the Side");
  await window.see('.monaco-editor.focused[data-uri$="step.jeo"]');
  await window.press("End", "Backspace", "Backspace", "'", "x", "'", ".");
  await window.see('.monaco-editor[data-uri$="user.jeo"] .codelens-decoration a', "✗ not invertible");
  await (await window.see(".tab", "user.jeo")).click();
  await window.seeStatus("main: ✗ not invertible");

  await run(window, "main (map step)", "▶ Run", '"a  b"');
  await window.seeLens('= "xxxx"');
  await window.clickResultLens("Show steps", STEP, "line 1 of step.jeo");

  await (await window.see(".explorer-item", "step.jeo")).click();
  await window.press("F2");
  await (await window.see(".explorer-item input")).fill("leap.jeo");
  await window.press("Enter");
  await (await window.see(".monaco-dialog-box .monaco-button", "OK")).click();
  await window.see(".tab", "leap.jeo");
  await (await window.see(".tab", "user.jeo")).click();
  await window.seeLine('import "leap.jeo".');
  await window.seeStatus("main: ✗ not invertible");
});

test("a quick fix imports from the library, which opens read-only", async () => {
  const folder = await session().folder("library", { "user.jeo": "back xs = reverse xs.\n" });
  const window = await session().window(folder, `${folder}/user.jeo`);
  await window.seeLens("undecided");
  await window.clickWord("back xs", "reverse");
  await window.command("Auto Fix...");
  await window.seeLine("import list (reverse).");
  await window.seeNo(".squiggly-error");

  await window.command("Go to Definition");
  await window.see(".tab.active", "list.jeo");
  await window.seeLens("✓ invertible");
  assert.equal(await window.find(LENS, /Refresh|Evaluate/).count(), 0);
  await window.press("x");
  await window.see(".monaco-editor-overlaymessage", "read-only");
  await window.hover("reverse xs =", "reverse", "list 'a -> list 'a");
});
