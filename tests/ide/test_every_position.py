"""Every feature, at every position of whole and broken files, gives an answer that fits the text."""

from contextlib import suppress

import pytest

from jeopardy_core.diagnostics import Span
from jeopardy_core.ide import actions, call_hierarchy, navigation, structure
from jeopardy_core.ide.completion import completions
from jeopardy_core.ide.formatting import edits_within, formatting_edits
from jeopardy_core.ide.hover import hover
from jeopardy_core.ide.inlay_hints import inlay_hints
from jeopardy_core.ide.meanings import of_key
from jeopardy_core.ide.names import mention_at, references
from jeopardy_core.ide.prose import markdown
from jeopardy_core.ide.rename import prepare_rename, rename
from jeopardy_core.ide.same_meaning import Refusal
from jeopardy_core.ide.semantic_tokens import colouring_context, section_tokens
from jeopardy_core.ide.signature_help import signature_help
from jeopardy_core.ide.symbols import definitions_in, outline
from jeopardy_core.ide.wrappers import make_invertible
from jeopardy_core.syntax.source import LINE_END
from tests.ide.support import project, verdicts_of
from tests.support import edited

WHOLE = """\
-- Trees 🌳.
data tree 'e = [leaf] [node (tree 'e) 'e].
-- >>> spine [node [leaf] 2]
-- 2 : []
spine (t : tree 'e) : list 'e = case t of
  ; [leaf] -> []
  -- >>> (invert spine) []
  ; [node l é] -> é : spine l.
left (a, _b) = let c : nat = a in c.
main (invert left).
"""
MODERN = """\
import list (map).
import "lib/b.jeo" (bit, no).
-- >>> both no [[o],]
k = ('a', "-- .]").
both f xs = map (invert f) (map f xs).
g [c, _] = (k, todo, c).
main (both (invert no)).
"""
OTHERS = {
    "lib/b.jeo": "-- Bits.\n\ndata bit = [o] [i].\nno [o] = [i].\nno [i] = [o].",
    "c.jeo": "no = 1.\nno x = x.",
}
FILES = {
    "whole": WHOLE,
    "modern": MODERN,
    "half imported": 'import.\nimport li\nimport list (map,\nimport "lib/\nimport "x.jeo" (y).\n'
    'import\nk = [1, "a\\',
    "ambiguous": 'import "c.jeo". import "lib/b.jeo". import "a.jeo".\nk = k. k = no no.\n'
    "data char = [char].\n-- >>> [char 1]",
    "misused": "import list.\nadd m n = (m, n).\nm f f _ x = map (map) f f [x, '\n"
    "m x = fold ( (invert\nmain (map \n-- >>> “a",
    "empty": "",
    "crlf": "\ufeff-- a\r\n-- >>> f 1\r\n-- 1\r\nf x =\r\n  x.\r\n\r\n-- >>>",
    "half typed": "data t = [a\nf (x, = case x of\n  ; [a] -> [suc\n  ; \n"
    "g y = let z = (invert \nmain \n-- >>> g [",
    "garbage": ") ' ] . data . main . = x.\n"
    "f x y | [1, 2] → 'z\n[] f. (invert) data 'a = [].\n-- >>> ) (\n-- (,",
    "wrong": "data pair = [pair].\ndata nat = [n nat nat].\n"
    "f (x : nat) = [n x] : g 1.\nh x = (x, x).\nf _ = [u].",
    "nameless": "data = [a].\nf [a] = [a]. -- \x0c\n-- >>> 0\n-- 0[\n",
    "reversible": "-- semantics: reversible\nf (a, b) = (a, a, _). g 0 = 0. g n = n.",
}


def analyse(text):
    return project({"a.jeo": text, **OTHERS}, only="a.jeo")["a.jeo"]


def renamed(snapshot, offset, name):
    return rename(prepare_rename(snapshot, offset), name).get(snapshot, [])


