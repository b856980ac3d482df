import pytest

from jeopardy_core.syntax import tree
from jeopardy_core.syntax.parser import parse_declaration, parse_term
from tests.syntax.reading import PROGRAM, errors, outline, outlines, parse

is_type = {"nat", "list"}.__contains__


def term(text):
    parsed = parse_term(text, is_type)
    assert parsed.errors == ()
    return outline(parsed.tree)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("data void = .", "Data(void)"),
        ("data bit = [0] [1].", "Data(bit ConstructorDeclaration(0) ConstructorDeclaration(1))"),
        (
            "data bag 'a = [bag (list 'a) ('a, nat)].",
            "Data(bag 'a ConstructorDeclaration(bag TupleType(Type(list 'a)) TupleType('a Type(nat))))",
        ),
        ("main f.", "Main(f)"),
        ("main (invert (invert f)).", "Main(f⁻¹⁻¹)"),
        ("f x = x.", "Clause(f x x)"),
        ("f [] = 0.", "Clause(f EmptyList 0)"),
        ("f (x : nat) : 'a = x.", "Clause(f Parentheses(x Type(nat)) 'a x)"),
        ("data box 'a' = [box 'a'].", "Data(box 'a' ConstructorDeclaration(box 'a'))"),
        ("two = [suc 1].", "Constant(two Construct(suc 1))"),
        ("import = 1.", "Constant(import 1)"),
        ("import x = x.", "Clause(import x x)"),
        ("import list.", "Import(list)"),
        ("import list (map, import).", "Import(list map import)"),
        ('import "lib/a.jeo" (f).', 'Import("lib/a.jeo" f)'),
        ("on f g x = x.", "Clause(on f g x x)"),
        ("f x' 'a' = x' ' '.", "Clause(f x' 'a' Call(x' ' '))"),
        ("on f (x : nta) : nat = x.", "Clause(on f Parentheses(x Type(nta)) Type(nat) x)"),
        ('f [a, "b", [c,],] = a.', 'Clause(f ListLiteral(a "b" ListLiteral(c)) a)'),
        ("main (invert (map inc)).", "Main(map<inc>⁻¹)"),
        ("f\n--why\n(\na,b)=a\n.", "Clause(f Parentheses(a b) a)"),
    ],
)
def test_declarations(text, expected):
    assert (outlines(text), errors(text)) == ([expected], [])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("007", "7"),
        ("[1]", "Construct(1)"),
        ("[1 1]", "Construct(1 1)"),
        ("[node l 0 []]", "Construct(node l 0 EmptyList)"),
        ("[a,]", "ListLiteral(a)"),
        ("[1, 2]", "ListLiteral(1 2)"),
        ("[f x, y]", "ListLiteral(Call(f x) y)"),
        ("[x : xs, ys,]", "ListLiteral(Cons(x xs) ys)"),
        ("[c (a, b) [d, e]]", "Construct(c Parentheses(a b) ListLiteral(d e))"),
        ("[case x of 0 -> a, b]", "ListLiteral(Case(x Branch(0 a)) b)"),
        ("import x", "Call(import x)"),
        ("within f g x", "Call(within<f g> x)"),
        ("(within f) g x", "Call(within<f g> x)"),
        ("map (invert f) (g x)", "Call(map<f⁻¹> Parentheses(Call(g x)))"),
        ("map (map inc) xss", "Call(map<map<inc>> xss)"),
        ("(invert (map inc)) ys", "Call(map<inc>⁻¹ ys)"),
        ("(invert map) inc ys", "Call(map<inc>⁻¹ ys)"),
        ("(a, b, c)", "Parentheses(a b c)"),
        ("f x : g y : []", "Cons(Call(f x) Call(g y) EmptyList)"),
        ("(invert f) (g x)", "Call(f⁻¹ Parentheses(Call(g x)))"),
        ("let (a, b) = f x in b : a", "Let(Parentheses(a b) Call(f x) Cons(b a))"),
        ("let a = let b = c in b in a", "Let(a Let(b c b) a)"),
        ("x : let y = z in y : w", "Cons(x Let(y z Cons(y w)))"),
        ("case x of 0 -> a ; n : ns -> b", "Case(x Branch(0 a) Branch(Cons(n ns) b))"),
        ("case x of ; 0 -> a", "Case(x Branch(0 a))"),
        ("case case x of 0 -> a of b -> c", "Case(Case(x Branch(0 a)) Branch(b c))"),
    ],
)
def test_terms(text, expected):
    assert term(text) == expected


