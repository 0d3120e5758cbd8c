"""The one spelling in which headings and values are looked up."""

import re
import unicodedata

_LONGEST = 200


def words(text: str) -> str:
    """In lower case, with one blank between its words and no punctuation: createdAt is two."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text[:_LONGEST]))
    return " ".join(re.findall(r"[^\W_]+|#", spaced.lower()))


def folded(text: str) -> str:
    """In lower case and without accents, which exports and people drop at will."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def plain(text: str) -> str:
    return folded(words(text))
