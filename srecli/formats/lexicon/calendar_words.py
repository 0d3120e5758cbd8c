"""The words in dates and times. Foreign months come from Babel's copy of CLDR."""

from collections.abc import Collection

from srecli.formats.lexicon.spelling import folded

_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june", "july", "august"),
    *("september", "october", "november", "december"),
)
MONTHS = [name[:3] for name in _MONTH_NAMES]
ENGLISH_MONTHS = {own: n for n, name in enumerate(_MONTH_NAMES, 1) for own in (name, name[:3])}
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# The rest are parts of regular expressions.
MONTH = rf"(?:{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
ORDINAL = "st|nd|rd|th"
BEFORE_A_TIME = r"at |klo |kl\. |um |à "
MORNING = r"\d\s?a\.?\s?m\b|vorm|dop\.|öö|\bap\.|午前|上午|오전"
AFTERNOON = r"\d\s?p\.?\s?m\b|nachm|odp\.|ös|\bip\.|午後|下午|오후"
NO_PART_OF_THE_DATE = (
    rf"^(?:{'|'.join(WEEKDAYS)})[a-z]*|^[^\W\d_]+\.?,? (?=\d\d?\.?[-/ ][^\W\d_])"
    rf"|(?<=\d)(?:{ORDINAL})\b|(?<=sep)t\b|\bde\b|\bthg\b|(?<=\d)[年月日년월일]"
    r"|[午上下오][前後午전후]|(?<=\d{4}) ?\u0433\.$"
)

# The first that knows every name in a file is taken, so Polish lip (July) is not Croatian (June).
_LOCALES = (
    *("de", "es", "fr", "pt", "pl", "it", "nl", "ru", "cs", "sv", "da", "nb", "fi", "hu", "ro"),
    *("tr", "zh", "sk", "uk", "et", "is", "ca", "el", "bg", "sl", "hr", "lt", "lv", "id", "de_AT"),
)
# Older versions of Java, and so of Jira, write these.
_JAVA_NAMES = {"de": {"mrz": 3}}
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")


def month_numbers(names: Collection[str]) -> dict[str, int]:
    """The month of each name, in the language that knows the most of them."""
    best = {name: _ROMAN.index(name) + 1 for name in names if name in _ROMAN}
    for locale in _LOCALES:
        if len(best) == len(names):
            break
        best = max(best, _known_in(locale, names), key=len)
    return best


def _known_in(locale: str, names: Collection[str]) -> dict[str, int]:
    from babel.dates import get_month_names

    spellings = _JAVA_NAMES.get(locale, {}) | {
        folded(name).rstrip("."): month
        for width in ("wide", "abbreviated")
        for context in ("format", "stand-alone")
        for month, name in get_month_names(width, context, locale).items()
    }
    known = {}
    for name in names:
        # Java's abbreviations are often a letter shorter or longer than CLDR's.
        starting = {month for spelt, month in spellings.items() if spelt.startswith(name)}
        if name in spellings or (len(name) > 2 and len(starting) == 1):
            known[name] = spellings.get(name) or starting.pop()
    return known
