"""How much an edit makes the first pass do again, by count."""

import pytest

from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.limits import MAX_SOURCE_BYTES

CHAIN = "f0 n = [suc n].\n" + "".join(f"f{n + 1} n = f{n} n.\n" for n in range(300))


def work_after(edited):
    analyser = Analyser()
    analyser.update(CHAIN)
    before = analyser.work
    analyser.update(edited)
    return tuple(now - then for now, then in zip(analyser.work, before, strict=True))


def test_a_line_at_the_top_costs_nothing():
    assert work_after("-- A chain.\n" + CHAIN) == (0, 0)


@pytest.mark.parametrize("body", ["[suc [suc n]].", "[suc n]", "[suc (n].", "nope n."])
def test_a_body_that_keeps_its_type_or_breaks_is_parsed_and_checked_alone(body):
    assert work_after(CHAIN.replace("[suc n].", body)) == (1, 1)


def test_a_new_type_is_checked_in_the_callers_that_it_reaches_and_no_others():
    assert work_after(CHAIN.replace("f290 n = f289 n.", "f290 n = f289 n : [].")) == (1, 11)


def test_a_text_past_the_limit_is_refused_unread():
    analyser = Analyser()
    (found,) = analyser.update(CHAIN + " " * MAX_SOURCE_BYTES).diagnostics
    assert (found.code, analyser.work) == ("too-large", (0, 0))


def test_a_verdict_pass_can_be_given_up_while_it_links_and_loses_nothing():
    snapshot = Analyser().update(CHAIN + "import list (map).\nall xs = map f0 xs.\n")
    judge = Judge()

    def give_up():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        judge.report(snapshot, give_up)
    assert "linked" not in vars(snapshot)
    assert judge.verdict(snapshot, "all").kind == "invertible"
