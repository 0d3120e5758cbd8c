"""One release of a product, and its earlier ones, from one export."""

from collections.abc import Callable

from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.options import DataOptions

Groups = dict[str, FailureData | InputError]
Read = Callable[[DataOptions, str | None, bool], Groups]
"""Reads the loaded files with these options, this --group-by, and the whole or not."""


def read_release(
    read: Read, options: DataOptions, group_by: str | None, with_whole: bool
) -> Groups:
    return read(options, group_by, with_whole)
