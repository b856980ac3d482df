"""The worker, when the system has less to give than a run wants."""

import sys

import pytest

from tests.server.programs import HOARD, TWICE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
DIVING = "dive n = [suc (sink [suc n])].\nsink n = [suc (dive [suc n])].\n"


@pytest.mark.parametrize(("name", "value"), [("hoard", "[]"), ("dive", "0")])
async def test_the_systems_limit_is_named_and_the_next_run_works(start, name, value):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (200 << 20, resource.RLIM_INFINITY))

    file = (await start(settings={"run": {"timeLimit": 3600}}, preexec_fn=cap)).open(HOARD + DIVING + TWICE)
    result = await file.ask("run", name, value=value)
    assert (result["outcome"], "`ulimit -v`, is 200 MB" in result["message"]) == ("limit", True)
    assert (await file.ask("run", "twice", value="2"))["values"] == ["4"]


async def test_its_own_cap_is_not_taken_for_the_systems(start):
    file = (await start(settings={"run": {"memoryLimit": 64, "timeLimit": 3600}})).open(DIVING)
    assert "(the limit is 64 MB)" in (await file.ask("run", "dive", value="0"))["message"]
