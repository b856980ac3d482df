import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import { EXTENSION } from "../paths";

const read = (name: string) =>
  textmate.parseRawGrammar(readFileSync(path.join(EXTENSION, "syntaxes", name), "utf8"), name);

const grammars: Record<string, textmate.IRawGrammar> = {
  "source.jeopardy": read("jeopardy.tmLanguage.json"),
  "markdown.jeopardy.codeblock": read("markdown-fence.tmLanguage.json"),
  "text.html.markdown": textmate.parseRawGrammar(
    '{"scopeName": "text.html.markdown", "patterns": []}',
    ".json",
  ),
};

const registry = new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar: (scope) => Promise.resolve(grammars[scope]),
  getInjections: (scope) => (scope === "text.html.markdown" ? ["markdown.jeopardy.codeblock"] : []),
});

/** The pieces of `source` whose innermost scope starts with `scope`. */
async function pieces(scope: string, source: string, language = "source.jeopardy"): Promise<string[]> {
  const grammar = await registry.loadGrammar(language);
  assert.ok(grammar);
  let state = textmate.INITIAL;
  return source.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const chosen = tokens.filter(({ scopes }) => scopes.at(-1)?.startsWith(scope));
    return chosen.map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex));
  });
}

test("keywords are whole names only", async () => {
  const source = "main-loop x = case in-order x of ; of' -> let data-in = x in (invert cases) x.";
  assert.deepEqual(await pieces("keyword.control", source), ["case", "of", "let", "in", "invert"]);
  assert.deepEqual(await pieces("entity.name.function", source), ["main-loop", "cases"]);
});

test("a name takes dashes, primes and accents, and ends before an arrow", async () => {
  const source = " n-1->xs' a--b größe 2nd 12";
  assert.deepEqual(await pieces("variable.other", source), ["n-1", "xs'", "a--b", "größe", "2nd"]);
  assert.deepEqual(await pieces("constant.numeric", source), ["12"]);
});

test("a comment opens only at the start of a token", async () => {
  assert.deepEqual(await pieces("comment", "-- case\nf a--b = [-- x\n a.-- y"), ["-- case", "-- x", "-- y"]);
});

test("a data declaration has types and constructors, and ends even without its dot", async () => {
  const source = "data row 'a = [0]\n  [more 'a (row 'a)]\nf x = x.";
  assert.deepEqual(await pieces("entity.name.type", source), ["row", "'a", "'a", "row", "'a"]);
  assert.deepEqual(await pieces("variable.other.enummember", source), ["0", "more"]);
  assert.deepEqual(await pieces("entity.name.function", source), ["f"]);
});

test("existentials and the term of an example stand out", async () => {
  assert.deepEqual(await pieces("variable.language", "f (_, _x, a_b) = 0."), ["_", "_x"]);
  assert.deepEqual(await pieces("constant.numeric", "-- >>> f 3\n-- 4"), ["3"]);
});

test("a literal hides what is in it, and a prime or a comment opens none", async () => {
  const source = `f x' 'a' = (x' ' ', '"', "of. -- (") -- it's "so"\n-- >>> f "b"`;
  assert.deepEqual((await pieces("string", source)).join(""), `'a'' ''"'"of. -- (""b"`);
  assert.deepEqual(await pieces("comment", source), [`-- it's "so"`, "-- >>>"]);
  assert.deepEqual(await pieces("keyword.control", source), []);
});

test("escapes stand out, and an open text ends with its line", async () => {
  const source = String.raw`a = ['\'', "\"\u{e9}\q` + "\nmain f.";
  assert.deepEqual(await pieces("constant.character", source), ["\\'", '\\"', "\\u{e9}"]);
  assert.deepEqual(await pieces("invalid", source), ["\\q"]);
  assert.deepEqual(await pieces("keyword.control", source), ["main"]);
});

test("in a data declaration, 'a' is a type variable", async () => {
  assert.deepEqual(await pieces("entity.name.type.parameter", "data box 'a' = [box 'a']."), ["'a'", "'a'"]);
});

test("the first item of a list is no constructor", async () => {
  const source = "a = ([b, c], [f (x, y), z], [1,], ['d',], [e (x, y)], [g [h, i]]).";
  assert.deepEqual(await pieces("variable.other.enummember", source), ["e", "g"]);
});

test("import is a keyword only in an import", async () => {
  const source =
    'import list (map).\nimport "a.jeo".\nimport x = import x.\nimport f (a, b) = a.\nimport = 1.';
  assert.deepEqual(await pieces("keyword.control", source), ["import", "import"]);
  assert.deepEqual(await pieces("entity.name.namespace", source), ["list"]);
});

test("only jeopardy fences are highlighted in Markdown", async () => {
  const source = "case\n```jeopardy\nmain f.\ndata open =\n```\nlet\n```jeopardy-ish\nof\n```";
  assert.deepEqual(await pieces("keyword.control", source, "text.html.markdown"), ["main"]);
  assert.deepEqual(await pieces("entity.name.type", source, "text.html.markdown"), ["open"]);
});
