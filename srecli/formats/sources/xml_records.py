"""XML from Jira, Bugzilla or Redmine. No entity is expanded, and nothing is fetched."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from srecli.errors import InputError
from srecli.formats.sources.grid import Grid, Page
from srecli.formats.sources.records import Record, page_of, records_grid
from srecli.formats.sources.text import Text

# As deep as Python decodes JSON.
_DEEPEST = 1000
_RECORD_PATHS = (["rss", "channel", "item"], ["bugzilla", "bug"], ["issues", "issue"])
_PAGE_PATHS = (["rss", "channel", "issue"], ["issues"])
# Pasted logs bring control characters, which trackers pass on although XML forbids them.
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0e-\x1f]")


class _Collector:
    """The parser's target. It builds a tree for one record at a time."""

    def __init__(self) -> None:
        self.path: list[str] = []
        self.pages: list[Page] = []
        self.finished: list[tuple[int, Record]] = []
        self.tree: TreeBuilder | None = None
        self.first_line = 1
        self.parser = DefusedXMLParser(target=self)

    @property
    def line(self) -> int:
        return self.parser.parser.CurrentLineNumber

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.path.append(tag := tag.rpartition("}")[2])
        if len(self.path) > _DEEPEST:
            raise InputError(
                f"the XML is nested over the limit of {_DEEPEST:,} levels",
                "Export it again",
                line=self.line,
            )
        if len(self.path) == 1 and all(tag != path[0] for path in _RECORD_PATHS):
            raise _unknown(self.line)
        if self.path in _PAGE_PATHS:
            self.pages.append(page_of(attributes))
        if self.path in _RECORD_PATHS:
            self.tree, self.first_line = TreeBuilder(), self.line
        if self.tree:
            self.tree.start(tag, attributes)

    def data(self, text: str) -> None:
        if self.tree:
            self.tree.data(text)

    def end(self, _: str) -> None:
        if self.tree:
            element = self.tree.end(self.path[-1])
            if self.path in _RECORD_PATHS:
                self.finished.append((self.first_line, _record(element)))
                self.tree = None
        self.path.pop()


def xml_grid(text: Text) -> Grid:
    collector = _Collector()
    return records_grid(_records(text, collector), collector.pages, "XML")


def _records(text: Text, collector: _Collector) -> Iterator[tuple[int, Record]]:
    try:
        for place, block in enumerate(text.blocks()):
            collector.parser.feed(_FORBIDDEN.sub("", block if place else block.lstrip()))
            yield from collector.finished
            collector.finished.clear()
        collector.parser.close()
        yield from collector.finished
    except DefusedXmlException:
        raise InputError(
            "the XML declares entities, which are never expanded",
            "Export it again from the tracker, or as CSV",
            line=collector.line,
        ) from None
    except ParseError as error:
        raise InputError(
            "the XML is damaged or cut short",
            "Export it again, and save the page's source, not what the browser shows",
            line=error.position[0],
        ) from None


def _record(element: Element) -> Record:
    record: dict[str, list[str]] = {}
    for field in element:
        if field.tag == "customfields":
            for custom in field:
                name = f"Custom field ({custom.findtext('customfieldname', '').strip()})"
                record[name] = list(map(_value, custom.iterfind("customfieldvalues/*")))
        else:
            record.setdefault(field.tag, []).extend(map(_value, list(field) or [field]))
    return record


def _value(element: Element) -> str:
    return (element.text or "").strip() or element.get("name", "")


def _unknown(line: int) -> InputError:
    return InputError(
        "this XML is not from Jira, Bugzilla or Redmine",
        "Export the data as CSV, or open it in a spreadsheet and save it as xlsx",
        line=line,
    )
