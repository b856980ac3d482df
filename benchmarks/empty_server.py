"""The baseline: a pygls server that answers every edit with an empty list of diagnostics."""

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

server = LanguageServer("empty", "0")


def publish(params: lsp.DidOpenTextDocumentParams | lsp.DidChangeTextDocumentParams) -> None:
    document = params.text_document
    server.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(document.uri, [], document.version))


# pygls marks each handler with its method, so each needs a function of its own.
server.feature(lsp.TEXT_DOCUMENT_DID_OPEN)(lambda params: publish(params))
server.feature(lsp.TEXT_DOCUMENT_DID_CHANGE)(lambda params: publish(params))
server.feature(lsp.TEXT_DOCUMENT_HOVER)(lambda params: None)
server.feature(lsp.TEXT_DOCUMENT_COMPLETION)(lambda params: None)


if __name__ == "__main__":
    server.start_io()
