"""The baseline for runs: the recursions of workloads.jeo and their inverses, over ints and tuples.

A tail call is a loop, and sums are Python's own.
The inverses trust their argument to be in the function's range.
"""

from typing import Any

NIL = ("nil",)


def fibonacci(n: int) -> Any:
    if n == 0:
        return "pair", 1, 1
    _, small, large = fibonacci(n - 1)
    return "pair", large, large + small


def unfibonacci(pair: Any) -> int:
    _, large, total = pair
    if large == total == 1:
        return 0
    return unfibonacci(("pair", total - large, large)) + 1


def increment(xs: Any) -> Any:
    if xs[0] == "nil":
        return NIL
    return "cons", xs[1] + 1, increment(xs[2])


def decrement(xs: Any) -> Any:
    if xs[0] == "nil":
        return NIL
    return "cons", xs[1] - 1, decrement(xs[2])


def reverse(xs: Any) -> Any:
    done: Any = NIL
    while xs[0] != "nil":
        xs, done = xs[2], ("cons", xs[1], done)
    return done


def encode(xs: Any) -> Any:
    if xs[0] == "nil":
        return NIL
    x, runs = xs[1], encode(xs[2])
    if runs[0] == "cons" and runs[1][2] == x:
        return "cons", ("pair", runs[1][1] + 1, x), runs[2]
    return "cons", ("pair", 1, x), runs


def decode(runs: Any) -> Any:
    if runs[0] == "nil":
        return NIL
    _, n, x = runs[1]
    return "cons", x, decode(runs[2] if n == 1 else ("cons", ("pair", n - 1, x), runs[2]))


def spell(formula: Any, after: Any = NIL) -> Any:
    if formula[0] == "atom":
        return "cons", ("letter", formula[1]), after
    if formula[0] == "not":
        return "cons", ("tilde",), spell(formula[1], after)
    return "cons", ("wedge",), spell(formula[1], spell(formula[2], after))


def parse(symbols: Any) -> Any:
    return _parse(symbols)[0]


def _parse(symbols: Any) -> tuple[Any, Any]:
    _, symbol, after = symbols
    if symbol[0] == "letter":
        return ("atom", symbol[1]), after
    left, after = _parse(after)
    if symbol[0] == "tilde":
        return ("not", left), after
    right, after = _parse(after)
    return ("and", left, right), after
