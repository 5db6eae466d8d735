"""How many teammates were right in each deal, as two bar charts: the class's beside the bots'.

A rule may have the wrong guesses counted instead.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from hatroom_protocol.board import Slide
from hatroom_server.debrief import svg
from hatroom_server.debrief.chapters import Chapter
from hatroom_server.debrief.lettering import width_of, wrapped
from hatroom_server.debrief.svg import Picture
from hatroom_server.debrief.text import ROWS, bar, make_slide, table
from hatroom_server.history import TeamRound
from hatroom_strategies import Game
from hatroom_words import first_few, listing, percent, phrase, tr, trc, trn

_ALL_PASSED = -1
_TOP, _BASE = 190, 636
_PANEL = 720


class _Words(NamedTuple):
    title: str
    bars: str
    alt: str
    one_bar: str
    axis: str


_BY_MARK = {
    "right": _Words(
        phrase("How many were right at once?"),
        phrase("Each bar is the share of deals in which that many of a team were right."),
        phrase("Deals by how many were right. You: {yours}. The bots: {theirs}."),
        # Translators: so many players were right in so many deals.
        phrase("{players} right in {deals}"),
        phrase("players who were right"),
    ),
    "wrong": _Words(
        phrase("How many were wrong at once?"),
        phrase("Each bar is the share of deals in which that many of a team were wrong."),
        phrase("Deals by how many were wrong. You: {yours}. The bots: {theirs}."),
        # Translators: so many players were wrong in so many deals.
        phrase("{players} wrong in {deals}"),
        phrase("players who were wrong"),
    ),
}


@dataclass(frozen=True)
class _Spread:
    """Deals by the number of seats that got the rule's `charted` mark."""

    game: Game
    deals: Counter[int]

    def share(self, *counts: int) -> float:
        return sum(self.deals[count] for count in counts) / (self.deals.total() or 1)

    @property
    def in_sync(self) -> int:
        return self.deals[0] + self.deals[self.game.players]


def slide(chapter: Chapter, size: int) -> Slide:
    game, teams = chapter.bots[size].game, [play.team for play in chapter.of_size(size)]
    # A missing guess is neither right nor wrong, and would put a lost deal on the winning bar.
    answered = [team for team in teams if "missing" not in team.sources]
    people = _Spread(game, Counter(_count(game, team.hats, team.guesses) for team in answered))
    bots = _Spread(game, Counter(_count(game, team.hats, team.bot_guesses) for team in teams))
    counts = range(min(0, *people.deals, *bots.deals), size + 1)
    caption = chapter.caption(size)
    if missing := len(teams) - len(answered):
        caption += " · " + trn(
            "without your {n} deal with a guess missing",
            "without your {n} deals with a guess missing",
            missing,
        )
    picture, words = Picture(caption), _BY_MARK[game.rule.charted]
    _draw(picture, people, bots, counts)
    if chapter.history.explain_bots:
        seen = " ".join([_summary(people, bots) or tr(words.bars), *_never_split(game, teams)])
        paragraphs = [seen, game.rule.lesson(game)]
    else:
        paragraphs = [tr(words.bars), tr("What do you notice about the bots?")]
    return make_slide(
        chapter.key("together", size),
        tr(words.title),
        paragraphs,
        picture,
        tr(words.alt, yours=_in_words(people), theirs=_in_words(bots)),
        [chapter.caption(size), *_lines(people, bots, counts)],
    )


def _verdicts(game: Game, count: int) -> set[bool]:
    """Whether the deals on the bar for `count` are won: passes can make some won and others lost."""
    rule, rest = game.rule, game.players - count
    passes = range(min(rest + 1, game.players)) if rule.can_pass else [0]
    if rule.charted == "right":
        return {rule.wins(count, rest - passed, passed) for passed in passes}
    return {rule.wins(rest - passed, count, passed) for passed in passes}


def _count(game: Game, hats: Sequence[int], guesses: Sequence[int | None]) -> int:
    right = [guess == hat for hat, guess in zip(hats, guesses, strict=True) if guess is not None]
    return right.count(game.rule.charted == "right") if right else _ALL_PASSED


def _random_share(game: Game, count: int) -> float:
    """A random guess is right one time in `colors`, however the hats are weighted."""
    each, right = 1 / game.colors, count if game.rule.charted == "right" else game.players - count
    return math.comb(game.players, right) * each**right * (1 - each) ** (game.players - right)


