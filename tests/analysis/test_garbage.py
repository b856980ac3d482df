import gc

from jeopardy_core.analysis.analyser import Analyser


def test_a_first_pass_leaves_no_cycles_for_each_function():
    """The server sets aside whatever a large file's first pass has made, so they would stay for good."""
    text = "".join(
        f'f{n} (a, b) = let (c, d) = f{n + 1} (a, [1, 2]) in (d, "text" : b).\n' for n in range(200)
    )
    Analyser().update(text[:500])
    gc.collect()
    gc.disable()
    try:
        snapshot = Analyser().update(f"{text}f200 pair = pair.")
        assert len(snapshot.functions) == 201
        assert gc.collect() < 100
    finally:
        gc.enable()
