"""The bots' strategy, worked through seat by seat on a deal that the class really played."""

from collections.abc import Sequence

from hatroom_protocol.board import Slide
from hatroom_server.debrief import svg
from hatroom_server.debrief.chapters import Chapter, Play
from hatroom_server.debrief.lettering import short_name, wrapped
from hatroom_server.debrief.svg import Picture, hat, mark
from hatroom_server.debrief.text import cell, exactly, fitted, folded, make_slide
from hatroom_server.history import TeamRound
from hatroom_server.room.state import bot_name
from hatroom_strategies import PALETTE, Odds, color_name
from hatroom_words import phrase, tr, trc

_ALL_SEATS, _SOME_SEATS = 5, 3
_MOST_LINES = 16  # in a terminal, where a wordy language has space for fewer seats
_BOTTOM = 670
_WHY_X, _WHY_WIDTH, _BOTS_X, _YOU_X, _COLUMN = 420, 600, 1060, 1345, 240
_OUTCOMES = {
    (True, True): phrase("The bots won, and {team} won."),
    (True, False): phrase("The bots won, and {team} lost."),
    (False, True): phrase("The bots lost, and {team} won."),
    (False, False): phrase("The bots lost, and {team} lost."),
}


def slide(chapter: Chapter, size: int) -> Slide:
    play = max(chapter.of_size(size), key=_how_instructive)
    team = play.team
    seats = _seats_shown(team)
    names = [
        bot_name(seat) if player is None else chapter.shown_name(player)
        for seat, player in enumerate(team.players)
    ]
    reasons = {seat: play.bots.strategy.explain(team.game.view(team.hats, seat)) for seat in seats}
    picture = Picture(chapter.caption(size))
    _draw(picture, play, names, reasons)
    outcome = tr(_OUTCOMES[team.bots_won, team.won], team=team.name)
    lines = [chapter.caption(size), _heading(play)]
    lines += folded(" ".join(PALETTE[color].symbol for color in team.hats)) if len(seats) < size else []
    for seat in seats[:_SOME_SEATS]:
        answer = _answer(team, seat, cell(names[seat], 30).rstrip()) + " " + tr("A bot there thinks:")
        told = [answer, *folded(reasons[seat], "  ")]
        if seat == seats[0] or len(fitted([*lines, *told, outcome])) <= _MOST_LINES:
            lines += told
    alt = [tr("The deal of {team} in round {round}.", team=team.name, round=play.round)]
    for seat, reason in reasons.items():
        worn = tr(color_name(team.hats[seat]))
        alt.append(tr("{name} wore {hat}: {reason}", name=names[seat], hat=worn, reason=reason))
    return make_slide(
        chapter.key("deal", size),
        tr("How the bots do it"),
        [play.bots.strategy.describe(), _how_good(play.bots.odds)],
        picture,
        " ".join([*alt, outcome]),
        [*lines, outcome],
    )


def _how_instructive(play: Play) -> tuple[bool, ...]:
    """A sort key. Best is a deal of mixed hats that the bots won and the team, though it answered, lost."""
    team = play.team
    return team.bots_won, "missing" not in team.sources, len(set(team.hats)) > 1, not team.won


def _seats_shown(team: TeamRound) -> list[int]:
    """In a large team, one seat that got the unwanted mark, and others whose hats or bots differ."""
    seats = range(team.game.players)
    if len(seats) <= _ALL_SEATS:
        return list(seats)
    kinds = {(team.hats[seat], team.bot_guesses[seat]): seat for seat in reversed(seats)}
    varied = sorted(kinds.values(), key=lambda seat: (team.bot_guesses[seat] is None, seat))
    unwanted = [
        seat
        for seat, guess in enumerate(team.guesses)
        if guess is not None and (guess == team.hats[seat]) != (team.game.rule.wanted == "right")
    ]
    return sorted(list(dict.fromkeys([*unwanted[:1], *varied, *seats]))[:_SOME_SEATS])


def _heading(play: Play) -> str:
    return tr("Round {round}, {team}", round=play.round, team=play.team.name)


def _how_good(odds: Odds) -> str:
    win, bound = exactly(odds.win), exactly(odds.upper_bound)
    if odds.proved_optimal:
        return tr("This wins {odds}, and no plan does better.", odds=win)
    if bound == win:  # once they are rounded
        return tr("This is the best plan found. It wins {odds}, and none can do noticeably better.", odds=win)
    return tr(
        "This is the best plan found. It wins {odds}, and none can beat {bound}.", odds=win, bound=bound
    )


