"""Names that other languages have, and what takes their place."""

import re

_ADVICE = {
    "function": {
        "inverse inv uncall undo": "An inverse is called as `(invert f) x`.",
        "fst snd": "Take a pair apart with a pattern: `let (a, b) = p in …`.",
        "head tail hd tl": "Take a list apart with the pattern `(x : xs)`.",
        "pred": "The pattern `[suc n]` gives the number before.",
        "len": "After `import list.`, write `length xs`.",
        "div mod rem": "After `import nat.`, `div-mod (n, d)` gives the quotient and the remainder.",
        "return": "A clause's result is the term after its `=`, with no `return`.",
        "error raise failwith panic": "Leave the case out: a run that meets it has no answer.",
        "print show": "The result of a run is printed as it is.",
        "lambda": "Jeopardy has no anonymous functions. Declare the function under a name, and pass that.",
    },
    "variable": {"undefined pass todo": "A term that is still to be written is `todo`."},
    "type": {
        "string str": "A text is a `list char`, after `import text.`",
        "Bool boolean": "After `import bool.`, the type is `bool`.",
        "maybe option": "Declare it: `data maybe 'a = [nothing] [just 'a].`",
        "float double real": "Jeopardy's only numbers are those of `nat`.",
    },
}
_NUMBERS = re.compile(r"u?int(?:eger)?|natural|number|[iu](?:8|16|32|64|size)", re.IGNORECASE)


def foreign_advice(namespace: str, name: str) -> str | None:
    known = _ADVICE.get(namespace, {})
    return next((advice for names, advice in known.items() if {name, name.lower()} & {*names.split()}), None)


def is_number_type(name: str) -> bool:
    return _NUMBERS.fullmatch(name) is not None
