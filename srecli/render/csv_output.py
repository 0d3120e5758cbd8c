"""One rectangular CSV table at full precision."""

import csv
import io
from collections.abc import Mapping, Sequence

from srecli.render.json_output import plain
from srecli.render.safe_text import spreadsheet_text


def to_csv(rows: Sequence[Mapping[str, object]], delimiter: str = ",") -> str:
    """A semicolon as the delimiter also switches to decimal commas."""
    columns = list(dict.fromkeys(name for row in rows for name in row))
    decimal = "," if delimiter == ";" else "."
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerow(map(spreadsheet_text, columns))
    writer.writerows([_cell(row.get(name), decimal) for name in columns] for row in rows)
    return text.getvalue()


def _cell(value: object, decimal: str) -> str:
    value = plain(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return repr(value).replace(".", decimal)
    return spreadsheet_text(str(value))
