"""One debugging session, from `initialize` to `disconnect`: what each request does, and when it may come."""

import logging
from collections.abc import Callable
from typing import NoReturn

from jeopardy_core.dap.breakpoints import Breakpoints
from jeopardy_core.dap.client import Client
from jeopardy_core.dap.connection import Connection
from jeopardy_core.dap.debuggee import Debuggee
from jeopardy_core.dap.filters import FILTERS, Filters
from jeopardy_core.dap.launching import launch
from jeopardy_core.dap.messages import CannotLaunch, Fields, Json, Refused, Request
from jeopardy_core.debugging.session import Move
from jeopardy_core.limits import is_shortage, shortage_reason
from jeopardy_core.runtime.alarms import Stop

_log = logging.getLogger(__name__)

_CAPABILITIES = {
    "supportsConfigurationDoneRequest": True,
    "supportsStepBack": True,
    "supportsFunctionBreakpoints": True,
    "supportsConditionalBreakpoints": True,
    "supportsHitConditionalBreakpoints": True,
    "supportsExceptionInfoRequest": True,
    "supportsDelayedStackTraceLoading": True,
    "supportsEvaluateForHovers": True,
    "supportsClipboardContext": True,
    "supportsTerminateRequest": True,
    "exceptionBreakpointFilters": FILTERS,
}
_MOVES: dict[str, Move] = {
    "stepIn": "in",
    "next": "over",
    "stepOut": "out",
    "continue": "continue",
    "stepBack": "back",
    "reverseContinue": "reverse",
}
_INTERRUPTED = 130


class Adapter:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._client = Client(Fields({}, "arguments"))
        self._breakpoints, self._filters = Breakpoints(self._client), Filters()
        self._debuggee: Debuggee | None = None
        self._is_initialized = self._is_configured = False
        self._questions: dict[str, Callable[[Fields], Json]] = {
            "setBreakpoints": lambda it: self._breakpoints.set_lines(it),
            "setFunctionBreakpoints": lambda it: self._breakpoints.set_functions(it),
            "setExceptionBreakpoints": self._filters.choose,
            "threads": self._threads,
            "stackTrace": lambda it: self._launched().stack_trace(it),
            "scopes": lambda it: self._launched().inspection().scopes(it),
            "variables": lambda it: self._launched().inspection().variables(it),
            "evaluate": lambda it: self._launched().inspection().evaluate(it),
            "exceptionInfo": lambda it: self._launched().exception_info(it),
            "source": lambda it: self._launched().sources.content(it),
            "jeopardy/inlineValues": lambda it: self._launched().inspection().inline_values(it),
            "jeopardy/edited": lambda it: self._launched().edited(it),
        }
        self._orders: dict[str, Callable[[Request, Fields], None]] = {
            "initialize": self._initialize,
            "launch": self._launch,
            "configurationDone": self._configuration_done,
            **dict.fromkeys(_MOVES, self._move),
            "pause": self._pause,
            "terminate": self._terminate,
            "disconnect": self._disconnect,
        }
        """These send their own response, as events may have to follow it."""

    def serve(self) -> NoReturn:
        try:
            self._connection.listen(self._handle)
            while True:
                self._handle(self._connection.next_request())
                if self._debuggee and not self._connection.has_ended:
                    self._debuggee.carry_out()
        except KeyboardInterrupt:
            self._connection.end("The debugger was interrupted.")
            self._connection.close(_INTERRUPTED)
        except (Exception, Stop) as error:
            self._connection.end(_mishap(error), "stderr", 1)
            self._connection.close(1)

    def _handle(self, request: Request) -> None:
        try:
            arguments = Fields(request.arguments, "arguments")
            if question := self._questions.get(request.command):
                self._connection.respond(request, question(arguments))
            elif order := self._orders.get(request.command):
                order(request, arguments)
            else:
                raise Refused(f"Jeopardy's debugger has no request `{request.command}`.")
        except Refused as refusal:
            self._connection.refuse(request, refusal)
        except Exception as error:
            self._connection.refuse(request, Refused(_mishap(error)))

    def _initialize(self, request: Request, arguments: Fields) -> None:
        if self._is_initialized or self._debuggee:
            raise Refused("`initialize` must come once, before any other request.")
        self._client = Client(arguments)
        self._breakpoints, self._is_initialized = Breakpoints(self._client), True
        self._connection.respond(request, _CAPABILITIES)
        self._connection.event("initialized")

    def _launch(self, request: Request, arguments: Fields) -> None:
        if self._debuggee or self._connection.has_ended:
            raise Refused("This debugger has had its `launch`. Start another for the next run.")
        try:
            launched = launch(arguments, self._client)
            placed = self._breakpoints.place_in(launched)
        except Exception as error:
            message = str(error) if isinstance(error, Refused) else _mishap(error)
            self._connection.refuse(request, CannotLaunch(message))
            self._connection.end()
            return
        self._debuggee = Debuggee(launched, self._connection, self._breakpoints, self._filters)
        self._connection.respond(request)
        for each in placed:
            self._connection.event("breakpoint", reason="changed", breakpoint=each)
        self._debuggee.begin(self._is_configured)

    def _configuration_done(self, request: Request, _: Fields) -> None:
        self._is_configured = True
        self._connection.respond(request)
        if self._debuggee:
            self._debuggee.begin(self._is_configured)

    def _threads(self, _: Fields) -> Json:
        threads = self._debuggee.threads if self._debuggee and not self._connection.has_ended else {}
        return {"threads": [{"id": thread, "name": name} for thread, name in threads.items()]}

    def _move(self, request: Request, arguments: Fields) -> None:
        debuggee = self._launched()
        debuggee.plan(_MOVES[request.command], arguments)
        body = {"allThreadsContinued": len(debuggee.threads) == 1}
        self._connection.respond(request, body if request.command == "continue" else None)

    def _pause(self, request: Request, _: Fields) -> None:
        self._launched().pause()
        self._connection.respond(request)

    def _terminate(self, request: Request, arguments: Fields) -> None:
        self._connection.respond(request)
        self._abandon(arguments)

    def _disconnect(self, request: Request, arguments: Fields) -> None:
        self._abandon(arguments)
        self._connection.respond(request)
        self._connection.close()

    def _abandon(self, arguments: Fields) -> None:
        # After a restart, the message would stand above the new run.
        is_told = self._debuggee and not arguments.flag("restart")
        self._connection.end("The run was stopped before its end." if is_told else "")
        if self._debuggee:
            self._debuggee.pause()

    def _launched(self) -> Debuggee:
        if not self._debuggee:
            raise Refused("No run has been launched.")
        return self._debuggee


def _mishap(error: BaseException) -> str:
    if isinstance(error, Stop) or is_shortage(error):
        return f"The debugger cannot go on: {shortage_reason()}."
    _log.error("The debugger failed", exc_info=error)
    return f"The debugger had an internal error ({type(error).__name__}). Please report it."
