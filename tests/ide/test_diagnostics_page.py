"""docs/diagnostics.md has an entry for every code, and what each entry shows is true."""

import re
from pathlib import Path

import pytest

from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.runner import Runner
from jeopardy_core.ide.examples import holds, stale_example
from tests.support import analyser_with, edited

ROOT = Path(__file__).parents[2]
INTRODUCTION, *_SECTIONS = re.split(
    r"^## (.+)\n\n", (ROOT / "docs/diagnostics.md").read_text("utf-8"), flags=re.M
)
ENTRIES = dict(zip(_SECTIONS[::2], _SECTIONS[1::2], strict=True))
NEIGHBOURS = {
    "coins.jeo": "data coin = [heads] [tails]. not [heads] = [tails]. not [tails] = [heads].",
    "unfinished.jeo": "turn (a, b) = (b, a.",
}
WITH_EXAMPLES = [code for code in ENTRIES if code != "internal-error"]


def programs(code):
    return re.findall(r"```jeopardy\n(.*?)```", ENTRIES[code], re.S)


def diagnostics(text):
    snapshot = analyser_with(NEIGHBOURS).update(text)
    found = [*snapshot.diagnostics, *Judge().report(snapshot).diagnostics]
    for example in snapshot.examples:
        result = Runner().evaluate(snapshot, example.term)
        if not holds(snapshot, example.result, result):
            found.append(stale_example(example, result))
    return found


def codes_in_the_source():
    """In a module that makes diagnostics: each string that has a code's form or stands in a code's place."""
    codes = set()
    for path in [*ROOT.glob("jeopardy_core/**/*.py"), *ROOT.glob("server/**/*.py")]:
        source = path.read_text("utf-8")
        codes.update(re.findall(r'\bcode="([a-z-]+)"', source))
        if re.search(r"\b(Diagnostic|Refusal|error)\((?!\s*f?\"[A-Z])", source) and "argparse" not in source:
            codes.update(re.findall(r'"([a-z]+(?:-[a-z]+)+)"', source))
            codes.update(re.findall(r'Diagnostic\(\s*(?:"[a-z-]+" if [^,]+ else )?"([a-z]+)"', source))
    return codes - {"no-answer"}


def test_every_code_has_an_entry_and_a_link_to_it():
    assert set(ENTRIES) == codes_in_the_source()
    assert re.findall(r"\[([a-z-]+)\]\(#\1\)", INTRODUCTION) == list(ENTRIES)


@pytest.mark.parametrize("code", WITH_EXAMPLES)
def test_the_example_has_the_fault_and_the_mended_program_has_none(code):
    faulty, mended = programs(code)
    (severity,) = {it.severity for it in diagnostics(faulty) if it.code == code}
    assert ENTRIES[code].lower().startswith(severity)
    assert [it for it in diagnostics(mended) if it.code == code or it.severity in ("error", "warning")] == []


@pytest.mark.parametrize("code", [code for code in ENTRIES if "Quick fix: *" in ENTRIES[code]])
def test_the_quick_fix_that_is_named_gives_the_mended_program(code):
    faulty, mended = programs(code)
    title = re.search(r"Quick fix: \*(.+)\*\.", ENTRIES[code])[1]
    (fix,) = [fix for it in diagnostics(faulty) if it.code == code for fix in it.fixes if fix.title == title]
    assert edited(faulty, fix.edits) == mended
