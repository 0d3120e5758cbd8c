"""One run of a command: read, analyse, show."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from srecli.cli.output import Output
from srecli.options import DataOptions

if TYPE_CHECKING:
    from srecli.data.failures import FailureData
    from srecli.render.views.base import View


@dataclass(frozen=True)
class Job:
    file: str
    options: DataOptions
    output: Output

    def run(self, analyse: "Callable[[FailureData], View]") -> int:
        from srecli.formats import reader, text

        self.output.protect([text.local_path(self.file)])
        return self.output.show(analyse(reader.read(self.file, self.options)))
