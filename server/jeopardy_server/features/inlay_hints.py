"""Inlay hints."""

from lsprotocol import types as lsp

from jeopardy_core.ide.inlay_hints import Hint, HintKind, inlay_hints
from jeopardy_server.features.common import Json, paced, require_unchanged
from jeopardy_server.registry import feature
from jeopardy_server.text import Text
from jeopardy_server.workspace import Workspace

_WAIT_SECONDS, _WAIT_SECONDS_WITHOUT_REFRESH = 0.3, 30


@feature(lsp.TEXT_DOCUMENT_INLAY_HINT)
async def show_hints(workspace: Workspace, params: lsp.InlayHintParams) -> list[Json]:
    settings, document = workspace.settings, workspace.document(params.text_document.uri)
    switches: dict[HintKind, bool] = {
        "signature": settings.signature_hints and not workspace.client.shows_lenses,
        "constant-type": settings.signature_hints,
        "variable-type": settings.variable_type_hints,
        "available": settings.available_argument_hints,
    }
    text = document.text
    document.attend(text.span(params.range))
    if settings.available_argument_hints:
        # A short wait keeps hints from blinking. An editor that cannot be told to ask again needs them now.
        can_refresh = workspace.client.supports("workspace.inlayHint.refreshSupport")
        wait = document.judged_in_view if can_refresh else document.judged
        await wait(_WAIT_SECONDS if can_refresh else _WAIT_SECONDS_WITHOUT_REFRESH)
        require_unchanged(document, text)
    kinds = [kind for kind, is_on in switches.items() if is_on]
    hints = inlay_hints(document.snapshot, text.span(params.range), kinds, document.verdict)
    return [_hint(text, hint) async for hint in paced(document, hints)]


def _hint(text: Text, hint: Hint) -> Json:
    line, character = text.coordinates([hint.offset])
    sent: Json = {
        "position": {"line": line, "character": character},
        "label": hint.label,
        "kind": lsp.InlayHintKind.Parameter if hint.kind == "available" else lsp.InlayHintKind.Type,
        "paddingLeft": hint.kind != "variable-type",
    }
    if hint.tooltip:
        # A bare string is shown as plain text.
        sent["tooltip"] = hint.tooltip
    return sent
