"""From `initialize` to the last process, with an editor that may misbehave or die."""

import asyncio
import subprocess
import sys

import pytest
from pygls.exceptions import JsonRpcInternalError

from tests.server.editor import PROBED_SERVER, eventually
from tests.server.processes import all_end, children
from tests.server.programs import LOSSY, SPIN, TWICE

PARSE_ERROR, INVALID_REQUEST, METHOD_NOT_FOUND, INVALID_PARAMS = -32700, -32600, -32601, -32602
NOT_INITIALIZED, REQUEST_FAILED = -32002, -32803
URI = "file:///a.jeo"


async def error_code(wire, method, params=None):
    return (await wire.request(method, params))["error"]["code"]


async def start_endless_run(wire, **params):
    """The server's processes, once the run is under way."""
    capabilities = {"workspace": {"codeLens": {"refreshSupport": True}}}
    options = {"extension": True, "settings": {"run": {"timeLimit": 3600}}}
    await wire.initialize(capabilities=capabilities, initializationOptions=options, **params)
    wire.open(URI, SPIN + TWICE)
    assert "result" in await wire.request("jeopardy/run", {"uri": URI, "function": "twice", "value": "1"})
    wire.send({"id": 1, "method": "jeopardy/run", "params": {"uri": URI, "function": "spin", "value": "0"}})

    async def is_running():
        return "Running" in str(await wire.request("textDocument/codeLens", {"textDocument": {"uri": URI}}))

    await eventually(is_running)
    workers = children(wire.process.pid)
    assert workers
    return [wire.process.pid, *workers]


async def test_requests_are_refused_before_initialize_and_after_shutdown(wire):
    assert await error_code(wire, "shutdown") == NOT_INITIALIZED
    assert await error_code(wire, "initialize", {}) == INVALID_PARAMS
    assert (await wire.initialize())["result"]["serverInfo"]["name"] == "jeopardy-lsp"
    assert (await wire.initialize())["error"]["code"] == INVALID_REQUEST
    assert (await wire.request("shutdown"))["result"] is None
    assert await error_code(wire, "jeopardy/functions", {"uri": URI}) == INVALID_REQUEST
    wire.send({"method": "exit"})
    assert await wire.exit_status() == 0


async def test_exit_without_shutdown_is_a_failure(wire):
    await wire.initialize()
    wire.send({"method": "exit"})
    assert await wire.exit_status() == 1


async def test_odd_capabilities_do_not_cost_an_editor_the_server(wire):
    odd = {"general": {"positionEncodings": ["utf-7", 3]}, "workspace": [], "textDocument": {"hover": 1}}
    answer = await wire.initialize(capabilities=odd, workspaceFolders=[{"uri": 4}], rootUri="nonsense:")
    assert answer["result"]["capabilities"]["positionEncoding"] == "utf-16"


async def test_every_malformed_request_gets_an_error(wire):
    capabilities = (await wire.initialize())["result"]["capabilities"]
    wire.open(URI, TWICE)
    for garbage, code in [(b"{", PARSE_ERROR), (b"\xff\xfe\xfd", PARSE_ERROR), (b"[]", INVALID_REQUEST)]:
        wire.send(garbage)
        assert (await wire.response())["error"]["code"] == code
    wire.send({"id": 7, "method": 7})
    assert (await wire.response())["error"]["code"] == INVALID_REQUEST
    assert await error_code(wire, "textDocument/noSuchThing", {}) == METHOD_NOT_FOUND

    shapes = [
        None,
        [],
        {},
        {"textDocument": None},
        {"textDocument": {"uri": 3}},
        {"uri": None, "function": 1},
    ]
    for method in ("textDocument/codeLens", "codeLens/resolve", "jeopardy/run", "jeopardy/functions"):
        for params in shapes:
            assert await error_code(wire, method, params) == INVALID_PARAMS, (method, params)
    typed = {
        "textDocument": {"uri": URI},
        "position": {"line": 0, "character": 0},
        "context": {"triggerKind": 1},
    }
    assert "result" in await wire.request("textDocument/completion", typed)
    nowhere = {"uri": URI, "position": {"line": "one", "character": 0}}
    assert await error_code(wire, "jeopardy/functions", nowhere) == INVALID_PARAMS

    for command in [*capabilities["executeCommandProvider"]["commands"], "no.such.command"]:
        for arguments in (None, [], [None], ["twice"], [{"uri": None, "function": None}], [{}, {}]):
            params = {"command": command, "arguments": arguments}
            assert await error_code(wire, "workspace/executeCommand", params) == INVALID_PARAMS, params
    assert await error_code(wire, "jeopardy/run", {"uri": URI, "function": "thrice"}) == REQUEST_FAILED
    assert "result" in await wire.request("jeopardy/functions", {"uri": URI})


