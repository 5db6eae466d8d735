"""Finds the students in the recipients of a mail, as a mail program copies them.

The standard library's parser is no use here: Outlook writes `Lovelace, Ada <ada@x.example>` without quotes.
"""

import re
from collections.abc import Iterator

from hatroom_server.roster.columns import student_rows
from hatroom_server.roster.contents import ADDRESS, is_whole_name
from hatroom_server.roster.decoding import Unreadable, quoted
from hatroom_server.roster.findings import Findings
from hatroom_server.roster.headings import header_strength, role_of
from hatroom_server.roster.name_columns import offer, singles
from hatroom_server.roster.names import Student
from hatroom_server.roster.repeats import each_once
from hatroom_server.roster.rows import MAX_ROWS, Row, too_many
from hatroom_server.roster.table import Table
from hatroom_words import tr

_RECIPIENTS = re.compile(r"(?:to|cc|bcc|an|kopie|à|cci|para|cco|aan|till|do|кому|копия) ?: *", re.IGNORECASE)
_OTHER_FIELD = re.compile(
    r"(?:from|sent|date|subject|reply-to|von|gesendet|datum|betreff|de|envoyé|objet|enviado|fecha|asunto"
    r"|van|onderwerp|от|тема) ?:",
    re.IGNORECASE,
)
_LABEL = re.compile(r"^[\w -]{2,30}: ")  # such as a calendar's "Required attendees: "
_BRACKETED = re.compile(r"""[<(\[](?:mailto:)?[^\s<>()\[\]@]++@[^\s<>()\[\]]++[>)\]]""")


def students_in_mail(text: str, findings: Findings, *, needs_address: bool = False) -> list[Student]:
    """Nobody, if the text is not the recipients of a mail."""
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines or not _is_mail([line for _, line in lines[:20]], needs_address):
        return []
    rows = []
    for number, field in _fields(lines, findings):
        for name, address in _recipients(field):
            rows.append(Row(number, (name, address)))
            if len(rows) > MAX_ROWS:
                raise too_many()
    if not any(row.cells[0] for row in rows):
        raise Unreadable(tr("there are only addresses in it. Copy the recipients with their names."))
    table = Table(None, rows)
    source = offer(table, singles([0]), findings)
    if nameless := next((row for row in rows if not row.cells[0]), None):
        findings.doubt(tr("{address} comes without a name.", address=quoted(nameless.text)), nameless.line)
    findings.notes.append(tr("Read as the recipients of a mail."))
    kept = student_rows(table, source, findings)
    students = [
        Student(row.line, source.name(row), "", (row.cells[1].casefold(),), row.cells) for row in kept
    ]
    return each_once(students, findings)


def _is_mail(lines: list[str], needs_address: bool) -> bool:
    first = [cell.strip() for cell in re.split(r"[\t;,|]", lines[0][:2_000])]
    if header_strength(first) or "\t" in _RECIPIENTS.sub("", lines[0][:200]).strip():
        return False
    for line in lines:
        if _BRACKETED.search(line) and len(ADDRESS.findall(line)) > 1:
            return not any(header_strength(re.split(r"[\t;,|]", each[:2_000])) > 1 for each in lines)
        if _RECIPIENTS.match(line) and re.search("[@;]", line):
            return True
    if len(lines) > 1 or needs_address:
        return False
    # Outlook may copy the names alone.
    pieces = [piece.strip() for piece in lines[0].split(";" if ";" in lines[0] else ",", MAX_ROWS)]
    names = [piece for piece in pieces if piece]
    return len(names) > 2 and all(
        ADDRESS.search(it) or (is_whole_name(it) and not role_of(it)) for it in names
    )


def _fields(lines: list[tuple[int, str]], findings: Findings) -> list[tuple[int, str]]:
    """The fields of recipients, each on one line again if the mail program wrapped it."""
    fields: list[tuple[int, list[str]]] = []
    labelled = any(_RECIPIENTS.match(line) for _, line in lines)
    inside, previous = not labelled, 0
    for number, line in lines:
        label = _RECIPIENTS.match(line)
        ended = _OTHER_FIELD.match(line) or (labelled and number > previous + 1)
        inside, previous = bool(label) or (inside and not ended), number
        if not inside:
            findings.leave_out(line, number, tr("It is not among the recipients."))
        elif label or not fields:
            fields.append((number, [_LABEL.sub("", line[label.end() if label else 0 :])]))
        else:
            fields[-1][1].append(line)
        if len(findings.notes) > MAX_ROWS:
            raise too_many()
    return [(number, " ".join(parts)) for number, parts in fields]


def _recipients(field: str) -> Iterator[tuple[str, str]]:
    """Each name and address, of which either may be empty."""
    start, last = 0, ""
    for found in ADDRESS.finditer(field):
        before, address = field[start : found.start()].removesuffix("mailto:"), found[0].strip("'")
        start = found.end()
        names = _names(before)
        is_named = before.rstrip().endswith(("<", "(", "[")) or before.rstrip("\"' ")[-1:] not in ",;"
        own = names.pop() if names and is_named else ""
        yield from ((name, "") for name in names)
        # A program that knows no name writes the address twice.
        if address.casefold() != last.casefold() or own:
            yield own, address
        last = address
    yield from ((name, "") for name in _names(field[start:]))


def _names(text: str) -> list[str]:
    pieces = [_bare(piece) for piece in text.split(";")]
    names = []
    for piece in filter(None, pieces):
        parts = [_bare(part) for part in piece.split(",")]
        # Two parts may be a surname and a given name, each of several words.
        names += parts if len(parts) > 2 and all(map(is_whole_name, parts)) else [piece]
    return names


def _bare(text: str) -> str:
    text = text.lstrip(" \t,>)]").rstrip(" \t,<([").replace('\\"', "").replace('"', "").strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] == "'" else text.strip("'") and text
