"""Naming a file so that it is found again in another checkout of the project."""

import os
from collections.abc import Iterator
from pathlib import Path

from srecli.data.failures import Input
from srecli.formats import samples
from srecli.formats.sources.content import source_name

SETTINGS_FILE = "srecli.toml"


def project_of(folder: Path) -> Path:
    """The git repository around a folder, or else the nearest folder with settings, or itself."""
    folder = Path(os.path.abspath(folder))
    for mark in ".git", SETTINGS_FILE:
        for each in folder, *folder.parents:
            if os.path.exists(each / mark):
                return each
    return folder


def portable_name(read: Input) -> str:
    """The path within the project, or the bare name of a file from anywhere else."""
    if read.source.startswith(samples.PREFIX):
        return read.source
    path, project = Path(os.path.abspath(source_name(read.source))), project_of(Path.cwd())
    if read.is_stored and path.is_relative_to(project):
        return path.relative_to(project).as_posix()
    return path.name


def places_of(name: str, record: Path) -> Iterator[str]:
    """Where a record's input may be: in the record's project, in this one, or beside the record."""
    if name.startswith(samples.PREFIX):
        yield name
        return
    for folder in dict.fromkeys([project_of(record.parent), project_of(Path.cwd()), record.parent]):
        if os.path.isfile(path := folder / name):
            yield str(path)
