"""Text from another language or from a PDF gets one message, which names the cause."""

import pytest

from tests.support import analyse, edited
from tests.syntax.reading import errors

HASKELL = [
    ("data c = [r] | [g].", "with no `|` between them", "data c = [r] [g]."),
    ("data c = r | g.", "goes in square brackets", "data c = [r] [g]."),
    ("data c =\n  | r\n  | g.", "goes in square brackets", "data c =\n  [r] [g]."),
    ("data box a = [a a].", "starts with a quote", "data box 'a = [a 'a]."),
    ("data T a = L | N (T a) a deriving Eq.", "with no `|`", "data T 'a = [L] [N (T 'a) 'a]."),
    ("f [x:xs] = xs.", "in parentheses, not square brackets", "f (x:xs) = xs."),
    ("f x = [(g x)].", "needs a comma", "f x = [(g x),]."),
    ("f ['a'] = 0.", "needs a comma", "f ['a',] = 0."),
    ("f x = [1; 2].", "found `;`", "f x = [1, 2]."),
    ("f x = [1 2, 3].", "separated by commas", "f x = [1, 2, 3]."),
    ("f x = [node 0 1, x].", "spaces, not commas", "f x = [node 0 1 x]."),
    ("f x = [add 1 2, add 3 4].", "takes one argument", "f x = [add (1, 2), add (3, 4)]."),
    ("add [zero] n = n.", "takes one argument", "add ([zero], n) = n."),
    ("f x = add 1 2.", "takes one argument", "f x = add (1, 2)."),
    ("f x = g x [suc x] 2.", "takes one argument", "f x = g (x, [suc x], 2)."),
    ("f x = (invert g) 1 x.", "takes one argument", "f x = (invert g) (1, x)."),
    ("f x = fold (invert g) 0 x.", "takes one argument", "f x = fold (invert g) (0, x)."),
    ("main map inc.", "go in parentheses", "main (map inc)."),
    ("f x = (invert map inc) x.", "go in parentheses", "f x = (invert (map inc)) x."),
    ("f x = invert (map inc) x.", "parentheses of their own", "f x = (invert (map inc)) x."),
    ("map f x:xs = xs.", "goes in parentheses", "map f (x:xs) = xs."),
    ("f 'ab' = 0.", "one code point", 'f "ab" = 0.'),
    ("f x = x : 'ab' : [].", "one code point", 'f x = x : "ab" : [].'),
    ("a = 'So. It's \"on\"'.", "one code point", 'a = "So. It\'s \\"on\\"".'),
    ("import ../bits.jeo.", "in double quotes", 'import "../bits.jeo".'),
    ("imprt list.", "found `imprt`", "import list."),
    ("f (suc n) = n.", "goes in square brackets", "f [suc n] = n."),
    ("f x = case x of Just y -> y.", "goes in square brackets", "f x = case x of [Just y] -> y."),
    ("f x:xs = xs.", "goes in parentheses", "f (x:xs) = xs."),
    ("f (a, b) = b, a.", "A tuple goes in parentheses", "f (a, b) = (b, a)."),
    ("f x = let a, b = x in a.", "A tuple goes in parentheses", "f x = let (a, b) = x in a."),
    ("f x = invert g x.", "parentheses of their own", "f x = (invert g) x."),
    ("main invert g.", "parentheses of their own", "main (invert g)."),
    ("f (x : nat) -> nat = x.", "not an arrow", "f (x : nat) : nat = x."),
    ("f (x :: xs) = x :: xs.", "found `::`", "f (x : xs) = x : xs."),
    ("f x = case x of 0 => 1 ; _ => 2.", "found `=>`", "f x = case x of 0 -> 1 ; _ -> 2."),
    ("f x = case x of\n  | 0 -> 1\n  | _ -> 2.", "found `|`", "f x = case x of\n  ; 0 -> 1\n  ; _ -> 2."),
    ("f (n + 2) = n.", "cannot add", "f [suc [suc n]] = n."),
    ("f [x, y | xs] = xs.", "rest of a list", "f (x : y : xs) = xs."),
    ("f (x, xs) = [x, ...xs].", "rest of a list", "f (x, xs) = (x : xs)."),
    ("f x = case x of 0 -> 1, n -> n.", "not commas", "f x = case x of 0 -> 1; n -> n."),
    ("f x = let val y = x in y.", "no `val`", "f x = let y = x in y."),
    ("let rec f x = f x.", "no `let rec`", "f x = f x."),
    ("f x = let y := x in y.", "no `:=`", "f x = let y = x in y."),
    ("f x = case x with 0 -> 1.", "with `of`", "f x = case x of 0 -> 1."),
    ("main = f.", "only names the function", "main f."),
    (">>> f 1", "only in a comment", "-- >>> f 1"),
    ("% A note.\nf x = x.", "two plain hyphens", "-- A note.\nf x = x."),
    ("(* A note. *)\nf x = x.", "two plain hyphens", "-- A note.\nf x = x."),
    ("# A note.\nf x = x.", "two plain hyphens", "-- A note.\nf x = x."),
    ("f x = x. // note", "two plain hyphens", "f x = x. -- note"),
    ("{- one.\r\n two -}\r\nf x = x.", "two plain hyphens", "-- one.\r\n-- two\r\nf x = x."),
]
PASTED = [
    ("f x = case x of 0 → 1 ; _ → 2.", "rightwards arrow", "f x = case x of 0 -> 1 ; _ -> 2."),
    ("f x = case x of 0 −> 1.", "minus sign", "f x = case x of 0 -> 1."),
    ("add−one n−1 = n−1.", "minus sign", "add-one n-1 = n-1."),
    ("data box ’a = [box ‘a].", "quotation mark", "data box 'a = [box 'a]."),
    ("f xs′ = xs′.", "prime", "f xs' = xs'."),
    ("−− A note.\nf x = x.", "two plain hyphens", "-- A note.\nf x = x."),
    ("– A note.\nf x = x.", "two plain hyphens", "-- A note.\nf x = x."),
    ("f x = −− note. more\n x.", "minus sign", "f x = -- note. more\n x."),
    ("f x = sec\xadond x.", "U+00AD (soft hyphen)", "f x = second x."),
    ('a = “1 – ‘2’. "3"”.', "double quotation mark", 'a = "1 – ‘2’. \\"3\\"".'),
    ("a = [‘a’, ‘.’, ‘–’, ‘'’].", "single quotation mark", "a = ['a', '.', '–', '\\'']."),
    ("a = ‘ab’.", "one code point", 'a = "ab".'),
    ("f x = x ∶ [].", "ratio", "f x = x : []."),
]


