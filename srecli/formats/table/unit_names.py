"""The words for a day, a week and a month in any language, from Babel's copy of CLDR."""

from functools import cache

from srecli.data.units import Unit, find_unit
from srecli.formats.table.months import LOCALES
from srecli.formats.table.vocabulary import plain

_PERIODS = {"day": "days", "week": "weeks", "month": "months"}


def period_named(heading: str) -> Unit | None:
    """The period that a heading such as Week, Semaine or Неделя No. names."""
    words = [word for word in plain(heading).split() if word not in ("no", "nr", "n", "#")]
    if len(words) != 1 or (words[0].isascii() and len(words[0]) < 3):
        return None
    unit = find_unit(words[0]) or _translations().get(words[0])
    return unit if unit and unit.name in _PERIODS.values() else None


@cache
def _translations() -> dict[str, Unit]:
    from babel.units import format_unit

    return {
        plain(format_unit(1, f"duration-{period}", "long", locale=locale).replace("1", "")): Unit(
            name
        )
        for locale in (*LOCALES, "ja", "ko", "vi")
        for period, name in _PERIODS.items()
    } | {"週": Unit("weeks"), "月": Unit("months"), "日": Unit("days")}
