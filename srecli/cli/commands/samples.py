import srecli
from srecli.cli.command import writes_output
from srecli.cli.output import Output

EXAMPLE = "srecli samples"
USUAL = "--format"


@writes_output
def samples(output: Output) -> int:
    """List the sample files, which any command takes as sample:NAME."""
    from srecli.render.views.samples import SamplesView

    return output.show(SamplesView(srecli.samples()))
