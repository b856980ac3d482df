from contextlib import closing

import pytest

from tests.dap.client import Client

PROGRAM = """\
twice 0       = 0.
twice [suc n] = [suc [suc (twice n)]].

tag 0       = [leaf].
tag [suc n] = [node (tag n) n].
data tree = [leaf] [node tree nat].

down 0       = [].
down [suc n] = n : down n.

low 0       = 0.
low [suc n] = n.

spin (0, n)       = spin (1, n).
spin ([suc m], n) = spin (m, n).
"""


@pytest.fixture
def client():
    with closing(Client()) as made:
        yield made


@pytest.fixture
def program(tmp_path):
    (path := tmp_path / "main.jeo").write_text(PROGRAM)
    return path
