import pytest

from jeopardy_core.ide.hover import hover
from jeopardy_core.ide.hover_room import Shown
from jeopardy_core.ide.prose import Code, Text, markdown, plain_text
from tests.ide.support import at_cursor, in_project, no_verdicts, under, verdicts_of

ADDING = """
plus (0, n) = n.
plus ([suc k], n) = [suc (plus (k, n))].
"""


def said(source, judged=False):
    snapshot, cursor = at_cursor(source)
    found = hover(snapshot, cursor, verdicts_of(snapshot) if judged else no_verdicts)
    return found and plain_text(found.blocks)


def test_a_function_shows_its_type_its_doc_and_that_it_is_linear():
    source = """
        -- Exchanges two values.
        -- >>> turn (1, 2)
        -- (2, 1)
        tu$0rn (a, b) = (b, a).
    """
    assert said(source) == (
        "turn : ('a, 'b) -> ('b, 'a)\n\nExchanges two values.\n\nLinear: it uses each variable exactly once."
    )


def test_a_function_that_is_not_linear_says_why():
    assert "Not linear: `b` is never used, `_` stands for any value and `a` is used more than once." in said(
        "$0f (a, b, _) = (a, a)."
    )


def test_a_linear_function_names_callees_that_are_not():
    assert "It calls `copy`, which is not." in said("copy x = (x, x).\n$0f x = copy x.")


def test_a_broken_function_claims_no_linearity():
    assert "not known" in said("$0f x = missing x.")


def test_a_function_shows_its_verdict_once_there_is_one():
    assert "invertible" not in said("$0f _ = 0.")
    assert "✗ not invertible\n`f 0` and `f 1` both give `0`.\n" in said("$0f _ = 0.", judged=True)


def test_a_duplicate_shows_its_own_type_and_not_the_verdict_of_the_first():
    text = said("f x = x.\ng x = x.\n$0f 0 = [].", judged=True)
    assert text.startswith("f : nat -> list 'a") and "invertible" not in text


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("(invert $0wrap)", "(invert wrap) : list nat -> nat"),
        ("(in$0vert wrap)", "(invert wrap) : list nat -> nat"),
        ("(invert (invert $0wrap))", "wrap : nat -> list nat"),
    ],
)
def test_invert_flips_the_type(call, expected):
    assert said(f"wrap n = [suc n] : [].\nf x = {call} x.").startswith(expected + "\n")


def test_main_shows_what_it_names():
    assert said("wrap n = [suc n] : [].\nma$0in (invert wrap).").startswith("(invert wrap) : list nat -> nat")


def test_a_call_shows_the_type_that_a_polymorphic_function_has_there():
    assert "Here its type is `nat -> nat`." in said("same x = x.\nf n = sa$0me [suc n].")
    assert "Here" not in said("same x = x.\nf n = sa$0me n.")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("f [suc $0n] = n.", "n : nat\n\nUsed once, so it is linear."),
        ("f x = (x, $0x, x).", "x : 'a\n\nUsed 3 times, so it is not linear."),
        ("f $0x = 0.", "x : 'a\n\nNever used, so its value is lost."),
        ("f (n, $0x) = case n of 0 -> x ; 1 -> x.", "x : 'a\n\nUsed once in each branch, so it is linear."),
        (
            "f (n, $0x) = case n of 0 -> x ; 1 -> 0.",
            "x : nat\n\nUsed once, but not in every branch, so it is not linear.",
        ),
        ("f ($0x, x) = x.", "x : 'a\n\nUsed twice, counting a test for equality, so it is not linear."),
        ("f x = let x = x : [] in $0x.", "x : list 'a\n\nUsed once, so it is linear."),
        ("f [suc $0_] = 0.", "_ : nat\n\nAn existential: it stands for any value."),
        ("f (p : ('v, 'k)) : 'k = let (_, $0k) = p in k.", "k : 'k\n\nUsed once, so it is linear."),
    ],
)
def test_a_variable_shows_its_type_and_its_uses(source, expected):
    assert said(source) == expected


def test_a_named_existential_counts_its_mentions():
    assert said("f $0_x = (_x, _x).").endswith("Mentioned 3 times.")


def test_a_constructor_and_a_type_show_their_declaration():
    declared = "-- Maybe nothing.\ndata option 'v = [none] [some 'v].\n"
    assert said(declared + "f x = [so$0me x].") == (
        "[some 'v] : option 'v\n\ndata option 'v = [none] [some 'v].\n\nMaybe nothing."
    )
    assert said(declared + "data box = [box (op$0tion nat)].") == (
        "data option 'v = [none] [some 'v].\n\nMaybe nothing."
    )
    assert said("f x = [su$0c x].").endswith("From the prelude.")


def test_a_long_declaration_is_cut_short():
    text = said(f"data $0many = {' '.join(f'[c{n}]' for n in range(100))}.")
    assert text.startswith("data many =\n  [c0]\n") and text.endswith("-- and 76 more")


