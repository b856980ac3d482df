"""`fmt` changes a file's text and nothing else, and never loses it."""

import errno
import os
from pathlib import Path

import pytest

from tests.cli.terminal import finish, jeopardy, save, start

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX owners, links and limits")
MESSY, TIDY = "f x=(x,x).", "f x = (x, x).\n"


@pytest.fixture
def path():
    return Path(save("own/a.jeo", MESSY))


def facts(path):
    found = path.stat()
    return found.st_ino, found.st_uid, found.st_gid, found.st_mode, found.st_nlink


def contents(path):
    return [each.read_text() for each in sorted(path.parent.iterdir())]


def test_owner_mode_and_links_stay(path):
    if os.geteuid() == 0:
        os.chown(path, 1234, 5678)
    path.chmod(0o6750)
    Path("hard.jeo").hardlink_to(path)
    Path("soft.jeo").symlink_to(path)
    before = facts(path)
    assert jeopardy("fmt", "soft.jeo").status == 0
    assert (facts(path), Path("soft.jeo").is_symlink()) == (before, True)
    assert (contents(path), Path("hard.jeo").read_text()) == ([TIDY], TIDY)


def test_extended_attributes_stay(path):
    try:
        os.setxattr(path, "user.colour", b"green")
    except (AttributeError, OSError):
        pytest.skip("there are none here")
    jeopardy("fmt", str(path))
    assert (contents(path), os.getxattr(path, "user.colour")) == ([TIDY], b"green")


def test_a_read_only_folder_is_named(path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda each, _: each.name != "own")
    status, _, err = jeopardy("fmt", str(path))
    assert (status, "its folder is read-only" in err, contents(path)) == (2, True, [MESSY])


@pytest.mark.parametrize("room", [0, len(MESSY) - 1, len(MESSY), len(TIDY) - 1])
def test_with_too_little_room_the_old_text_stays(path, room):
    def cap():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    finished = finish(start("fmt", str(path), preexec_fn=cap, env={"PYTHONDONTWRITEBYTECODE": "1"}))
    assert finished == (2, "", f"jeopardy: cannot write {path}: file too large\n")
    assert contents(path) == [MESSY]


def fail_to_sync(monkeypatch, error, times):
    calls = iter(range(10))

    def sync(_):
        if next(calls) in times:
            raise error

    monkeypatch.setattr(os, "fsync", sync)


def test_ctrl_c_puts_the_old_text_back(path, monkeypatch):
    fail_to_sync(monkeypatch, KeyboardInterrupt, [1])
    assert (jeopardy("fmt", str(path)).status, contents(path)) == (130, [MESSY])


def test_if_it_cannot_be_put_back_the_copy_is_kept_and_named(path, monkeypatch):
    fail_to_sync(monkeypatch, OSError(errno.ENOSPC, "No space left on device"), [1, 2])
    status, _, err = jeopardy("fmt", str(path))
    cause, _, copy = err.strip().partition("; its old text is kept in ")
    assert (status, cause) == (2, f"jeopardy: cannot write {path}: no space left on device")
    assert Path(copy).read_text() == MESSY
