"""Under the reversible semantics: the branches at which the run-time first-match check could fail."""

from jeopardy_core.invertibility.facts import is_absurd
from jeopardy_core.invertibility.pairs import suppose
from jeopardy_core.logic.flatten import branch_paths
from jeopardy_core.logic.functions import outline
from jeopardy_core.logic.knowledge import Knowledge, remembered
from jeopardy_core.logic.paths import Choice, Path
from jeopardy_core.logic.patterns import earlier_overlaps
from jeopardy_core.verdicts.causes import Overlap

_MAX_PAIRS = 2_000


@remembered
def risky_branches(knowledge: Knowledge, name: str) -> list[Overlap]:
    """The check infers an earlier branch's body without its pattern, so only the later keeps its guards.

    Every reversible run is also a run under the default semantics, so the prover's refutations hold.
    """
    found = []
    for case in outline(knowledge, name).cases:
        choices = [
            Choice(name, case.site, number, branch.site) for number, branch in enumerate(case.branches)
        ]
        bodies, taken = branch_paths(knowledge, name, case)
        rows = [*bodies, *taken]
        risky: dict[int, int] = {}
        pairs = 0
        for (later, path), earlier in zip(
            rows, earlier_overlaps([path.head for _, path in rows]), strict=True
        ):
            for number, body in [rows[index] for index in earlier if index < len(bodies)]:
                if number < later and later not in risky and path.choices[:1] == (choices[later],):
                    pairs += 1
                    if pairs > _MAX_PAIRS or _may_agree(knowledge, body, path):
                        risky[later] = number
        found += [Overlap(choices[number], choices[later]) for later, number in risky.items()]
    return found


def _may_agree(knowledge: Knowledge, one: Path, other: Path) -> bool:
    supposed = suppose(one, other, (1 << len(one.head)) - 1, 0)
    return supposed is not None and not is_absurd(knowledge, supposed[0])
