"""What the writer asks of the file to which an inverse is going to be appended."""

from typing import Protocol

from jeopardy_core.types import Type


class Unwritable(Exception):
    """The inverse needs something that nothing in the file could name. Its text says what."""


class Surroundings(Protocol):
    """Functions go by their names in the program, and constructors by their tags."""

    parameters: tuple[str, ...]
    """What the inverse calls the functions that it is given."""

    def fresh(self, stem: str) -> str:
        """A valid name like the stem, which means nothing yet."""

    def can_call(self, function: str) -> bool: ...

    def has_inverse_call(self, function: str) -> bool:
        """In its name, as `map (invert inc)` has. The inverse of a parameter does not count."""

    def callee(self, function: str, inverted: bool = False) -> str:
        """As it stands before an argument. An import is noted if it needs one."""

    def is_constant(self, function: str) -> bool: ...

    def can_make(self, tag: str) -> bool:
        """With no import."""

    def use_constructor(self, tag: str) -> None: ...

    def show_type(self, type_: Type) -> str: ...

    def is_type(self, name: str) -> bool: ...

    def suits_variable(self, name: str) -> bool:
        """It would hide nothing."""

    def imports(self) -> list[str]: ...

    def declarations(self) -> list[str]: ...
