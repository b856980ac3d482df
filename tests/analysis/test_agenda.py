"""The order of a second pass follows what is wanted, and changes no verdict."""

from jeopardy_core.analysis import judge
from jeopardy_core.analysis.analyser import Analyser
from jeopardy_core.analysis.judge import Judge


def _chain(length, foot):
    links = [f"link-{n} pair = link-{n - 1} pair.\n" for n in range(1, length)]
    return Analyser().update("".join([f"link-0 {foot}\n", *links]))


def test_what_is_wanted_is_delivered_first_and_the_report_is_the_same():
    snapshot, delivered = _chain(6, "(a, _) = a."), []
    wanted = ("link-4", "missing", "link-2")
    report = Judge().report(
        snapshot, wanted=lambda: wanted, deliver=lambda name, finding: delivered.append(name)
    )
    assert delivered == ["link-4", "link-2"]
    assert report == Judge().report(snapshot)
    assert list(report.verdicts) == list(snapshot.functions)


def test_a_long_chain_is_judged_from_its_foot_up_to_what_is_wanted(monkeypatch):
    judged, before_delivery, finding, wanted = [], [], judge.finding, ("link-250",)
    monkeypatch.setattr(judge, "finding", lambda known, name: judged.append(name) or finding(known, name))
    Judge().report(
        _chain(260, "a = a."), wanted=lambda: wanted, deliver=lambda *_: before_delivery.extend(judged)
    )
    assert before_delivery == [f"link-{n}" for n in range(251)]
    assert len(judged) == 260
