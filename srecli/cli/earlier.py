"""`--like`: reading a product's earlier releases."""

from dataclasses import replace
from typing import TYPE_CHECKING

from srecli.cli.job import Job
from srecli.errors import InputError

if TYPE_CHECKING:
    from srecli.data.failures import FailureData

_OF_THIS_TEST_ALONE = (
    "start",
    "end",
    "effort",
    "changes",
    "quiet_time",
    "after",
    "until",
    "interval",
)


def earlier_releases(files: list[str] | None, job: Job) -> "list[FailureData]":
    """They are read as the FILE is, but whole, and each on its own clock."""
    if not files:
        return []
    from srecli.formats import reader

    if job.group_by is not None:
        raise InputError(
            "--like cannot tell which of its failures belong to each group",
            "Choose one group with --where, in place of --group-by",
        )
    options = replace(job.options, **dict.fromkeys(_OF_THIS_TEST_ALONE))  # type: ignore[arg-type]
    return [reader.read(file, options) for file in files]
