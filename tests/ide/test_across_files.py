"""Navigation and renaming, where a name is declared in one file and used in others."""

from pathlib import PurePath

import pytest

from jeopardy_core import library
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.ide.call_hierarchy import incoming_calls, item_at, outgoing_calls
from jeopardy_core.ide.meanings import of_key
from jeopardy_core.ide.names import mention_at, references
from jeopardy_core.ide.navigation import definition, type_definition
from jeopardy_core.ide.rename import prepare_rename, rename
from jeopardy_core.ide.same_meaning import Refusal
from tests.ide.support import in_project, project, under
from tests.support import edited

BITS = """\
data bit = [o] [i].
-- >>> flip low
-- [i]
flip [o] = [i].
flip [i] = [o].
low = [o].
main flip.
"""


def named(snapshot):
    return PurePath(snapshot.path).name


def reached(find, text, **others):
    files = {"bits.jeo": BITS, "a.jeo": text} | {f"{name}.jeo": it for name, it in others.items()}
    _, snapshot, cursor = in_project(files)
    return [f"{named(it.home)} {under(it.home, it.name_span)}".strip() for it in find(snapshot, cursor)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('import "bits.jeo".\nf x = $0flip x.', ["bits.jeo flip"]),
        ('import "bits.jeo".\nflip x = x.\nf x = $0flip x.', ["a.jeo flip"]),
        ('import "bits.jeo" ($0flip).\nflip x = x.', ["bits.jeo flip"]),
        ('import "bits.jeo" (flip).\nf [$0o] = 0.', ["bits.jeo o"]),
        ('import "bits.jeo".\n-- >>> $0low', ["bits.jeo low"]),
        ('import "bi$0ts.jeo".', ["bits.jeo"]),
        ('import "bits.jeo" (flip).\nf x = $0low.', []),
        ('import "go$0ne.jeo".', []),
        ("import $0list.", ["list.jeo"]),
        ("import list.\nmain (map $0reverse).", ["list.jeo reverse"]),
        ("import nat (less).\nf (x : $0bool) = x.", ["bool.jeo bool"]),
        ("f [$0suc n] = n.", ["prelude.jeo suc"]),
        ("-- >>> [$0char 97]", ["text.jeo char"]),
    ],
)
def test_definition(text, expected):
    assert reached(definition, text) == expected


def test_an_ambiguous_name_leads_to_each_of_its_declarations():
    text = 'import "bits.jeo".\nimport "b.jeo".\nf x = $0flip x.'
    assert reached(definition, text, b="flip x = x.") == ["bits.jeo flip", "b.jeo flip"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('import "bits.jeo".\nf $0x = flip x : [].', ["bits.jeo bit"]),
        ('import "bits.jeo" ($0low).', ["bits.jeo bit"]),
        ('import "bits.jeo".\ndata bit = [z].\nf $0x = flip x.', ["bits.jeo bit"]),
        ("$0k = 'a'.", ["text.jeo char"]),
        ("$0k = [1,].", ["prelude.jeo list", "prelude.jeo nat"]),
    ],
)
def test_type_definition(text, expected):
    assert reached(type_definition, text) == expected


def test_a_changed_copy_of_the_prelude_leads_to_the_types_that_it_lacks():
    snapshot = Analyser(path=library.PRELUDE_PATH).update("f [zero] = 0.")
    (target,) = definition(snapshot, len("f [z"))
    assert under(target.home, target.span) == "data nat = [zero] [suc nat]."


USERS = {
    "bits.jeo": BITS,
    "lists.jeo": 'import "bits.jeo" (flip, low).\nimport list.\n-- >>> flip low\nall xs = map $0flip xs.',
    "sub/hides.jeo": 'import "../bits.jeo" (flip).\nflip x = x.\nmain flip.',
    "far.jeo": 'import "lists.jeo".\nflip [o] = [o].\nk = all [[i],].',
}


def test_references_are_found_wherever_the_name_means_the_same():
    files, snapshot, cursor = in_project(USERS)
    found = [named(it.file) for it in references(mention_at(snapshot, cursor), files.values())]
    assert found == ["lists.jeo"] * 3 + ["bits.jeo"] * 4 + ["hides.jeo"]


def test_to_pass_a_function_is_to_call_it():
    files, snapshot, cursor = in_project(USERS)
    item = item_at(snapshot, cursor)
    assert (named(item.file), item.detail) == ("bits.jeo", "bit -> bit")
    callers = incoming_calls(of_key(item.file, item.key), files.values())
    assert [(named(it.file), it.title) for it, _ in callers] == [
        ("bits.jeo", ">>> flip low"),
        ("bits.jeo", "main"),
        ("lists.jeo", ">>> flip low"),
        ("lists.jeo", "all"),
    ]
    callees = outgoing_calls(snapshot, "all", 0)
    assert [(named(it.file), it.title) for it, _ in callees] == [("list.jeo", "map"), ("bits.jeo", "flip")]


