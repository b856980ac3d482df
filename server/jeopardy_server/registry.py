"""The table of handlers. Each takes the workspace and its params, and may be `async`."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, get_type_hints

Handler = TypeVar("Handler", bound=Callable[..., Any])


class Entry(NamedTuple):
    handler: Callable[..., Any]
    params: Any
    """The annotation of the handler's `params`, against which a message is checked."""
    options: Any = None


FEATURES: dict[str, Entry] = {}
COMMANDS: dict[str, Entry] = {}


def feature(method: str, options: Any = None) -> Callable[[Handler], Handler]:
    """Handle a request or a notification, and announce it with these options."""
    return _registering(FEATURES, method, options)


def command(name: str) -> Callable[[Handler], Handler]:
    """Handle a command of `workspace/executeCommand`. Its `params` is the command's one argument."""
    return _registering(COMMANDS, name, None)


def _registering(table: dict[str, Entry], name: str, options: Any) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        table[name] = Entry(handler, get_type_hints(handler)["params"], options)
        return handler

    return register
