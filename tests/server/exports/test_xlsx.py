"""The xlsx writer, as two independent readers see its files."""

import io
from datetime import datetime

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from hatroom_server.exports.xlsx import Share, Sheet, write_xlsx


def column_of(*values):
    return io.BytesIO(write_xlsx([Sheet("One", ["value"], [12], [[value] for value in values])]))


def cells(*values):
    return openpyxl.load_workbook(column_of(*values))["One"]["A"][1:]


def test_values_that_python_calls_equal_keep_their_own_formats():
    moment = datetime(2027, 1, 15, 8, 0, 59)
    assert [(it.value, it.number_format) for it in cells(1, Share(1), 1.0, True, 1e-07, None, moment)] == [
        (1, "General"),
        (1, "0.0%"),
        (1, "General"),
        (1, "General"),
        (1e-07, "General"),
        (None, "General"),
        (moment, "yyyy-mm-dd h:mm:ss"),
    ]


@pytest.mark.parametrize(
    ("text", "read"),
    [
        *((it, it) for it in ("=1+1", "007", "http://example.invalid", " a\tb\n", "{0}", "</t>&")),
        *((it, it) for it in ("_x0041_", "_x000D_", "_x005F_x0041_", "_x0041_x0042_")),
        ("a\x00\x1b\ud800\uffff", "a" + "\ufffd" * 4),
        pytest.param("x" * 32_767, "x" * 32_767, id="longest"),
        pytest.param("x" + "🎩" * 16_384, "x" + "🎩" * 16_382 + "…", id="too long"),
    ],
)
def test_text_stays_text(text, read):
    sheet = CalamineWorkbook.from_filelike(column_of(text)).get_sheet_by_index(0)
    assert sheet.to_python() == [["value"], [read]]


def test_what_looks_like_a_formula_stays_text_when_it_is_edited():
    assert [cell.quotePrefix for cell in cells("=1+1", "Ada")] == [True, False]


def test_each_sheet_has_its_widths_and_bold_frozen_headings_with_a_filter():
    headings = [f"column {number}" for number in range(28)]
    sheets = [Sheet("Wide", headings, range(10, 38), [range(28)] * 2), Sheet("Empty", ["a"], [9], [])]
    wide, empty = openpyxl.load_workbook(io.BytesIO(write_xlsx(sheets)))
    assert (wide.auto_filter.ref, empty.auto_filter.ref) == ("A1:AB3", "A1:A1")
    assert (wide.freeze_panes, wide["AB1"].font.b, wide["AB2"].font.b) == ("A2", True, False)
    assert (wide.column_dimensions["AB"].width, wide["AB3"].value) == (37, 27)