async def test_headers_are_read_in_any_case_and_order_and_after_a_wrong_length(wire):
    body = b'{"jsonrpc": "2.0", "id": 1, "method": "shutdown"}'
    wire.process.stdin.write(b"Content-Length: 9\r\n\r\n%b" % body)
    wire.process.stdin.write(b"content-length:%d\r\nContent-Type: x\r\n\r\n%b" % (len(body), body))
    assert [(await wire.response())["error"]["code"] for _ in range(2)] == [PARSE_ERROR, NOT_INITIALIZED]


async def test_a_malformed_notification_is_logged_and_ignored(wire):
    await wire.initialize()
    wire.send({"method": "$/cancelRequest", "params": {"id": 99}}, {"method": "$/cancelRequest", "params": 1})
    wire.send({"method": "textDocument/didOpen", "params": {"textDocument": {"uri": URI}}})
    logged = await wire.receive(lambda message: message["method"] == "window/logMessage")
    assert "Ignored textDocument/didOpen" in logged["params"]["message"]
    assert (await wire.request("shutdown"))["result"] is None


async def test_a_request_sees_the_text_as_it_was_when_it_was_sent(wire):
    await wire.initialize()
    wire.open(URI, TWICE)
    change = {"textDocument": {"uri": URI, "version": 2}, "contentChanges": [{"text": "twice n = n."}]}
    wire.send(
        {"id": 1, "method": "jeopardy/run", "params": {"uri": URI, "function": "twice", "value": "4"}},
        {"method": "textDocument/didChange", "params": change},
    )
    assert (await wire.response())["result"]["values"] == ["8"]


async def test_no_process_outlives_the_end_of_stdin(wire):
    processes = await start_endless_run(wire)
    wire.process.stdin.close()
    await all_end(processes)


async def test_no_process_outlives_the_editor_even_if_stdin_stays_open(wire):
    editor = await asyncio.create_subprocess_exec(sys.executable, "-c", "input()", stdin=subprocess.PIPE)
    try:
        processes = await start_endless_run(wire, processId=editor.pid)
    finally:
        editor.kill()
        await editor.wait()
    await all_end(processes)


async def test_no_worker_outlives_a_killed_server(wire):
    processes = await start_endless_run(wire)
    wire.process.kill()
    await all_end(processes)


async def test_shutdown_answers_a_pending_run_and_ends_it(wire):
    _, *workers = await start_endless_run(wire)
    wire.send({"id": 2, "method": "shutdown"})
    responses = {it["id"]: it for it in [await wire.response(), await wire.response()]}
    assert "error" in responses[1]
    assert responses[2]["result"] is None
    await all_end(workers)


async def test_a_workspace_cannot_shadow_a_package(start, tmp_path):
    for name in ("pygls", "attrs", "parsimonious", "argparse"):
        (tmp_path / f"{name}.py").write_text(f"raise SystemExit('the wrong {name}')")
    file = (await start(cwd=tmp_path)).open(TWICE)
    assert (await file.ask("run", "twice", value="2"))["values"] == ["4"]


@pytest.fixture
async def probed(start):
    return await start(command=PROBED_SERVER)


async def plant_fault(editor, owner, name):
    await editor.request("test/failOnce", {"owner": owner, "name": name})


async def expect_logged_fault(editor):
    await eventually(lambda: editor.logged)
    [line] = editor.logged
    assert "Traceback" in line
    assert "a planted fault" in line
    editor.log_messages.clear()


async def test_an_internal_error_costs_one_request(probed):
    file = probed.open(TWICE)
    await plant_fault(probed, "jeopardy_core.ide.lenses", "function_lenses")
    with pytest.raises(JsonRpcInternalError):
        await file.request("codeLens")
    await expect_logged_fault(probed)
    assert "▶ Run" in await file.lenses("twice")


@pytest.mark.parametrize(
    ("owner", "name"),
    [
        ("jeopardy_core.analysis.analyser:Analyser", "update"),
        ("jeopardy_core.analysis.judge:Judge", "report"),
    ],
)
async def test_an_internal_error_in_a_pass_lasts_until_the_next_edit(probed, owner, name):
    await plant_fault(probed, owner, name)
    file = probed.open(LOSSY)
    await expect_logged_fault(probed)
    file.append("\n")
    assert "not-invertible" in await file.codes()


async def test_an_internal_error_in_a_proof_costs_one_function_its_verdict(probed):
    await plant_fault(probed, "jeopardy_core.analysis.judge", "finding")
    file = probed.open("same x = x.\n" + TWICE)
    await expect_logged_fault(probed)
    assert "? undecided" in await file.lenses("same")
    assert "✓ invertible" in await file.lenses("twice")