def test_sugar_shows_what_it_is_short_for():
    assert said("f x = (x, $02).") == "2 : nat\n\nShort for `[suc [suc [zero]]]`."
    assert said("f x = [suc x] : [$0].") == "[] : list nat\n\nShort for `[nil]`."


def test_a_call_shows_what_is_implicitly_available_and_where_it_comes_from():
    text = said(ADDING + "keep (m, n) = (pl$0us (m, n), m).", judged=True)
    assert "`m` (from the result) is implicitly available" in text


def test_each_call_has_its_own_note():
    source = ADDING + "keep (m, n, k) = (pl$0us (k, plus (m, n)), m, k)."
    assert "`k` (from the result)" in said(source, judged=True)
    assert "`m` (from the result)" in said(
        source.replace("$0", "").replace("plus (m", "$0plus (m"), judged=True
    )


@pytest.mark.parametrize(
    "source",
    [
        "f n = ca$0se n of 0 -> [] ; [suc k] -> k : [].",
        "f n = case n o$0f 0 -> [] ; [suc k] -> k : [].",
        "f n = case n of 0 -> [] ; [suc k] -$0> k : [].",
        "f (0, n) = (0, n).\nf (1, n) = (1, $0case n of 0 -> 1 ; 1 -> 0).",
        "f 0 = [].\n$0f [suc k] = k : [].",
        "f 0 = [].\nf [suc k] $0= k : [].",
    ],
)
def test_a_case_or_a_clause_says_what_tells_its_branches_apart(source):
    assert "told apart by the constructors of their results" in said(source, judged=True)


def test_a_case_shows_its_types_before_any_verdict():
    assert said("f n = $0case n of 0 -> [] ; [suc k] -> k : [].") == (
        "Matches a value of type `nat`, and gives one of type `list nat`."
    )


def test_it_works_in_examples_and_their_results():
    assert said(ADDING + "-- >>> pl$0us (1, 2)").startswith("plus : (nat, nat) -> nat")
    assert said(ADDING + "-- >>> let s = plus (1, 2) in $0s").startswith("s : nat")
    assert said("data bit = [o].\r\n-- >>> [o]\r\n-- [$0o]").startswith("[o] : bit")
    assert said("f x =\n  -- >>> $0f 1\n  x.").startswith("f : 'a -> 'a")


def test_it_works_beside_a_broken_branch():
    source = "f n = case n of\n  ; 0 -> ( ,\n  ; [suc k] -> $0k.\ng = ."
    assert said(source).startswith("k : nat")


@pytest.mark.parametrize(
    "source",
    ["$0", "f x = x. -- $0f", "f x = $0y.", "f x = $0g x.", "f x = x.\n\n$0\n", "-- >>> 1\n-- $0no answer"],
)
def test_there_is_nothing_to_say_elsewhere(source):
    assert said(source) is None


def test_the_range_is_the_name():
    snapshot, cursor = at_cursor("fib-pair n = n.\nf x = fib$0-pair x.")
    assert under(snapshot, hover(snapshot, cursor, no_verdicts).span) == "fib-pair"


@pytest.mark.parametrize(
    ("doc", "written"),
    [
        ("[x](command:quit)", r"\[x\](command:quit)"),
        ("<b>a</b> &lt;", r"\<b\>a\</b\> \&lt;"),
        ("![x](y) $(zap)", r"!\[x\](y) \$(zap)"),
        ("https://a.example www.a.example a@b.example", r"https\://a.example www\.a.example a\@b.example"),
        ("`<b>` ``<i>`", r"`<b>` \`\`\<i\>\`"),
        ("\\`<b>`", r"\\`<b>`"),
        ("```\n<b>", "\\`\\`\\`\n\\<b\\>"),
        ("# a\n===", "\\# a  \n\\==="),
        ("a\n\n1. b\n- c", "a\n  \n1\\. b  \n\\- c"),
    ],
)
def test_markup_in_a_doc_comment_stays_text(doc, written):
    assert markdown([Text(doc)]) == written


def test_markdown_fences_code_and_stresses_titles():
    assert markdown([Code("_x_ : 'a"), Text("Since `_x_`.", "a_b")]) == (
        "```jeopardy\n_x_ : 'a\n```\n\n**a\\_b**  \nSince `_x_`."
    )


def test_a_constant_shows_its_type_its_doc_and_where_it_is_used_its_term():
    declared = '-- A gap.\ngap = "a  b".\n'
    assert said(declared + "f x = (x, $0gap).", judged=True) == 'gap : list char\n\nA gap.\n\ngap = "a  b".'
    assert said(declared.replace("gap =", "$0gap ="), judged=True) == "gap : list char\n\nA gap."


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("k = '$0é'.", "'é' : char\n\nShort for `[char 233]`: U+00E9 LATIN SMALL LETTER E WITH ACUTE."),
        ('f "a  $0\\n" = 0.', '"a  \\n" : list char\n\nA list of 4 characters.'),
        ('-- >>> 1 : "$0"', '"" : list nat\n\nShort for `[nil]`.'),
        ("k = $0[1, 2].", "[1, 2] : list nat\n\nA list of 2 items."),
        ("f x = [suc $0todo].", "todo : nat\n\nA hole: a term of this type is still to be written."),
        ("f $0x = todo.", "x : 'a\n\nNot used yet."),
        ("add $0m n = (m, n).", "m : 'a\n\nUsed once, so it is linear."),
    ],
)
def test_literals_and_holes(source, expected):
    assert said(source) == expected