def ask_everything(snapshot, verdicts, offset):
    """The spans in all the answers."""
    here = Span(offset, offset)
    completed = completions(snapshot, offset, lambda _: (["lib"], ["c.jeo"]))
    assert all(item.label for _, item in completed.items)
    spans = [completed.span, *structure.selections(snapshot, offset)]
    assert all(span.start <= offset <= span.end for span in spans)
    spans += [item.import_.span for _, item in completed.items if item.import_]
    if found := hover(snapshot, offset, verdicts):
        assert markdown(found.blocks) and found.span.start <= offset <= found.span.end
    if found := signature_help(snapshot, offset):
        assert found.parameters[found.active].end <= len(found.label)
    for target in navigation.definition(snapshot, offset) + navigation.type_definition(snapshot, offset):
        assert target.span.start <= target.name_span.start <= target.name_span.end <= target.span.end
        assert target.span.end <= len(target.home.text)
        spans.append(target.origin)
    if mention := mention_at(snapshot, offset):
        mentioned = [it.span for it in references(mention)]
        assert mention.span in mentioned
        spans += mentioned
    calls = call_hierarchy.outgoing_calls(snapshot, None, offset)
    if item := call_hierarchy.item_at(snapshot, offset):
        calls += call_hierarchy.incoming_calls(of_key(item.file, item.key), [snapshot])
        calls += call_hierarchy.outgoing_calls(snapshot, item.key, offset)
    assert all(item.name_span.end <= item.span.end <= len(item.file.text) for item, _ in calls)
    spans += [span for _, sites in calls for span in sites]
    fixes = [it.fix for it in actions.quick_fixes(snapshot, [here])]
    if name := actions.function_at(snapshot, here):
        fixes += (actions.add_annotation(snapshot, name), make_invertible(snapshot, name, verdicts(name)))
    spans += [edit.span for fix in fixes if fix for edit in fix.edits]
    with suppress(Refusal):
        spans += [edit.span for edit in renamed(snapshot, offset, "fresh")]
    hints = inlay_hints(snapshot, here, ("signature", "variable-type", "available"), verdicts)
    assert all(hint.offset == offset for hint in hints)
    return spans


def ask_about_the_file(snapshot):
    assert colouring_context(snapshot) == colouring_context(snapshot)
    tokens = [
        token.span
        for number in range(len(snapshot.declarations) + 1)
        for token in section_tokens(snapshot, number, lexical=True)
    ]
    edges = [edge for span in tokens for edge in span]
    assert edges == sorted(edges) and all(
        start < end and not LINE_END.search(snapshot.text, start, end) for start, end in tokens
    )
    symbols = [*outline(snapshot), *definitions_in(snapshot.text)]
    for it in symbols + [child for symbol in symbols for child in symbol.children]:
        assert it.name and it.span.start <= it.name_span.start < it.name_span.end <= it.span.end
    edits = edits_within(snapshot, Span(0, len(snapshot.text)), formatting_edits(snapshot.text))
    return tokens + [fold.span for fold in structure.folds(snapshot)] + [edit.span for edit in edits]


def assert_all_answered(text, offsets):
    snapshot = analyse(text)
    verdicts = verdicts_of(snapshot)
    spans = ask_about_the_file(snapshot)
    for offset in offsets:
        spans += ask_everything(snapshot, verdicts, offset)
    assert all(0 <= start <= end <= len(snapshot.text) for start, end in spans)


@pytest.mark.parametrize("name", FILES)
def test_every_feature_answers_at_every_position(name):
    assert_all_answered(FILES[name], range(len(FILES[name]) + 1))


@pytest.mark.parametrize("name", ["whole", "modern"])
def test_every_feature_answers_while_a_file_is_typed(name):
    for end in range(len(FILES[name])):
        assert_all_answered(FILES[name][:end], [end])


@pytest.mark.parametrize("depth", [1900, 2100])
def test_every_feature_answers_in_a_deep_term(depth):
    text = f"f x = {'[suc ' * depth}x{']' * depth}."
    assert_all_answered(text, [0, text.rindex("x")])


@pytest.mark.parametrize(
    ("source", "names", "least"),
    [
        (WHOLE, ("l", "a", "t", "spine", "tree", "leaf", "nat", "cons", "_b", "fresh"), 50),
        (MODERN, ("k", "f", "c", "map", "no", "todo", "bit", "fresh"), 25),
    ],
    ids=["whole", "modern"],
)
def test_any_rename_that_is_allowed_keeps_the_types_and_the_verdicts(source, names, least):
    def meaning(text):
        snapshot = analyse(text)
        verdicts = verdicts_of(snapshot)
        assert not [it for it in snapshot.diagnostics if it.severity == "error"]
        return [(it.linear, verdicts(name).kind) for name, it in snapshot.functions.items()]

    snapshot, expected = analyse(source), meaning(source)
    starts = {mention.span.start for at in range(len(source)) if (mention := mention_at(snapshot, at))}
    outcomes = set()
    for offset in starts:
        for name in names:
            with suppress(Refusal):
                outcomes.add(edited(source, renamed(snapshot, offset, name)))
    assert len(outcomes) > least
    assert all(meaning(text) == expected for text in outcomes)
