from typing import Annotated

import srecli
from srecli.cli.command import writes_output
from srecli.cli.options import option
from srecli.cli.output import Output
from srecli.cli.parameters import FileArgument
from srecli.errors import InputError

EXAMPLE = "srecli system sample:system --target-reliability 0.95"
USUAL = "--target-reliability --require-target --format"


@writes_output
def system(
    output: Output,
    file: Annotated[str, FileArgument(metavar="FILE", help="The system's TOML description.")],
    target_reliability: Annotated[
        float | None,
        option(
            help="Share this target among the components, and give what each must do to meet it.",
            metavar="R",
            panel="Target",
        ),
    ] = None,
    require_target: Annotated[
        bool,
        option(
            "--require-target",
            help="Exit with 1 if the target is missed, and 3 if it is met by a record in doubt.",
            panel="Target",
        ),
    ] = False,
) -> int:
    """Combine software, hardware and fixed reliabilities over a mission."""
    from srecli.render.views.system import SystemView

    assessed = srecli.system(file, target_reliability=target_reliability)
    output.protect([file, *assessed.files])
    if require_target and assessed.target is None:
        raise InputError(
            "--require-target has no target", "Give one, as in --target-reliability 0.95"
        )
    return output.show(SystemView(assessed, gates=require_target))
