"""What is said of a function with parameters, in the names that its author gave them."""

import re
from dataclasses import replace

from jeopardy_core.core import parameter_name
from jeopardy_core.logic.functions import definition, opaque_dependencies
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.results import Verdict
from jeopardy_core.verdicts.wording import quoted


def relied_on(knowledge: Knowledge, name: str) -> tuple[str, ...]:
    """The names of the parameters that it can come to call."""
    assumed = definition(knowledge, name).assumed
    return tuple([parameter_name(each) for each in assumed if each in opaque_dependencies(knowledge, name)])


def proviso(knowledge: Knowledge, name: str) -> str:
    """To follow "is invertible". Empty if it rests on nothing."""
    names = relied_on(knowledge, name)
    return f" if {quoted(names)} {'are' if len(names) > 1 else 'is'}" if names else ""


def in_own_names(knowledge: Knowledge, name: str, text: str) -> str:
    stand_ins = sorted(definition(knowledge, name).assumed, key=len, reverse=True)
    if not stand_ins:
        return text
    return re.sub("|".join(map(re.escape, stand_ins)), lambda found: parameter_name(found[0]), text)


def conditional(knowledge: Knowledge, name: str, verdict: Verdict) -> Verdict:
    """The verdict on a function with parameters, as it is shown."""

    def own(text: str) -> str:
        return in_own_names(knowledge, name, text)

    calls = [
        each._replace(
            available=tuple(map(own, each.available)), text=own(each.text), rescued=own(each.rescued)
        )
        for each in verdict.calls
    ]
    return replace(
        verdict,
        reasons=tuple([each._replace(text=own(each.text)) for each in verdict.reasons]),
        calls=tuple(calls),
        cases=tuple([each._replace(text=own(each.text)) for each in verdict.cases]),
        assuming=relied_on(knowledge, name) if verdict.kind == "invertible" else (),
    )
