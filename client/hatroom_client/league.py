"""Shows the league, with a table for each kind of game: on a full screen, as plain lines, or as JSON."""

import math
import shutil
import sys
import time
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import aclosing

from rich.cells import cell_len
from rich.text import Text

from hatroom_client.error import ClientError
from hatroom_client.terminal.layout import ACCENT, BAD, GOOD, MUTED, WARM, Keys, Lines, fit, wrap
from hatroom_client.terminal.screen import Screen
from hatroom_client.terminal.shell import has_screen
from hatroom_client.terminal.standings import under
from hatroom_client.terminal.words import inert
from hatroom_protocol import encode
from hatroom_protocol.league import Division, League, LeagueRow
from hatroom_strategies import RULES
from hatroom_words import listing, percent, phrase, tr, trn

Updates = AsyncIterator[tuple[League, str | None]]
"""Each table, with the reason if the link to the broker is not up."""

_PAGE_SECONDS = 8
_AFTER_A_KEY_SECONDS = 30
_BROKER_STATES = {
    "connected": (phrase("Broker connected"), GOOD),
    "connecting": (phrase("Broker connecting"), MUTED),
    "down": (phrase("Broker down"), BAD),
    "refused": (phrase("Broker refused"), BAD),
}
_STATES = {
    "lobby": (phrase("gathering"), MUTED),
    "huddle": (phrase("huddle"), WARM),
    "guessing": (phrase("guessing"), WARM),
    "reveal": (phrase("reveal"), WARM),
    "finished": (phrase("finished"), MUTED),
    "played": (phrase("moved on"), MUTED),
    "unavailable": (phrase("unavailable"), BAD),
}
_SHORT_LABEL = 14
_NARROWEST_METER, _WIDEST_METER = 8, 24

_EMPTY = phrase("No rooms yet. They appear here when `hatroom host` or `hatroom serve` has the same --mqtt.")
_LEGEND = phrase("Lead: a room's wins less its bots' wins on the same deals, for each 100 deals.")


class LeagueScreen(Screen):
    """A table too tall for the screen turns its own pages, until someone scrolls."""

    def __init__(self, updates: Updates) -> None:
        super().__init__()
        self._updates = updates
        self._league = League(broker="connecting", rooms=0, servers=0, divisions=())
        self._trouble: str | None = None
        self._turn_at = time.monotonic() + _PAGE_SECONDS

    async def follow(self) -> None:
        async for league, trouble in self._updates:
            self._league, self._trouble = league, trouble
            self.redraw()

    def title(self) -> tuple[Text, Text]:
        known, style = _BROKER_STATES.get(self._league.broker, (phrase("Broker: {state}"), BAD))
        state = tr(known, state=self._league.broker)
        link = Text(tr("{state}, trying again", state=state) if self._trouble else state, style)
        return Text.assemble((tr("Hatroom league"), "bold"), f"  {_summary(self._league)}"), link

    def picture(self, width: int, height: int) -> Lines:
        if self._league.broker != "connected" and not self._league.divisions:
            return [Text(tr("Waiting for the broker…"), MUTED)]
        hidden = max(0, len(_tables(self._league, width, meters=False)) - height)
        if self._is_time_to_turn():
            self.scroll = self.scroll + height - 2 if self.scroll < hidden else 0  # headings cover two lines
            self._turn_at = time.monotonic() + _PAGE_SECONDS
        return _tables(self._league, width, meters=True, top=min(self.scroll, hidden))

    def keys(self) -> Keys:
        return [("q", tr("Quit"))]

    def press(self, key: str) -> None:
        self._turn_at = time.monotonic() + _AFTER_A_KEY_SECONDS
        super().press(key)

    def act(self, key: str) -> None:
        if key in ("q", "Q", "escape"):
            self.quit()

    def trouble(self) -> str:
        return self._trouble or ""

    def ticking(self) -> object:
        return self._is_time_to_turn()

    def _is_time_to_turn(self) -> bool:
        return time.monotonic() >= self._turn_at


async def show_league(
    source: AsyncGenerator[tuple[League, str | None], None], *, plain: bool, as_json: bool, once: bool
) -> None:
    async with aclosing(source):
        updates = _until_fatal(source, once=once)
        if has_screen() and not (plain or as_json or once):
            from hatroom_client.terminal.window import show  # Textual is slow to import

            return await show(LeagueScreen(updates))
        async for league, trouble in updates:
            if trouble:
                print(inert(tr("{trouble} Trying again.", trouble=trouble)), file=sys.stderr, flush=True)
            elif league.broker == "connected":
                print(encode(league) if as_json else _plain(league), flush=True)
                if once:
                    return None


