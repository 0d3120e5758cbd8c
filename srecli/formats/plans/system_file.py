"""The TOML description of a system, format version 1."""

import re
from dataclasses import dataclass, replace

from srecli.data.failures import FailureData
from srecli.data.units import Unit, parse_duration, split_duration
from srecli.errors import InputError, blaming
from srecli.formats import reader
from srecli.formats.plans.toml_file import Section
from srecli.formats.sources.content import source_name
from srecli.options import DATA_KEYS, DataOptions

VERSION = 1
_NUMBER, _DURATION = (int, float), (str, int, float)
_KEYS = {
    "reliability": ("name", "reliability", "copies", "needed"),
    "mtbf": ("name", "mtbf", "usage", "copies", "needed"),
    "data": ("name", "data", "model", "s", "usage", "compression", *DATA_KEYS),
}


@dataclass(frozen=True, kw_only=True)
class Component:
    """Exactly one of `reliability`, `mtbf` and `data` is given."""

    name: str
    section: Section
    reliability: float | None = None
    mtbf: float | None = None
    data: FailureData | None = None
    running_time: float = 0.0
    """For how long it runs in a mission, in the unit of its MTBF or its data."""
    units: float = 1.0
    """How many of that unit make one of the mission's."""
    model: str = "all"
    s: str = "auto"
    compression: float = 1.0
    copies: int = 1
    needed: int = 1
    files: tuple[str, ...] = ()


@dataclass(frozen=True)
class Description:
    source: str
    mission: float | None
    unit: Unit | None
    components: list[Component]


def read_system(source: str) -> Description:
    with blaming(source_name(source)):
        top = Section.load(source)
        top.allow(("format", "name", "mission", "component"))
        if top.get("format", (int,), "a whole number", VERSION) != VERSION:
            raise top.error("format", f"format {top.values['format']} is unknown", "Upgrade srecli")
        mission, unit = _duration(top, "mission") if "mission" in top.values else (None, None)
        components = [_component(section, mission, unit) for section in _sections(top)]
        clocks = {c.data.unit for c in components if c.data is not None}
        if unit is None and len(clocks) > 1:
            raise top.error(
                "mission",
                "mission has no unit, and the data files' units differ",
                'Write it as "8h"',
            )
    return Description(source_name(source), mission, unit or next(iter(clocks), None), components)


def _sections(top: Section) -> list[Section]:
    tables = top.get("component", (list,), "each component a [[component]] line", [])
    if not tables or not all(isinstance(table, dict) for table in tables):
        raise top.error(
            "component", "there is no component", "Start each with a [[component]] line"
        )
    starts = [n for n, line in enumerate(top.lines, 1) if re.match(r"\s*\[\[\s*component", line)]
    sections: dict[str, Section] = {}
    for place, table in enumerate(tables):
        section = replace(
            top, values=table, name=f"component {place + 1}", first_line=[*starts[place:], 1][0]
        )
        name = section.get("name", (str,), "a name in quotes", section.name)
        if name in sections:
            raise section.error("name", f"the name {name[:60]!r} is taken", "Give each its own")
        sections[name] = replace(
            section, values={"name": name} | table, name=f"component {name[:60]!r}"
        )
    return list(sections.values())


def _component(section: Section, mission: float | None, unit: Unit | None) -> Component:
    kinds = [kind for kind in _KEYS if kind in section.values]
    if kinds == ["data"] and (
        key := next((k for k in ("copies", "needed") if k in section.values), None)
    ):
        raise section.error(
            key,
            f"{key} does not apply to software, since copies share their faults",
            "Leave it out",
        )
    section.allow(_KEYS[kinds[0]] if len(kinds) == 1 else dict.fromkeys(sum(_KEYS.values(), ())))
    if len(kinds) != 1:
        raise section.error(
            "name",
            f"it has {' and '.join(kinds) or 'no figures'}",
            "Give one of data, mtbf and reliability",
        )
    copies, needed = (section.get(key, (int,), "a whole number", 1) for key in ("copies", "needed"))
    if not 1 <= needed <= copies:
        key = "needed" if "needed" in section.values else "copies"
        raise section.error(
            key, f"needed is {needed} and copies {copies}", "Keep 1 <= needed <= copies"
        )
    component = Component(
        name=section.values["name"], section=section, copies=copies, needed=needed
    )
    if kinds == ["reliability"]:
        return replace(component, reliability=_share(section, "reliability"))
    if mission is None:
        raise section.error(
            kinds[0], f"{kinds[0]} needs a mission", 'Put mission = "8h" at the top of the file'
        )
    running = mission * _share(section, "usage")
    if kinds == ["data"]:
        return _software(component, running, unit)
    mtbf, own_unit = _duration(section, "mtbf")
    if (unit is None) != (own_unit is None):
        raise section.error("mtbf", "only one of mtbf and mission has a unit", "Give both a unit")
    units = _ratio(unit, own_unit)
    return replace(component, mtbf=mtbf, running_time=running * units, units=units)


def _software(component: Component, running: float, unit: Unit | None) -> Component:
    section, options = component.section, component.section.data_options()
    paths = section.paths("data")
    try:
        data = reader.read(paths, DataOptions(**options))
    except InputError as error:
        raise section.error("data", f"data: {error.place}{error.cause}", error.remedy) from None
    if unit and data.unit is None:
        raise section.error(
            "data", "mission has a unit, but the data states none", 'Add one, as in unit = "hours"'
        )
    compression = section.get("compression", _NUMBER, "a number", 1.0)
    if not 0 < compression < 1e100:
        raise section.error("compression", f"compression is {compression}", "Give a number above 0")
    return replace(
        component,
        data=data,
        running_time=running * _ratio(unit, data.unit),
        units=_ratio(unit, data.unit),
        model=section.get("model", (str,), "a model's name in quotes", "all"),
        s=str(section.get("s", (int, str), 'a whole number or "auto"', "auto")),
        compression=compression,
        files=(*paths, *(options[key] for key in ("holidays", "effort") if key in options)),
    )


def _ratio(unit: Unit | None, other: Unit | None) -> float:
    return unit.seconds / other.seconds if unit and other else 1.0


def _share(section: Section, key: str) -> float:
    value = section.get(key, _NUMBER, "a number from 0 to 1", 1.0)
    if not 0 <= value <= 1:
        raise section.error(key, f"{key} is {value}", "Give a number from 0 to 1")
    return float(value)


def _duration(section: Section, key: str) -> tuple[float, Unit | None]:
    written = section.get(key, _DURATION, 'a duration such as "8h"')
    try:
        unit = split_duration(written, key)[1]
        return parse_duration(written, unit, key), unit
    except InputError as error:
        raise section.error(key, error.cause, error.remedy) from None
