"""XML: a list of like elements, from any tool. No entity is expanded, and nothing is fetched."""

import re
from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from srecli.errors import InputError
from srecli.formats.lexicon.entries import trackers
from srecli.formats.lexicon.lookup import is_flag, key_means
from srecli.formats.sources import foreign
from srecli.formats.sources.grid import Grid, Page
from srecli.formats.sources.records import Record, page_of, records_grid
from srecli.formats.sources.text import Text

# As deep as Python decodes JSON.
_DEEPEST = 1000
_DEEPEST_RECORD = 6
# Pasted logs bring control characters, which trackers pass on although XML forbids them.
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0e-\x1f]")

Path = tuple[str, ...]


class _Collector:
    """The parser's target. It builds a tree for one record at a time, and counts the rest."""

    def __init__(self, record_path: Path = ()) -> None:
        self.record_path, self.path = record_path, list[str]()
        self.pages: list[Page] = []
        self.finished: list[tuple[int, Record]] = []
        self.with_fields: Counter[Path] = Counter()
        """How many elements on each path have children or attributes."""
        self.is_counted = False
        self.complaints: list[str] = []
        self.tree: TreeBuilder | None = None
        self.first_line = 1
        self.parser = DefusedXMLParser(target=self)

    @property
    def line(self) -> int:
        return self.parser.parser.CurrentLineNumber

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.is_counted and 0 < len(self.path) <= _DEEPEST_RECORD and not self.tree:
            self.with_fields[tuple(self.path)] += 1
        self.path.append(tag := tag.rpartition("}")[2])
        self.is_counted = False
        if len(self.path) > _DEEPEST:
            raise InputError(
                f"the XML is nested over the limit of {_DEEPEST:,} levels",
                "Export it again",
                line=self.line,
            )
        if len(self.path) == 1 and not self.record_path:
            foreign.refuse_foreign_xml(tag)
            self.record_path = next((t.xml_record for t in trackers() if t.xml_root == tag), ())
        if not self.tree and tuple(self.path) == self.record_path:
            self.tree, self.first_line = TreeBuilder(), self.line
        if self.tree:
            self.tree.start(tag, attributes)
        elif (page := page_of(attributes)).total is not None:
            self.pages.append(page)
        elif len(attributes) > 1 and len(self.path) <= _DEEPEST_RECORD:
            self.with_fields[tuple(self.path)] += 1
            self.is_counted = True

    def data(self, text: str) -> None:
        if self.tree:
            self.tree.data(text)
        elif text.strip() and any(key_means(tag, "error") for tag in self.path[:2]):
            self.complaints.append(text.strip())

    def end(self, _: str) -> None:
        if self.tree:
            element = self.tree.end(self.path[-1])
            if len(self.path) == len(self.record_path):
                self.finished.append((self.first_line, _record(element)))
                self.tree = None
        self.path.pop()
        self.is_counted = True


def xml_grid(text: Text) -> Grid:
    """A known tracker's records are read at once. Any others are first found by their number."""
    collector = _Collector()
    grid = records_grid(_records(text, collector), collector.pages, "XML")
    if not collector.record_path and (lists := [p for p in collector.with_fields if len(p) > 1]):
        counts = collector.with_fields
        repeated = [path for path in lists if counts[path] > max(counts[path[:-1]], 1)] or lists
        outermost = [p for p in repeated if not any(p[:n] in repeated for n in range(len(p)))]
        collector = _Collector(max(outermost, key=counts.__getitem__))
        grid = records_grid(_records(text, collector), collector.pages, "XML")
    if collector.complaints:
        raise foreign.error_reply(collector.complaints, len(grid.lines), 1)
    if not collector.record_path:
        raise InputError("this XML holds no list of records", "Export the data as CSV")
    return grid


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
    record = {name: [value] for name, value in element.attrib.items()}
    for field in element:
        if field.tag == "customfields":
            for custom in field:
                name = f"Custom field ({custom.findtext('customfieldname', '').strip()})"
                record[name] = list(map(_value, custom.iterfind("customfieldvalues/*")))
            continue
        name = field.get("name", field.tag) if field.tag == "field" else field.tag
        record.setdefault(name, []).extend(map(_value, list(field) or [field]))
        record |= {key: [flag] for key, flag in field.attrib.items() if is_flag(key)}
    return record


def _value(element: Element) -> str:
    return (element.text or "").strip() or element.get("name") or element.get("key", "")
