"""Users' text stays text: it moves no cursor and runs no formula."""

import unicodedata

_FORMULA_STARTS = ("=", "+", "-", "@")
_INVISIBLE = {"Cc", "Cf", "Cs", "Zl", "Zp", "Cn"}


def printable(text: str) -> str:
    """The text with control characters spelled out, as in \\x1b."""
    if text.isprintable():
        return text
    return "".join(
        ascii(character)[1:-1] if unicodedata.category(character) in _INVISIBLE else character
        for character in text
    )


def spreadsheet_text(text: str) -> str:
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
