"""Code actions."""

import asyncio
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from lsprotocol import types as lsp

from jeopardy_core.diagnostics import Edit, Fix, Span
from jeopardy_core.ide.actions import QuickFix, add_annotation, function_at, quick_fixes
from jeopardy_core.ide.lenses import MAIN, example_title
from jeopardy_core.ide.units import example_at
from jeopardy_core.results import Verdict
from jeopardy_core.syntax.source import read_import
from jeopardy_server.client import as_plain
from jeopardy_server.document import Document
from jeopardy_server.features.common import require_unchanged
from jeopardy_server.handlers.commands import Declined, write
from jeopardy_server.handlers.inverses import has_inverse
from jeopardy_server.registry import command, feature
from jeopardy_server.workspace import Workspace

_QUICK_FIX, _REWRITE, _SOURCE = "quickfix", "refactor.rewrite", "source"
_APPLY_FIX = "jeopardy.server.applyFix"
_EVALUATE = "jeopardy.server.evaluateExamples"
_ABOUT_VERDICTS = ("not-invertible", "undecided")
_WAIT_SECONDS = 2.0


class _Action(NamedTuple):
    kind: str
    effect: Fix | lsp.Command
    diagnostics: list[lsp.Diagnostic]
    preferred: bool = False


@dataclass(frozen=True)
class ApplyFixParams:
    uri: str
    version: int
    edits: list[lsp.TextEdit]


class _Abandoned(BaseException):
    """Nobody waits for the proof any more."""


@feature(lsp.TEXT_DOCUMENT_CODE_ACTION, lsp.CodeActionOptions([_QUICK_FIX, _REWRITE, _SOURCE]))
async def code_actions(
    workspace: Workspace, params: lsp.CodeActionParams
) -> list[lsp.CodeAction | lsp.Command]:
    document = workspace.document(params.text_document.uri)
    text, shown, only = document.text, params.context.diagnostics, params.context.only
    span = text.span(params.range)
    wants_fixes = not only or _is_among(_QUICK_FIX, only)
    fixes = (
        await _quick_fixes(document, [span, *[text.span(it.range) for it in shown]]) if wants_fixes else []
    )
    require_unchanged(document, text)
    actions = [
        _Action(
            _QUICK_FIX,
            fix,
            [it for it in shown if (it.code, text.span(it.range)) == (cause.code, cause.span)],
            preferred,
        )
        for fix, cause, preferred in fixes
    ]
    actions += _on_examples(document, span, [it for it in shown if it.code == "stale-example"], bool(only))
    if name := function_at(document.snapshot, span):
        if annotation := add_annotation(document.snapshot, name):
            actions.append(_Action(_REWRITE, annotation, []))
        if wants_fixes or _is_among(_REWRITE, only or ()):
            about = [it for it in shown if it.code in _ABOUT_VERDICTS]
            actions += await _on_verdict(workspace, document, name, about)
    return [_translate(workspace, document, it) for it in actions if not only or _is_among(it.kind, only)]


@command(_APPLY_FIX)
async def apply_fix(workspace: Workspace, params: ApplyFixParams) -> None:
    """For an editor that takes only commands as code actions."""
    document = workspace.document(params.uri)

    def plan() -> list[Edit]:
        if document.version != params.version:
            raise Declined("The file was edited meanwhile, so the fix was not applied.")
        return [Edit(document.text.span(edit.range), edit.new_text) for edit in params.edits]

    await write(workspace, document, "Apply fix", plan)


def _command(title: str, name: str, argument: object) -> lsp.Command:
    return lsp.Command(title=as_plain(title), command=name, arguments=[argument])


def _is_among(kind: str, kinds: Sequence[str]) -> bool:
    return any(not it or f"{kind}.".startswith(f"{it}.") for it in kinds)


async def _quick_fixes(document: Document, spans: list[Span]) -> list[QuickFix]:
    """On a thread, as each is tried on a draft of the whole file. An edit stops the trials."""
    text, fixes = document.text, quick_fixes(document.snapshot, spans, read_import)
    return await asyncio.to_thread(list, takewhile(lambda _: document.text is text, fixes))


def _on_examples(document: Document, span: Span, stale: list[lsp.Diagnostic], by_kind: bool) -> list[_Action]:
    everything = _command("Refresh all examples", _EVALUATE, {"uri": document.uri})
    example = example_at(document.text.source, span.start)
    kind, actions = _QUICK_FIX if stale else _REWRITE, []
    if example and example.term:
        which = {"uri": document.uri, "line": document.text.line(example.line.start), "term": example.term}
        one = _command(f"{example_title(example.result)} this example", _EVALUATE, which)
        actions.append(_Action(kind, one, stale, preferred=bool(stale)))
        if len(document.snapshot.examples) > 1:
            actions.append(_Action(kind, everything, stale))
    # As it applies everywhere, it is listed only for an editor that asks for a kind.
    if by_kind and any(it.term for it in document.snapshot.examples):
        actions.append(_Action(_SOURCE, everything, []))
    return actions


async def _on_verdict(
    workspace: Workspace, document: Document, name: str, shown: list[lsp.Diagnostic]
) -> list[_Action]:
    text = document.text
    verdict = await document.verdict_of(name, _WAIT_SECONDS)
    require_unchanged(document, text)
    if verdict is None:
        return []
    if verdict.kind == "invertible":
        if await has_inverse(workspace, document, name, _WAIT_SECONDS):
            return []
        require_unchanged(document, text)
        target = {"uri": document.uri, "function": name if name in document.snapshot.functions else MAIN}
        insert = _command(f"Insert the inverse of `{name}`", "jeopardy.server.insertInverse", target)
        return [_Action(_REWRITE, insert, [])]
    fix = await _make_invertible(document, name, verdict)
    require_unchanged(document, text)
    return [_Action(_QUICK_FIX if shown else _REWRITE, fix, shown)] if fix else []


async def _make_invertible(document: Document, name: str, verdict: Verdict) -> Fix | None:
    """On a thread, as a proof takes time in proportion to all that the function calls."""
    # Imported here, so that the first diagnostics need not wait for the prover to load.
    from jeopardy_core.ide.wrappers import make_invertible

    snapshot, text, abandoned = document.snapshot, document.text, threading.Event()

    def checkpoint() -> None:
        if abandoned.is_set() or document.text is not text:
            raise _Abandoned

    def prove() -> Fix | None:
        try:
            return make_invertible(snapshot, name, verdict, checkpoint)
        except _Abandoned:
            return None

    try:
        return await asyncio.to_thread(prove)
    finally:
        abandoned.set()


def _translate(workspace: Workspace, document: Document, action: _Action) -> lsp.CodeAction | lsp.Command:
    client, effect = workspace.client, action.effect
    if not client.supports("textDocument.codeAction.codeActionLiteralSupport"):
        if isinstance(effect, lsp.Command):
            return effect
        argument = {
            "uri": document.uri,
            "version": document.version,
            "edits": document.text.text_edits(effect.edits),
        }
        return _command(effect.title, _APPLY_FIX, argument)
    is_preferred = action.preferred and client.supports("textDocument.codeAction.isPreferredSupport")
    title = effect.title if isinstance(effect, lsp.Command) else as_plain(effect.title)
    literal = lsp.CodeAction(title, action.kind, action.diagnostics or None, is_preferred or None)
    if isinstance(effect, lsp.Command):
        literal.command = effect
    else:
        literal.edit = workspace.versioned_edit(document, effect.edits)
    return literal
