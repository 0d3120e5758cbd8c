from typing import Annotated

import srecli
from srecli.cli.command import writes_output
from srecli.cli.output import Output
from srecli.cli.parameters import FileArgument

EXAMPLE = "srecli verify record.json"
USUAL = "--format"


@writes_output
def verify(
    output: Output,
    record: Annotated[
        str, FileArgument(metavar="RECORD", help="What decide --report FILE.json wrote.")
    ],
    inputs: Annotated[
        list[str] | None,
        FileArgument(
            metavar="[FILE...]", help="Its inputs, if they are not in their places in the project."
        ),
    ] = None,
) -> int:
    """Check that a record's inputs are unchanged, and give the same answer.

    Exits with 0 if they do, and with 1 if they do not. It changes nothing.
    """
    result = srecli.verify(record, inputs=inputs or ())
    output.protect([record, *(each.found_at for each in result.inputs)])
    return output.show(result._view())
