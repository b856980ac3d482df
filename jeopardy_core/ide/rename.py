"""Renaming: what can be renamed, to what, and the edits in each file."""

import unicodedata
from collections.abc import Iterable, Iterator

from jeopardy_core import library
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_core.diagnostics import Edit
from jeopardy_core.ide.descriptions import listing
from jeopardy_core.ide.meanings import Entity, declared, resolve
from jeopardy_core.ide.names import Mention, may_hold, mention_at, mentions_of, references
from jeopardy_core.ide.same_meaning import SUGAR, Comparison, Refusal, check_local, line_in
from jeopardy_core.ide.units import Unit, all_units, facts_of
from jeopardy_core.syntax import tree
from jeopardy_core.syntax.tokens import KEYWORDS, is_name, tokenize


def prepare_rename(snapshot: Snapshot, offset: int) -> Mention:
    mention = mention_at(snapshot, offset)
    if mention is None:
        raise Refusal("There is no name here to rename.")
    occurrence, candidates = mention.occurrence, mention.candidates
    namespace, name = occurrence.namespace, occurrence.name
    if name == "_" and mention.is_local:
        raise Refusal("Each bare `_` stands for a value of its own, so there is no name to change.")
    if namespace == "module":
        raise Refusal("An import is not renamed here. Rename the file that it names.")
    if namespace == "hole":
        raise Refusal("`todo` marks what is still to be written, so there is no name to change.")
    if candidates and not mention.meanings:
        raise Refusal(f"`{name}` is ambiguous here. Rename it where it is declared.")
    for path in [entity.path for entity in candidates] or [snapshot.path]:
        if path in library.PATHS:
            owner = "prelude" if path == library.PRELUDE_PATH else "library"
            raise Refusal(f"`{name}` belongs to the {owner}, so it cannot be renamed.")
    if len(candidates) > 1:
        kinds = listing([f"a {it.namespace}" for it in candidates], len(candidates))
        raise Refusal(f"`{name}` here is {kinds}. Rename one of them where it is declared or used.")
    if not (candidates or occurrence.local or namespace == "typevar" or occurrence.parameter is not None):
        raise Refusal(
            f"There is no {'declaration of' if namespace == 'listed' else namespace} `{name}` to rename."
        )
    return mention


def rename(mention: Mention, new_name: str, files: Iterable[Snapshot] = ()) -> dict[Snapshot, list[Edit]]:
    """Of what `prepare_rename` gave. The files are the one that declares it, and all that reach that one."""
    snapshot, old = mention.file, mention.occurrence.name
    new = unicodedata.normalize("NFC", new_name.strip())
    if mention.occurrence.namespace == "typevar" and not new.startswith("'"):
        new = f"'{new}"
    if new == old:
        return {}
    _check_spelling(mention, new)
    if mention.is_local:
        _check_all_read(snapshot, snapshot, [mention.unit], old)
        mentions = list(references(mention))
        check_local(mention, [Edit(each.occurrence.span, new) for each in mentions], new)
        return {snapshot: [Edit(each.span, new) for each in mentions]}
    (entity,) = mention.meanings
    by_path = {it.path: it for it in [*files, snapshot]}
    if entity.path not in by_path:
        raise Refusal(f"The file that declares `{old}` cannot be read.")
    edits = {file: list(_edits(file, entity, new)) for file in by_path.values()}
    comparison = Comparison(snapshot, entity, new, edits)
    _check_free(snapshot, by_path[entity.path], entity, new)
    for file in edits:
        is_named = resolve(file, entity.namespace, old) == entity
        units = all_units(file, lambda text: may_hold(text, [old]))
        _check_all_read(snapshot, file, [it for it in units if is_named or _is_import(it)], old)
        comparison.check(file)
    return {file: own for file, own in edits.items() if own}


def _edits(file: Snapshot, entity: Entity, new: str) -> Iterator[Edit]:
    for mention in mentions_of(file, [entity]):
        # A name in an import's list stays if it also brings something else.
        yield Edit(mention.span, f"{entity.name}, {new}" if mention.meanings[1:] else new)


def _is_import(unit: Unit) -> bool:
    return unit.declaration is not None and isinstance(unit.declaration.tree, tree.Import)


def _check_spelling(mention: Mention, new: str) -> None:
    namespace, local = mention.occurrence.namespace, mention.occurrence.local
    if new in KEYWORDS:
        raise Refusal(f"`{new}` is a keyword.")
    if not new.strip("'"):
        raise Refusal("The new name is empty.")
    is_number = new.isascii() and new.isdigit()
    if is_number and namespace not in ("constructor", "typevar"):
        raise Refusal(f"`{new}` is a numeral. Only a constructor can be named by digits alone.")
    if not (is_number or is_name(new[1:] if namespace == "typevar" else new)):
        raise Refusal(f"`{new}` is not a name, which is letters, digits, `-`, `_` and, past its start, `'`.")
    if local and local.existential:
        if not new.startswith("_"):
            raise Refusal(
                f"`{local.name}` is an existential, and `{new}` would not be: it must start with `_`."
            )
    elif new.startswith("_"):
        raise Refusal(f"`{new}` starts with `_`, which marks an existential: a name for any value.")


def _check_all_read(asking: Snapshot, file: Snapshot, units: Iterable[Unit], name: str) -> None:
    """The parser may have passed over a mention, which would keep the old name."""
    for unit in units:
        if unit.declaration is None or unit.declaration.errors:
            tokens = tokenize(unit.text)
            read = {occurrence.span for occurrence in facts_of(file, unit).occurrences}
            for index in range(len(tokens.kinds)):
                span = tokens.span(index)
                if tokens.word(index) == name and span not in read and not name.isdigit():
                    where = line_in(asking, file, span.shifted(unit.start))
                    raise Refusal(f"A syntax error hides what `{name}` means on {where}. Fix that first.")


def _check_free(asking: Snapshot, home: Snapshot, entity: Entity, new: str) -> None:
    namespace = entity.namespace
    taken = resolve(home, namespace, new)
    if taken and taken.path == library.PRELUDE_PATH:
        sugar = f", and {SUGAR[new][0]} would come to mean it" if namespace == "constructor" else ""
        raise Refusal(f"The prelude has a {namespace} `{new}`. This one would replace it{sugar}.")
    if taken and taken.path == home.path:
        where = line_in(asking, home, declared(home, taken).name_span)
        raise Refusal(f"There is already a {namespace} `{new}`, on {where}.")
