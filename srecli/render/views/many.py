"""One command's results for several files or groups."""

from collections import Counter
from collections.abc import Iterator

from srecli import wording
from srecli.errors import InputError
from srecli.render.document import Block, Bullets, Headline, Listing, Paragraph
from srecli.render.views.base import (
    EXIT_CODES,
    TONES,
    WORST_FIRST,
    Row,
    View,
    data_sentences,
    history_sentence,
)
from srecli.render.views.phrases import known_issues

WHOLE_PRODUCT = "(whole product)"


def _said(error: InputError) -> str:
    return f"{error.cause}. {error.remedy}."


class ManyView(View):
    def __init__(
        self,
        outcomes: dict[str, View | InputError],
        noun: str,
        whole: View | InputError | None = None,
        *,
        whole_counts: bool = False,
    ) -> None:
        """`whole` is the result for all the groups as one. It may count toward the verdict."""
        self.whole = whole if isinstance(whole, View) else None
        self.whole_error = _said(whole) if isinstance(whole, InputError) else None
        self.whole_counts, self.outcomes = whole_counts, outcomes
        self.views = {name: view for name, view in outcomes.items() if isinstance(view, View)}
        self.errors = {
            name: _said(error) for name, error in outcomes.items() if isinstance(error, InputError)
        }
        warnings = {name: view.warnings for name, view in self.views.items()}
        super().__init__(None, None, wording.each_once(warnings))
        said = {warning for own in warnings.values() for warning in own}
        own = (
            (warning for warning in self.whole.warnings if warning not in said)
            if self.whole
            else ()
        )
        self.warnings += [f"{WHOLE_PRODUCT}: {warning}" for warning in own]
        self.noun, self.first = noun, next(iter(self.views.values()))
        self.command = self.first.command
        self.views = dict(sorted(self.views.items(), key=lambda item: item[1].urgency))
        self.verdicts = Counter(view.verdict for view in self.views.values() if view.verdict)
        if self.verdicts:
            self.verdicts["INCONCLUSIVE"] += len(self.errors)
            counted = {verdict for verdict, groups in self.verdicts.items() if groups}
            if whole_counts and self.whole_verdict:
                counted.add(self.whole_verdict)
            self.verdict = next(verdict for verdict in WORST_FIRST if verdict in counted)
            self.exit_code = EXIT_CODES[self.verdict]

    @property
    def whole_verdict(self) -> str | None:
        if self.whole:
            return self.whole.verdict
        return "INCONCLUSIVE" if self.whole_error and self.verdicts else None

    def fields(self) -> Row:
        groups = [{"group": name, **view.json_fields()} for name, view in self.views.items()]
        groups += [{"group": name, **self._failed(name)} for name in self.errors]
        fields: Row = ({"verdict": self.verdict} if self.verdict else {}) | {"groups": groups}
        if self.whole:
            fields["whole"] = self.whole.json_fields()
        elif self.whole_error:
            fields["whole"] = {"verdict": self.whole_verdict, "error": self.whole_error}
        return fields

    def rows(self) -> list[Row]:
        rows = [{"group": name, **row} for name, view in self.views.items() for row in view.brief()]
        rows += [{"group": name, **self._failed(name)} for name in self.errors]
        if self.whole_verdict is None:
            return rows
        # A row of its own would be summed with the groups' by any script that reads them today.
        chance = self.whole.brief()[-1].get("chance") if self.whole else None
        return [row | {"whole_verdict": self.whole_verdict, "whole_chance": chance} for row in rows]

    def tidy_rows(self) -> list[Row]:
        if self.command != "decide":
            return self.rows()
        views = self.views | ({WHOLE_PRODUCT: self.whole} if self.whole else {})
        rows = [{"group": name, **row} for name, view in views.items() for row in view.tidy_rows()]
        return rows + [{"group": name, **self._failed(name)} for name in self.errors]

    def _failed(self, name: str) -> Row:
        return ({"verdict": "INCONCLUSIVE"} if self.verdict else {}) | {"error": self.errors[name]}

    def headline(self) -> Headline:
        if not self.verdict:
            return Headline(f"{len(self.views) + len(self.errors)} results, by {self.noun}.")
        counts = [f"{self.verdicts[v]} {v}" for v in WORST_FIRST if self.verdicts[v]]
        groups, whole = f"By {self.noun}: {wording.listed(counts)}.", self.whole_verdict
        if whole is None:
            return Headline(f"{self.verdict} overall. {groups}", TONES[self.verdict])
        if self._whole_is_worse:
            text = f"{self.verdict} part by part, but {whole} for the whole product. {groups}"
            return Headline(text, TONES[whole])
        text = f"{self.verdict} overall. {groups} The whole product: {whole}."
        return Headline(text, TONES[self.verdict])

    @property
    def _whole_is_worse(self) -> bool:
        verdicts = self.whole_verdict, self.verdict
        return bool(self.whole and None not in verdicts) and (
            WORST_FIRST.index(str(verdicts[0])) < WORST_FIRST.index(str(verdicts[1]))
        )

    def worst_first(self) -> dict[str, View]:
        """For people. JSON and CSV keep the order in which scripts have always got them."""
        groups = dict(sorted(self.views.items(), key=lambda item: item[1].standing))
        return groups | ({WHOLE_PRODUCT: self.whole} if self.whole else {})

    def blocks(self) -> Iterator[Block]:
        yield self.headline()
        summaries = {name: view.summary() for name, view in self.worst_first().items()}
        headers = max(map(list, summaries.values()), key=len)
        lines = [[name, *(own.get(h, "-") for h in headers)] for name, own in summaries.items()]
        lines += [[name, *["-"] * len(headers)] for name in self.errors]
        yield Listing([self.noun.capitalize(), *headers], lines, text_columns=(0, 1))
        yield from self.exceptions()
        alone = "give it alone" if self.noun == "file" else "choose it with --where"
        yield Paragraph(f"{self.first.summary_note} For the whole result of one, {alone}.".strip())

    def exceptions(self) -> Iterator[Block]:
        """What the table alone would leave a reader to wonder at."""
        if self._whole_is_worse:
            yield Paragraph(
                "Each group is held to the limits by itself, and their failures add up. The exit "
                "code is the groups'; with --whole the whole product must pass too."
            )
        elif self.whole and self.verdict:
            yield Paragraph("Each row is forecast alone, so counts and dates need not add up.")
        if self.whole_error:
            yield Paragraph(f"The whole product was not judged: {self.whole_error}")
        broken: dict[str, str] = {}
        for name, view in self.worst_first().items():
            for limit in view.broken_limits:
                broken.setdefault(limit, f"{name}: {limit}")
        if broken:
            yield Bullets(list(broken.values()), "Too many open faults")
        yield from self._known_issues()
        withheld: dict[str, list[str]] = {}
        for name, view in self.worst_first().items():
            if view.withheld:
                withheld.setdefault(view.withheld, []).append(name)
        for why, names in withheld.items():
            yield Paragraph(f"The chance is high enough for {wording.some(names, 5)}, but {why}.")
        views = self.worst_first().items()
        if changes := [f"{name}: {view.since_line}" for name, view in views if view.since_line]:
            yield Bullets(changes, "Since the record")
        if self.errors:
            yield Bullets([f"{name}: {why}" for name, why in self.errors.items()], "Not analysed")

    def _known_issues(self) -> Iterator[Block]:
        judged = {name: view.data for name, view in self.views.items() if view.verdict}
        issues = [
            f"{name}: {s}" for name, data in judged.items() if data for s in known_issues(data)
        ]
        if issues:
            yield Bullets(issues, "Known issues")

    def footer(self) -> list[str]:
        return self.settings_note() if self.command == "ingest" else super().footer()

    def readings(self) -> list[str]:
        *others, last = data_sentences(filter(None, (view.data for view in self.views.values())))
        kind = history_sentence(self.first.data) if self.first.forecasts and self.first.data else ""
        return [*others, last + kind]
