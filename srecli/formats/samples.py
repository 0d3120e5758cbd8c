"""The data sets that ship with srecli, read as sample:NAME."""

from pathlib import Path

from srecli.errors import InputError

PREFIX = "sample:"
_PACKAGE = Path(__file__).parent.parent


def paths() -> dict[str, Path]:
    # A wheel holds the samples inside the package; a checkout holds them beside it.
    folder = _PACKAGE / "sample_data"
    folder = folder if folder.is_dir() else _PACKAGE.parent / "sample_data"
    return {file.stem: file for file in sorted(folder.iterdir()) if file.suffix != ".md"}


def path(source: str) -> Path:
    known = paths()
    name = source.removeprefix(PREFIX).lower()
    if name not in known:
        raise InputError("there is no such sample", f"Choose among {', '.join(known)}")
    return known[name]
