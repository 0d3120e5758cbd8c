import os
from typing import TYPE_CHECKING, Annotated

import srecli
from srecli.cli.command import reads_data
from srecli.cli.job import Job, Parts
from srecli.cli.options import Baseline, option
from srecli.errors import InputError

if TYPE_CHECKING:
    from srecli.render.views.base import View

EXAMPLE = "srecli compare sample:shuttle-oia sample:shuttle-oib"
USUAL = "--group-by --baseline --format"
_PANEL = "Comparison"


@reads_data()
def compare(
    job: Job,
    baseline: Baseline = None,
    level: Annotated[
        float, option(help="The level of the intervals.", metavar="P", panel=_PANEL)
    ] = 0.9,
) -> int:
    """Compare the failures of several files, or of the groups of one, at equal age."""
    from srecli.formats.versions import version_order
    from srecli.render.views.compare import CompareView

    if len(set(map(os.path.realpath, job.files))) < len(job.files):
        raise InputError("the same FILE is given twice", "Give each history once")

    def order(name: str) -> tuple[object, ...]:
        """The reports of no group come last."""
        return name.startswith("("), *version_order(name)

    def analyse(parts: Parts) -> "View":
        if job.group_by and len(job.files) == 1:
            parts = {name: parts[name] for name in sorted(parts, key=order)}
        left_out = {name: part for name, part in parts.items() if isinstance(part, InputError)}
        read = {name: part for name, part in parts.items() if not isinstance(part, InputError)}
        if left_out and (len(read) < 2 or baseline in left_out):
            name = baseline if baseline in left_out else next(iter(left_out))
            raise InputError(f"{name}: {left_out[name].cause}", left_out[name].remedy)
        return CompareView(srecli.compare(read, baseline=baseline, level=level), left_out)

    return job.run_together(analyse)
