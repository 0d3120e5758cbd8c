"""--config and --no-config: which settings a command runs under."""

from typing import TYPE_CHECKING, Any

from srecli.errors import InputError

if TYPE_CHECKING:
    from srecli.formats.settings import Settings


def chosen_settings(config: str | None, no_config: bool) -> "Settings | None":
    from srecli.formats.settings import Settings, nearest_settings

    if config and no_config:
        raise InputError("--config and --no-config contradict each other", "Give one")
    path = None if no_config else config or nearest_settings()
    return None if path is None else Settings.load(path)


def pull_settings(config: str | None, no_config: bool) -> dict[str, Any]:
    """The keys of [pull], and as `output` the file that the other commands read."""
    settings = chosen_settings(config, no_config)
    if settings is None or not settings.pull:
        return {}
    return settings.pull | ({"output": settings.data_files[0]} if settings.data_files else {})
