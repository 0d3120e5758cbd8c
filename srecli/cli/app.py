"""The commands. Each is imported and built only when it is asked for, to start sooner."""

import importlib
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

import srecli
from srecli.cli import streams
from srecli.cli.conversion import converting
from srecli.cli.help_text import Page, as_text, command_page, summary_of

SECTIONS = {
    "The verdict, and the steps behind it": (
        *("decide", "ingest", "trend", "fit", "rank", "predict", "backtest"),
    ),
    "The release meeting": ("track", "compare"),
    "Acceptance testing": ("demonstrate",),
    "Planning": ("effort", "correction", "retest", "system", "early"),
    "Getting started": ("samples",),
}
_EARLY = ("keene", "rayleigh")
_CONTEXT = {"help_option_names": ["--help", "-h"]}


class Command(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return converting(super().get_params(ctx), self.callback)

    def page(self, name: str) -> Page:
        return command_page(name, self, self.epilog or "")

    def get_help(self, ctx: Any) -> str:
        return as_text(self.page(ctx.command_path))


class Group(TyperGroup):
    """srecli itself, and `srecli early`."""

    def get_params(self, ctx: Any) -> list[Any]:
        return converting(super().get_params(ctx), self.callback)

    @property
    def _sections(self) -> dict[str, tuple[str, ...]]:
        return {"Commands": _EARLY} if self.name == "early" else SECTIONS

    def list_commands(self, ctx: Any = None) -> list[str]:
        return [name for names in self._sections.values() for name in names]

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in self.list_commands():
            if ctx.resilient_parsing:
                return None
            ctx.fail(
                f"There is no command {cmd_name!r}. Choose among {', '.join(self.list_commands())}."
            )
        function, example = self._find(cmd_name)
        app = typer.Typer(add_completion=False, rich_markup_mode=None)
        if cmd_name == "early":
            app.callback(cls=Group, epilog=example)(function)
        else:
            app.command(cmd_name, cls=Command, epilog=example)(function)
        command = typer.main.get_command(app)
        command.name = cmd_name
        return command

    def _find(self, name: str) -> tuple[Callable[..., Any], str]:
        module = importlib.import_module(
            f"srecli.cli.commands.{'early' if self.name == 'early' else name}"
        )
        return getattr(module, name), getattr(module, f"{name.upper()}_EXAMPLE", module.EXAMPLE)

    def page(self, name: str) -> Page:
        sections = {
            title: [(word, summary_of(self._find(word)[0].__doc__)) for word in words]
            for title, words in self._sections.items()
        }
        sections["Options"] = [(o.opts[0], getattr(o, "help", "")) for o in self.params]
        sections["Options"].append(("-h, --help", "Show this help, or after a command, its own."))
        return Page(name, f"{name} COMMAND [OPTIONS]", self.help or "", sections, self.epilog or "")

    def get_help(self, ctx: Any) -> str:
        return as_text(self.page(ctx.command_path))


def _show_version(wanted: bool) -> None:
    if wanted:
        streams.write_out(f"srecli {srecli.__version__}\n")
        raise typer.Exit


def _about(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Software reliability: can we ship, and if not, when?"""


def build() -> Any:
    app = typer.Typer(name="srecli", context_settings=_CONTEXT, rich_markup_mode=None)
    app.callback(cls=Group, epilog="srecli decide sample:sys1 --rc 1 --tm 8h")(_about)
    return typer.main.get_command(app)
