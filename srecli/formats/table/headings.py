"""What a column heading says about its column."""

import re
import unicodedata
from functools import lru_cache

from srecli.data.units import Unit, find_unit

_FAILURE = (
    r"(?:failures?|faults?|bugs?|defects?|errors?|issues?|incidents?|problems?|crashes|fehler)"
)
_ONE_FAILURE = r"(?:failure|fault|bug|defect|error|incident|crash)"
_CUMULATIVE = r"(?:cum|cumul|cumulative|cumulated|accumulated|running|to date|so far|ytd)"
_UNIT = r"(?:sec|secs|seconds?|mins?|minutes?|hrs?|hours?|days?|weeks?|months?|years?)"
_PERIOD = r"(?:day|week|wk|cw|month|year|woche|kw|tag|monat)"
_STEP = r"(?:interval|period|sprint|iteration|cycle|build|run|step|index|idx|row)"
_NUMBER = r"(?:number|no|nr|num|id|index|#)"

# The first pattern that is found in a heading decides. `clock` is a time of unknown meaning, and
# `step` a numbering of intervals; the layout settles both from the values.
_MEANINGS = tuple(
    (meaning, re.compile(pattern))
    for meaning, pattern in (
        ("other", r"\b(?:rate|density|intensity|percent|average|mean|mtbf|mttf|ratio)\b"),
        ("other", r"\b(?:remaining|expected|predicted|fitted|target)\b"),
        ("open", r"\b(?:open|backlog|outstanding|unresolved)\b"),
        ("severity_level", r"^(?:severity|sev) ?[0-9]{1,3}$"),
        ("severity", r"^(?:\w+ )?(?:severity|sev|priority)(?: level| class)?$"),
        ("corrected", r"\b(?:corrected|fixed|fixes|resolved|closed|repaired)\b"),
        ("fraction", r"^fraction\b"),
        (
            "date",
            r"\b(?:date|datum|timestamp)\b(?<!to date)|^week (?:of|ending|starting|beginning)",
        ),
        ("gap", r"^(?:if|tbf|tbe|ttf|gaps?)\b|inter ?(?:failure|arrival)|\bbetween\b"),
        ("gap", r"\btimes? (?:to (?:next )?failure|since (?:the )?(?:last|prev))"),
        ("gap", rf"^\w+(?: \w+)? (?:to|until|till|before) (?:the )?(?:next )?{_ONE_FAILURE}$"),
        ("time", r"\bevents? when observed\b"),
        ("time", rf"\b(?:at|on) (?:the )?(?:time of )?{_ONE_FAILURE}$"),
        ("time", rf"^ft\b|\b{_FAILURE} times?\b|\btime (?:of|at) {_FAILURE}"),
        ("index", rf"^(?:fn|i|{_NUMBER})$|^{_FAILURE} {_NUMBER}$"),
        ("cumulative", rf"^(?:cfc|c i|{_CUMULATIVE}(?: count| total)?)$"),
        ("cumulative", rf"\b{_CUMULATIVE}\b.*\b{_FAILURE}\b|\b{_FAILURE}\b.*\b{_CUMULATIVE}\b"),
        ("clock", r"^(?:failure|crash) (?:sec(?:ond)?s|min(?:ute)?s|hours|hrs|age)$"),
        ("failures", rf"^(?:fc|n|counts?|found|detected|new|freq|frequency)$|\b{_FAILURE}\b"),
        (
            "elapsed",
            rf"\b(?:{_CUMULATIVE}|elapsed|end)\b.*\b(?:time|{_UNIT})\b|^(?:interval )?end$",
        ),
        ("length", r"\b(?:length|duration|len|dauer)\b"),
        ("step", rf"^(?:test |time |calendar |work )?(?:{_PERIOD}|{_STEP})(?: {_NUMBER})?$"),
        ("clock", rf"^t(?: i)?(?: |$)|\b(?:time|{_UNIT})\b"),
    )
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]{0,40})[)\]]")
_LONGEST_HEADING = 8
_USAGE = re.compile(
    r"\b(?:effort|executions|executed|(?:tests|cases) run|test (?:cases|runs)|runs|transactions"
    r"|events|cycles|demands|requests|miles|mileage|km|odometer|uptime|runtime|usage|exposure)\b"
    r"|stunden|laufzeit|heures|horas|godzin|часы|часов|時間|工数|小时"
)
_NO_COUNT = re.compile(
    r"\b(?:pass|passed|blocked|skipped|planned|tests|cases|testers?|staff|people|votes|comments"
    r"|points|module|code|class|type|level|p?id|build|version|line|lines|size|coverage)$"
)
_NO_CLOCK = re.compile(
    r"\b(?:id|link|ticket|build|version|revision|commit|size|k?s?loc|lines|coverage|total|year"
    r"|percent|passed|failed|planned|estimate|age|spent|fix|repair|resolve|resolution)\b"
)