async def _until_fatal(source: Updates, *, once: bool) -> Updates:
    """Raises if the broker has never let us in and refuses the login, or is down and `once` cannot wait."""
    has_worked = False
    async for league, trouble in source:
        has_worked |= league.broker == "connected"
        if trouble and not has_worked and (league.broker == "refused" or once):
            raise ClientError("unreachable", trouble)
        yield league, trouble


def _plain(league: League) -> str:
    lines = _tables(league, shutil.get_terminal_size((110, 24)).columns, meters=False)
    heading = tr("League: {summary}", summary=_summary(league))
    return "\n".join([heading, "", *(inert(line.plain).rstrip() for line in lines), ""])


def _summary(league: League) -> str:
    rooms = trn("{n} room", "{n} rooms", league.rooms)
    return listing([rooms, trn("{n} server up", "{n} servers up", league.servers)], "commas")


def _game_title(division: Division) -> str:
    hats = trn("{n} colour", "{n} colours", division.colors)
    if weights := division.weights:
        hats += f" ({listing((percent(weight / sum(weights)) for weight in weights), 'commas')})"
    rule = division.rule_title or division.rule.replace("-", " ").capitalize()
    parts = [rule, hats, tr("teams of {size}", size=division.team_size)]
    return listing([*parts, tr("discovery")] if division.discovery else parts, "commas")


def _tables(league: League, width: int, *, meters: bool, top: int = 0) -> Lines:
    """If the view starts at line `top`, in the middle of a table, that table's headings are drawn there."""
    if not league.divisions:
        return wrap(tr(_EMPTY), width, MUTED)
    rows = [row for division in league.divisions for row in division.rows]
    words = tr("Deals"), tr("Wins"), tr("Bots"), tr("In sync"), tr("Lead")
    titles = [" " * max(2, 7 - cell_len(word)) + word for word in words]
    states, longest = _state_width(), max(_label(row).cell_len for row in rows) + 1
    if width - 4 - states - cell_len("".join(titles)) < min(longest, _SHORT_LABEL):
        del titles[3]  # the rooms' names matter more than how often they were in sync
    spare = width - 4 - states - cell_len("".join(titles))
    names = max(5, min(spare, longest))
    bars = min(_WIDEST_METER, spare - names - 2) if meters else 0
    lines: Lines = []
    for division in league.divisions:
        by_sync = division.rule not in RULES or RULES[division.rule].ranks_by_sync
        own = titles if by_sync else [*titles[:3], titles[-1]]
        headings = Text.assemble("    ", fit(tr("Room"), names + states), *own, style=MUTED)
        start, title = len(lines), wrap(_game_title(division), width, ACCENT)
        lines += [*title, headings, *(_row(row, own, names, bars) for row in division.rows)]
        if start < top < len(lines) - 2:
            lines[top : top + 2] = title[0], headings
        if division.more:
            lines.append(Text("    " + trn("and {n} more", "and {n} more", division.more), MUTED))
        lines.append(Text())
    return lines + wrap(tr(_LEGEND), width, MUTED)


def _state_width() -> int:
    return max(cell_len(tr(state)) for state, _ in _STATES.values()) + 2


def _label(row: LeagueRow) -> Text:
    return Text.assemble((row.room, "bold"), f" {row.name}" if row.name else "")


def _row(row: LeagueRow, titles: list[str], names: int, bars: int) -> Text:
    state, style = _STATES.get(row.state, (row.state, MUTED))
    line = Text.assemble(
        (f"{row.rank or '':>3} ", MUTED),
        fit(_label(row), names),
        fit(Text(f" {tr(state)}", style), _state_width()),
    )
    if not row.deals:
        return line
    lead = math.floor(100 * row.lead + 0.5)  # as the page rounds it
    tone = GOOD if lead >= 0 else BAD
    figures = row.deals, row.wins, row.bot_wins, percent(row.in_sync / row.deals, 0)
    line.append(under(titles[:-1], *figures[: len(titles) - 1]))
    line.append(under(titles[-1:], f"{lead:+}" if lead else 0), tone)
    if bars >= _NARROWEST_METER:  # the room's win rate, then the rest of the way to its bots'
        own, bots = (round(bars * wins / row.deals) for wins in (row.wins, row.bot_wins))
        line += Text.assemble(
            "  ", ("█" * own, tone), ("░" * (bots - own), MUTED), " " * (bars - max(own, bots))
        )
    return line