def _summary(people: _Spread, bots: _Spread) -> str:
    """What the bars show about the rule's aim, if there is a figure that sums it up."""
    game, yours, theirs = people.game, people.deals.total(), bots.deals.total()
    if game.rule.charted == "wrong" and not any(True in _verdicts(game, n + 1) for n in range(game.players)):
        return _deals_spoilt(people, bots)
    if not game.rule.aims_at_sync:
        return ""
    if not yours:
        return trn(
            "The bots were in sync (all right or all wrong) in {bots} of {n} deal.",
            "The bots were in sync (all right or all wrong) in {bots} of {n} deals.",
            theirs,
            bots=bots.in_sync,
        )
    return trn(
        "The bots were in sync (all right or all wrong) in {bots} of {n} deal, and you in {you} of {yours}.",
        "The bots were in sync (all right or all wrong) in {bots} of {n} deals, and you in {you} of {yours}.",
        theirs,
        bots=bots.in_sync,
        you=people.in_sync,
        yours=yours,
    )


def _deals_spoilt(people: _Spread, bots: _Spread) -> str:
    """For a rule under which any wrong guess loses the deal."""
    yours, theirs = ([wrong for wrong in spread.deals.elements() if wrong > 0] for spread in (people, bots))
    deals = trn("{n} deal", "{n} deals", len(yours))
    you = trn(
        "Your {n} wrong guess spoilt {deals}.",
        "Your {n} wrong guesses spoilt {deals}.",
        sum(yours),
        deals=deals,
    )
    # Translators: the numbers of the bots' wrong guesses, and of the deals that those spoilt.
    them = tr("The bots' {guesses} spoilt {deals}.", guesses=sum(theirs), deals=len(theirs))
    return f"{you} {them}"


def _never_split(game: Game, teams: Sequence[TeamRound]) -> list[str]:
    split = {team.name for team in teams if not team.in_sync}
    always_in_sync = list(dict.fromkeys(team.name for team in teams if team.name not in split))
    if not (always_in_sync and game.rule.sync_proves_optimal(game)):
        return []
    return [tr("Never split: {teams}.", teams=first_few(always_in_sync, 4))]


def _row_label(counts: Sequence[int]) -> str:
    if counts[0] == _ALL_PASSED:
        return tr("all passed")
    return str(counts[0]) if len(counts) == 1 else f"{counts[0]}–{counts[-1]}"


def _in_words(spread: _Spread) -> str:
    one_bar = _BY_MARK[spread.game.rule.charted].one_bar
    told = [
        tr("all passed in {deals}", deals=deals)
        if count == _ALL_PASSED
        else tr(one_bar, players=count, deals=deals)
        for count, deals in sorted(spread.deals.items())
    ]
    return listing(told, "commas") or tr("no deal with every guess made")


def _lines(people: _Spread, bots: _Spread, counts: range) -> list[str]:
    size = people.game.players
    step = math.ceil((size - 1) / (ROWS - 3))
    between = [range(low, min(low + step, size)) for low in range(1, size, step)]
    groups: list[Sequence[int]] = [*([count] for count in counts if count <= 0), *between, [size]]
    mark = trc("guesses", "Right") if people.game.rule.charted == "right" else trc("guesses", "Wrong")
    rows, digits = [[mark, trc("the whole class", "You"), tr("The bots")]], len(percent(1))
    for group in groups:
        shares = (spread.share(*group) for spread in (people, bots))
        rows.append([_row_label(group), *(f"{percent(it, 0):>{digits}} {bar(it, 25)}" for it in shares)])
    return table(rows, (-10, 30, 30), "  ")


