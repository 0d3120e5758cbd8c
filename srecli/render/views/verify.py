import json
from collections.abc import Iterator
from typing import Any

from srecli import wording
from srecli.analysis.records.differences import moment_of
from srecli.analysis.records.since import comparison_of
from srecli.analysis.records.verification import Verification
from srecli.formats.record import Record, Software
from srecli.render.document import Block, Bullets, Headline, Listing, Paragraph
from srecli.render.views import since
from srecli.render.views.base import Row, View

_LISTED = 8


class VerifyView(View):
    command = "verify"

    def __init__(self, verification: Verification) -> None:
        super().__init__(verification, None, verification.warnings)
        self.verification = verification
        self.exit_code = 0 if verification.verified else 1

    def rows(self) -> list[Row]:
        """One for each input, and one for each figure that differs."""
        result, blank = self.verification, {"recorded": None, "now": None}
        rows = [{"item": each.path, "state": each.state, **blank} for each in result.inputs]
        rows += [
            {"item": each.key, "state": "differs", "recorded": each.recorded, "now": each.now}
            for each in result.differences
        ]
        return [{"verified": result.verified, **row} for row in rows]

    def blocks(self) -> Iterator[Block]:
        result = self.verification
        yield self._headline()
        yield Paragraph(_subject(result.record))
        rows = [[each.path, _use(each.option), each.state] for each in result.inputs]
        yield Listing(["Input", "Read as", "State"], rows, text_columns=(0, 1, 2))
        if result.reason:
            yield Paragraph(f"The decision could not be made again: {result.reason}")
        elif result.differences and self._faulty_inputs:
            yield Paragraph(self._what_the_inputs_give())
        elif result.differences:
            yield self._differences()
        elif not result.verified:
            yield Paragraph("The answer is the same all the same.")
        if result.srecli != result.srecli_now:
            yield Paragraph(
                f"The record is by {_named(result.srecli)}, and this is "
                f"{_named(result.srecli_now)}. Only the first is sure to give the same figures."
            )

    @property
    def _faulty_inputs(self) -> list[str]:
        states = {"changed": "has changed", "missing": "is missing"}
        inputs = self.verification.inputs
        return [f"{each.path} {states[each.state]}" for each in inputs if each.state in states]

    def _headline(self) -> Headline:
        result = self.verification
        if result.verified:
            text = f"VERIFIED: the inputs are unchanged, and give the same {result.verdict}."
            return Headline(text, "good")
        why = wording.listed(self._faulty_inputs) or "the same inputs do not give the same answer"
        return Headline(f"NOT VERIFIED: {why}.", "bad")

    def _what_the_inputs_give(self) -> str:
        record, again = self.verification.record, self.verification.again
        assert again is not None
        then, now = record.snapshots[-1], again.snapshots[-1]
        text = f"As they are now, the inputs give {again.verdict}"
        if now.chance is not None and len(again.snapshots) == 1:
            text += f", at {wording.verdict_chance(now.chance, now.needed_chance)}"
        changes = comparison_of(record, then, again.provenance, now, moment_of(then, now))
        return " ".join(
            [f"{text}. Against the record: {since.news(changes)}.", *since.alarms(changes)]
        )

    def _differences(self) -> Bullets:
        found = self.verification.differences
        items = [
            f"{each.key}: {_shown(each.recorded)} in the record, and {_shown(each.now)} now."
            for each in found[:_LISTED]
        ]
        if len(found) > _LISTED:
            items.append("There are more: see --format csv.")
        return Bullets(items, "What differs")


def _subject(record: Record) -> str:
    whole = record.snapshots[-1]
    text = f"The record says {record.verdict}"
    if whole.chance is not None and len(record.snapshots) == 1:
        text += f", at {wording.verdict_chance(whole.chance, whole.needed_chance)}"
    if subject := since.subject(record.product, record.build):
        text += f", for {subject}"
    if whole.date:
        text += f", as of {wording.day(whole.date)}"
    return f"{text}. Its note: {record.note}" if record.note else f"{text}."


def _use(option: str) -> str:
    return {"file": "failure data", "config": "settings"}.get(option, f"--{option}")


def _named(software: Software) -> str:
    return f"srecli {software.version} with constants {software.constants}"


def _shown(value: Any) -> str:
    text = f"{value:.6g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)
    return wording.some([text], 1)
