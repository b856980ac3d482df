"""What any installed copy of the server must be able to do."""

import asyncio
import subprocess
from pathlib import Path

import pytest_lsp
from lsprotocol import types

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = "twice 0 = 0.\ntwice [suc n] = [suc [suc (twice n)]].\n"
LIBRARY_USER = "import bool.\nimport nat.\nimport list.\nimport text.\nback n = reverse (decimal n).\n"
PATIENCE_SECONDS = 120


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


async def assert_serves(*command, **options):
    """It parses, so the grammar and the library ship, and it runs, so the worker finds the same packages."""
    uri = "untitled:program"
    client = pytest_lsp.make_test_lsp_client()
    await client.start_io(*map(str, command), **options)
    try:
        async with asyncio.timeout(PATIENCE_SECONDS):
            await client.initialize_session(types.InitializeParams(capabilities=types.ClientCapabilities()))
            document = types.TextDocumentItem(
                uri, "jeopardy", 1, LIBRARY_USER + PROGRAM + "slip n = twyce n.\n"
            )
            client.text_document_did_open(types.DidOpenTextDocumentParams(document))
            await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
            assert [it.code for it in client.diagnostics[uri] if it.severity == 1] == ["unknown-function"]
            backwards = {"uri": uri, "function": "twice", "backward": True, "value": "42"}
            result = await client.protocol.send_request_async("jeopardy/run", backwards)
            assert list(result.values) == ["21"]
            forwards = {"uri": uri, "function": "back", "value": "42"}
            result = await client.protocol.send_request_async("jeopardy/run", forwards)
            assert list(result.values) == ['"24"']
            await client.shutdown_session()
    finally:
        await client.stop()
