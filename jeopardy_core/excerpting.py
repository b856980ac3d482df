"""Fitting a text to where it is shown: cutting it short, and taking the backticks off its code."""

import re
import unicodedata

_LETTER = r"[^\s!-&(-,./:-@\[-^`{-~…]"
_ESCAPE = r"\\u\{\w*+\}|\\."
_CHARACTER = rf"(?<!{_LETTER})'(?:{_ESCAPE}|[^\\\r\n])'"
_IN_TEXT = re.compile(rf"{_ESCAPE}|(?P<word>{_LETTER}++)|.", re.DOTALL)
_IN_CODE = re.compile(rf"{_CHARACTER}|->|(?P<word>\d++(?:,\d{{3}}(?!\d)|\.\d++)++|{_LETTER}++)|.", re.DOTALL)
_LONGEST_WORD = 30
"""In a text, a longer stretch of letters is no word, and may be cut anywhere."""
_LONGEST_NUMBER = 20

# A text that was cut short has no closing quote.
_TEXT = r'"(?:(?!…`)[^"\\\r\n]|\\.)*+(?:"|…)'
_CODE_SPAN = re.compile(rf"(?<!`)`((?:{_TEXT}|{_CHARACTER}|[^`\r\n])++|[^`\r\n]++)`(?!`)")


def shorten(text: str, width: int) -> str:
    """At most so wide, and then ending in `…`. Words, numbers, characters and escapes stay whole.

    The `…` never touches a word, and no bracket or quote is closed, so what is left cannot pass for a
    whole value. A number that is too long to read is given as its count of digits.
    """
    if len(text) <= width:
        return text
    kept, position, in_text = 0, 0, False
    while unit := (_IN_TEXT if in_text else _IN_CODE).match(text, position):
        position = unit.end()
        if position >= width:
            break
        in_text ^= unit[0] == '"'
        kept = kept if unit["word"] else position
    word = (unit and unit["word"]) or ""
    if word.isdigit():
        counted = f"{text[:kept]}<{len(word):,} digits>{'…' * (position < len(text))}"
        if len(word) > _LONGEST_NUMBER and len(counted) <= width and not in_text:
            return counted
    elif in_text and len(word) > _LONGEST_WORD:
        ends = range(kept, width)
        kept = max([end for end in ends if unicodedata.category(text[end])[0] != "M"], default=kept)
    return text[:kept] + "…"


def split_code(message: str) -> list[str]:
    """Prose and the code between backticks, in turn. A backtick in a literal is part of the code."""
    return _CODE_SPAN.split(message)


def unquoted(message: str, opening: str = "", closing: str = "") -> str:
    """For where backticks would be shown as they are. The marks take their place."""
    return _CODE_SPAN.sub(lambda code: opening + code[1] + closing, message)
