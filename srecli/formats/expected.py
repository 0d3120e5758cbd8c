"""--expect: the columns and words that an export had when its project was set up."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from srecli import wording
from srecli.data.doubts import Doubt
from srecli.data.failures import FailureData
from srecli.errors import InputError, blaming
from srecli.formats.inputs import Groups
from srecli.options import DataOptions

_MOST_NAMED = 5
_AS_BEFORE = "Export it as before. If the change is meant, set the project up anew with srecli init"


def shape_of(data: FailureData) -> list[str]:
    """The rules of --expect that this data meets: each column that is used, with its words.

    --columns gives the roles by position, so under it every column matters.
    """
    columns = data.origin.account.columns if data.origin.account else ()
    used = {fate.name for fate in columns if fate.used or data.origin.options.get("columns")}
    return [
        f"{heading}={','.join(words)}" if words else heading
        for heading, words in _words_by_heading([data]).items()
        if heading in used
    ]


def read_as_expected(read: Callable[[DataOptions], Groups], options: DataOptions) -> Groups:
    """Refuse an export that has lost a column, and say which of its words are new."""
    groups = read(options)
    readable = {name: data for name, data in groups.items() if isinstance(data, FailureData)}
    if not options.expect or not readable:
        return groups
    source = next(iter(readable.values())).origin.source
    found = _words_by_heading(readable.values())
    with blaming(source):
        rules = {_heading_of(rule, found): rule for rule in options.expect}
        if options.columns and list(rules) != [heading for heading in found if heading in rules]:
            raise InputError(
                "the columns are not in the order of --expect, and --columns goes by position",
                _AS_BEFORE,
            )
    new = _new_words(found, rules)
    if not new:
        return groups
    named = "; ".join(
        f"{wording.some(list(map(repr, words)), _MOST_NAMED)} in {heading!r}"
        for heading, words in new.items()
    )
    sign = f"New since the project was set up: {named}"
    every_word = [word for words in new.values() for word in words]
    others = _with_their_reports(read, options, every_word) if options.where else groups
    if others is not None and _totals(others) == _totals(groups):
        note = f"{sign}. Check the reading with srecli ingest, and add the words to --expect."
        return groups | {name: data.warned(note) for name, data in readable.items()}
    message = (
        f"{sign}, whose reports --where leaves out: add the words to --where if those are "
        "failures, and to --expect either way."
    )
    # A group that only the other reading has would be judged by nobody.
    others = others if others is not None and others.keys() == groups.keys() else {}
    for name, data in readable.items():
        other = others.get(name)
        other = other if isinstance(other, FailureData) else None
        groups[name] = data.doubted(Doubt("reading", message, "--where", other_reading=other))
    return groups


def _words_by_heading(groups: Iterable[FailureData]) -> dict[str, list[str]]:
    """Jira repeats a heading for each value of a list."""
    words: dict[str, list[str]] = {}
    for data in groups:
        for fate in data.origin.account.columns if data.origin.account else ():
            if fate.name:
                words[fate.name] = sorted({*words.get(fate.name, ()), *fate.words})
    return words


def _heading_of(rule: str, headings: Iterable[str]) -> str:
    """A heading may itself hold an equals sign, so the longest that fits is taken."""
    fitting = [each for each in headings if _folded(f"{rule}=").startswith(_folded(f"{each}="))]
    if not fitting:
        heading = rule.partition("=")[0][:60]
        raise InputError(f"the column {heading!r} has gone, which --expect names", _AS_BEFORE)
    return max(fitting, key=len)


def _new_words(found: dict[str, list[str]], rules: dict[str, str]) -> dict[str, list[str]]:
    new = {}
    for heading, rule in rules.items():
        if known := _pieces(rule.strip()[len(heading) + 1 :]):
            new[heading] = [word for word in found[heading] if not _pieces(word) <= known]
    return {heading: words for heading, words in new.items() if words}


def _folded(text: str) -> str:
    return text.strip().casefold()


def _pieces(words: str) -> set[str]:
    """A word that holds a comma is known by its pieces."""
    return set(filter(None, map(_folded, words.split(","))))


def _with_their_reports(
    read: Callable[[DataOptions], Groups], options: DataOptions, words: list[str]
) -> Groups | None:
    """The data if --where kept the reports that have these words; None if that cannot be read."""
    try:
        return read(replace(options, where=[",".join([rule, *words]) for rule in options.where]))
    except InputError:
        return None


def _totals(groups: Groups) -> dict[str, tuple[float, float | None]]:
    readable = ((name, data) for name, data in groups.items() if isinstance(data, FailureData))
    return {name: (data.failures, data.open_faults) for name, data in readable}
