"""The man pages, generated from the commands: `make man`."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import srecli
from srecli.cli.app import Group, build
from srecli.cli.help_text import Page

_EXIT_CODES = {
    0: "Done; for decide, RELEASE.",
    1: "decide only: HOLD.",
    2: "Bad usage or input. One line on standard error gives the place, the cause and the remedy.",
    3: "decide only: INCONCLUSIVE.",
    70: "A bug in srecli; --debug shows its traceback.",
    130: "Interrupted.",
}
_DURATIONS = (
    "A duration T is a number in the data's unit. If that unit is known, it may have a suffix: "
    "s, min, h, d, w, mo (30 days) or y (365 days)."
)
_SETTINGS = (
    "The FILE, the criteria and the data options, read from the current folder or, inside a "
    "git repository, from the nearest folder above it. Options on the command line override it."
)


def man_pages() -> dict[str, str]:
    """The text of each page, by its file's name."""
    pages = list(_pages(build(), "srecli"))
    return {f"{_file_stem(page)}.1": _roff(page, pages) for page in pages}


def _pages(command: Any, name: str) -> Iterator[Page]:
    yield command.page(name)
    for word in command.list_commands() if isinstance(command, Group) else ():
        yield from _pages(command.get_command(None, word), f"{name} {word}")


def _file_stem(page: Page) -> str:
    return page.name.replace(" ", "-")


def _escaped(text: str) -> str:
    text = " ".join(text.split()).replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    return rf"\&{text}" if text.startswith(".") else text


def _entries(entries: list[tuple[str, str]]) -> list[str]:
    return [
        line
        for term, text in entries
        for line in (".TP", rf"\fB{_escaped(term)}\fR", _escaped(text))
    ]


def _roff(page: Page, pages: list[Page]) -> str:
    stem = _file_stem(page)
    terms = [term for entries in page.sections.values() for term, _ in entries]
    about = page.about.split("\n\n")
    if any(term.endswith(" T") for term in terms):
        about.append(_DURATIONS)
    lines = [
        f'.TH "{stem.upper()}" 1 "" "srecli {srecli.__version__}" "srecli manual"',
        ".nh",
        ".ad l",
    ]
    lines += [".SH NAME", rf"{_escaped(stem)} \- {_escaped(page.summary)}"]
    lines += [".SH SYNOPSIS", rf"\fB{_escaped(page.usage)}\fR"]
    lines += [".SH DESCRIPTION", "\n.PP\n".join(map(_escaped, about))]
    lines.append(".SH COMMANDS AND OPTIONS" if " COMMAND" in page.usage else ".SH OPTIONS")
    for title, entries in page.sections.items():
        lines += [f".SS {_escaped(title)}", *_entries(entries)]
    codes = [
        (str(code), text)
        for code, text in _EXIT_CODES.items()
        if stem in ("srecli", "srecli-decide") or code not in (1, 3)
    ]
    lines += [".SH EXIT STATUS", *_entries(codes)]
    if stem == "srecli" or "--no-config" in terms:
        lines += [".SH FILES", *_entries([("srecli.toml", _SETTINGS)])]
    related = [p for p in pages if p.name == "srecli" or p.name.startswith(f"{page.name} ")]
    others = [rf"\fB{_escaped(_file_stem(other))}\fR(1)" for other in related if other is not page]
    lines += [
        ".SH EXAMPLES",
        ".nf",
        _escaped(page.example),
        ".fi",
        ".SH SEE ALSO",
        ",\n".join(others),
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    for file, text in man_pages().items():
        (folder / file).write_text(text)
