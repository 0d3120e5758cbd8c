"""`--like`, for the commands."""

from typing import TYPE_CHECKING

from srecli.cli.job import Job

if TYPE_CHECKING:
    from srecli.data.failures import FailureData


def earlier_releases(files: list[str] | None, job: Job) -> "list[FailureData]":
    from srecli.api.earlier import read_earlier

    return read_earlier(files or (), job.options, job.group_by)
