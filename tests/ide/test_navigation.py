import pytest

from jeopardy_core.ide.call_hierarchy import incoming_calls, item_at, outgoing_calls
from jeopardy_core.ide.meanings import of_key
from jeopardy_core.ide.names import mention_at, references
from jeopardy_core.ide.navigation import definition, type_definition
from tests.ide.support import assert_marks, at_cursor, under


@pytest.mark.parametrize(
    "source",
    [
        """
        g x = (invert $0f) x.
        f 0 = 1.
        ^
        f 1 = 0.
        """,
        """
        f x = let x = x in $0x.
                  ^
        """,
        """
        f x = let x = $0x in x.
          ^
        """,
        """
        data bit = [0] [1].
                        ^
        broken = (.
        -- >>> [$01]
        """,
        """
        data box = [box box].
             ^^^
        f (x : $0box) = x.
        """,
        """
        data box 'a 'b = [box $0'b].
                    ^^
        """,
        """
        -- >>> let n = 1 in $0n
                   ^
        """,
        """
        twice f x = f ((invert $0f) x).
              ^
        f x = x.
        """,
        """
        size = 3.
        ^^^^
        size x = x.
        -- >>> size $0size
        """,
        """
        size = 3.
        f size = $0size.
          ^^^^
        """,
        "f x = $0todo.",
        "f x = $0y.",
    ],
)
def test_definition(source):
    assert_marks(source, [(target.name_span, "") for target in definition(*at_cursor(source))])


@pytest.mark.parametrize(
    ("use", "types"),
    [
        ("f ($0x : list (box bit)) = x.", ["box", "bit"]),
        ("f x = [$0box x].", ["box"]),
        ("$0f [o] = [box 1].", ["bit", "box"]),
        ("f x = [o] : [$0].", ["bit"]),
        ("f [suc $0n] = n.", ["nat"]),
        ('f x = "a$0b".', ["char"]),
        ("k = [o].\nf x = $0k.", ["bit"]),
    ],
)
def test_type_definition(use, types):
    snapshot, cursor = at_cursor("data bit = [o].\ndata box 'a = [box 'a].\n" + use)
    assert [under(target.home, target.name_span) for target in type_definition(snapshot, cursor)] == types


@pytest.mark.parametrize(
    "source",
    [
        """
        -- f is mentioned here in prose.
        -- >>> f 1
               ^
        $0f 0 = 0.
        ^ defines
        f [suc f] = (invert f) f.
        ^ defines
                            ^
        data f = [f].
        main f.
             ^
        """,
        """
        f $0x = case x of 0 -> x ; x -> x.
          ^ defines
                   ^
                             ^
        g x = x.
        """,
        """
        f _x = case 0 of 0 -> $0_x ; _ -> _.
          ^^ defines
                              ^^
        """,
        """
        data bit = [o] [i].
                    ^ defines
        -- >>> [$0o]
                ^
        -- [o]
            ^
        """,
        """
        f n = [$0suc [suc n]].
               ^^^
                    ^^^
        """,
    ],
)
def test_references(source):
    snapshot, cursor = at_cursor(source)
    found = references(mention_at(snapshot, cursor))
    assert_marks(source, [(it.span, "defines" if it.occurrence.defines else "") for it in found])


def test_a_name_is_found_however_its_accents_are_written():
    snapshot, cursor = at_cursor("$0café x = x.\nmain cafe\u0301.")
    assert len(list(references(mention_at(snapshot, cursor)))) == 2


CALLS = """
-- >>> both 1
up n = [suc n].
$0both n = up ((invert up) (up n)).
main (invert both).
"""


def listed(calls):
    return [(item.title, item.detail, len(sites)) for item, sites in calls]


def test_outgoing_calls_list_inverse_calls_apart():
    snapshot, cursor = at_cursor(CALLS)
    item = item_at(snapshot, cursor)
    assert listed(outgoing_calls(snapshot, item.key, 0)) == [
        ("up", "nat -> nat", 2),
        ("(invert up)", "nat -> nat", 1),
    ]


def test_incoming_calls_mark_inverse_calls_and_include_main_and_examples():
    snapshot, _ = at_cursor(CALLS)
    assert listed(incoming_calls(of_key(snapshot, "up"), [snapshot])) == [
        ("both", "nat -> nat", 2),
        ("both", "calls (invert up)", 1),
    ]
    callers = list(incoming_calls(of_key(snapshot, "both"), [snapshot]))
    assert listed(callers) == [(">>> both 1", "", 1), ("main", "calls (invert both)", 1)]
    assert [outgoing_calls(snapshot, None, it.item.span.start)[0].item.title for it in callers] == [
        "both",
        "(invert both)",
    ]
