"""The reveal, with as much of each team's round as there is space for, and the debrief."""

from collections.abc import Callable

from rich.cells import cell_len
from rich.text import Text

from hatroom_client.host import words
from hatroom_client.host.screen import parts
from hatroom_client.terminal import layout
from hatroom_client.terminal.hats import SMALL, figure, lineup, mark_sign, swatch
from hatroom_client.terminal.layout import ACCENT, FAINT, GOOD, MUTED, Lines, beside, centered, fit, stack
from hatroom_client.terminal.standings import least_width, standings_table
from hatroom_protocol.board import Board, BoardResult, Debrief
from hatroom_protocol.messages import Standing
from hatroom_words import listing, tr, trc

_CARD_HEIGHT = 9
_CARD_NAME = 9
_MOST_HATS = 5
_GAP = 2
_NARROWEST_IN_FULL = 58
_NAMES_FROM_WIDTH = 120


def reveal(board: Board, width: int, height: int) -> Lines:
    prompt = parts.found_line(board, width) + parts.prompt(board, width)
    if not board.results:
        over = tr("The game is over.") if board.phase == "finished" else ""
        return stack([parts.prose(over, width, ACCENT), prompt], height)
    top = parts.prose(words.round_verdict(board), width, "bold")
    race, hints = parts.class_race(board, width), parts.hints(board, width, height // 6)
    space = height - len(top) - len(race) - len(hints) - len(prompt)
    cards = _cards(board, width, space - len(board.standings) - 2)
    if cards:
        table = parts.block(standings_table(board.standings, width), width)
    else:
        table = _scores(board, width, space)
    return stack([top, cards, table, race, hints, prompt], height)


def _cards(board: Board, width: int, height: int) -> Lines:
    """Every team drawn in its hats, if all of them fit."""
    each = max(32, _seat_width(board) * max(len(result.hats) for result in board.results) + 4)
    each = max(each, *(_verdicts(result).cell_len + _CARD_NAME + 6 for result in board.results))
    across = (width + 1) // (each + 1)
    if across * (height // _CARD_HEIGHT) < len(board.results):
        return []
    names = {team.team: team.name for team in board.standings}
    cards = [_card(board, names[result.team], result, each) for result in board.results]
    rows = (beside(*cards[at : at + across], gap=1) for at in range(0, len(cards), across))
    return centered([line for row in rows for line in row], width)


def _seat_width(board: Board) -> int:
    labels = [color.label for color in board.stage.colors]
    said = [tr("passed"), tr("no guess"), *(tr("said {color}", color=label) for label in labels)]
    wore = [tr("wore {color}", color=label) for label in labels]
    return max(SMALL.width + 1, *(cell_len(f"✓ {it} ") for it in said), *(cell_len(it) + 1 for it in wore))


def _card(board: Board, team: str, result: BoardResult, width: int) -> Lines:
    seats, each, wanted = [], _seat_width(board), board.stage.wanted
    for seat, (hat, mark) in enumerate(zip(result.hats, result.marks, strict=True)):
        color = board.stage.colors[hat]
        wearer = figure(SMALL, color, bot=result.sources[seat] == "bot", mark=mark, wanted=wanted)
        guess = Text.assemble(mark_sign(mark, wanted), " ", words.seat_guess(board, result, seat))
        name = fit(Text(result.names[seat], "bold"), each - 1, "center")
        seats.append([*wearer, name, Text(tr("wore {color}", color=color.label), MUTED), guess])
    verdicts, name = _verdicts(result), Text(team)
    name.truncate(width - 6 - verdicts.cell_len, overflow="ellipsis")
    lines = centered(lineup(seats, each), width - 4)
    return layout.box(name + verdicts, lines, width, edge=GOOD if result.won else FAINT)


def _verdicts(result: BoardResult) -> Text:
    return Text.assemble(" ", _verdict(result.won), (" · ", MUTED), _bots_verdict(result))


def _verdict(won: bool) -> Text:
    return Text(trc("a team", "WON"), GOOD) if won else Text(trc("a team", "lost"), MUTED)


def _bots_verdict(result: BoardResult) -> Text:
    won, lost = Text(trc("the bots", "WON"), GOOD), trc("the bots", "lost")
    return parts.with_keys(tr("bots {verdict}"), MUTED, verdict=won if result.bots.won else lost)


def _scores(board: Board, width: int, height: int) -> Lines:
    """The standings. The round's hats are dropped from them before any team is."""
    seats, stage = max(len(result.hats) for result in board.results), board.stage

    def played(result: BoardResult) -> Text:
        if seats <= _MOST_HATS:
            worn = zip(result.hats, result.marks, strict=True)
            hats = (swatch(stage.colors[hat]) + Text(*mark_sign(mark, stage.wanted)) for hat, mark in worn)
            return Text(" ").join(hats) + " "
        right = result.marks.count("right")
        return Text(tr("{right} of {total} right", right=right, total=len(result.marks)) + " ")

    cells: list[Callable[[BoardResult], Text]] = [played, lambda it: _verdict(it.won) + " ", _bots_verdict]
    widths = [max(cell(result).cell_len for result in board.results) + 1 for cell in cells]
    if least_width(board.standings, sum(widths)) > width:
        del cells[-1], widths[-1]  # the bots' wins are still counted in their own column

    def in_full(result: BoardResult) -> Text:
        return Text().join(fit(cell(result), each) for cell, each in zip(cells, widths, strict=True))

    def with_names(result: BoardResult) -> Text:
        names = Text(listing(result.names, "commas"))
        names.truncate(max(10, width - least_width(board.standings, sum(widths)) - 15), overflow="ellipsis")
        return in_full(result) + " " + names

    legend = centered(_legend(board, width), width) if seats <= _MOST_HATS else []
    space = height - len(legend)
    roomy = width >= _NAMES_FROM_WIDTH and len(board.standings) < space
    if len(board.standings) < space * max(1, width // _NARROWEST_IN_FULL):
        lines, whole = _tables(board, width, space, with_names if roomy else in_full, tr("This round"))
        if whole:
            return lines + legend
    return _tables(board, width, height, lambda result: _verdict(result.won), tr("Now"))[0]


def _tables(
    board: Board, width: int, height: int, describe: Callable[[BoardResult], Text], title: str
) -> tuple[Lines, bool]:
    """As many tables side by side as are needed and fit, and whether they hold every team."""
    teams, results = board.standings, {result.team: result for result in board.results}
    height = max(3, height)

    def last_round(team: Standing) -> Text:
        return describe(results[team.team]) if team.team in results else Text()

    def table(across: int) -> tuple[Lines, int]:
        whole = len(teams) <= across * (height - 1)
        down = -(-len(teams) // across) if whole else height - 2
        return standings_table(teams[: across * down], width, extra=last_round, extra_title=title), down

    def fitting(heading: Text) -> int:
        return max(1, (width + _GAP) // (heading.cell_len + _GAP))

    # One row gives a first measure cheaply; a longer name further down may then cost a column.
    first_heading = standings_table(teams[:1], width, extra=last_round, extra_title=title)[0]
    across = min(-(-len(teams) // (height - 1)), fitting(first_heading))
    (heading, *rows), down = table(across)
    while fitting(heading) < across:
        across -= 1
        (heading, *rows), down = table(across)
    lines = beside(*([heading, *rows[at : at + down]] for at in range(0, len(rows), down)), gap=_GAP)
    hidden = len(teams) - len(rows)
    return parts.block([*lines, parts.more(hidden, len(rows))] if hidden else lines, width), not hidden


def _legend(board: Board, width: int) -> Lines:
    marks = {mark for result in board.results for mark in result.marks}
    meanings = {"right": tr("right"), "wrong": tr("wrong"), "pass": tr("passed"), "missing": tr("no guess")}
    wanted = board.stage.wanted
    signs = (Text.assemble(mark_sign(it, wanted), " ", meanings[it]) for it in meanings if it in marks)
    return layout.packed([*parts.legend(board, width), *signs], width)


def slide(debrief: Debrief, width: int, height: int) -> Lines:
    if (shown := debrief.slide) is None:
        return []
    width = min(width, parts.PROSE_WIDTH)
    place = tr("{slide} of {slides}", slide=debrief.index + 1, slides=debrief.count)
    title = layout.spread(Text(shown.title, ACCENT), Text(place, MUTED), width)
    picture = parts.block([Text(line) for line in shown.lines], width)
    return stack([[title], picture, *(layout.wrap(text, width) for text in shown.paragraphs)], height)
