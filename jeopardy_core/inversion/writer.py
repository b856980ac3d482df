"""The text of a function's inverse and of the helpers that it needs."""

from collections.abc import Sequence

from jeopardy_core.inversion.printing import Printer
from jeopardy_core.inversion.tidying import Tidier
from jeopardy_core.inversion.translation import Translator
from jeopardy_core.inversion.vocabulary import Vocabulary
from jeopardy_core.logic.knowledge import Knowledge
from jeopardy_core.logic.paths import Mode
from jeopardy_core.logic.relations import summary


def inverse_source(knowledge: Knowledge, name: str, function_names: Sequence[str], use_prelude: bool) -> str:
    """Unformatted. The function must be proved invertible."""
    words = Vocabulary(knowledge.program, function_names, use_prelude)

    def is_product(constructor: str) -> bool:
        datatype = knowledge.owner(constructor)
        return words.is_tuple(constructor) or (datatype is not None and len(datatype.constructors) == 1)

    tidier, printer = Tidier(is_product), Printer(knowledge, words)
    definitions = Translator(knowledge, words).definitions(Mode(name, summary(knowledge, name).outputs))
    texts = [printer.definition(each._replace(clauses=tidier.branches(each.clauses))) for each in definitions]
    return "\n\n".join(texts + words.declarations) + "\n"


def searching_source(knowledge: Knowledge, name: str, function_names: Sequence[str], why: str) -> str:
    inverse = Vocabulary(knowledge.program, function_names, True).fresh(f"{name}-inverse")
    return f"-- The inverse of `{name}`.\n-- {why}\n{inverse} result = (invert {name}) result.\n"
