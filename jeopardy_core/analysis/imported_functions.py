"""An imported function as a caller sees it, under the caller's semantics."""

from jeopardy_core.analysis.imports import Imports, file_name
from jeopardy_core.checking.declaration import written_name
from jeopardy_core.checking.interfaces import Interface, Objection
from jeopardy_core.core import Semantics


def imported_interface(imports: Imports, key: str, semantics: Semantics) -> Interface | None:
    path = imports.functions.get(key)
    if path is None:
        return None
    interface = imports.modules[path].checked[key].interface
    return (
        interface._replace(objection=_nonlinear(imports, path, key))
        if semantics == "reversible"
        else interface
    )


def _nonlinear(imports: Imports, path: str, used: str) -> Objection | None:
    """About the nearest function that it reaches which is not linear."""
    seen = {(path, used)}
    for path, key in (pending := list(seen)):
        module = imports.modules[path]
        function = module.checked[key]
        for clause in function.clauses:
            for code, _, reason in clause.nonlinear:
                if not clause.holes or code == "reused-variable":
                    culprit = "it" if (path, key) == pending[0] else f"`{written_name(key)}`, which it uses,"
                    return Objection(
                        code,
                        f"`{written_name(used)}` cannot be used under the reversible semantics, "
                        f"as {culprit} is not linear: in {file_name(path)}, {reason}.",
                    )
        for callee in sorted(function.callees):
            home = path if callee in module.checked else module.imports.functions.get(callee)
            if home and (home, callee) not in seen:
                seen.add((home, callee))
                pending.append((home, callee))
    return None
