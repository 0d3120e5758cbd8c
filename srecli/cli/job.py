"""One run of a command: read, analyse, show."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from srecli.cli.output import Output
from srecli.errors import InputError
from srecli.options import DataOptions

if TYPE_CHECKING:
    from srecli.data.failures import FailureData
    from srecli.render.views.base import View

Analysis = Callable[["FailureData"], "View"]


@dataclass(frozen=True)
class Job:
    files: list[str]
    group_by: str | None
    options: DataOptions
    output: Output

    def run(self, analyse: Analysis) -> int:
        return self.output.show(self.view(analyse))

    @property
    def inputs(self) -> list[str | None]:
        return [*self.files, self.options.holidays, self.options.effort]

    def view(self, analyse: Analysis) -> "View":
        from srecli.formats import reader

        self.output.protect(self.inputs)
        if len(self.files) == 1 and self.group_by is None:
            return analyse(reader.read(self.files[0], self.options))
        from srecli.render.views.many import ManyView

        if self.output.format in ("smerfs", "casre"):
            raise InputError(
                f"--format {self.output.format} holds one data set", "Convert one at a time"
            )
        parts = self._parts()
        outcomes = {name: self._outcome(analyse, name, data) for name, data in parts.items()}
        errors = [outcome for outcome in outcomes.values() if isinstance(outcome, InputError)]
        if len(errors) == len(outcomes):
            raise errors[0]
        return ManyView(outcomes, self.group_by or "file")

    def _parts(self) -> "dict[str, FailureData | InputError]":
        from srecli.formats import reader

        if len(set(self.files)) < len(self.files):
            raise InputError("a FILE is given twice", "Give each once")
        if self.group_by is None:
            return {file: reader.read(file, self.options) for file in self.files}
        return {
            group if len(self.files) == 1 else f"{file}: {group}": data
            for file in self.files
            for group, data in reader.read_groups(file, self.options, self.group_by).items()
        }

    def _outcome(
        self, analyse: Analysis, name: str, data: "FailureData | InputError"
    ) -> "View | InputError":
        """A group that cannot be analysed is reported. A whole file that cannot is bad input."""
        try:
            return data if isinstance(data, InputError) else analyse(data)
        except InputError as error:
            if self.group_by is None:
                error.source = error.source or name
                raise
            return error
