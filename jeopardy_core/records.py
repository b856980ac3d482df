"""`dataclass`, with each method compiled when it is first called.

The standard one compiles up to six for every class as it is imported, which is a quarter of the time that
`jeopardy check` takes on a small file. Only mypy enforces `frozen` here, so instances are quicker to make.
"""

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import MISSING, Field
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)
_Source = Callable[[Sequence[Field[Any]]], str]


@dataclass_transform(field_specifiers=(dataclasses.field,))
def record(
    *,
    frozen: bool = False,
    slots: bool = False,
    eq: bool = True,
    repr: bool = True,
    weakref_slot: bool = False,
) -> Callable[[_Class], _Class]:
    def decorate(plain: _Class) -> _Class:
        own = set(vars(plain))
        plain.__doc__ = plain.__doc__ or plain.__name__  # Or else one is made from its signature.
        made: Any = dataclasses.dataclass(
            plain, init=False, repr=False, eq=False, slots=slots, weakref_slot=weakref_slot
        )
        wanted = {"__init__": True, "__repr__": repr, "__eq__": eq, "__hash__": eq and frozen}
        for name in _SOURCES.keys() - own:
            if wanted[name]:
                setattr(made, name, _on_first_call(made, name))
        if eq and not frozen:
            made.__hash__ = None
        return made  # type: ignore[no-any-return]

    return decorate


def _on_first_call(owner: Any, name: str) -> Callable[..., Any]:
    def method(*arguments: Any, **keywords: Any) -> Any:
        if vars(owner)[name] is method:
            fields = dataclasses.fields(owner)
            scope: dict[str, Any] = {"MISSING": MISSING, **{f"field_{it.name}": it for it in fields}}
            exec(f"def {name}{_SOURCES[name](fields)}", scope)
            scope[name].__qualname__ = f"{owner.__qualname__}.{name}"
            setattr(owner, name, scope[name])
        return vars(owner)[name](*arguments, **keywords)

    return method


def _init(fields: Sequence[Field[Any]]) -> str:
    parameters, body = ["self"], ["pass"]
    for it in [it for it in fields if it.init]:
        name, has_factory = it.name, it.default_factory is not MISSING
        parameters.append(
            f"{name}=field_{name}.default" if has_factory or it.default is not MISSING else name
        )
        made = f"field_{name}.default_factory() if {name} is MISSING else " if has_factory else ""
        body.append(f"self.{name} = {made}{name}")
    return f"({', '.join(parameters)}): {'; '.join(body)}"


def _repr(fields: Sequence[Field[Any]]) -> str:
    shown = ", ".join(f"{it.name}={{self.{it.name}!r}}" for it in fields if it.repr)
    return f"(self): return f'{{type(self).__qualname__}}({shown})'"


def _eq(fields: Sequence[Field[Any]]) -> str:
    same = f"{_compared('self', fields)} == {_compared('other', fields)}"
    return f"(self, other): return {same} if other.__class__ is self.__class__ else NotImplemented"


def _hash(fields: Sequence[Field[Any]]) -> str:
    return f"(self): return hash({_compared('self', fields)})"


def _compared(owner: str, fields: Sequence[Field[Any]]) -> str:
    return f"({''.join(f'{owner}.{it.name}, ' for it in fields if it.compare)})"


_SOURCES: dict[str, _Source] = {"__init__": _init, "__repr__": _repr, "__eq__": _eq, "__hash__": _hash}