def renamed(sources, name):
    """The files that change."""
    files, snapshot, cursor = in_project(sources)
    edits = rename(prepare_rename(snapshot, cursor), name, files.values())
    texts = {key: edited(it.text, edits.get(it, ())) for key, it in files.items()}
    assert not any(it.first_error for it in project(texts).values())
    return {key: text for key, text in texts.items() if text != files[key].text}


def test_a_rename_edits_the_declaration_the_lists_and_the_uses_that_it_is_not_hidden_from():
    assert renamed(USERS, "turn") == {
        "bits.jeo": BITS.replace("flip", "turn"),
        "lists.jeo": USERS["lists.jeo"].replace("$0", "").replace("flip", "turn"),
        "sub/hides.jeo": 'import "../bits.jeo" (turn).\nflip x = x.\nmain flip.',
    }


def test_a_constructor_is_renamed_in_a_file_that_has_it_at_second_hand():
    sources = {name: text.replace("$0", "") for name, text in USERS.items()}
    sources["far.jeo"] = sources["far.jeo"].replace("[i]", "[$0i]")
    changed = renamed(sources, "1")
    assert changed == {
        "bits.jeo": BITS.replace("[i]", "[1]"),
        "far.jeo": USERS["far.jeo"].replace("[i]", "[1]"),
    }


def test_a_listed_name_stays_if_it_also_brings_something_else():
    sources = {
        "a.jeo": "data box = [b].\n$0box x = x.",
        "b.jeo": 'import "a.jeo" (box).\nf (x : box) = box x.',
    }
    assert renamed(sources, "same")["b.jeo"] == 'import "a.jeo" (box, same).\nf (x : box) = same x.'


def test_a_constant_may_share_its_name_with_a_parameter_that_is_called():
    assert renamed({"a.jeo": "a z x = (z $0k, x).\nk = 1."}, "z") == {"a.jeo": "a z x = (z z, x).\nz = 1."}


def test_a_clash_that_no_use_meets_is_no_reason_to_refuse():
    sources = {"a.jeo": "$0f x = x.", "b.jeo": 'import "a.jeo".\nimport list.'}
    assert renamed(sources, "map") == {"a.jeo": "map x = x."}


@pytest.mark.parametrize(
    ("declares", "uses", "name", "reason"),
    [
        ("$0f x = x.", "g x = f x.", "g", "On line 2 of b.jeo, `g` would come to mean the function that the"),
        ("$0f x = x.", "import list.\ng x = f x.", "reverse", "`reverse` would be ambiguous"),
        ("$0f x = x.", "import list.\ng x = reverse x.", "reverse", "`reverse` would be ambiguous"),
        ("$0f x = x.", "g x = h x.", "h", "would come to mean this function"),
        ("$0f x = x.", "g h x = h (f x).", "h", "would be taken for a parameter"),
        ("$0k = 1.", "g x = (x, k).", "x", "would be taken for a variable"),
        ("$0k = 1.", "g x = todo.", "todo", "`todo` would come to mean this constant"),
        (
            "$0reverse x = x.",
            "import list.\ng x = reverse x.",
            "r",
            "come to mean the function of the library",
        ),
        ("data $0t = [a].", "g (x : xs) = xs.", "xs", "line 2 of b.jeo would read differently"),
        ("data t = [$0a].", "import bool.\ng [true] = 0.", "true", "`true` would be ambiguous"),
        ("data n = [zero] [$0suc n].", "k = 2.", "s", "a numeral stands for `suc`"),
        ("$0f x = x.", "g x = x ! f ! f ! .", "h", "syntax error hides what `f` means on line 2 of b.jeo"),
    ],
)
def test_a_name_that_would_change_another_file_is_refused(declares, uses, name, reason):
    with pytest.raises(Refusal) as refusal:
        renamed({"a.jeo": declares, "b.jeo": f'import "a.jeo".\n{uses}'}, name)
    assert reason in str(refusal.value)


def test_a_new_name_may_not_make_a_list_bring_a_type_that_changes_a_meaning():
    sources = {"a.jeo": "data own = [zero] [suc own].\n$0f x = x.", "b.jeo": 'import "a.jeo" (f).\nk = 0.'}
    with pytest.raises(Refusal, match="a numeral stands for `zero`"):
        renamed(sources, "own")


@pytest.mark.parametrize(
    ("uses", "reason"),
    [
        ('import "a.jeo" ($0reverse).', "a function and a constant"),
        ('import "a.jeo".\nimport list.\nf x = $0reverse x.', "ambiguous here"),
    ],
)
def test_a_name_with_several_meanings_is_not_renamed(uses, reason):
    with pytest.raises(Refusal, match=reason):
        renamed({"a.jeo": "reverse x = x.\nreverse = 0.", "b.jeo": uses}, "r")
