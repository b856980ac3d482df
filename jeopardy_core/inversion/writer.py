"""The text of a function's inverse and of the helpers that it needs."""

from collections.abc import Callable, Sequence

from jeopardy_core.inversion.arithmetic import Arithmetic
from jeopardy_core.inversion.coverage import Coverage
from jeopardy_core.inversion.offsets import Offsets
from jeopardy_core.inversion.printing import Printer
from jeopardy_core.inversion.tidying import Tidier
from jeopardy_core.inversion.translation import Translator
from jeopardy_core.inversion.vocabulary import Vocabulary
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import summary
from jeopardy_core.types import Type


def inverse_source(
    knowledge: Knowledge,
    name: str,
    function_names: Sequence[str],
    use_prelude: bool,
    show_type: Callable[[Type], str],
) -> str:
    """Unformatted. The function must be proved invertible."""
    words = Vocabulary(knowledge.program, function_names, use_prelude)

    def alternatives(constructor: str) -> int:
        datatype = knowledge.owner(constructor)
        return len(datatype.constructors) if datatype else words.alternatives(constructor)

    coverage, printer = Coverage(alternatives), Printer(knowledge, words, show_type)
    numbers = knowledge.owner("suc")
    arithmetic = Arithmetic(knowledge, words, name)
    texts = []
    for definition in Translator(knowledge, words, arithmetic).definitions(
        Mode(name, summary(knowledge, name).outputs)
    ):
        clauses = Tidier(coverage).branches(definition.clauses)
        if use_prelude and numbers and numbers.numeric:
            clauses = Offsets(words, arithmetic, coverage).branches(clauses)
        texts.append(printer.definition(definition._replace(clauses=clauses)))
    return "\n\n".join(texts + words.declarations) + "\n"


def searching_source(knowledge: Knowledge, name: str, function_names: Sequence[str], why: str) -> str:
    inverse = Vocabulary(knowledge.program, function_names, True).fresh(f"{name}-inverse")
    return f"-- The inverse of `{name}`.\n-- {why}\n{inverse} result = (invert {name}) result.\n"