@pytest.mark.parametrize(("text", "cause", "fixed"), HASKELL + PASTED)
def test_the_message_names_the_habit_and_its_fix_mends_it(text, cause, fixed):
    (error,) = errors(text)
    assert cause in error.message
    assert edited(text, error.fixes[0].edits) == fixed
    assert errors(fixed) == []


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("f :: nat -> nat\nf x = x.", "not declared on its own"),
        ("f : nat -> nat.\nf x = x.", "not declared on its own"),
        ("f x = x + 1.", "`import nat.`, write `add"),
        ("f x = 1 - x.", "`sub (m, n)`"),
        ("f x = x == 1.", "`equal`"),
        ("f x = x ++ x.", "`append (xs, ys)`"),
        ("f x = 1.5.", "only numbers"),
        ("f x = if x then 1 else 0.", "no `if`"),
        ("f x = y\n  where y = x.", "no `where`"),
        ("f x | x == 0 = 1.", "no guards"),
        ("f x = case x of { 0 -> 1; _ -> 2 }.", "no braces"),
        ("f x = case x of 0 -> 1;.", "A `;` starts a branch"),
        ("f x = let a = x; b = a in b.", "binds one pattern"),
        ("f all@(x : _) = all.", "no as-patterns"),
        ("f = \\x -> x.", "no anonymous functions"),
        ("f = fun x -> x.", "no anonymous functions"),
        ("f xs = map (|x| x) xs.", "no anonymous functions"),
        ("f x = let g y = y in g x.", "cannot define a function"),
        ("f xs = [x | x <- xs].", "no list comprehensions"),
        ("f xs = [x for x in xs].", "no list comprehensions"),
        ("f n = [1..n].", "no ranges"),
        ("f (x as y) = x.", "no as-patterns"),
        ("f x = case x of n when n -> 1.", "no guards"),
        ("f x = x |> g.", "`f (g x)`"),
        ("f y = g^-1 y.", "`(invert f) x`"),
        ("f (x : nat * nat) = x.", "`(nat, nat)`"),
        ("f (x : 'a list) = x.", "`list 'a`"),
        ("main = print (f 3)", "`-- >>> f 3`"),
        ("add(s(M), N, s(K)) :- add(M, N, K).", "no `:-`"),
        ("class Eq a where", "no `class`"),
        ("f 0 = 1 ; f n = n.", "Each clause ends"),
        ("f x = let a = 1, b = 2 in a.", "binds one pattern"),
        ("data p = p { x :: nat }.", "no records"),
        ("f = (x) => x.", "no anonymous functions"),
        ("f (x : 'a, y : 'b) = x.", "each item needs its own"),
        ("open List", "starts with `import`"),
        ("f x = ().", "no empty tuple"),
        ("two : nat = 2.", "`two = (… : nat).`"),
        ("import list as l.", "`import list (map, fold).`"),
        ("from list import map.", "starts with `import`"),
        ("f x = {- note -} x.", "starts with `--`"),
        ("f (g : nat -> nat) = g.", "no function types"),
        ("f (n : nat) : [nat] = [].", "`list nat`"),
        ("f x = g case x of y -> y.", "goes in parentheses"),
        ("data c = [r] [g] deriving Show.", "no `deriving`"),
        ("import Data.List\nf x = x.", "one plain name from the library"),
        ("module M where\nf x = x.", "no `module`"),
    ],
)
def test_a_habit_with_no_fix_gets_advice(text, advice):
    (error,) = errors(text)
    assert advice in f"{error.message} {error.hint}"
    assert error.fixes == ()


