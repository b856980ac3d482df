"""Failures that are the user's to read, not faults of the server."""

from pygls.exceptions import JsonRpcException

BY_THE_USER = "stopped by the user"
"""The message of a task's cancellation, unless the editor has withdrawn the request itself."""
READ_ONLY = "The library is read-only. To change a function of it, copy that into a file of your own."


class RequestFailed(JsonRpcException):
    """A well-formed request that cannot be met. The message is shown to the user."""

    CODE = -32803


class NotOpen(RequestFailed):
    """A standard request answers this with `null`: editors send them just after closing a file."""

    def __init__(self, uri: str) -> None:
        super().__init__(f"{uri} is not open.")
