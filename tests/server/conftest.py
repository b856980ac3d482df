"""Fixtures that start the real server on stdio. `editor.py` has what a test can do with them."""

import pytest

from tests.server.editor import PROFILES, Editor, profile
from tests.server.wire import Wire


@pytest.fixture
async def start():
    """Starts editors. A test fails if a server logs a warning or an error that it does not clear."""
    editors = []

    async def start(name="vscode", *, capabilities=None, extension=False, settings=None, **options):
        editors.append(editor := Editor())
        await editor.start(
            profile(name) if capabilities is None else capabilities,
            {"extension": extension, "settings": settings},
            **options,
        )
        return editor

    yield start
    for editor in editors:
        await editor.finish()
    assert [line for editor in editors for line in editor.logged] == []


@pytest.fixture
async def wire():
    await (wire := Wire()).start()
    yield wire
    await wire.stop()


@pytest.fixture(params=PROFILES)
async def editor(request, start):
    """Each of VS Code (UTF-16), Neovim (UTF-8) and Emacs (UTF-32), without our extension."""
    return await start(request.param)


@pytest.fixture
async def vscode(start):
    """VS Code with our extension."""
    return await start(extension=True)
