from collections.abc import Iterator

from srecli import wording
from srecli.data.cuts import severity_totals
from srecli.data.failures import Account, FailureData
from srecli.formats.writers import own_columns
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

    def about(self) -> Iterator[Block]:
        data = self.data
        if account := data.origin.account:
            yield from _accounting(account)
        if totals := severity_totals(data):
            parts = [f"{count:,.10g} of severity {level}" for level, count in totals.items()]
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

    def charts(self) -> list[Chart]:
        return [charts.data_chart(self.data)]


def _accounting(account: Account) -> Iterator[Block]:
    lines = [("Read", account.read)]
    lines += [(f"Left out: {why}", count) for why, count in account.left_out.items()]
    lines += [("Counted", account.counted)]
    lines += [("of those, moved to a test day", account.moved)] * bool(account.moved)
    yield Listing(["The file's rows", "Number"], [[what, f"{count:,}"] for what, count in lines])
    if account.notes:
        yield Bullets(account.notes)
