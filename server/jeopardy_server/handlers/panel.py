"""All that the panel shows of one function, ready to be drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from lsprotocol import types as lsp

from jeopardy_core.analysis.imports import file_name
from jeopardy_core.analysis.snapshot import Location
from jeopardy_core.core import as_function
from jeopardy_core.diagnostics import Span
from jeopardy_core.excerpting import unquoted
from jeopardy_core.ide.examples import call_term
from jeopardy_core.ide.following import row_errors, row_shown
from jeopardy_core.ide.lenses import MAIN, row_culprit, row_verdict
from jeopardy_core.ide.pictures import pictures
from jeopardy_core.results import Outcome, Verdict
from jeopardy_server.document import Document
from jeopardy_server.errors import RequestFailed
from jeopardy_server.handlers.commands import while_open
from jeopardy_server.handlers.debugging import debug_command
from jeopardy_server.handlers.runs import runnable
from jeopardy_server.handlers.verdicts import actions_on, type_of
from jeopardy_server.last_runs import LastRun
from jeopardy_server.registry import feature
from jeopardy_server.workspace import Workspace

_OUTCOMES: dict[Outcome, tuple[str, str]] = {
    "value": ("Result", "good"),
    "ambiguous": ("Ambiguous", "doubtful"),
    "no-answer": ("No answer", "bad"),
    "limit": ("Stopped at a limit", "doubtful"),
    "error": ("Not run", "bad"),
}
_MOST_ERRORS = 5


@dataclass(frozen=True)
class PanelParams:
    uri: str
    position: lsp.Position | None = None
    function: str | None = None
    wait: bool = False


@feature("jeopardy/panel")
async def panel(workspace: Workspace, params: PanelParams) -> dict[str, Any] | None:
    document = workspace.document(params.uri)
    offset = document.text.offset(params.position) if params.position else None
    row = row_shown(document.snapshot, offset, params.function)
    if row and params.wait:
        with while_open(document):
            await document.verdict_of(row)
        row = row_shown(document.snapshot, None, row)
    return _Panel(workspace, document, row).content() if row else None


class _Panel:
    def __init__(self, workspace: Workspace, document: Document, row: str) -> None:
        self._workspace = workspace
        self._document = document
        self._snapshot = document.snapshot
        self._row = row
        self._subject = document.subject(row)
        self._target = {"uri": document.uri, "function": row}

    def content(self) -> dict[str, Any]:
        snapshot, row, runs = self._snapshot, self._row, self._document.runs
        name, inverted, span = self._subject
        verdict = row_verdict(snapshot, self._document.verdict, row)
        runs.drop_outdated(snapshot)
        last = runs.shown.get(row) or runs.outdated.get(row)
        boxes, note = self._boxes(verdict)
        return {
            "target": self._target,
            "name": f"{MAIN} {as_function(name, inverted)}" if row == MAIN and snapshot.main else row,
            # The type of broken code has variables for what is not known, so it would mislead.
            "type": None if row_culprit(snapshot, row) else type_of(snapshot, name, inverted),
            "link": self._link(Location(snapshot, Span(span.start, span.start))),
            "verdict": verdict and self._verdict(verdict, can_run=boxes is not None),
            "boxes": boxes,
            "note": note,
            "cancel": self._command("Cancel", "server.dismissResult") if row in runs.slow else None,
            "lastRun": last and self._last_run(last, row in runs.shown, can_run=boxes is not None),
        }

    def _verdict(self, verdict: Verdict, can_run: bool) -> dict[str, Any]:
        locate = partial(self._document.locate_reason, self._subject.function)
        reasons = [(text, locate(place) if place else None) for text, place in verdict.reasons]
        # The inverse's own view offers to insert it, and knows whether the file has it already.
        actions = actions_on(self._document, self._row, verdict, is_extension=True)[:1]
        counterexample = None
        if verdict.counterexample:
            inputs, outputs = zip(*verdict.counterexample, strict=True)
            if self._subject.inverted:
                inputs, outputs = outputs, inputs
            caption = (
                "One input has two outputs:" if inputs[0] == inputs[1] else "Two inputs give one output:"
            )
            debugging = self._debugging(inputs, outputs) if can_run else []
            actions += debugging[2:]
            counterexample = {
                "caption": caption,
                "inputs": pictures(inputs),
                "outputs": pictures(outputs),
                "debug": debugging[:2],
            }
            reasons = reasons[1:]  # The first says the same in words.
        if errors := row_errors(self._snapshot, self._row)[:_MOST_ERRORS]:
            # A broken function's reason adds to its errors only if it points to the call that leads to them.
            calls = [it for it in reasons if it[1]]
            reasons = [*calls, *errors] if verdict.broken else [*errors, *reasons]
        is_bad = verdict.broken or verdict.kind == "not-invertible"
        is_good = verdict.kind == "invertible" and not verdict.caveat
        return {
            "label": verdict.label,
            "tone": "bad" if is_bad else "good" if is_good else "doubtful",
            "reasons": [{"text": text, "link": self._link(where)} for text, where in reasons],
            "counterexample": counterexample,
            "actions": actions,
        }

    def _debugging(self, inputs: Sequence[str], outputs: Sequence[str]) -> list[dict[str, Any]]:
        """Each run of a counterexample, from the value that is its own; then the run from the shared one."""
        name, inverted, _ = self._subject
        uri, is_input_shared = self._document.uri, inputs[0] == inputs[1]
        own, shared = (outputs, inputs[0]) if is_input_shared else (inputs, outputs[0])
        backward = is_input_shared != inverted
        fork = call_term(name, not backward, shared)
        return [
            *[debug_command("Debug", uri, call_term(name, backward, value)) for value in own],
            debug_command("Debug both", uri, fork, stopOnEntry=False),
        ]

    def _boxes(self, verdict: Verdict | None) -> tuple[dict[str, Any] | None, str]:
        """Or else why there are none, unless the verdict says that."""
        name, inverted = self._subject[:2]
        if verdict and verdict.broken:
            return None, ""
        try:
            signature = runnable(self._snapshot, name, RequestFailed)
        except RequestFailed as reason:
            return None, reason.message
        input_, _, output = self._snapshot.catalogue.show_signature(signature, inverted).partition(" -> ")
        given = verdict and verdict.given and unquoted(verdict.given.phrase)
        return {"input": input_, "output": output, "given": given}, ""

    def _last_run(self, last: LastRun, is_current: bool, can_run: bool) -> dict[str, Any]:
        result = last.result
        label, tone = _OUTCOMES[result.outcome]
        link = self._link(self._snapshot.locate(result.place)) if is_current and result.place else None
        actions = [] if is_current or not can_run else [self._command("Run again", "server.runAgain")]
        if is_current and result.outcome == "value":
            actions.append(self._command("⇄ Run the other way", "server.runOtherWay"))
        if is_current and last.can_be_kept and not self._document.is_read_only:
            actions.append(self._command("Keep as example", "server.keepResult"))
        if is_current and result.outcome != "error":
            actions += self._command("Show steps", "showSteps"), self._command("Debug", "debugResult")
        message = result.cause or result.message
        return {
            "label": label if is_current else f"{label}, before the last edit",
            "tone": tone,
            "term": pictures((last.title,))[0] | {"tree": pictures((last.attempt.value,))[0]["tree"]},
            "values": pictures(result.values),
            "message": message and f"{message[0].upper()}{message[1:].removesuffix('.')}.",
            "link": link,
            "backward": last.attempt.backward,
            "outdated": not is_current,
            "actions": actions,
        }

    def _link(self, found: Location | None) -> dict[str, Any] | None:
        if found is None:
            return None
        path = None if found.home is self._snapshot else found.home.path
        uri = self._workspace.uri_of(path) if path else self._document.uri
        range_ = (self._workspace.text_of(path) if path else self._document.text).range(found.span)
        label = f"line {range_.start.line + 1}" + (f" of {file_name(path)}" if path else "")
        return {"label": label, "location": lsp.Location(uri, range_)}

    def _command(self, title: str, name: str) -> dict[str, Any]:
        return {"title": title, "command": f"jeopardy.{name}", "arguments": [self._target]}
