"""The part of `predict` that gives the release time of least cost."""

import math
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.prediction import ModelPrediction
from srecli.data.units import Unit
from srecli.render.document import Block, Listing, Paragraph


def cheapest_release_blocks(models: list[ModelPrediction], unit: Unit | None) -> Iterator[Block]:
    releases = {model.model: model.cheapest_release for model in models if model.cheapest_release}
    if not releases:
        return
    name, best = next(iter(releases.items()))
    advice = "release now"
    if math.isinf(best.additional_test_time):
        advice = "keep testing, since failures come too often for any release to be cheapest"
    elif best.additional_test_time:
        date = f" (until {best.target_date})" if best.target_date else ""
        time = wording.everyday_duration(best.additional_test_time, unit)
        advice = f"test for {time} more{date}, which saves {wording.number(best.saving)}"
    yield Paragraph(
        f"For the least total cost, by {name}: {advice}. Cost is not safety: see `srecli decide`."
    )
    lines = [
        [model, *map(wording.number, (each.additional_test_time, each.saving, each.cost))]
        for model, each in releases.items()
    ]
    yield Listing(
        ["Model", f"More test ({wording.unit_name(unit)})", "Saving", "Cost from now"], lines
    )
