"""The edits that keep imports right when files or folders are renamed or moved."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from jeopardy_core.diagnostics import Edit
from jeopardy_core.syntax.source import Files, SourceError
from jeopardy_core.values import show_literal
from jeopardy_server.import_graph import Import, imports_in


class Moves:
    """Made before anything has moved."""

    def __init__(self, new_by_old: Mapping[Path, Path]) -> None:
        self._new_by_old = {_in_real_folder(old): _in_real_folder(new) for old, new in new_by_old.items()}

    def edits(self, programs: Iterable[str], files: Files) -> dict[str, list[Edit]]:
        """By the paths that the files have now."""
        edits: dict[str, list[Edit]] = {}
        for path in sorted(programs):
            folder = (self._moved(Path(path)) or Path(path)).parent
            with suppress(SourceError):
                for each in imports_in(files(path).text, path):
                    if edit := self._edit(each, folder, files):
                        edits.setdefault(path, []).append(edit)
        return edits

    def _edit(self, found: Import, folder: Path, files: Files) -> Edit | None:
        """`folder` is where the importer will be. An import that fails already is left as it is."""
        if found.written is None or os.path.isabs(found.written):  # noqa: PTH117
            return None
        try:
            asked, real = Path(found.target), Path(files(found.target).path)
            target = self._moved(asked) or self._moved(_in_real_folder(asked)) or self._moved(real) or asked
            relative = Path(os.path.relpath(target, folder)).as_posix()
        except (SourceError, ValueError):  # No relative path leads to another drive.
            return None
        if os.path.normpath(folder / found.written) == str(target):
            return None
        dot = "./" if found.written.startswith("./") and not relative.startswith("../") else ""
        return Edit(found.span, show_literal(dot + relative))

    def _moved(self, path: Path) -> Path | None:
        old = next((it for it in (path, *path.parents) if it in self._new_by_old), None)
        return old and self._new_by_old[old] / path.relative_to(old)


def _in_real_folder(path: Path) -> Path:
    """Renaming a link moves the link, and not what it leads to."""
    return Path(os.path.realpath(path.parent), path.name)
