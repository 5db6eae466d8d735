"""Chooses the column of names by its heading and by what it holds, and doubts where the two disagree."""

from collections.abc import Sequence
from itertools import islice, pairwise, product

from hatroom_protocol.text import clean_text
from hatroom_server.roster.contents import (
    address_in,
    is_name,
    is_whole_name,
    most,
    mostly,
    words,
)
from hatroom_server.roster.decoding import Unreadable, quoted
from hatroom_server.roster.findings import Findings, NameColumn
from hatroom_server.roster.headings import NAME_ROLES, plain
from hatroom_server.roster.people import why_no_person
from hatroom_server.roster.table import Source, Table
from hatroom_words import tr


def name_source(table: Table, findings: Findings) -> Source:
    """The teacher's choice, or else the likeliest. The candidates and any doubt go into `findings`."""
    guesses = Findings()
    sources = _likeliest_first(table, guesses)
    source = offer(table, sources, findings)
    if findings.choice is None:
        if not table.headed(*NAME_ROLES) and not table.unheaded_names:
            raise guesses.doubts[0]  # there is nothing to choose from
        findings.notes += guesses.notes
        findings.doubts += guesses.doubts
        _doubt_nameless(table, source, findings)
    return source


def offer(table: Table, sources: Sequence[Source], findings: Findings) -> Source:
    """Lists the candidates, and returns the one that the teacher chose, or else the first."""
    numbered: dict[int, Source] = {}
    pairs = 0
    for source in sources:
        if all(source.columns != known.columns for known in numbered.values()):
            pairs += (is_pair := len(source.columns) > 1)
            numbered[table.width + pairs if is_pair else source.columns[0] + 1] = source
    findings.columns = tuple(
        NameColumn(number, table.title(source), samples)
        for number, source in numbered.items()
        if (samples := _samples(table, source))
    )
    return sources[0] if findings.choice is None else _chosen(table, numbered, str(findings.choice))


def singles(columns: Sequence[int]) -> list[Source]:
    return [Source((column,)) for column in columns]


def guesses_among(table: Table, columns: Sequence[int]) -> list[Source]:
    """Columns of whole names, then neighbours joined in either order, then the rest."""
    wholes = [column for column in columns if mostly(is_whole_name, table.cells(column))]
    neighbours = [pair for pair in pairwise(columns) if not set(pair) <= set(wholes) or len(columns) == 2]
    pairs = [Source((), one, (other,)) for pair in neighbours[:2] for one, other in (pair, pair[::-1])]
    return [*singles(wholes), *pairs, *singles(columns)]


def _samples(table: Table, source: Source) -> tuple[str, ...]:
    names = (source.name(row) for row in table.body if any(map(row.cell, (*source.columns, *source.whole))))
    return tuple(clean_text(name[:60]) for name in islice((n for n in names if not why_no_person(n)), 3))


def _chosen(table: Table, numbered: dict[int, Source], choice: str) -> Source:
    def find(text: str) -> Source | None:
        text = text.strip()
        if text.isdecimal() and len(text) < 9:
            number = int(text)
            return numbered.get(number) or (Source((number - 1,)) if 0 < number <= table.width else None)
        for same in (str.strip, plain):
            for source in (*numbered.values(), *singles(range(table.width))):
                if same(text) and same(table.title(source)) == same(text):
                    return source
        return None

    choice = choice[:200]
    if source := find(choice):
        return source
    parts = [find(part) for part in choice.split("+")]
    if all(parts):
        first, *surname = (column for part in parts if part for column in part.columns)
        return Source((), first, tuple(surname))
    what = tr(
        "there is no column {choice}. Give a heading, or a number from 1 to {most}.",
        choice=quoted(choice),
        most=max([table.width, *numbered]),
    )
    raise Unreadable(what)


def _likeliest_first(table: Table, findings: Findings) -> list[Source]:
    named, unheaded = table.filled(*NAME_ROLES), table.unheaded_names
    logins = [column for column in table.filled("name") if table.holds_logins(column, [*named, *unheaded])]
    wholes = [column for column in table.filled("name") if column not in logins]
    if headed := _by_headings(table, wholes):
        best = _fullest(table, headed, findings)
        sources = [*_beside_unheaded(table, best, findings), *headed]
    else:
        sources = _by_contents(table, logins, findings)
    for column in logins:
        if sources and column not in sources[0].columns:
            heading = quoted(table.heading(column))
            findings.notes.append(tr("{heading} holds logins or numbers, and not names.", heading=heading))
    ids = [
        column for column in table.filled("id", "maybe-name") if not mostly(address_in, table.cells(column))
    ]
    lettered = [column for column in ids if mostly(lambda cell: cell[:2].isalpha(), table.cells(column))]
    empty = table.headed(*NAME_ROLES)[:1] or [0]
    return [*sources, *singles([*wholes, *unheaded, *logins, *named]), *singles(empty), *singles(lettered)]


def _by_headings(table: Table, wholes: Sequence[int]) -> list[Source]:
    firsts, lasts = table.filled("first")[:3], table.filled("last")[:3]
    before, after = table.filled("before-last")[:1], table.filled("after-last")[:1]
    # "Long name" is the surname in one system and the whole name in another.
    for first, last in product(firsts[:1], lasts):
        if most(words(row.cell(first)) < words(row.cell(last)) for row in table.judged if row.cell(first)):
            wholes, lasts = [last, *wholes], [other for other in lasts if other != last]
    surnames = [(*before, last, *after) for last in lasts]
    if firsts and lasts:
        pairs = zip(firsts, surnames, strict=True) if len(firsts) == len(lasts) else product(firsts, surnames)
        return [Source(tuple(wholes[:1]), first, surname) for first, surname in pairs]
    if not wholes:
        return [*(Source((), first) for first in firsts), *(Source((), None, each) for each in surnames)]
    if firsts:
        return [Source((whole,), first) for whole, first in product(wholes, firsts)]
    return [Source((whole,), None, surname) for whole, surname in product(wholes, surnames or [()])]


