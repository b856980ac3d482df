"""The text of a function's inverse and of the helpers that it needs."""

import re
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from jeopardy_core.inversion.arithmetic import Arithmetic
from jeopardy_core.inversion.coverage import Coverage
from jeopardy_core.inversion.expressions import Call, within
from jeopardy_core.inversion.offsets import Offsets
from jeopardy_core.inversion.printing import Printer
from jeopardy_core.inversion.surroundings import Surroundings
from jeopardy_core.inversion.tidying import Tidier
from jeopardy_core.inversion.translation import Definition, Translator
from jeopardy_core.inversion.vocabulary import Vocabulary
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import summary
from jeopardy_core.verdicts.parameters import in_own_names


class Style(NamedTuple):
    uses_prelude: bool
    """For its own tuples and lists. The program's may not be polymorphic."""
    widens: bool
    """`(n, []) -> (n, [])` may become `x -> x`, which needs the two lists to have one type."""


STYLES = [Style(uses_prelude, widens) for uses_prelude in (True, False) for widens in (True, False)]
"""Those that read best come first."""


def inverse_source(knowledge: Knowledge, name: str, file: Surroundings, style: Style) -> str:
    """Unformatted. The function must be proved invertible. Raises `Unwritable`."""
    words = Vocabulary(knowledge.program, file, style.uses_prelude)

    def alternatives(constructor: str) -> int:
        counts = [len(each.constructors) for each in knowledge.owners(constructor)]
        return max(counts, default=words.alternatives(constructor))

    coverage = Coverage(alternatives)
    numbers = knowledge.owner("suc")
    arithmetic = Arithmetic(knowledge, words, name)
    definitions = []
    for definition in Translator(knowledge, words, arithmetic).definitions(
        Mode(name, summary(knowledge, name).outputs)
    ):
        clauses = Tidier(coverage, style.widens).branches(definition.clauses)
        if style.uses_prelude and numbers and numbers.numeric:
            clauses = Offsets(words, arithmetic, coverage).branches(clauses)
        definitions.append(
            definition._replace(clauses=clauses, comment=in_own_names(knowledge, name, definition.comment))
        )
    printer = Printer(knowledge, words, _heads(definitions, file.parameters))
    texts = [printer.definition(each) for each in definitions] + words.declarations + file.declarations()
    imports = "\n".join(file.imports())
    return "\n\n".join(filter(None, [imports, *texts])) + "\n"


def _heads(definitions: Sequence[Definition], parameters: Sequence[str]) -> dict[str, str]:
    """The inverse takes all the parameters, and a helper those that it leads to."""
    mentioned = {
        name: {
            word
            for _, body in clauses
            for each in within(body)
            if isinstance(each, Call)
            for word in re.findall(r"[^ ()]+", each.function)
        }
        for name, _, clauses in definitions
    }
    mentioned[definitions[0].name].update(parameters)
    heads = {}
    for name in mentioned:
        reached = [name]
        for each in reached if parameters else ():
            reached += mentioned.get(each, set()).difference(reached)
        heads[name] = " ".join([name, *[each for each in parameters if each in reached]])
    return heads


def searching_source(name: str, file: Surroundings, why: str) -> str:
    head = " ".join([file.fresh(f"{name}-inverse"), *file.parameters])
    result = next(each for each in ("result" + "'" * n for n in count()) if file.suits_variable(each))
    return f"-- The inverse of `{name}`.\n-- {why}\n{head} {result} = {file.callee(name, True)} {result}.\n"
