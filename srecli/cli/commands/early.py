"""Estimate faults before system test, from size or from earlier phases."""

from typing import Annotated, Any

import srecli
from srecli.cli.command import writes_output
from srecli.cli.options import Encoding, Sheet, option
from srecli.cli.output import Output
from srecli.cli.parameters import FileArgument

EXAMPLE = "srecli early keene --ksloc 100 --cmm 3 --months 12"
USUAL = "--ksloc --cmm --months --format"
RAYLEIGH_USUAL = "--ksloc --phases-left --format"
RAYLEIGH_EXAMPLE = "srecli early rayleigh sample:phases --ksloc 40"


def _product(help: str, metavar: str | None, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="The product")


def _failures(help: str, metavar: str) -> Any:
    return option(help=help, metavar=metavar, panel="From faults to failures")


@writes_output
def keene(
    output: Output,
    ksloc: Annotated[float, _product("Thousands of executable source lines.", "N")],
    cmm: Annotated[int, _product("The process's maturity level, 1 to 5.", "LEVEL")],
    months: Annotated[
        float | None, _product("Months after delivery; by default to the plateau.", "N")
    ] = None,
    subsequent: Annotated[
        bool,
        _product("A later release: the plateau is at 24 months, not 48.", None, "--subsequent"),
    ] = False,
    tm: Annotated[str, _product("Give the chance of this long without a failure.", "T")] = "1d",
    fault_density: Annotated[
        float | None, _product("Your own faults per KSLOC, in place of Keene's.", "N")
    ] = None,
    coverage: Annotated[
        float | None, _failures("Failures for each fault removed; by default 1.", "RHO")
    ] = None,
    activation: Annotated[
        float | None, _failures("The share of users who meet a fault.", "P")
    ] = None,
    latency: Annotated[
        float | None, _failures("How often each meets it before its fix.", "N")
    ] = None,
    critical_share: Annotated[
        float | None, _failures("The share of faults that matter.", "P")
    ] = None,
) -> int:
    """Estimate faults and failures after delivery, from size and process maturity."""
    from srecli.render.views.early import KeeneView

    result = srecli.keene(
        ksloc,
        cmm,
        months=months,
        subsequent=subsequent,
        tm=tm,
        fault_density=fault_density,
        coverage=coverage,
        activation=activation,
        latency=latency,
        critical_share=critical_share,
    )
    return output.show(KeeneView(result))


@writes_output
def rayleigh(
    output: Output,
    file: Annotated[
        str,
        FileArgument(metavar="FILE", help="phase,defects in order, or a column for each priority."),
    ],
    ksloc: Annotated[float | None, _product("Also give the latent defects per KSLOC.", "N")] = None,
    per_ksloc: Annotated[
        bool, _product("The file's figures are already per KSLOC.", None, "--per-ksloc")
    ] = False,
    phases_left: Annotated[int, _product("The phases still to come before delivery.", "N")] = 0,
    level: Annotated[float, _product("The level of the intervals.", "P")] = 0.9,
    sheet: Sheet = None,
    encoding: Encoding = None,
) -> int:
    """Estimate the latent defects, from those found in each phase of development."""
    from srecli.render.views.early import RayleighView

    output.protect([file])
    latent = srecli.rayleigh(
        file,
        sheet=sheet,
        encoding=encoding,
        ksloc=ksloc,
        per_ksloc=per_ksloc,
        phases_left=phases_left,
        level=level,
    )
    return output.show(RayleighView(latent))
