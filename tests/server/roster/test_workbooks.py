"""Class lists in xlsx, xls and ods files, and in web pages."""

import io
import random
import zipfile
from pathlib import Path

import openpyxl
import pytest

from hatroom_server.errors import RosterError
from hatroom_server.roster.reading import read_roster, read_uploaded_list

CLASS = [["Period 3"], [], [None, "Surname", "Forename", "Group"], [None, "Lovelace", "Ada", 1.0]]


def workbook(path, hidden=(), **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_the_sheet_with_a_header_is_read_whatever_the_file_is_called(tmp_path):
    path = workbook(tmp_path / "class.csv", Notes=[["Bring hats"]], Class=CLASS)
    assert [(entry.name, entry.team) for entry in read_roster(path)] == [("Ada Lovelace", "1")]


def test_two_lists_are_ambiguous_until_one_is_hidden(tmp_path):
    sheets = {"Monday": CLASS, "Friday": [["Name"], ["Alan"]]}
    with pytest.raises(RosterError, match='"Monday", "Friday" could each be'):
        read_roster(workbook(tmp_path / "a.xlsx", **sheets))
    assert read_roster(workbook(tmp_path / "b.xlsx", hidden=["Monday"], **sheets))[0].name == "Alan"


def test_a_fault_names_its_row(tmp_path):
    with pytest.raises(RosterError, match="row 3: the name"):
        read_roster(workbook(tmp_path / "a.xlsx", Class=[["Name"], [], ["A" * 50]]))


def test_a_cut_off_workbook_is_refused(tmp_path):
    path = workbook(tmp_path / "a.xlsx", Class=CLASS)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(RosterError, match="damaged"):
        read_roster(path)


@pytest.mark.parametrize(
    ("part", "content", "words"),
    [
        ("xl/sharedStrings.xml", b" " * 13_000_000, "unpacks to more than 12 MiB"),
        ("xl/workbook.xml", b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "XML entities"),
        ("content.xml", b"<office/>", "not an Excel workbook"),
    ],
    ids=["zip bomb", "entities", "another archive"],
)
def test_an_archive_is_refused_before_it_is_parsed(tmp_path, part, content, words):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(part, content)
    with pytest.raises(RosterError, match=words):
        read_roster(tmp_path / "a.xlsx")


def test_an_error_in_a_cell_is_not_taken_for_an_empty_one(tmp_path):
    with pytest.raises(RosterError, match='row 2: "Ada #REF!" was damaged'):
        read_roster(workbook(tmp_path / "a.xlsx", Class=[["First", "Last"], ["Ada", "#REF!"]]))


def uploaded(content):
    return [(entry.name, entry.team) for entry in read_uploaded_list(content, "a.xls").entries]


def ods(*tables, before=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f'<table:table table:name="S{at}">{rows}</table:table>' for at, rows in enumerate(tables))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"{before}<office:document-content {spaces}><office:body><office:spreadsheet>{body}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def ods_row(text, down=1, across=1):
    value = f' office:value-type="string"><text:p>{text}</text:p>' if text else ">"
    cell = f'<table:table-cell table:number-columns-repeated="{across}"{value}</table:table-cell>'
    return f'<table:table-row table:number-rows-repeated="{down}">{cell}</table:table-row>'


@pytest.mark.slow
def test_the_empty_million_rows_that_end_an_ods_sheet_are_no_students():
    assert uploaded(ods(ods_row("Name") + ods_row("Ada") + ods_row("", 1_048_000, 1_024))) == [("Ada", None)]


REFUSED_ODS = {
    "row 5: the name": lambda: ods(ods_row("", 2) + ods_row("Name") + ods_row("") + ods_row("A" * 50)),
    "more than 2,000 students": lambda: ods(ods_row("Ada", 7_000)),
    "more than 50 sheets": lambda: ods(*[ods_row("Ada")] * 51),
    "unpacks to more than 12 MiB. Copy": lambda: ods(" " * 13_000_000),
    "unpacks to more than 12 MiB": lambda: ods(ods_row("A" * 3_000, 100, 50)),
    "XML entities": lambda: ods(ods_row("Ada"), before='<!DOCTYPE a [<!ENTITY b "c">]>'),
    "damaged": lambda: ods(ods_row("Ada", 1_000_000, 16_000)),
    "the workbook is damaged": lambda: ods("<table:table-row><table:table-cell"),
}


@pytest.mark.slow
@pytest.mark.parametrize("words", REFUSED_ODS)
def test_an_ods_file_has_the_limits_of_any_other(words):
    with pytest.raises(RosterError, match=words):
        uploaded(REFUSED_ODS[words]())


XLS = (Path(__file__).with_name("samples") / "excel-97.xls").read_bytes()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_xls_file_is_read_or_refused_by_name(seed):
    chance, content = random.Random(seed), bytearray(XLS)
    for _ in range(30):
        content[chance.randrange(8, len(content))] = chance.randrange(256)
    try:
        assert uploaded(bytes(content))
    except RosterError as refusal:
        assert str(refusal).startswith("a.xls")


@pytest.mark.slow
def test_a_reader_that_takes_too_long_is_ended(monkeypatch):
    monkeypatch.setattr("hatroom_server.roster.workbook._CALAMINE_SECONDS", 0.001)
    with pytest.raises(RosterError, match="damaged"):
        uploaded(XLS)


def test_uploaded_bytes_have_the_limit_of_a_file():
    with pytest.raises(RosterError, match=r"a\.xls: the file is larger than 4,096 KiB"):
        uploaded(b"A" * 5_000_000)


PAGES = {
    "bare and unclosed cells": "<TABLE><TR><TD>Name<TD>Team<TR><TD>Zoë O’Neill<TD>Red"
    "<TR><TD>Al Ng<TD>Red</TABLE>",
    "markup": "<html><style>td>b{}</style><script>'<table><tr><td>x'</script><!-- <tr><td>Old --><table>"
    "<tr><th><a href='#'>Name</a></th><th>Team</th></tr><tr><td><b>Z</b>o&euml;<br>O&#8217;Neill</td>"
    "<td>Red&nbsp;</td></tr><tr><td>Al\n Ng</td><td>Red</td></tr></table></html>",
    "merged cells": "<table><tr><td colspan=3>9B</td></tr><tr><td>Team<td colspan='2'>ID<td>Name</tr>"
    '<tr><td rowspan="2">Red<td>1<td>2<td>Zoë O’Neill</tr><tr><td>3<td>4<td>Al Ng</tr>'
    "</table>",
    "inside another table": "<div><table><tr><td>Menu</td><td><table><tr><td>Name<td>Team"
    "<tr><td>Zoë O’Neill<td>Red<tr><td>Al Ng<td>Red</table></td></tr></table></div>",
    "a table in a cell": "<table><tr><td>Name<td>Team<tr><td><table><tr><td><img><td>Zoë O’Neill</table>"
    "<td>Red<tr><td>Al Ng<td>Red</table>",
    "a table for each page": "<?xml version='1.0'?><html><table><tr><td>Name<td>Team"
    "<tr><td>Zoë O’Neill<td>Red</table><table><tr><td>Name<td>Team<tr><td>Al Ng<td>Red</table></html>",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("page", PAGES.values(), ids=PAGES)
def test_a_web_page_is_read_as_its_tables(page, encoding):
    assert uploaded(page.encode(encoding)) == [("Zoë O’Neill", "Red"), ("Al Ng", "Red")]


def test_a_web_page_names_its_code_page():
    page = '<meta content="text/html; charset=windows-1251"><table><tr><td>Иван<tr><td>Мура</table>'
    for encoding in ("cp1251", "utf-8"):
        assert uploaded(page.encode(encoding)) == [("Иван", None), ("Мура", None)]


@pytest.mark.parametrize(
    ("start", "repeated", "words"),
    [
        ("<html><p>Please sign in", "", "no table in it"),
        ("<?xml version='1.0'?><Workbook><Table><Row/></Table></Workbook>", "", "this is XML"),
        ("<table><tr><td>Ada<tr><td>Al", "", "stops in the middle"),
        ("<table>", "<a ", "stops in the middle"),
        ("<table>", "<!--", "stops in the middle"),
        ("<table>", "<tr><td>A", "more than 2,000"),
        ("<table>", "<table>", "more than 2,000"),
        ("<table><tr>", "<td colspan=9999 rowspan=9999>", "stops in the middle"),
    ],
)
def test_a_web_page_without_a_whole_list_is_refused(start, repeated, words):
    with pytest.raises(RosterError, match=words):
        uploaded((start + repeated * 50_000).encode())
