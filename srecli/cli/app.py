"""The commands, in the order that --help lists them."""

from typing import Annotated

import typer

import srecli
from srecli.cli import (
    backtest,
    correction,
    decide,
    early,
    fit,
    ingest,
    predict,
    rank,
    retest,
    streams,
    system,
    trend,
)

app = typer.Typer(
    name="srecli",
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
    epilog=f"Example: {decide.EXAMPLE}",
)


def _show_version(wanted: bool) -> None:
    if wanted:
        streams.write_out(f"srecli {srecli.__version__}\n")
        raise typer.Exit


@app.callback()
def about(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Software reliability: can we ship, and if not, how much more testing?"""


for module in decide, ingest, trend, fit, rank, predict, backtest, correction, retest, system:
    name = module.__name__.rpartition(".")[2]
    app.command(name, epilog=f"Example: {module.EXAMPLE}")(getattr(module, name))

early_app = typer.Typer(help=early.ABOUT, epilog=f"Example: {early.EXAMPLES['keene']}")
app.add_typer(early_app, name="early")
for name, example in early.EXAMPLES.items():
    early_app.command(name, epilog=f"Example: {example}")(getattr(early, name))
