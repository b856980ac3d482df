import pytest

from tests.cli.terminal import TALLY, save


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Every test starts in a folder of its own that holds tally.jeo."""
    monkeypatch.chdir(tmp_path)
    save("tally.jeo", TALLY)
