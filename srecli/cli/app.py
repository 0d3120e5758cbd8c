"""The commands. Each is imported and built only when it is asked for, to start sooner."""

import importlib
import inspect
from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

import srecli
from srecli.cli import streams
from srecli.cli.help_text import Page, as_text, command_page, short_page, summary_of
from srecli.cli.parameters import Option, parameter
from srecli.declarations import Flag

SECTIONS = {
    "Getting started": ("init", "pull", "samples"),
    "The verdict, and the steps behind it": (
        *("decide", "ingest", "trend", "fit", "rank", "predict", "backtest"),
    ),
    "The release meeting": ("track", "compare", "verify"),
    "Acceptance testing": ("demonstrate",),
    "Planning": ("effort", "correction", "retest", "system", "early"),
}
_EARLY = ("keene", "rayleigh")
_CONTEXT = {"help_option_names": ["--help", "-h"]}


class Subcommand(TyperCommand):
    """One of the commands of a module in `commands/`."""

    def __init__(self, name: str, module: ModuleType) -> None:
        self.command = getattr(module, name)
        self.usual = _declared(module, name, "USUAL")
        declarations = self.command.declarations.items()
        super().__init__(
            name,
            params=[parameter(each, *declared) for each, declared in declarations],
            help=inspect.getdoc(self.command.function),
            epilog=_declared(module, name, "EXAMPLE"),
            add_help_option=False,
            rich_markup_mode=None,
        )

    def get_params(self, ctx: Any) -> list[Any]:
        return [
            _HelpOption("-h", self._short_help),
            _HelpOption("--help", self.get_help),
            *self.params,
        ]

    def invoke(self, ctx: Any) -> int:
        sources = {name: ctx.get_parameter_source(name) for name in ctx.params}
        typed = {
            name for name, source in sources.items() if source and source.name == "COMMANDLINE"
        }
        return self.command.run(dict(ctx.params), typed)

    def page(self, name: str) -> Page:
        return command_page(name, self, self.epilog or "")

    def get_help(self, ctx: Any) -> str:
        return as_text(self.page(ctx.command_path))

    def _short_help(self, ctx: Any) -> str:
        return as_text(short_page(self.page(ctx.command_path), self.usual))


class _HelpOption(Option):
    def __init__(self, flag: str, text_for: Callable[[Any], str]) -> None:
        super().__init__(f"help{flag.replace('-', '_')}", bool, Flag((flag,), "", ""), False)
        self.text_for, self.is_eager, self.expose_value = text_for, True, False

    def process_value(self, ctx: Any, value: Any) -> None:
        if value and not ctx.resilient_parsing:
            streams.write_out(f"{self.text_for(ctx)}\n")
            raise typer.Exit


def _declared(module: ModuleType, command: str, what: str) -> Any:
    """A module of several commands has, say, RAYLEIGH_EXAMPLE beside its EXAMPLE."""
    return getattr(module, f"{command.upper()}_{what}", getattr(module, what))


class Group(TyperGroup):
    """srecli itself, and `srecli early`."""

    def get_params(self, ctx: Any) -> list[Any]:
        """All are flags that act at once, so typer need not load pydantic to convert them."""
        flags = super().get_params(ctx)
        for flag in flags:
            flag.process_value = partial(_acting, flag)  # type: ignore[method-assign]
        return flags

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
        module = self._module(cmd_name)
        if cmd_name != "early":
            return Subcommand(cmd_name, module)
        return Group(
            name=cmd_name, help=module.__doc__, epilog=module.EXAMPLE, rich_markup_mode=None
        )

    def _module(self, name: str) -> ModuleType:
        own = "early" if self.name == "early" else name
        return importlib.import_module(f"srecli.cli.commands.{own}")

    def _summary(self, name: str) -> str:
        module = self._module(name)
        return summary_of((module if name == "early" else getattr(module, name).function).__doc__)

    def page(self, name: str) -> Page:
        sections = {
            title: [(word, self._summary(word)) for word in words]
            for title, words in self._sections.items()
        }
        sections["Options"] = [(o.opts[0], getattr(o, "help", "")) for o in self.params]
        sections["Options"].append(
            (
                "-h, --help",
                "Show this help. After a command, -h gives its usual options and --help all.",
            )
        )
        return Page(name, f"{name} COMMAND [OPTIONS]", self.help or "", sections, self.epilog or "")

    def get_help(self, ctx: Any) -> str:
        return as_text(self.page(ctx.command_path))


def _acting(flag: Any, ctx: Any, value: Any) -> Any:
    return flag.callback(ctx, flag, value) if flag.callback else value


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
