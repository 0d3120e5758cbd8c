"""The part of `predict` that gives the release time of least cost."""

import math
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.prediction.predictions import ModelFigures, Predictions
from srecli.render.document import Block, Listing, Paragraph
from srecli.render.views import phrases


def cheapest_release_blocks(
    predictions: Predictions, models: list[ModelFigures]
) -> Iterator[Block]:
    data, best = predictions.data, predictions.cheapest_release
    if best is None:
        return
    advice, further = "release now", best.additional_test_time
    if math.isinf(further):
        advice = "keep testing, since failures come too often for any release to be cheapest"
    elif further:
        advice = (
            f"test for about {wording.time(further, data)} more{phrases.until(further, data)}, "
            f"which saves about {wording.rough(best.saving)}"
        )
    yield Paragraph(f"For the least total cost, {advice}. Cost is not safety: see `srecli decide`.")
    releases = {"the forecast": best} | {m.model: r for m in models if (r := m.cheapest_release)}
    lines = [
        [
            name,
            phrases.further_testing(release.additional_test_time, data),
            *map(wording.rough, (release.saving, release.cost)),
        ]
        for name, release in releases.items()
    ]
    yield Listing(["By", "More testing", "Saving", "Cost from now"], lines)
