"""Random edits and requests against the real server: no error, and no drift in its text.

REPLAY_STEPS=5000 gives a long run, and REPLAY_SEED another one.
"""

import asyncio
import os
import random
import re

import pytest
from pygls.exceptions import JsonRpcException

from tests.server.editor import PROBED_SERVER, PROFILES
from tests.shipped import PROGRAMS

STEPS = int(os.environ.get("REPLAY_STEPS", "300"))
SEED = os.environ.get("REPLAY_SEED", "0")
PIECES = [
    *"()[].,;:=_'x07 \t\n\n\r\fé→😀\u2028\ufeff%",
    *["\r\n", "->", "--", "\n-- >>> ", "case ", " of ", "let ", " in ", "(invert ", "data ", "\nmain "],
    "\n-- semantics: reversible\n",
]
AT_A_POSITION = [
    *["hover", "completion", "signatureHelp", "definition", "typeDefinition", "documentHighlight"],
    *["prepareRename", "prepareCallHierarchy"],
]
ON_THE_FILE = ["codeLens", "documentSymbol", "foldingRange", "semanticTokens/full"]
COMMANDS = [
    *["addExample", "explain", "keepCounterexample", "insertInverse", "runOtherWay", "keepResult"],
    "dismissResult",
]
INDENTATION = {"tabSize": 2, "insertSpaces": True}
REFUSALS = (-32803, -32800, -32801)
"""Failed with a message for the user, cancelled, and outdated."""


class Player:
    def __init__(self, editor, chance):
        self.editor, self.chance = editor, chance
        self.files = [editor.open(self.some_program()) for _ in range(2)]
        self.pending = []
        self.answered = set()

    def some_program(self):
        return self.chance.choice(PROGRAMS).read_text(encoding="utf-8")

    def some_span(self, file, longest):
        start = self.chance.randint(0, len(file.text))
        ends = (start, min(start + self.chance.randint(0, longest), len(file.text)))
        # No editor has a position between the two halves of a line end.
        return [end - (file.text[max(end - 1, 0) : end + 1] == "\r\n") for end in ends]

    def some_word(self, file):
        return self.chance.choice(re.findall(r"[\w'-]+", file.text) or ["x"])

    async def edit(self, file):
        kind = self.chance.random()
        if kind < 0.45:
            file.edit(*self.some_span(file, 0), self.chance.choice(PIECES))
        elif kind < 0.65:
            file.edit(*self.some_span(file, self.chance.choice([1, 3, 80])), "")
        elif kind < 0.80:
            file.replace(word if (word := self.some_word(file)) in file.text else "", self.some_word(file))
        elif kind < 0.88:
            file.edit(*self.some_span(file, 2), file.text[slice(*self.some_span(file, 120))])
        elif kind < 0.89:
            file.edit(0, len(file.text), "")
        elif kind < 0.96:
            file.change([{"text": (text := self.some_program())}], text)
        else:
            file.close()
            self.files[self.files.index(file)] = self.editor.open(self.some_program(), file.uri)

    async def standard_request(self, file):
        position = file.position(self.some_span(file, 0)[0])
        if self.chance.random() < 0.05:
            position = {"line": self.chance.randint(0, 200), "character": self.chance.randint(0, 200)}
        range_ = file.range(*self.some_span(file, self.chance.choice([0, 200])))
        shown = [it for last in file.publications[-1:] for it in last["diagnostics"]]
        method, params = self.chance.choice(
            [
                *[(method, {"position": position}) for method in AT_A_POSITION],
                *[(method, {}) for method in ON_THE_FILE],
                ("references", {"position": position, "context": {"includeDeclaration": True}}),
                ("rename", {"position": position, "newName": self.chance.choice(["new", "of", "x", ""])}),
                ("selectionRange", {"positions": [position]}),
                ("inlayHint", {"range": range_}),
                ("semanticTokens/range", {"range": range_}),
                ("codeAction", {"range": range_, "context": {"diagnostics": []}}),
                *[
                    ("codeAction", {"range": it["range"], "context": {"diagnostics": [it]}})
                    for it in shown[:1]
                ],
                ("formatting", {"options": INDENTATION}),
                ("rangeFormatting", {"range": range_, "options": INDENTATION}),
            ]
        )
        # Without waiting, so that later edits overtake it.
        self.pending.append(asyncio.create_task(self.attempt(method, self.follow(file, method, params))))
        await asyncio.sleep(0)

    async def follow(self, file, method, params):
        answer = await file.request(method, **params)
        if method == "prepareCallHierarchy" and answer:
            for way in ("incoming", "outgoing"):
                await self.editor.request(f"callHierarchy/{way}Calls", {"item": answer[0]})
        if method == "documentSymbol":
            await self.editor.request("workspace/symbol", {"query": "a"})
        if method == "semanticTokens/full" and answer:
            await file.request("semanticTokens/full/delta", previousResultId=answer["resultId"])

    async def own_request(self, file):
        listed = await self.editor.request("jeopardy/functions", {"uri": file.uri})
        name = self.chance.choice([*(it["name"] for it in listed["functions"]), "main"])
        way = {"backward": self.chance.random() < 0.5}
        match self.chance.choice(["run", "run", "explain", "inverse", "result", "examples", "command"]):
            case "run":
                value = (await file.ask("prepareRun", name, **way))["value"]
                await file.ask("checkValue", name, value=value[1:], **way)
                await file.ask("run", name, value=value, trace=self.chance.random() < 0.5, **way)
            case "examples":
                await self.editor.execute("jeopardy.server.evaluateExamples", {"uri": file.uri})
            case "command":
                await file.command(self.chance.choice(COMMANDS), name)
            case method:
                await file.ask(method, name)

    async def attempt(self, name, request):
        try:
            await request
            self.answered.add(name)
        except JsonRpcException as error:
            if error.code not in REFUSALS:
                pytest.fail(f"{name}: {error}\n{''.join(self.editor.logged)}")

    async def step(self):
        [act] = self.chance.choices([self.edit, self.standard_request, self.own_request], [4, 6, 1])
        await self.attempt(act.__name__, act(self.chance.choice(self.files)))

    async def compare(self):
        """The server has the editor's text, and says of it what it says of a fresh copy."""
        await asyncio.gather(*self.pending)
        self.pending.clear()
        for file in self.files:
            assert await self.editor.request("test/text", {"uri": file.uri}) == file.text
            fresh = self.editor.open(file.text)
            assert await view(file) == await view(fresh), file.text
            fresh.close()


async def view(file):
    diagnostics = [it for it in await file.diagnostics() if it["code"] != "stale-example"]
    places = [(it["code"], it["range"], it["message"]) for it in diagnostics]
    functions = await file.editor.request("jeopardy/functions", {"uri": file.uri})
    return places, functions, (await file.request("semanticTokens/full"))["data"]


@pytest.mark.parametrize("name", PROFILES)
async def test_random_edits_and_requests(start, name):
    settings = {"run": {"timeLimit": 0.5}, "inlayHints": {"variableTypes": True}}
    editor = await start(name, command=PROBED_SERVER, extension=name == "vscode", settings=settings)
    player = Player(editor, random.Random(name + SEED))
    for step in range(1, STEPS + 1):
        await player.step()
        if step % 50 == 0 or step == STEPS:
            await player.compare()
    assert {"edit", "own_request", "hover", "completion", "codeAction"} <= player.answered
