from functools import partial
from typing import Annotated, Any, Literal

import srecli
from srecli.cli.command import reads_data
from srecli.cli.job import Job
from srecli.cli.options import StartInterval, option

EXAMPLE = "srecli correction sample:shuttle-oia --s 9 --delay 2"
USUAL = "--delay --rc --where --end --group-by --format"


def _fixing(help: str, metavar: str) -> Any:
    return option(help=help, metavar=metavar, panel="Fixing")


@reads_data()
def correction(
    job: Job,
    delay: Annotated[
        str | None, _fixing("How long a fix takes; by default estimated from the data.", "T")
    ] = None,
    delay_model: Annotated[
        Literal["constant", "exponential"], _fixing("constant or exponential.", "MODEL")
    ] = "constant",
    rc: Annotated[float, _fixing("Stop when no more faults than this are left.", "N")] = 1.0,
    target_rate: Annotated[
        float | None, _fixing("Stop at this many fixes per time unit; by default 1% of alpha.", "X")
    ] = None,
    target_corrected: Annotated[
        float | None, _fixing("Give the time to correct this many faults.", "N")
    ] = None,
    s: StartInterval = "auto",
) -> int:
    """Predict the faults found, fixed and still open, and when to stop."""
    from srecli.render.views.correction import CorrectionView

    analyse = partial(
        srecli.correction,
        delay=delay,
        delay_model=delay_model,
        s=s,
        rc=rc,
        target_corrected=target_corrected,
        target_rate=target_rate,
    )
    return job.run(lambda data: CorrectionView(analyse(data)), heavy=False)
