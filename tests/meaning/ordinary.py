"""Ordinary helpers for programs on numbers, texts and stores."""

from tests.meaning.library import LIBRARY

HELPERS = (
    LIBRARY
    + """
rem (n, d) = case less (n, d) of [true] -> n; [false] -> rem (sub (n, d), d).
quot (n, d) = case less (n, d) of [true] -> 0; [false] -> [suc (quot (sub (n, d), d))].
power (_, 0) = 1.
power (b, [suc k]) = times (b, power (b, k)).
factorial 0 = 1.
factorial [suc n] = times ([suc n], factorial n).
triangle 0 = 0.
triangle [suc n] = add ([suc n], triangle n).
concat [] = [].
concat (xs : xss) = append (xs, concat xss).
fetch (0, c : _) = c.
fetch ([suc k], _ : cs) = fetch (k, cs).
put-at (0, c, _ : cs) = c : cs.
put-at ([suc k], c, d : cs) = d : put-at (k, c, cs).
find (key, (key, v) : _) = v.
find (key, _ : rest) = find (key, rest).
rebind (key, v, (key, _) : rest) = (key, v) : rest.
rebind (key, v, entry : rest) = entry : rebind (key, v, rest).
"""
)


def listed(items):
    """The text of a list, as the product prints it."""
    return "".join(f"{item} : " for item in items) + "[]"


def changed(source, old, new):
    assert source.count(old) == 1, old
    return source.replace(old, new)