def _fullest(table: Table, sources: Sequence[Source], findings: Findings) -> Source:
    """Of several that are headed as names, the one with the most, its gaps filled from any that agree."""

    def fullness(source: Source) -> tuple[int, bool]:
        complete = sum(all(map(row.cell, source.columns[:1] + source.columns[-1:])) for row in table.body)
        return complete, mostly(is_whole_name, map(source.name, table.judged))

    fullnesses = {source: fullness(source) for source in sources}
    best, *others = sorted(sources, key=fullnesses.__getitem__, reverse=True)
    filled = fullnesses[best][0]
    for other in others:
        agree, nearly_as_full = table.agree(best, other), 4 * fullnesses[other][0] > 3 * filled
        # A shorter column of other people's whole names may be the rest of the class, printed beside it.
        goes_on = table.title(other) == table.title(best) or (
            len(other.columns) == 1 and fullnesses[other][1]
        )
        if agree is False and (nearly_as_full or goes_on):
            _doubt_between(table, best, other, findings)
        elif agree is not False and any(other.name(row) and not best.name(row) for row in table.body):
            best = best._replace(whole=(*best.whole, *other.whole))
            findings.notes.append(tr("Gaps are filled from {heading}.", heading=quoted(table.title(other))))
        elif not nearly_as_full:
            findings.notes.append(_partly_empty(table, other))
    return best


def _beside_unheaded(table: Table, best: Source, findings: Findings) -> list[Source]:
    """A column under an unknown heading may have the names that `best` lacks, or their other half."""
    names = [best.name(row) for row in table.judged]
    is_half = len(best.columns) == 1 and (not best.whole or not mostly(is_whole_name, names))
    for column in table.unheaded_names:
        other = Source((column,))
        is_whole = mostly(is_whole_name, table.cells(column))
        known = table.roles[column] == "maybe-name" or table.agree(best, other)
        if is_whole and known and is_half and table.count(other) >= table.count(best):
            return [other, best]
        if is_whole and table.count(other) > table.count(best):
            if known:
                findings.notes.append(_partly_empty(table, best))
                return [Source((column, *best.whole)), best]
            if sum(is_name(row.cell(column)) and not best.name(row) for row in table.body):
                _doubt_between(table, best, other, findings)
                return [other, best] if table.count(other) >= 2 * table.count(best) else [best, other]
        beside = abs(column - best.columns[0]) == 1 or not best.whole
        if (
            is_half
            and beside
            and not known
            and len(table.body) > 2
            and 2 * table.count(other) > len(table.body)
        ):
            one, rest = quoted(table.title(best)), quoted(table.title(other))
            findings.doubt(tr("{other} may hold the rest of the names in {one}.", one=one, other=rest))
            pair = (column, best.columns[0]) if best.surname else (best.columns[0], column)
            return [best, Source((), pair[0], pair[1:]), Source((), pair[1], pair[:1])]
    return [best]


def _by_contents(table: Table, logins: Sequence[int], findings: Findings) -> list[Source]:
    """Where no heading of names has names below it."""
    unheaded = table.unheaded_names
    guesses = guesses_among(table, unheaded)
    sure = [
        column
        for column in unheaded
        if mostly(is_whole_name, table.cells(column))
        and (table.roles[column] == "maybe-name" or any(table.made_from(login, [column]) for login in logins))
    ]
    if len(sure) == 1 and all(table.count(Source((sure[0],))) >= table.count(it) for it in singles(logins)):
        return [*singles(sure), *guesses]
    line = table.header.line if table.header else None
    if headed := table.headed(*NAME_ROLES):
        if guesses:
            one, other = quoted(table.heading(headed[0])), quoted(table.title(guesses[0]))
            findings.doubt(tr("{one} seems to hold no names, and {other} may.", one=one, other=other), line)
        return guesses or singles(logins)
    text = quoted(", ".join(map(table.heading, range(table.width))))
    what = tr("none of the headings {text} is known to stand over names. Head that column Name.", text=text)
    findings.doubt(what, line)
    return guesses


def _doubt_nameless(table: Table, source: Source, findings: Findings) -> None:
    """A row with an address or a login is somebody, while one with only a number may be a spare line."""
    ids = table.headed("id", "maybe-name", "name")
    for row in table.body:
        if not any(map(row.cell, (*source.columns, *source.whole))):
            who = address_in(row.text) or next((c for c in map(row.cell, ids) if c[:1].isalpha()), "")
            if who and not why_no_person(who):
                heading = quoted(table.title(source))
                findings.doubt(
                    tr("{who} has no name under {heading}.", who=quoted(who), heading=heading), row.line
                )
                return


def _doubt_between(table: Table, one: Source, other: Source, findings: Findings) -> None:
    left, right = (quoted(table.title(each)) for each in sorted((one, other), key=lambda it: it.columns))
    what = tr("both {one} and {other} could hold the names.", one=left, other=right)
    findings.doubt(what, table.header.line if table.header else None)


def _partly_empty(table: Table, source: Source) -> str:
    return tr("{heading} is partly empty, so a fuller column is used.", heading=quoted(table.title(source)))
