"""Programs that several test files use."""

TWICE = """\
twice 0       = 0.
twice [suc n] = [suc [suc (twice n)]].
"""

COUNTING = f"""\
-- Doubles a number.
{TWICE}
total (0, n)       = n.
total ([suc m], n) = [suc (total (m, n))].

tally (m, n) = (m, total (m, n)).

main tally.
"""

LOSSY = """\
previous 0       = 0.
previous [suc n] = n.
"""

SPIN = "spin n = spin [suc n].\n"
"""It never ends, and takes no memory."""

HOARD = "hoard xs = hoard (0 : xs).\n"
"""It never ends, and takes ever more."""


def many_functions(count):
    """Each needs a proof of its own."""
    return "".join(
        f"f{n} (0, y) = (0, y).\nf{n} ([suc x], y) = let (a, b) = f{n} (x, y) in ([suc a], [suc b]).\n"
        for n in range(count)
    )
