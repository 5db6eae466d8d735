"""Writes tables as an xlsx file (ECMA-376), in which every cell has its type and none is a formula.

A library would build and escape each cell anew. A game's table repeats a few values a million times, so here
each value's XML is made once, and rows go straight into the archive. No temporary file is needed.
"""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from html import escape
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from hatroom_server.debrief.svg import xml_safe

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class Share(float):
    """From 0 to 1. It is shown as a percentage."""


Value = str | int | float | datetime | None


class Sheet(NamedTuple):
    """Its headings are bold and frozen, and have a filter."""

    title: str
    headings: Sequence[str]
    widths: Sequence[int]
    rows: Iterable[Sequence[Value]]


_LONGEST_TEXT = 32_767  # in UTF-16 units; Excel calls a file with more damaged
_DAY_ZERO = datetime(1899, 12, 30)
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as A
_LIKE_A_FORMULA = ("=", "+", "-", "@", "#")

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"

_HEADING, _PERCENT, _MOMENT, _QUOTED = range(1, 5)  # places in `cellXfs`
_STYLES = f"""<styleSheet xmlns="{_MAIN}">
<numFmts count="2">
<numFmt numFmtId="164" formatCode="0.0%"/>
<numFmt numFmtId="165" formatCode="yyyy-mm-dd h:mm:ss"/>
</numFmts>
<fonts count="2">
<font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font>
</fonts>
<fills count="2">
<fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill>
</fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="5">
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>
<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="165" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0" quotePrefix="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>"""


def write_xlsx(sheets: Sequence[Sheet]) -> bytes:
    content, cells = io.BytesIO(), _Cells()
    parts = [("worksheet", f"worksheets/sheet{number}.xml") for number in range(1, len(sheets) + 1)]
    parts += [("styles", "styles.xml"), ("sharedStrings", "sharedStrings.xml")]
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:

        def add(name: str, pieces: Iterable[str]) -> None:
            with io.TextIOWrapper(archive.open(name, "w"), encoding="utf-8", newline="") as part:
                part.write('<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n')
                part.writelines(pieces)

        add("[Content_Types].xml", _content_types([("sheet.main", "workbook.xml"), *parts]))
        add("_rels/.rels", _relationships([("officeDocument", "xl/workbook.xml")]))
        add("xl/_rels/workbook.xml.rels", _relationships(parts))
        heights: list[int] = []
        for sheet, (_, name) in zip(sheets, parts, strict=False):
            add(f"xl/{name}", _worksheet(sheet, cells, heights))
        add("xl/workbook.xml", _workbook(sheets, heights))
        add("xl/styles.xml", [_STYLES])
        add("xl/sharedStrings.xml", _shared_strings(cells.texts))
    return content.getvalue()


class _Cells:
    """Gives the XML that follows a cell's address, and numbers the texts, which the file holds once each."""

    def __init__(self) -> None:
        self.texts: dict[str, int] = {}

    def text(self, text: str, style: int) -> str:
        return f' s="{style}" t="s"><v>{self.texts.setdefault(text, len(self.texts))}</v></c>'

    def value(self, value: Value) -> str:
        match value:
            case None | "":
                return "/>"
            case str():
                # The quote keeps it text when the cell is edited.
                return self.text(value, _QUOTED if value.startswith(_LIKE_A_FORMULA) else 0)
            case datetime():
                return f' s="{_MOMENT}"><v>{(value - _DAY_ZERO) / timedelta(days=1)}</v></c>'
            case Share():
                return f' s="{_PERCENT}"><v>{value}</v></c>'
            case bool():
                return f"><v>{value:d}</v></c>"  # ones and zeros can be summed
        return f"><v>{value}</v></c>"


def _worksheet(sheet: Sheet, cells: _Cells, heights: list[int]) -> Iterator[str]:
    """Appends the number of its last row to `heights`."""
    yield (
        f'<worksheet xmlns="{_MAIN}"><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        '<selection pane="bottomLeft"/></sheetView></sheetViews><cols>'
    )
    for column, width in enumerate(sheet.widths, 1):
        yield f'<col min="{column}" max="{column}" width="{width}" customWidth="1"/>'
    yield "</cols><sheetData>"
    columns = range(1, len(sheet.headings) + 1)
    # Place 0 takes the row's number, and each further place a cell.
    places = "".join(f'<c r="{_letters(column)}{{0}}"{{{column}}}' for column in columns)
    row_xml = f'<row r="{{0}}">{places}</row>'.format
    cell_xml = lru_cache(maxsize=None, typed=True)(cells.value)  # typed, since Share(1) equals 1
    yield row_xml(1, *(cells.text(heading, _HEADING) for heading in sheet.headings))
    height = 1
    for height, row in enumerate(sheet.rows, 2):
        yield row_xml(str(height), *map(cell_xml, row))
    heights.append(height)
    yield f'</sheetData><autoFilter ref="A1:{_letters(len(columns))}{height}"/></worksheet>'


def _letters(column: int) -> str:
    """A for 1, and AA for 27."""
    before, last = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(ord("A") + last)


def _shared_strings(texts: Iterable[str]) -> Iterator[str]:
    yield f'<sst xmlns="{_MAIN}">'
    for text in map(xml_safe, texts):
        if len(units := text.encode("utf-16-le")) > 2 * _LONGEST_TEXT:
            text = units[: 2 * _LONGEST_TEXT - 2].decode("utf-16-le", "ignore") + "…"
        text = escape(_LIKE_AN_ESCAPE.sub("_x005F_", text), quote=False)
        yield f'<si><t xml:space="preserve">{text}</t></si>'
    yield "</sst>"


def _workbook(sheets: Sequence[Sheet], heights: Sequence[int]) -> Iterator[str]:
    yield f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews><sheets>'
    for number, sheet in enumerate(sheets, 1):
        yield f'<sheet name="{escape(sheet.title)}" sheetId="{number}" r:id="rId{number}"/>'
    yield "</sheets><definedNames>"
    for index, (sheet, height) in enumerate(zip(sheets, heights, strict=True)):
        yield f'<definedName name="_xlnm._FilterDatabase" localSheetId="{index}" hidden="1">'
        yield f"'{escape(sheet.title)}'!$A$1:${_letters(len(sheet.headings))}${height}</definedName>"
    yield "</definedNames></workbook>"


def _relationships(parts: Iterable[tuple[str, str]]) -> Iterator[str]:
    yield f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
    for number, (kind, name) in enumerate(parts, 1):
        yield f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{name}"/>'
    yield "</Relationships>"


def _content_types(parts: Iterable[tuple[str, str]]) -> Iterator[str]:
    yield (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
    )
    for kind, name in parts:
        yield f'<Override PartName="/xl/{name}" ContentType="{XLSX.removesuffix("sheet")}{kind}+xml"/>'
    yield "</Types>"
