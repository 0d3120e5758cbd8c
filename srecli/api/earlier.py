"""`like`: reading a product's earlier releases."""

from collections.abc import Sequence

from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.formats import reader
from srecli.formats.releases import for_an_earlier_release
from srecli.options import DataOptions


def read_earlier(
    files: Sequence[str], options: DataOptions, group_by: str | None
) -> list[FailureData]:
    """They are read as the FILE is, but whole, and each on its own clock."""
    if files and group_by is not None:
        raise InputError(
            "--like cannot tell which of its failures belong to each group",
            "Choose one group with --where, in place of --group-by",
        )
    return [reader.read(file, for_an_earlier_release(options)) for file in files]