def test_a_parameter_shows_its_own_type_and_not_that_of_a_function_of_its_name():
    source = "f x = x.\non f x = [suc ((invert f) x)]."
    assert said(source.replace("on f", "on $0f")).startswith(
        "f : nat -> 'a\n\nA function that `on` is given."
    )
    assert said(source.replace("invert f", "invert $0f")).startswith("(invert f) : 'a -> nat\n")


def test_an_imported_function_shows_its_doc_its_source_and_its_type_at_the_use():
    text = said("import list.\nwrap n = [[suc n],].\nf xs = $0map (invert wrap) xs.", judged=True)
    assert text.startswith("map : ('a -> 'b) -> list 'a -> list 'b\n\nThe result of `f` for each item.")
    assert "From the library's `list`." in text
    assert "Here its type is `(list nat -> nat) -> list (list nat) -> list nat`." in text


def test_a_use_shows_its_own_verdict_if_it_has_one():
    source = "on f x = f x.\nlose _ = 0.\nmain (on lose)."
    assert "✓ invertible if f is" in said(source.replace("on f", "$0on f"), judged=True)
    assert "✗ not invertible" in said(source.replace("(on", "($0on"), judged=True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            'import "lib/$0b.jeo".',
            'import "lib/b.jeo".\n\nAbout bits.\n\n`lib/b.jeo` declares `bit` and `low`.',
        ),
        ('import "$0c.jeo".', 'import "c.jeo".\n\n`c.jeo` declares `f`.'),
        ('import "lib/b.jeo" ($0bit).', "data bit = [o].\n\nA bit.\n\nFrom `lib/b.jeo`."),
        (
            "import text (char).\nf [$0char n] = n.",
            "[char nat] : char\n\ndata char = [char nat].\n\nA Unicode",
        ),
        ("import $0list.", "import list.\n\nLists, and so texts too."),
    ],
)
def test_an_import_shows_the_module_and_what_it_lists(text, expected):
    bits = "-- semantics: reversible\n\n-- About bits.\n\n-- A bit.\ndata bit = [o].\nlow = [o]."
    _, snapshot, cursor = in_project({"a.jeo": text, "lib/b.jeo": bits, "c.jeo": "-- Of f.\nf x = x."})
    assert plain_text(hover(snapshot, cursor, no_verdicts).blocks).startswith(expected)


def beside(source, *shown, in_full=False):
    snapshot, cursor = at_cursor(source)
    found = hover(snapshot, cursor, verdicts_of(snapshot), shown, in_full)
    return found and plain_text(found.blocks)


def test_one_reason_is_enough_unless_no_lens_leads_to_the_others():
    source = ADDING.replace("plus", "$0plus", 1)
    assert "both give" in beside(source) and "returning that too" not in beside(source)
    assert beside(source, in_full=True).count("both give") == 1
    assert "returning that too" in beside(source, in_full=True)


@pytest.mark.parametrize(
    ("source", "once"),
    [
        ("$0f 0 = [].\nf [suc k] = k : [].", "told apart"),
        ("-- semantics: reversible\n$0f x = x.", "inear"),
        ("$0f x = missing x.", "has an error"),
        ("$0f _ = 0.", "not invertible"),
    ],
)
@pytest.mark.parametrize("in_full", [False, True])
def test_nothing_is_said_twice(source, once, in_full):
    assert beside(source, in_full=in_full).count(once) == 1


def test_what_a_diagnostic_there_says_is_left_out():
    assert beside("f _ = 0.\nmain $0f.", Shown("not-invertible", "")) == "f : 'a -> nat"
    assert beside("f $0x = 0.", Shown("dropped-variable", "")) == "x : 'a"
    assert beside("f x = $0todo.", Shown("todo", "")) is None


@pytest.mark.parametrize(
    "source",
    [
        "-- First.\n--\n" + "-- More.\n--\n" * 9 + "$0f x = x.",
        f"data $0many = {' '.join(f'[c{n}]' for n in range(40))}.",
    ],
)
@pytest.mark.parametrize("height", [1, 4, 7])
def test_a_hover_and_its_diagnostic_take_eight_lines(source, height):
    text = beside(source, Shown("missing-case", "A line.\n" * height))
    assert 0 < len([line for line in text.split("\n") if line]) <= 8 - height


def test_a_backtick_in_a_literal_is_shown():
    assert markdown([Code('"```" : t')]) == '````jeopardy\n"```" : t\n````'
    assert markdown([Text("`f '`'` gives `\"*`*\"`.")]) == "``f '`'`` gives ``\"*`*\"``."
