"""srecli's report log: a tracker's bugs, each with its history."""

from collections.abc import Sequence

from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.formats.sources.content import Content
from srecli.options import DataOptions

Groups = dict[str, FailureData | InputError]


class ReportLog:
    def declared(self, options: DataOptions) -> DataOptions:
        """The options, with all that the format fixes."""
        return options

    def completed(self, groups: Groups) -> Groups:
        """The data, with each bug's history and the releases' dates."""
        return groups


def recognised(files: Sequence[tuple[str, Content]]) -> ReportLog | None:
    return None
