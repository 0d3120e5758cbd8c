"""One run of a command: read, analyse, show."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from srecli.cli.output import Output
from srecli.cli.progress_bar import progress_bar
from srecli.errors import InputError
from srecli.options import DataOptions

if TYPE_CHECKING:
    from srecli.data.failures import FailureData
    from srecli.formats.settings import Settings
    from srecli.render.views.base import View

Analysis = Callable[["FailureData"], "View"]
Parts = dict[str, "FailureData | InputError"]
Part = TypeVar("Part", bound="FailureData | InputError")


@dataclass(frozen=True)
class Job:
    files: list[str]
    group_by: str | None
    options: DataOptions
    output: Output
    typed: dict[str, Any]
    """The options on the command line."""
    settings: "Settings | None"

    def run(self, analyse: Analysis, *, heavy: bool = True) -> int:
        return self.output.show(self.view(analyse, heavy=heavy))

    def run_together(self, analyse: Callable[[Parts], "View"]) -> int:
        """One analysis of all the files or groups."""
        with progress_bar():
            view = self._viewed(lambda: analyse(self._parts()))
        return self.output.show(view)

    @property
    def has_parts(self) -> bool:
        """Whether there is a result for each of several files or groups."""
        return len(self._sources) > 1 or self.group_by is not None

    @property
    def given(self) -> dict[str, Any]:
        """The options that were typed or came from the settings."""
        return (self.settings.values if self.settings else {}) | self.typed

    @property
    def inputs(self) -> list[str | None]:
        return [
            *self.files,
            *self.given.get("like", ()),
            self.options.holidays,
            self.options.effort,
            self.options.changes,
            self.options.releases,
            self.given.get("since"),
            self.settings.file if self.settings else None,
        ]

    def view(self, analyse: Analysis, *, heavy: bool = True) -> "View":
        """`heavy` analyses are worth a second process, where there are several."""
        return self._viewed(lambda: self._analysed(analyse, heavy))

    def verdicts(self, analyse: Analysis, *, whole: bool) -> "View":
        """With groups the whole product is judged too, and with `whole` it must pass as well."""
        if whole and len(self._sources) > 1:
            raise InputError(
                "--whole cannot tell whether several FILEs are one product",
                "Join them with --pool, and split them with --group-by",
            )
        return self._viewed(lambda: self._analysed(analyse, True, whole))

    def _viewed(self, work: Callable[[], "View"]) -> "View":
        self.output.protect(self.inputs)
        view = work()
        if self.settings:
            # The export's shape is no choice of the team's, and would fill the screen.
            values = {key: value for key, value in self.settings.values.items() if key != "expect"}
            view.settings = {"file": self.settings.file, "values": values}
        return view

    def _analysed(self, analyse: Analysis, heavy: bool, whole: bool | None = None) -> "View":
        """`whole` is None where the whole product is not analysed beside its groups."""
        from srecli.formats import reader

        if not self.has_parts:
            with progress_bar():
                return analyse(self._read(self.files))
        from srecli.cli import parallel
        from srecli.render.views.many import ManyView

        if not self.output.holds_groups:
            raise InputError(
                f"--format {self.output.format} holds one data set", "Convert one at a time"
            )
        with progress_bar():
            parts = self._parts(with_whole=whole is not None and len(self._sources) == 1)
        results = parallel.each(
            lambda name: self._outcome(analyse, name, parts[name]), list(parts), heavy=heavy
        )
        outcomes = dict(zip(parts, results, strict=True))
        together = outcomes.pop(reader.WHOLE, None)
        errors = [outcome for outcome in outcomes.values() if isinstance(outcome, InputError)]
        if len(errors) == len(outcomes):
            raise errors[0]
        return ManyView(outcomes, self.group_by or "file", together, whole_counts=bool(whole))

    @property
    def _sources(self) -> dict[str, list[str]]:
        """The files of each set of data, by its name."""
        if len(set(self.files)) < len(self.files):
            raise InputError("a FILE is given twice", "Give each once")
        if self.options.pool:
            return {" + ".join(self.files): self.files}
        return {file: [file] for file in self.files}

    def _parts(self, with_whole: bool = False) -> Parts:
        from srecli.formats import reader

        sources = self._sources
        if self.group_by is None:
            return {name: self._read(files) for name, files in sources.items()}
        return {
            group if len(sources) == 1 else f"{name}: {group}": self._under_settings(data)
            for name, files in sources.items()
            for group, data in reader.read_groups(
                files, self.options, self.group_by, with_whole=with_whole
            ).items()
        }

    def _read(self, files: list[str]) -> "FailureData":
        from srecli.formats import reader

        return self._under_settings(reader.read(files, self.options))

    def _under_settings(self, data: Part) -> Part:
        if self.settings is None or isinstance(data, InputError):
            return data
        return self.settings.noted_in(data)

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