def test_a_nested_case_takes_the_branches_that_follow_unless_parentheses_close_it():
    inner = "case y of 1 -> a"
    assert term(f"case x of 0 -> {inner} ; 2 -> b") == "Case(x Branch(0 Case(y Branch(1 a) Branch(2 b))))"
    assert (
        term(f"case x of 0 -> ({inner}) ; 2 -> b")
        == "Case(x Branch(0 Parentheses(Case(y Branch(1 a)))) Branch(2 b))"
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(x : xs)", "Parentheses(Cons(x xs))"),
        ("(x : nat)", "Parentheses(x Type(nat))"),
        ("(x : 'a)", "Parentheses(x 'a)"),
        ("(x : xs : list nat)", "Parentheses(Cons(x xs) Type(list Type(nat)))"),
        ("(x : ((nat, 'a)))", "Parentheses(x TupleType(TupleType(Type(nat) 'a)))"),
        ("(x : (y, z))", "Parentheses(Cons(x Parentheses(y z)))"),
        ("(a, b : (nat, nat))", "Parentheses(a b TupleType(Type(nat) Type(nat)))"),
        ("(x : nat : [])", "Parentheses(Cons(x nat EmptyList))"),
        ("(x : list, y)", "Parentheses(Cons(x list) y)"),
        ("(x : map f xs)", "Parentheses(Cons(x Call(map<f> xs)))"),
        ("(x : list 'a')", "Parentheses(x Type(list 'a'))"),
        ("(x : f 'a')", "Parentheses(Cons(x Call(f 'a')))"),
        ("(x : ('a','b'))", "Parentheses(x TupleType('a' 'b'))"),
        ("(c : 'a' : rest)", "Parentheses(Cons(c 'a' rest))"),
        ("(c : ('a' : rest))", "Parentheses(Cons(c Parentheses(Cons('a' rest))))"),
        ('(c : "ab")', 'Parentheses(Cons(c "ab"))'),
        ("x : list", "Cons(x list)"),
        ("case x : nat of y -> y", "Case(x Type(nat) Branch(y y))"),
        ("case x : xs of y -> y", "Case(Cons(x xs) Branch(y y))"),
        ("case x of y : list -> y", "Case(x Branch(Cons(y list) y))"),
        ("let y : nat = x in y", "Let(y Type(nat) x y)"),
        ("let y : ys = x in y", "Let(Cons(y ys) x y)"),
    ],
)
def test_a_colon_is_an_annotation_only_if_it_is_last_and_a_type_follows(text, expected):
    assert term(text) == expected


def test_a_type_may_be_declared_after_its_use():
    assert outlines("f (x : t) = x. data t = [t].")[0] == "Clause(f Parentheses(x Type(t)) x)"


def test_a_misspelt_type_in_a_signature_is_still_a_type():
    assert outlines("f (x : nta) : nat = x.") == ["Clause(f Parentheses(x Type(nta)) Type(nat) x)"]
    assert outlines("f (x : xs) : nat = xs.") == ["Clause(f Parentheses(Cons(x xs)) Type(nat) xs)"]


def test_it_says_which_names_it_asked_about():
    assert parse_declaration("f (x : xs) = (x : nat).", is_type).type_questions == ("xs", "nat")


def test_spans_are_relative_to_the_declaration():
    _, (start, parsed) = parse("main f.\n  f x = [suc (g x)].")
    text = "f x = [suc (g x)]."
    assert start == 10
    assert [text[slice(*node.span)] for node in tree.walk(parsed.tree)] == [
        *(text, "f", "x", "[suc (g x)]", "suc", "(g x)", "g x", "g", "g", "x")
    ]


def test_a_function_spans_the_functions_that_it_is_given():
    text = "(invert on) f (g h) x"
    assert text[slice(*parse_term(text, is_type).tree.function.span)] == "(invert on) f (g h)"


def test_a_whole_program_has_no_error():
    assert errors(PROGRAM) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "Expected a term."),
        ("f (1,", "Expected a term after `,`."),
        ("f 1.", "Unexpected `.`: expected the end of the term."),
        ("(1, 2", "Expected `)` to close the `(`."),
    ],
)
def test_a_broken_term(text, message):
    assert [error.message for error in parse_term(text, is_type).errors] == [message]
