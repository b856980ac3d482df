"""The baseline: a pygls server that answers every edit with an empty list of diagnostics."""

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

server = LanguageServer("empty", "0")


@server.feature(lsp.TEXT_DOCUMENT_DID_OPEN)
@server.feature(lsp.TEXT_DOCUMENT_DID_CHANGE)
def publish(params: lsp.DidOpenTextDocumentParams | lsp.DidChangeTextDocumentParams) -> None:
    document = params.text_document
    server.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(document.uri, [], document.version))


@server.feature(lsp.TEXT_DOCUMENT_HOVER)
@server.feature(lsp.TEXT_DOCUMENT_COMPLETION)
def answer(params: object) -> None:
    return None


if __name__ == "__main__":
    server.start_io()
