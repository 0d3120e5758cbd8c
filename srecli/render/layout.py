"""A chart placed on the unit square, so that the terminal and a report show the same axes."""

from dataclasses import dataclass, replace

import numpy as np

from srecli.data.failures import Array
from srecli.render.document import Axis, Band, Chart, Marker, Series, has_place
from srecli.render.safe_text import printable
from srecli.render.scales import Scale, scale_for


@dataclass(frozen=True)
class Layout:
    """Every coordinate is from 0 to 1, and every label is printable."""

    x: Scale
    y: Scale
    series: list[Series]
    bands: list[Band]
    markers: list[Marker]


def lay_out(chart: Chart, x_steps: int, y_steps: int) -> Layout | None:
    """With at most so many steps between the ticks of each axis; None if nothing can be drawn."""
    if not (series := chart.drawable()):
        return None
    x_axis, y_axis = (replace(axis, label=printable(axis.label)) for axis in chart.axes)
    bands = [known for band in chart.bands if (known := _known_part(band, x_axis))]
    markers = [marker for marker in chart.markers if has_place(np.array(marker.x), x_axis)]
    across = [*(each.x for each in series), np.array([marker.x for marker in markers])]
    up = [each.y for each in series]
    for band in bands:
        across, up = [*across, band.x], [*up, band.low, band.high]
    x = scale_for(x_axis, _placeable(across, x_axis), x_steps, round_ends=False)
    y = scale_for(y_axis, _placeable(up, y_axis), y_steps, round_ends=True)
    return Layout(
        x,
        y,
        [Series(printable(s.label), x.place(s.x), y.place(s.y), s.style) for s in series],
        [Band(printable(b.label), x.place(b.x), y.place(b.low), y.place(b.high)) for b in bands],
        [Marker(printable(m.label), float(x.place(np.array([m.x]))[0])) for m in markers],
    )


def _known_part(band: Band, x_axis: Axis) -> Band | None:
    x, low, high = (np.asarray(values, float) for values in (band.x, band.low, band.high))
    known = has_place(x, x_axis) & ~np.isnan(low) & ~np.isnan(high)
    return Band(band.label, x[known], low[known], high[known]) if known.any() else None


def _placeable(parts: list[Array], axis: Axis) -> Array:
    values = np.concatenate(parts)
    return values[has_place(values, axis)]
