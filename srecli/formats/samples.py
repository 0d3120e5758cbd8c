"""The data sets that ship with srecli, read as sample:NAME."""

from pathlib import Path
from typing import NamedTuple

from srecli.errors import InputError

PREFIX = "sample:"
_PACKAGE = Path(__file__).parent.parent
_ABOUT = {
    "sys1": ("decide", "Musa's System 1: 136 failure times"),
    "sys4": ("decide", "Musa's System 4: 53 failure times, a finished test"),
    "sys27-daily": ("decide", "Musa's System 27: 96 daily counts"),
    "ntds": ("decide", "US Navy Tactical Data System: 26 failure times"),
    "wallace": ("decide", "Wallace's NASA study: nine weekly counts"),
    "shuttle-oi": ("decide", "Constructed counts for a Space Shuttle release"),
    "tracker": ("decide", "A simulated Jira export with three components"),
    "product": ("decide", "A simulated export with seven releases"),
    "product-releases": ("--releases", "The days on which six of them shipped"),
    "acceptance": ("demonstrate", "A simulated acceptance test: five failures"),
    "effort": ("effort", "Simulated weekly effort on three activities"),
    "trials": ("retest", "A constructed log of eight trials"),
    "system": ("system", "A constructed system of software and hardware"),
    "phases": ("early rayleigh", "Constructed defect counts for six phases"),
    "priorities": ("early rayleigh", "The same defects, split into three priorities"),
    "densities": ("early rayleigh", "The same defects, per KSLOC"),
}


class Sample(NamedTuple):
    name: str
    command: str
    about: str
    path: str


def _folder() -> Path:
    # A wheel holds the samples inside the package; a checkout holds them beside it.
    folder = _PACKAGE / "sample_data"
    return folder if folder.is_dir() else _PACKAGE.parent / "sample_data"


def paths() -> dict[str, Path]:
    return {file.stem: file for file in sorted(_folder().iterdir()) if file.suffix != ".md"}


def name_of(source: str) -> str:
    """sample:NAME for the installed path of a sample, and any other FILE as it is."""
    return PREFIX + Path(source).stem if Path(source).parent == _folder() else source


def path(source: str) -> Path:
    known = paths()
    name = source.removeprefix(PREFIX).lower()
    if name not in known:
        raise InputError("there is no such sample", f"Choose among {', '.join(known)}")
    return known[name]


def catalogue() -> list[Sample]:
    return [
        Sample(name, *(_ABOUT.get(name) or _ABOUT[name[:-1]]), str(file))
        for name, file in paths().items()
    ]
