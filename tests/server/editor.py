"""An editor for tests: a pytest-lsp client that keeps its own buffers, as a real one does.

Positions are worked out here in the slow and obvious way, so that they check the server's.
"""

import asyncio
import itertools
import re
import sys
from pathlib import Path

import pytest_lsp
from lsprotocol import types as lsp
from lsprotocol.converters import get_converter
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, register_lsp_features

PROFILES = {"vscode": "visual-studio-code", "neovim": "neovim", "emacs": "emacs"}
SERVER = (sys.executable, "-m", "jeopardy_server")
PROBED_SERVER = (sys.executable, "-P", str(Path(__file__).with_name("probed_server.py")))
PATIENCE_SECONDS = 90
"""Generous, because a busy machine is slow. It costs nothing while the tests pass."""

CONVERTER = get_converter()
_LINE_END = re.compile(r"\r\n|\r|\n")
_RESULT_COMMAND = re.compile("Result|OtherWay|Steps")
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_REFRESHES = [f"workspace/{name}/refresh" for name in ("codeLens", "inlayHint", "semanticTokens")]


async def eventually(condition):
    """Wait until `condition()`, which may be async, gives something true, and return that."""
    async with asyncio.timeout(PATIENCE_SECONDS):
        while True:
            value = condition()
            if value := await value if asyncio.iscoroutine(value) else value:
                return value
            await asyncio.sleep(0.01)


def profile(name):
    """A real editor's capabilities as JSON, which a test may change."""
    return CONVERTER.unstructure(pytest_lsp.client_capabilities(PROFILES[name]))


class Editor(pytest_lsp.LanguageClient):
    def __init__(self):
        # Unlike pygls's converter, this one leaves the results of the server's own requests as plain JSON.
        super().__init__(converter_factory=get_converter)
        self.files = {}
        self.publications = []
        self.statuses = []
        self.run_changes = []
        self.refreshes = []
        self.registered = []
        self.edits = []
        """Each `workspace/applyEdit` that the server has asked for."""
        self.before_edit = lambda: None
        """Called when one arrives: the user's last chance to type."""
        self.offers = []
        self.choice = None
        """The title of the button to press on a message."""
        self._numbers = itertools.count()
        handlers = {
            lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS: lambda params: self.publications.append(plain(params)),
            lsp.WORKSPACE_APPLY_EDIT: lambda params: self._on_apply_edit(params),
            lsp.WINDOW_SHOW_MESSAGE_REQUEST: lambda params: self._on_offer(params),
            lsp.CLIENT_REGISTER_CAPABILITY: lambda params: self.registered.extend(
                it.method for it in params.registrations
            ),
            "jeopardy/status": lambda params: self.statuses.append(params),
            "jeopardy/runChanged": lambda params: self.run_changes.append(params),
            **{method: self._noting_refresh(method) for method in _REFRESHES},
        }
        register_lsp_features(self, DEFAULT_CLIENT_FEATURES | handlers)

    async def start(self, capabilities, options=None, folders=(), command=SERVER, **process_options):
        self.offered = capabilities
        await self.start_io(*command, **process_options)
        params = lsp.InitializeParams(
            CONVERTER.structure(capabilities, lsp.ClientCapabilities),
            initialization_options=options,
            workspace_folders=[lsp.WorkspaceFolder(folder.as_uri(), folder.name) for folder in folders],
        )
        async with asyncio.timeout(PATIENCE_SECONDS):
            self.server_capabilities = plain((await self.initialize_session(params)).capabilities)
        self.encoding = self.server_capabilities["positionEncoding"]

    @property
    def process(self):
        return self._server

    async def finish(self):
        try:
            if self.process.returncode is None:
                async with asyncio.timeout(PATIENCE_SECONDS):
                    await self.shutdown_session()
        finally:
            if self.process.returncode is None:
                self.process.kill()
            await self.stop()

    def open(self, text, uri=None):
        """`$0` in the text is taken out, and marks `File.cursor`."""
        file = File(self, uri or f"file:///project/{next(self._numbers)}.jeo", text)
        self.files[file.uri] = file
        item = {"uri": file.uri, "languageId": "jeopardy", "version": file.version, "text": file.text}
        self.notify(lsp.TEXT_DOCUMENT_DID_OPEN, {"textDocument": item})
        return file

    def notify(self, method, params):
        self.protocol.notify(method, _typed(method, params))

    async def request(self, method, params, id_=None):
        """Takes and gives plain JSON. On the way, a standard result is checked against the specification."""
        async with asyncio.timeout(PATIENCE_SECONDS):
            return plain(await self.protocol.send_request_async(method, _typed(method, params), id_))

    async def execute(self, command, *arguments):
        return await self.request(lsp.WORKSPACE_EXECUTE_COMMAND, {"command": command, "arguments": arguments})

    def configure(self, settings):
        self.notify(lsp.WORKSPACE_DID_CHANGE_CONFIGURATION, {"settings": {"jeopardy": settings}})

    def apply(self, edit):
        """Apply a workspace edit, unless it is for another version. Say whether it was applied."""
        changes = dict(edit.get("changes", {}))
        for change in edit.get("documentChanges", ()):
            uri, version = change["textDocument"]["uri"], change["textDocument"].get("version")
            if uri not in self.files or version not in (None, self.files[uri].version):
                return False
            changes[uri] = change["edits"]
        for uri, edits in changes.items():
            self.files[uri].apply(edits)
        return True

    @property
    def shown(self):
        return [it.message for it in self.messages]

    @property
    def logged(self):
        return [it.message for it in self.log_messages]

    def _on_apply_edit(self, params):
        self.edits.append(plain(params.edit))
        self.before_edit()
        return lsp.ApplyWorkspaceEditResult(self.apply(self.edits[-1]))

    def _on_offer(self, params):
        self.offers.append(plain(params))
        return next((action for action in params.actions if action.title == self.choice), None)

    def _noting_refresh(self, method):
        return lambda params: self.refreshes.append(method.split("/")[1])