def words(heading: str) -> str:
    """The heading in lower case, with one blank between its words and no punctuation."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", heading[:200]))
    return " ".join(re.findall(r"[^\W_]+|#", spaced.lower()))


@lru_cache(maxsize=1024)
def meaning(heading: str) -> str | None:
    bare = _BRACKETS.sub(lambda match: " " if find_unit(match[1]) else match[0], heading[:200])
    name = words(bare)
    if name.count(" ") >= _LONGEST_HEADING:
        return None
    return next((found for found, pattern in _MEANINGS if pattern.search(name)), None)


def unit_of(heading: str) -> Unit | None:
    """The unit in a heading such as ``time (h)``, ``test_hours`` or ``week``."""
    for bracket in _BRACKETS.findall(heading[:200]):
        if unit := find_unit(bracket):
            return unit
    name = words(heading)
    named = re.search(rf"\b{_UNIT}\b|(?<= )[sh]$", name)
    return find_unit(named[0]) if named else None


def is_header(cells: list[str]) -> bool:
    """Whether these cells name the columns of failure data."""
    meanings = [meaning(cell) for cell in cells if cell]
    found = set(meanings)
    if found & {"gap", "time"} and len(meanings) > 1:
        return True
    counted = bool(found & {"failures", "cumulative"})
    timed = bool(found & {"step", "clock", "elapsed", "length", "date", "index"})
    return (counted and (timed or len(meanings) > 1)) or {"index", "clock"} <= found


def names_one_column(heading: str) -> bool:
    """Whether a line above a single column is its heading, and not a title with a keyword in it."""
    known = (
        rf"{_FAILURE}|{_CUMULATIVE}|{_UNIT}|{_NUMBER}|of|per|in|new|found|detected|counts?|fc|cfc"
        r"|daily|weekly|monthly|times?|test|cpu|execution|elapsed|t|ft|if|tbf|tbe|ttf|gaps?|to|next"
        r"|between|since|last|previous|inter|interfailure|interarrival|arrival|at"
    )
    name = words(_BRACKETS.sub(" ", heading[:200]))
    return bool(meaning(heading)) and all(re.fullmatch(known, word) for word in name.split())


def names_one_failure(heading: str) -> bool:
    """Whether the heading is a word such as Bug, which may stand above its number."""
    return bool(re.fullmatch(_FAILURE, name := words(heading))) and not name.endswith("s")


def names_a_clock(heading: str) -> bool:
    """Whether it names a measure of testing: time, effort or use."""
    if rules_out_a_clock(words(heading).removeprefix("total ")):
        return False
    return meaning(heading) in ("clock", "elapsed", "time", "length") or bool(
        meaning(heading) is None and _USAGE.search(words(heading))
    )


def rules_out_a_count(heading: str) -> bool:
    """Whether it says that its numbers are something other than failures."""
    return names_a_clock(heading) or bool(_NO_COUNT.search(words(heading)))


def rules_out_a_clock(heading: str) -> bool:
    return bool(_NO_CLOCK.search(words(heading)))


def names_failures(heading: str) -> bool:
    """Whether it speaks of several, as a count's heading does and Defect age does not."""
    return any(
        re.fullmatch(_FAILURE, word) and word.endswith("s") for word in words(heading).split()
    )


def is_running_total(heading: str) -> bool:
    return bool(re.search(rf"\b(?:{_CUMULATIVE}|elapsed)\b", words(heading)))


def unit_alone(cells: list[str]) -> Unit | None:
    """The unit, if a line holds only its name."""
    filled = [cell for cell in cells if cell]
    return find_unit(filled[0]) if len(filled) == 1 and len(filled[0]) > 2 else None
