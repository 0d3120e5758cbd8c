"""What --help and the man pages say of a command, and its layout as plain text."""

import inspect
import sys
from dataclasses import dataclass, replace
from typing import Any

from srecli.cli import streams
from srecli.render.wrapping import wrapped

Entry = tuple[str, str]
_WIDEST_TERM = 26


@dataclass(frozen=True)
class Page:
    name: str
    usage: str
    about: str
    sections: dict[str, list[Entry]]
    example: str

    @property
    def summary(self) -> str:
        return summary_of(self.about)


def summary_of(docstring: str | None) -> str:
    return " ".join(inspect.cleandoc(docstring or "").split("\n\n")[0].split())


def command_page(name: str, command: Any, example: str) -> Page:
    sections: dict[str, list[Entry]] = {"Arguments": []}
    usage = name
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            usage += f" {parameter.metavar}"
            sections["Arguments"].append((parameter.metavar.strip("[]"), parameter.help))
            continue
        if parameter.required:
            usage += f" {_term(parameter)}"
        text = parameter.help
        if parameter.default:
            text += f" [default: {str(parameter.default).removesuffix('.0')}]"
        sections.setdefault(parameter.rich_help_panel, []).append((_term(parameter), text))
    sections = {title: entries for title, entries in sections.items() if entries}
    return Page(name, f"{usage} [OPTIONS]", inspect.cleandoc(command.help), sections, example)


def short_page(page: Page, usual: str) -> Page:
    """With only the options that most people need, which `usual` names in their order."""
    entries = {
        name: (term, text)
        for section in page.sections.values()
        for term, text in section
        for name in term.replace(",", " ").split()
    }
    options = [entries[name] for name in usual.split()]
    sections = {"Usual options": [*options, ("--help", "Every option.")]}
    return replace(page, sections=sections)


def _term(option: Any) -> str:
    names = ", ".join([*sorted(option.opts, key=len), *option.secondary_opts])
    return names if option.is_flag else f"{names} {option.metavar}"


def as_text(page: Page) -> str:
    width = streams.width(sys.stdout) - 1
    terms = [len(term) for entries in page.sections.values() for term, _ in entries]
    margin = " " * (min(max(terms, default=0), _WIDEST_TERM, width // 3) + 4)
    parts = [wrapped(page.usage, width, "Usage: ", "  ")]
    parts += [wrapped(" ".join(part.split()), width) for part in page.about.split("\n\n")]
    for title, entries in page.sections.items():
        parts.append([f"{title}:"])
        for term, text in entries:
            parts[-1] += wrapped(text, width, f"  {term}  ".ljust(len(margin)), margin)
    parts.append(["Example:", *wrapped(page.example, width, "  ", "    ")])
    return "\n\n".join(map("\n".join, parts))