class File:
    def __init__(self, editor, uri, text):
        self.editor = editor
        self.uri = uri
        self.cursor = text.find("$0") if "$0" in text else None
        self.text = text.replace("$0", "", 1)
        self.version = 1

    def position(self, offset):
        *above, line = _LINE_END.split(self.text[:offset])
        return {"line": len(above), "character": self._units(line)}

    def offset(self, position):
        """Fails unless the position is exactly at a character or at the end of a line."""
        start = [0, *(end.end() for end in _LINE_END.finditer(self.text))][position["line"]]
        line = _LINE_END.split(self.text[start:], maxsplit=1)[0]
        widths = list(itertools.accumulate(map(self._units, line), initial=0))
        return start + widths.index(position["character"])

    def range(self, start, end):
        return {"start": self.position(start), "end": self.position(end)}

    def at(self, text):
        """The position at which `text` first occurs."""
        return self.position(self.text.index(text))

    def under(self, range_):
        return self.text[self.offset(range_["start"]) : self.offset(range_["end"])]

    def edit(self, start, end, text):
        self.change(
            [{"range": self.range(start, end), "text": text}], self.text[:start] + text + self.text[end:]
        )

    def replace(self, old, new):
        start = self.text.index(old)
        self.edit(start, start + len(old), new)

    def append(self, text):
        self.edit(len(self.text), len(self.text), text)

    def change(self, changes, outcome):
        """Send any content changes. `outcome` is the text after them."""
        self.text = outcome
        self.version += 1
        document = {"uri": self.uri, "version": self.version}
        self.editor.notify(
            lsp.TEXT_DOCUMENT_DID_CHANGE, {"textDocument": document, "contentChanges": changes}
        )

    def apply(self, edits):
        spans = [[self.offset(edit["range"][end]) for end in ("start", "end")] for edit in edits]
        for (start, end), index in sorted(zip(spans, itertools.count(), strict=False), reverse=True):
            self.edit(start, end, edits[index]["newText"])

    def close(self):
        del self.editor.files[self.uri]
        self.editor.notify(lsp.TEXT_DOCUMENT_DID_CLOSE, {"textDocument": {"uri": self.uri}})

    async def request(self, method, **params):
        """A standard request about this file, such as `hover`. The position is by default the cursor's."""
        if self.cursor is not None:
            params.setdefault("position", self.position(self.cursor))
        return await self.editor.request(
            f"textDocument/{method}", {"textDocument": {"uri": self.uri}, **params}
        )

    async def ask(self, method, function, **params):
        """One of the server's own requests about a function, such as `run`."""
        return await self.editor.request(f"jeopardy/{method}", {**self.target(function), **params})

    async def command(self, name, function, **params):
        await self.editor.execute(f"jeopardy.server.{name}", {**self.target(function), **params})

    def target(self, function):
        return {"uri": self.uri, "function": function}

    @property
    def publications(self):
        return [it for it in self.editor.publications if it["uri"] == self.uri]

    async def judged(self):
        """Wait until the verdicts of the present text are in."""
        listed = await self.editor.request("jeopardy/functions", {"uri": self.uri})
        await asyncio.gather(*[self.ask("explain", function["name"]) for function in listed["functions"]])

    async def diagnostics(self, code=None):
        """Those of the present text, verdicts included. Given a code, it waits for some with that code."""

        def latest():
            current = [it["diagnostics"] for it in self.publications if it.get("version") == self.version]
            found = [it for last in current[-1:] for it in last if code in (None, it["code"])]
            return current and (found or code is None) and [found]

        await self.judged()
        return (await eventually(latest))[0]

    async def codes(self):
        return [it["code"] for it in await self.diagnostics()]

    async def lenses(self, line):
        """The commands, by title, of the lenses on the first line that holds `line`."""
        await self.judged()
        own = [
            it
            for it in await self.request("codeLens")
            if it["range"]["start"]["line"] == self.at(line)["line"]
        ]
        own = [it if "command" in it else await self.editor.request(lsp.CODE_LENS_RESOLVE, it) for it in own]
        return {it["command"]["title"]: it["command"] for it in own}

    async def result_lenses(self, function):
        """The same for the lenses of a function's last run, wherever they are."""
        commands = [it["command"] for it in await self.request("codeLens")]
        own = [it for it in commands if it["arguments"] == [self.target(function)]]
        return {it["title"]: it for it in own if _RESULT_COMMAND.search(it["command"])}

    async def click(self, line, title):
        await self.follow((await self.lenses(line))[title])

    async def follow(self, command):
        await self.editor.execute(command["command"], *command["arguments"])

    def _units(self, text):
        codec, size = _CODECS[self.editor.encoding]
        return len(text.encode(codec, "surrogatepass")) // size


def plain(value):
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return (
        plain(CONVERTER.unstructure(value))
        if hasattr(value, "__attrs_attrs__")
        else getattr(value, "value", value)
    )


def _typed(method, params):
    params_type = lsp.METHOD_TO_TYPES.get(method, [None] * 3)[2]
    return CONVERTER.structure(params, params_type) if params_type else params
