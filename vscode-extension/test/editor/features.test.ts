import assert from "node:assert/strict";
import { test } from "node:test";
import { useSession } from "./harness/suite";
import { type Workbench } from "./harness/workbench";

const session = useSession("--disable-workspace-trust");

const LENS = ".codelens-decoration a";
const LINE = ".editor-instance .view-line";
const STEP = ".part.panel .monaco-list-row";

async function open(name: string, file = "counting.jeo"): Promise<Workbench> {
  const folder = await session().folder(name);
  const window = await session().window(folder, `${folder}/${file}`);
  await window.seeStatus("semantics");
  return window;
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

test("a result in the text is run the other way and kept", async () => {
  const window = await open("running");
  await window.run("twice 0", "backward", "10");
  await window.seeLens("(invert twice) 10 = 5");

  await window.clickResultLens("⇄", LENS, "twice 5 = 10");
  await window.clickResultLens("Keep", LINE, "-- >>> twice 5");
  await window.seeLine(/^-- 10$/);

  await window.typeAtEnd("-- >>> tally (3, 4)");
  await window.clickLens("-- >>> tally (3, 4)", "Evaluate", LINE, "-- (3, 7)");
});

test("the inverse opens beside the source, follows it, and is inserted", async () => {
  const window = await open("inverse");
  await window.clickLens("twice 0", /inverse$/i, LINE, /^twice-inverse 0.*= 0/);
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
  await window.run(
    "print [atom n]",
    "backward",
    `[open] : ${"[open] : [word 7] : [close] : ".repeat(333)}[close] : []`,
  );
  await window.panel.see(".answers", "[group ([group ([atom 7] : [])] : [group");
  await window.clickLens("print [atom n]", /inverse$/i, LINE, /^parse-each \(\[close\] : rest\)/);
});

test("the steps of a run open where it failed, and a click reveals a branch", async () => {
  const window = await open("steps");
  await window.run("twice 0", "forward", "2");
  await window.seeLens("twice 2 = 4");
  await window.clickResultLens(/steps$/i, STEP, "twice 2 = 4");
  await (await window.see(STEP, "twice 0 = 0")).click();
  await window.seeStatus(/^Ln 2, .*selected/);
  await (await window.see(STEP, "twice 1 = 2")).click();
  await window.seeStatus(/^Ln 3, .*selected/);

  await window.run("twice 0", "backward", "5");
  await window.seeLens("No answer");
  await window.clickResultLens(/steps$/i, `${STEP}.selected`, "(invert twice) 1 has no answer");
});

test("the palette runs the function at the cursor", async () => {
  const window = await open("palette", "endless.jeo");
  await window.clickWord("same x", "x");
  await window.command("Jeopardy: Run Backwards…");
  await window.panel.see(".backward textarea:focus");
  await window.press("7", "Enter");
  await window.seeLens("(invert same) 7 = 7");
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

  await window.run("main (map step)", "forward", '"a  b"');
  await window.seeLens('= "xxxx"');
  await window.clickResultLens(/steps$/i, STEP, "line 1 of step.jeo");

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
  await window.seeLens("has an error");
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