def _draw(picture: Picture, people: _Spread, bots: _Spread, counts: range) -> None:
    # Nothing says how often a random guesser would pass, so the curve is drawn only where nobody may.
    by_chance = [] if people.game.rule.can_pass else [_random_share(people.game, n) for n in counts]
    tallest = max(*by_chance, *(spread.share(count) for spread in (people, bots) for count in counts))
    scale = (_BASE - _TOP) / tallest
    picture.text(svg.LEFT, 96, trc("the whole class", "You"), 44, svg.CLASS, bold=True, space=230)
    picture.text(svg.RIGHT - _PANEL, 96, tr("The bots"), 44, svg.BOTS, bold=True)
    if by_chance:
        picture.line(svg.LEFT + 250, 96, svg.LEFT + 307, 96, svg.INK, 4, "9 7")
        picture.text(svg.LEFT + 320, 96, tr("guessing at random"), 30, svg.MUTED, space=_PANEL - 280)
    _panel(picture, svg.LEFT, svg.CLASS, people, counts, scale, by_chance)
    _panel(picture, svg.RIGHT - _PANEL, svg.BOTS, bots, counts, scale, ())


def _panel(
    picture: Picture,
    left: float,
    fill: str,
    spread: _Spread,
    counts: range,
    scale: float,
    by_chance: Sequence[float],
) -> None:
    game = spread.game
    pitch = min(_PANEL / len(counts), (_PANEL - 60) / (len(counts) - 1))
    xs = {count: left + _PANEL / 2 + (i - (len(counts) - 1) / 2) * pitch for i, count in enumerate(counts)}
    # In a large team the two ends must stay wide enough to see, and the bars between must not overlap.
    ends, width = (0, game.players), min(130, 0.72 * pitch)
    band = max(16, width) + min(24, pitch / 3)
    taken = _passes_label(xs[_ALL_PASSED], pitch).end if _ALL_PASSED in xs else 0
    for wins, run in groupby(range(game.players + 1), lambda count: _verdicts(game, count) == {True}):
        if wins:
            bars = [xs[count] for count in run]
            first, span = bars[0], bars[-1] - bars[0]
            picture.box(first - band / 2, _TOP - 56, span + band, _BASE - _TOP + 56, svg.GOLD_PALE, rx=10)
            wins_here = trc("the bar of the deals that are won", "wins")
            centre = max(first + span / 2, taken + min(140, width_of(wins_here, 28, bold=True)) / 2)
            picture.heading(centre, _BASE + 66, wins_here, 28, svg.GOLD, space=140)
    heights = {count: max(3, spread.share(count) * scale) for count in counts if spread.deals[count]}
    for count, height in heights.items():
        wide = max(16, width) if count in ends else width
        picture.box(xs[count] - wide / 2, _BASE - height, wide, height, fill)
    if by_chance:
        points = " ".join(f"{xs[n]:.1f},{_BASE - share * scale:.1f}" for n, share in enumerate(by_chance))
        picture.add(
            "polyline", points=points, fill="none", stroke=svg.INK, stroke_width=4, stroke_dasharray="9 7"
        )
    for count, height in heights.items():
        if pitch > 75 or count in ends:
            share = percent(spread.share(count), 0)
            picture.figure(xs[count], _BASE - height - 26, share, 36 if pitch > 100 else 30, fill)
    _axis(picture, left, game, xs, pitch)


class _Label(NamedTuple):
    lines: list[str]
    centre: float
    space: float
    end: float


def _passes_label(x: float, pitch: float) -> _Label:
    """Under the bar at `x`, but clear of the 0 beside it and of the picture's edge."""
    lines, space = wrapped(trc("guesses", "all pass"), 28, 64), max(68, pitch)
    half = min(space, max(width_of(line, 28) for line in lines)) / 2
    centre = max(half, x - max(0, 64 - pitch))
    return _Label(lines, centre, space, centre + half)


def _axis(picture: Picture, left: float, game: Game, xs: dict[int, float], pitch: float) -> None:
    picture.line(left, _BASE, left + _PANEL, _BASE, svg.INK, 3)
    step = 1 if pitch > 45 else 5 if pitch > 15 else 20
    for count, x in xs.items():
        if count == _ALL_PASSED:
            label = _passes_label(x, pitch)
            for index, line in enumerate(label.lines, 1):
                picture.text(label.centre, _BASE + 28 * index, line, 28, anchor="middle", space=label.space)
        elif count == game.players or (count % step == 0 and game.players - count > step / 2):
            picture.text(x, _BASE + 32, str(count), 36 if pitch > 60 else 30, anchor="middle")
    counted = tr(_BY_MARK[game.rule.charted].axis)
    picture.text(left + _PANEL / 2, _BASE + 100, counted, 30, svg.MUTED, "middle")
