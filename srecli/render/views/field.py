"""The field forecast in `predict`, and its columns in CSV."""

from collections.abc import Iterator

from srecli import wording
from srecli.analysis.prediction.field import NO_EARLIER_RELEASE, Field, weeks_in_words, whole
from srecli.render.document import Block, Headline, Listing, Paragraph
from srecli.render.views import phrases
from srecli.render.views.base import RANGE, Row, prefixed

_MOST_LISTED = 8


def field_cells(field: Field | None) -> Row:
    """None without --field, so that the table keeps its columns."""
    if field is None:
        return {}
    earlier = (f"{each.name}={each.field:g}" for each in field.earlier if each.field is not None)
    return prefixed("field", field, *RANGE, "span", "found") | {"field_earlier": " ".join(earlier)}


def chart_caption(field: Field) -> str:
    lines = (
        " Each other line is an earlier release, from its own ship day." if field.earlier else ""
    )
    return _answer(field) + lines


def field_blocks(field: Field) -> Iterator[Block]:
    yield Headline(_answer(field))
    if field.earlier:
        yield _releases(field)
    elif not field.forecast.is_over:
        yield Paragraph(NO_EARLIER_RELEASE)
    scale = field.forecast.data.origin.severity_scale
    if scale and field.severities:
        rows = [
            [scale.name([each.severity]), phrases.count_cell(each)] for each in field.severities
        ]
        yield Listing(["Severity", f"First {field.span_in_words}"], rows, text_columns=(0, 1))


def _answer(field: Field) -> str:
    forecast, name, span = field.forecast, field.release or "it", field.span_in_words
    if forecast.is_over:
        reports = wording.counted(round(field.found), "report")
        return f"{field.release or 'It'} had {reports} in its first {span} after shipping."
    expected = (
        f"about {wording.rough(field.median)} report{'' if field.median == 1 else 's'} in its "
        f"first {span} ({wording.percent(field.level)} range "
        f"{wording.rough_between(field.low, field.high)})"
    )
    if not forecast.release.age:
        when = f"on {wording.day(field.date)}" if field.date else "now"
        return f"If {name} ships {when}, expect {expected}."
    age = weeks_in_words(forecast.release.age, forecast.data)
    so_far = f"{wording.counted(round(field.found), 'report')} in the {age} since it shipped"
    return f"{field.release or 'It'} has had {so_far}. Expect {expected}."


def _releases(field: Field) -> Listing:
    forecast = field.forecast
    rows = []
    for each, release in zip(field.earlier, forecast.earlier, strict=True):
        came = whole(each.found)
        if each.field is None:
            came += f" in {weeks_in_words(release.age, forecast.data)}"
        rows.append([each.name, str(each.date or "-"), whole(each.tested), came])
    own = str(field.date or "-") if field.shipped else "not yet"
    rows = [
        *rows[-_MOST_LISTED:],
        [forecast.release.name, own, whole(field.tested), phrases.count_cell(field)],
    ]
    headers = ["Release", "Shipped", "Reports before", f"First {field.span_in_words}"]
    return Listing(headers, rows, text_columns=(0, 1, 3))
