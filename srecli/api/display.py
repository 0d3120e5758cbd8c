"""What every result of the library can do: print, show in a notebook, be a frame or a plot."""

from abc import ABC, abstractmethod
from dataclasses import fields
from typing import TYPE_CHECKING, Any, Self

from srecli.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from srecli.render.views.base import View


class Displayable(ABC):
    """Each form comes from the same view that the command prints, and so has the same figures."""

    @abstractmethod
    def _view(self) -> "View": ...

    @classmethod
    def _of(cls, result: Any) -> Self:
        """The same result, with these methods."""
        return cls(**{field.name: getattr(result, field.name) for field in fields(result)})

    def to_frame(self) -> "DataFrame":
        """The command's CSV table. For a verdict it is the tidy one: a row for each criterion."""
        import pandas

        return pandas.DataFrame(self._view().tidy_rows())

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON, in which an unbounded figure is None."""
        from srecli.render.json_output import plain

        return plain(self._view().json_fields())

    def plot(self) -> "Figure":
        """The command's charts, one below the other, as a matplotlib figure."""
        from srecli.render.figures import to_figure

        if not (charts := [chart for chart in self._view().charts() if chart.drawable()]):
            raise InputError("this result has nothing to draw", "See its to_frame()")
        return to_figure(charts)

    def __str__(self) -> str:
        from srecli.render.terminal import Screen, to_text

        return to_text(self._view().for_a_reader(), Screen()).rstrip("\n")

    def __repr__(self) -> str:
        headline = str(self).partition("\n\n")[0]
        return f"<{type(self).__name__}: {' '.join(headline.split())}>"

    def _repr_html_(self) -> str:
        from srecli.render.notebook import to_notebook_html

        return to_notebook_html(self._view().for_a_reader())
