import pytest

from jeopardy_core.ide.rename import prepare_rename, rename
from jeopardy_core.ide.same_meaning import Refusal
from tests.ide.support import at_cursor
from tests.support import edited


def renamed(source, name):
    snapshot, cursor = at_cursor(source)
    return edited(snapshot.text, rename(prepare_rename(snapshot, cursor), name).get(snapshot, []))


@pytest.mark.parametrize(
    ("source", "name", "expected"),
    [
        (
            "-- Not f.\n-- >>> (invert f) 1\n$0f 0 = 1.\nf f = f f.\nmain f.",
            "g",
            "-- Not f.\n-- >>> (invert g) 1\ng 0 = 1.\ng f = g f.\nmain g.",
        ),
        ("f $0x = let x = [suc x] in x.\ng x = x.", "y", "f y = let x = [suc y] in x.\ng x = x."),
        ("f x = let $0y = [suc x] in y.", "x", "f x = let x = [suc x] in x."),
        ("f ($0x, x) = x.", "y", "f (y, y) = y."),
        ("f n = case n of [suc $0a] -> a ; b -> b.", "b", "f n = case n of [suc b] -> b ; b -> b."),
        (
            "f x = let $0p = (invert g) x in let p = (invert g) x in p.\ng x = x.",
            "q",
            "f x = let q = (invert g) x in let q = (invert g) x in q.\ng x = x.",
        ),
        ("f $0_x = (_x, _).", "_y", "f _y = (_y, _)."),
        (
            "data t = [$0a].\n-- >>> [a]\n-- [a]\nf a = [a].",
            "0",
            "data t = [0].\n-- >>> [0]\n-- [0]\nf a = [0].",
        ),
        ("data $0t = [t t].\nf (t : t) : t = t.", "u", "data u = [t u].\nf (t : u) : u = t."),
        ("data t $0'a = [t 'a].\ndata u 'a = [u 'a].", "e", "data t 'e = [t 'e].\ndata u 'a = [u 'a]."),
        ("f (x : 'a) : $0'a = x.", "'b", "f (x : 'b) : 'b = x."),
        ("-- >>> let n = 1 in $0n", "m", "-- >>> let m = 1 in m"),
        ("f x = x.\n-- >>> $0f 1", " e\u0301 ", "é x = x.\n-- >>> é 1"),
        ("$0f x = x.\ng x = (f x.\nh = .", "k", "k x = x.\ng x = (k x.\nh = ."),
        ("data nat = [$0zero] [suc nat].\nf x = [zero].", "z", "data nat = [z] [suc nat].\nf x = [z]."),
        ("f $0x = x.", "f", "f f = f."),
        ("$0k = 1.\nf k = k.\nk x = (x, k).\n-- >>> k k", "n", "n = 1.\nf k = k.\nk x = (x, n).\n-- >>> k n"),
        ("two $0f x = f ((invert f) x).\nf x = x.", "g", "two g x = g ((invert g) x).\nf x = x."),
        ("two f x = f (f x).\n$0f x = two f x.", "g", "two f x = f (f x).\ng x = two g x."),
        ("$0f x = (\"f\", 'f', [f x,]).", "g", "g x = (\"f\", 'f', [g x,])."),
        ("import list.\n$0f x = x.", "map", "import list.\nmap x = x."),
        ("$0f x = x.", "import", "import x = x."),
        ("f $0x = x.", "x", "f x = x."),
    ],
)
def test_a_rename_reaches_every_mention_and_no_other(source, name, expected):
    assert renamed(source, name) == expected