def _answer(team: TeamRound, seat: int, name: str) -> str:
    worn, guess = tr(color_name(team.hats[seat])), team.guesses[seat]
    if guess is not None:
        return tr("{name} wore {hat}, and said {guess}.", name=name, hat=worn, guess=tr(color_name(guess)))
    if team.sources[seat] == "missing":
        return tr("{name} wore {hat}, and gave no guess.", name=name, hat=worn)
    return tr("{name} wore {hat}, and passed.", name=name, hat=worn)


def _draw(picture: Picture, play: Play, names: Sequence[str], reasons: dict[int, str]) -> None:
    team = play.team
    top = 124 if len(reasons) == len(names) else _whole_deal(picture, team.hats, list(reasons)) + 64
    picture.label(svg.LEFT, top - 28, _WHY_X - 60, _heading(play), 30, bold=True)
    picture.text(_WHY_X, top - 28, tr("A bot in this seat thinks"), 30, svg.BOTS, bold=True, space=_WHY_WIDTH)
    picture.text(_BOTS_X, top - 28, tr("Bot says"), 30, svg.BOTS, bold=True, space=_COLUMN)
    picture.text(_YOU_X, top - 28, tr("You said"), 30, svg.CLASS, bold=True, space=_COLUMN)
    pitch = (_BOTTOM - top) / len(reasons)
    for row, (seat, reason) in enumerate(reasons.items()):
        y, worn = top + (row + 0.5) * pitch, team.hats[seat]
        picture.line(svg.LEFT, top + row * pitch, svg.RIGHT, top + row * pitch, svg.FAINT, 2)
        hat(picture, svg.LEFT + 62, y, min(130, pitch), worn)
        space = _WHY_X - svg.LEFT - 156
        name = short_name(names[seat], 30, space, bold=True)
        picture.label(svg.LEFT + 136, y - 20, space, name, 30, bold=True)
        # Translators: it stands under a player's name.
        wore = tr("wore {color}", color=tr(color_name(worn)))
        picture.text(svg.LEFT + 136, y + 20, wore, 30, svg.MUTED, space=space)
        size, lines = _largest_lettering(reason, pitch - 12)
        for index, line in enumerate(lines):
            picture.text(
                _WHY_X, y + (index - (len(lines) - 1) / 2) * 1.2 * size, line, size, space=_WHY_WIDTH
            )
        _guess(picture, _BOTS_X, y, team, seat, team.bot_guesses[seat])
        if team.sources[seat] == "missing":
            picture.text(_YOU_X, y, trc("guess", "nothing"), 34, svg.WRONG, space=_COLUMN)
        else:
            _guess(picture, _YOU_X, y, team, seat, team.guesses[seat])
    picture.line(svg.LEFT, _BOTTOM, svg.RIGHT, _BOTTOM, svg.INK, 3)
    picture.text(svg.LEFT, _BOTTOM + 44, team.game.rule.goal, 30, svg.MUTED, space=_BOTS_X - svg.LEFT - 10)
    for x, won in ((_BOTS_X, team.bots_won), (_YOU_X, team.won)):
        picture.box(x, _BOTTOM + 14, 200, 60, svg.GOLD_PALE if won else svg.WASH, rx=30)
        result = trc("deal", "Won") if won else trc("deal", "Lost")
        picture.heading(x + 100, _BOTTOM + 44, result, 38, svg.INK, space=180)


def _whole_deal(picture: Picture, hats: Sequence[int], shown: Sequence[int]) -> float:
    """Every hat of a large team, with the seats that are explained underlined. Returns where it ends."""
    across = len(hats) if len(hats) <= 34 else (len(hats) + 1) // 2
    pitch = min(84, (svg.RIGHT - svg.LEFT) / across)
    for seat, color in enumerate(hats):
        x, y = svg.LEFT + (seat % across + 0.5) * pitch, 72 + seat // across * (pitch + 12) + pitch / 2
        hat(picture, x, y, pitch - 2, color)
        if seat in shown:
            picture.box(x - pitch / 2 + 3, y + pitch / 2 + 1, pitch - 6, 6, svg.INK)
    return y + pitch / 2 + 8


def _largest_lettering(words: str, height: float) -> tuple[int, list[str]]:
    for size in range(38, 17, -2):
        lines = wrapped(words, size, _WHY_WIDTH)
        if len(lines) * 1.2 * size <= height:
            break
    return size, lines


def _guess(picture: Picture, x: float, y: float, team: TeamRound, seat: int, guess: int | None) -> None:
    if guess is None:
        return picture.text(x, y, trc("guess", "pass"), 34, svg.MUTED, space=_COLUMN)
    right = guess == team.hats[seat]
    hat(picture, x + 23, y, 48, guess)
    picture.text(x + 56, y, tr(color_name(guess)), 34, space=118)
    mark(picture, x + 190, y, 40, right=right, wanted=right == (team.game.rule.wanted == "right"))
