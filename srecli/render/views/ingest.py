from collections.abc import Iterator

from srecli import wording
from srecli.data.cuts import severity_totals
from srecli.data.failures import Account, ColumnFate, FailureData
from srecli.formats.writers import open_faults_lost, own_columns
from srecli.render import charts
from srecli.render.document import Block, Bullets, Chart, Headline, Listing, Paragraph
from srecli.render.views.base import Row, View, data_sentence, ends_of


class IngestView(View):
    command = "ingest"
    data: FailureData

    def __init__(self, data: FailureData) -> None:
        super().__init__(data, data, data.origin.warnings)

    def _records(self, unit: object = None) -> list[Row]:
        columns = own_columns(self.data)
        first, *rest = columns
        names = [f"{first} ({unit})" if unit else first, *rest]
        return [dict(zip(names, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def fields(self) -> Row:
        return {"accounting": self.data.origin.account, "rows": self._records()}

    def summary(self) -> dict[str, str]:
        data = self.data
        return {
            "Kind": data.kind,
            "Rows": f"{data.rows:,}",
            "Failures": f"{data.failures:,.10g}",
            "Test time": wording.duration(data.total_time, data.unit),
        }

    def rows(self) -> list[Row]:
        return self._records(self.data.unit)

    def export_warnings(self) -> list[str]:
        """The open faults that the rows do not hold."""
        if not (lost := open_faults_lost(self.data)):
            return []
        return [
            f"The file that is written has no place for {wording.counted(lost, 'open fault')}, "
            "and a verdict from it would not count them."
        ]

    def about(self) -> Iterator[Block]:
        data = self.data
        if account := data.origin.account:
            yield from _accounting(account)
        if totals := severity_totals(data):
            parts = [f"{count:,.10g} of severity {n}" for n, count in totals.items() if n]
            parts += [f"{totals[0]:,.10g} with no known severity"] if 0 in totals else []
            yield Paragraph(f"Failures: {wording.listed(parts)}.")

    def blocks(self) -> Iterator[Block]:
        data, rows = self.data, self.rows()
        yield Headline(data_sentence(data))
        yield from self.about()
        names = [name for name in rows[0] if not name.startswith("severity_")]
        lines = [
            [str(i), *(wording.number(row[n]) for n in names)] for i, row in enumerate(rows, 1)
        ]
        if data.origin.calendar:
            names.append("last day")
            for line, time in zip(lines, data.test_times, strict=True):
                line.append(str(data.date_at(time)))
        yield Listing(["row", *names], ends_of(lines), text_columns=())
        if len(ends_of(lines)) != len(lines):
            yield Paragraph("Every row: --format csv")

    def footer(self) -> list[str]:
        return self.settings_note()

    def charts(self) -> list[Chart]:
        return [charts.data_chart(self.data)]


def _accounting(account: Account) -> Iterator[Block]:
    lines = [
        [f"{'Used as' if fate.used else 'Left out:'} {fate.why}", f"{fate.number:,}", fate.lines]
        for fate in account.lines
    ]
    if account.moved:
        lines.append(["of those, moved to a test day", f"{account.moved:,}", ""])
    yield Listing(["The file's lines", "Number", "Where"], lines, text_columns=(0, 2))
    used = [f"{_name(fate)}: {fate.why}" for fate in account.columns if fate.used]
    unused: dict[str, list[str]] = {}
    for fate in account.columns:
        if not fate.used and _name(fate) not in unused.setdefault(fate.why, []):
            unused[fate.why].append(_name(fate))
    rest = [f"{why.capitalize()}: {wording.some(names, 30)}" for why, names in unused.items()]
    if used or rest:
        yield Bullets([f"{line}." for line in dict.fromkeys(used + rest)], "The file's columns")


def _name(fate: ColumnFate) -> str:
    return repr(fate.name[:40]) if fate.name else f"Column {fate.column}"
