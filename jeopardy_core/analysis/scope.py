"""All the names that a file's terms can use."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from jeopardy_core.analysis.imported_functions import imported_interface
from jeopardy_core.analysis.imports import Imports
from jeopardy_core.checking.catalogue import Catalogue
from jeopardy_core.checking.check import CheckedFunction
from jeopardy_core.checking.interfaces import Interface
from jeopardy_core.core import Semantics


class Scope(NamedTuple):
    catalogue: Catalogue
    own: Mapping[str, CheckedFunction]
    imports: Imports
    semantics: Semantics

    def interface(self, key: str) -> Interface | None:
        function = self.own.get(key)
        return function.interface if function else imported_interface(self.imports, key, self.semantics)

    def keys(self) -> Collection[str]:
        """Of the functions and constants."""
        return self.own.keys() | self.imports.functions.keys() if self.imports.functions else self.own.keys()
