"""What any installed copy of the server must be able to do."""

import asyncio
import subprocess
from pathlib import Path

import pytest_lsp
from lsprotocol import types

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = "twice 0 = 0.\ntwice [suc n] = [suc [suc (twice n)]].\n"
PATIENCE_SECONDS = 120


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


async def assert_serves(*command, **options):
    """It parses, so the grammar ships, and it runs, so the worker finds the same packages."""
    uri = "untitled:program"
    client = pytest_lsp.make_test_lsp_client()
    await client.start_io(*map(str, command), **options)
    try:
        async with asyncio.timeout(PATIENCE_SECONDS):
            await client.initialize_session(types.InitializeParams(capabilities=types.ClientCapabilities()))
            document = types.TextDocumentItem(uri, "jeopardy", 1, PROGRAM + "slip n = twyce n.\n")
            client.text_document_did_open(types.DidOpenTextDocumentParams(document))
            await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
            assert "unknown-function" in [diagnostic.code for diagnostic in client.diagnostics[uri]]
            backwards = {"uri": uri, "function": "twice", "backward": True, "value": "42"}
            result = await client.protocol.send_request_async("jeopardy/run", backwards)
            assert list(result.values) == ["21"]
            await client.shutdown_session()
    finally:
        await client.stop()
