from collections.abc import Iterator

from srecli import wording
from srecli.data.cuts import severity_totals
from srecli.data.failures import FailureData
from srecli.formats.writers import own_columns
from srecli.render import charts
from srecli.render.document import Block, Chart, Headline, Listing, Paragraph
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
        return {"rows": self._records()}

    def rows(self) -> list[Row]:
        return self._records(self.data.unit)

    def blocks(self) -> Iterator[Block]:
        data, rows = self.data, self.rows()
        yield Headline(data_sentence(data))
        if totals := severity_totals(data):
            parts = [f"{count:,.10g} of severity {level}" for level, count in totals.items()]
            yield Paragraph(f"Failures: {wording.listed(parts)}.")
        names = [name for name in rows[0] if not name.startswith("severity_")]
        lines = [
            [str(i), *(wording.number(row[n]) for n in names)] for i, row in enumerate(rows, 1)
        ]
        yield Listing(["row", *names], ends_of(lines), text_columns=())
        if len(ends_of(lines)) != len(lines):
            yield Paragraph("Every row: --format csv")

    def charts(self) -> list[Chart]:
        return [charts.data_chart(self.data)]