@pytest.mark.parametrize(
    "text",
    [
        "data c = r | g.\nturn [r] = [g].\nturn [g] = [r].",
        "add−one n = [suc n].\ntwice n = add-one (add-one n).",
        "data C = R | G.\nturn R = G.\nturn G = R.",
        "def turn(x, y):\n    return (y, x)\n\ntwice p = turn (turn p).",
        "let two = 2.\nf x = (x, two).",
        "type coin = Heads | Tails\nf x = (x, [Heads]).",
        "flip [a] b = (b, 0).\ntwice p = flip (flip p).",
    ],
)
def test_the_users_of_such_a_declaration_stay_quiet(text):
    assert [diagnostic.code for diagnostic in analyse(text).diagnostics] == ["syntax-error"]


@pytest.mark.parametrize("name", ["open", "type", "fun", "val", "class", "use"])
def test_a_function_may_have_the_name_of_a_foreign_keyword(name):
    (error,) = errors(f"{name} x = (x, 0.")
    assert error.message == "Expected `)` to close the `(`."


def test_a_name_before_several_arguments_may_be_a_function():
    text = "f x = fold g 0 x."
    (error,) = errors(text)
    assert [edited(text, fix.edits) for fix in error.fixes] == [
        "f x = fold (g, 0, x).",
        "f x = fold g (0, x).",
    ]


def test_a_fix_never_drops_a_comment():
    (error,) = errors("data c = r -- warm\n  | g.")
    assert (error.fixes, error.hint) == ((), "Write `[r] [g]`.")
