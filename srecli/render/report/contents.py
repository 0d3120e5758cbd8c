"""What goes into a report, before any one format lays it out."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from srecli import wording
from srecli.analysis.records.provenance import this_software
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.track import Track, track_of
from srecli.data.failures import Input
from srecli.formats.sources.content import source_name
from srecli.progress import tracked
from srecli.render.document import Block, Bullets
from srecli.render.views.base import View
from srecli.render.views.decide import DecideView
from srecli.render.views.demonstrate import DemonstrateView
from srecli.render.views.many import WHOLE_PRODUCT, ManyView
from srecli.render.views.since import subject
from srecli.render.views.track import TrackView
from srecli.version import __version__

Verdict = DecideView | DemonstrateView


@dataclass(frozen=True)
class Report:
    view: View
    options: Mapping[str, Any]
    """Those that were typed or came from the project's settings."""
    latest: int
    """How many looks to work out, where the view has none of its own."""

    @cached_property
    def _views(self) -> Mapping[str, View]:
        return self.view.worst_first() if isinstance(self.view, ManyView) else {"": self.view}

    @cached_property
    def parts(self) -> dict[str, Verdict]:
        """Each group's verdict, worst first; a lone one has no name."""
        views = {
            name: DecideView(view.track.decision) if isinstance(view, TrackView) else view
            for name, view in self._views.items()
        }
        return {name: view for name, view in views.items() if isinstance(view, Verdict)}

    @cached_property
    def tracks(self) -> dict[str, Track]:
        """The looks that led up to each decision."""
        views, tracks = self._views.items(), {}
        for name, view in tracked(views, "Looking back") if len(views) > 1 else views:
            if isinstance(view, TrackView):
                tracks[name] = view.track
            elif isinstance(view, DecideView):
                latest = self.latest if view.decision.judgement.has_rule else 1
                tracks[name] = track_of(view.decision, self.options.get("every"), latest)
        return tracks

    @property
    def demonstrates(self) -> bool:
        return self.view.command == DemonstrateView.command

    @property
    def errors(self) -> dict[str, str]:
        if not isinstance(many := self.view, ManyView):
            return {}
        whole = {WHOLE_PRODUCT: many.whole_error} if many.whole_error and many.whole_counts else {}
        return whole | many.errors

    @property
    def whole_counts(self) -> bool:
        return isinstance(self.view, ManyView) and self.view.whole_counts

    @property
    def sources(self) -> dict[str, str]:
        """Each input, with its SHA-256."""
        origins = (view.data.origin for view in self._views.values() if view.data)
        return {origin.source: origin.sha256 or "" for origin in origins}

    @property
    def subject(self) -> str:
        """The product and the build where they are named, and else the files."""
        product, build = (self._about.get(name) for name in ("Product", "Build"))
        return subject(product or wording.some(list(self.sources), 3), build)

    @cached_property
    def _about(self) -> dict[str, str]:
        if not (decisions := self.decisions):
            return {}
        first = decisions[0]
        about = {"Product": first.product, "Build": first.build, "Note": first.note}
        return {name: text for name, text in about.items() if text}

    @property
    def decisions(self) -> list[Decision]:
        return [view.decision for view in self.parts.values() if isinstance(view, DecideView)]

    @property
    def inputs(self) -> list[Input]:
        """Every file that was read: the data, its side files, the settings, earlier releases."""
        read = [view.data for view in self._views.values() if view.data]
        read += [release for decision in self.decisions for release in decision.asked["like"]]
        return list(dict.fromkeys(each for data in read for each in data.origin.inputs))

    @property
    def title(self) -> str:
        view = self.view
        verdict = view.result.verdict if isinstance(view, DemonstrateView) else view.verdict
        return f"{verdict}: {self.subject}"

    def facts(self) -> list[tuple[str, str]]:
        """What it takes to get this report again."""
        flags = [
            f"--{name.replace('_', '-')}{_spelled(value)}"
            for name, values in self.options.items()
            if name not in ("product", "build", "note")
            for value in _each(values)
            if value is not False and value is not None
        ]
        facts = [
            *self._about.items(),
            ("Version", f"srecli {__version__}"),
            ("Learned constants", this_software().constants),
            ("Options", " ".join(flags) or "none"),
        ]
        if self.view.settings:
            facts.append(("Settings file", self.view.settings["file"]))
        digests = {source_name(each.source): each.sha256 for each in self.inputs}
        return facts + [(f"SHA-256 of {name}", digest) for name, digest in digests.items()]


def _each(values: Any) -> list[Any]:
    """A list or a table in the settings stands for a repeated option."""
    if isinstance(values, dict):
        return [f"{key}={value}" for key, value in values.items()]
    return list(values) if isinstance(values, list | tuple) else [values]


def _spelled(value: object) -> str:
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return "" if value is True else f" {shlex.quote(text)}"


def warnings_of(view: View) -> list[Block]:
    """But for those that the verdict's own lines have just given."""
    shown = view.shown_warnings if isinstance(view, DecideView) else ()
    warnings = [warning for warning in view.warnings if warning not in shown]
    return [Bullets(warnings, "Warnings")] if warnings else []