@pytest.mark.parametrize(
    ("source", "name", "reason"),
    [
        ("f $0x = x.", "case", "is a keyword"),
        ("f $0x = x.", "", "empty"),
        ("f $0x = x.", "a b", "not a name"),
        ("f $0x = x.", "--a", "not a name"),
        ("f $0x = x.", "'a", "not a name"),
        ("f $0x = x.", "12", "is a numeral"),
        ("f $0x = x.", "_x", "marks an existential"),
        ("$0f x = x.", "_f", "marks an existential"),
        ("f $0_x = _x.", "x", "must start with `_`"),
        ("f $0_x = _x.", "_", "value of its own"),
        ("f ($0_x, _y) = 0.", "_y", "taken for the other"),
        ("f ($0x, y) = (x, y).", "y", "taken for the other"),
        ("f x = let $0y = 0 in\n  (x, y).", "x", "on line 2, one variable would be taken for the other"),
        ("f $0x = let y = 0 in (x, y).", "y", "taken for the other"),
        ("f $0x = (x, y).", "y", "taken for the other"),
        ("g x = x.\nf x = let p = (invert g) x in let $0q = (invert g) x in q.", "p", "taken for the other"),
        ("f (x : ($0'a, 'b)) = x.", "'b", "taken for the other"),
        ("data t $0'a 'b = [t 'a 'b].", "'b", "taken for the other"),
        ("$0k = 1.\nf x = (x, k).", "x", "On line 2, `x` would be taken for a variable"),
        ("k = 1.\nf $0x = (x, k).", "k", "a constant would become a variable"),
        ("$0k = 1.\nn = 2.", "n", "already a constant `n`"),
        ("$0k = 1.\nf x = todo.", "todo", "On line 2, `todo` would come to mean this constant"),
        ("f $0x = (x, todo).", "todo", "a hole would become a variable"),
        ("g x = x.\ntwo $0f x = f (g x).", "g", "a function would become a parameter"),
        ("$0g x = x.\ntwo f x = f (g x).", "f", "would be taken for a parameter"),
        ("two $0f g x = f (g x).", "g", "one parameter would be taken for the other"),
        ("import list.\n$0f x = reverse x.", "reverse", "would come to mean this function"),
        ('data l = [nil] [$0cons char l].\nimport text.\nk = "a".', "link", "a text stands for `cons`"),
        ("data l = [$0nil] [cons nat l].\nk = [1,].", "end", "a list stands for `nil`"),
        ("$0f x = x.\ng x = x.", "g", "already a function `g`, on line 2"),
        ("$0f x = x.\ng x = h x.", "h", "would come to mean this function"),
        ("data t = [$0a] [b].", "b", "already a constructor"),
        ("data $0t = [a].\ndata u = [b].", "u", "already a type"),
        ("data t = [$0a].", "cons", "prelude has a constructor `cons`"),
        ("data $0t = [a].", "nat", "prelude has a type `nat`"),
        ("data l = [nil] [$0cons nat l].\nf x = x : [].", "link", "On line 2, `:` stands for `cons`"),
        ("data n = [zero] [$0suc n].\n-- >>> [suc [zero]]\n-- 1", "s", "On line 3, a numeral stands"),
        ("data p = [$0pair nat nat].\ndata q = [q (nat, nat)].", "two", "a tuple stands"),
        ("f (x : $0xs) = xs.", "nat", "starts an annotation"),
        ("$0f x = x.\ng x = (x : f x).", "list", "starts an annotation"),
        ("data $0t = [a].\nf (x : xs) = xs.", "xs", "line 2 would read differently"),
        ("$0f x = x.\ng x = x ! f ! f ! .", "k", "syntax error hides what `f` means on line 2"),
    ],
)
def test_a_name_that_would_change_the_meaning_is_refused(source, name, reason):
    with pytest.raises(Refusal) as refusal:
        renamed(source, name)
    assert reason in str(refusal.value)


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("f x = [$0cons x []].", "belongs to the prelude"),
        ("f (x : $0nat) = x.", "belongs to the prelude"),
        ("import list.\nf x = $0reverse x.", "belongs to the library"),
        ("import list ($0reverse).", "belongs to the library"),
        ("import $0list.", "Rename the file"),
        ("f x = $0todo.", "still to be written"),
        ("f $0_ = 0.", "no name to change"),
        ("f x = $0g x.", "no function `g`"),
        ("f x = $0y.", "no variable `y`"),
        ("f x = ca$0se x of y -> y.", "no name here"),
        ("f x = x. -- $0f", "no name here"),
    ],
)
def test_what_cannot_be_renamed_is_refused_before_a_name_is_asked_for(source, reason):
    with pytest.raises(Refusal, match=reason):
        prepare_rename(*at_cursor(source))
