"""How often each person was right. With fair hats it is one time in q for everyone, the bots included."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import mode

from hatroom_protocol.board import Slide
from hatroom_server.debrief import svg
from hatroom_server.debrief.chapters import Chapter
from hatroom_server.debrief.lettering import short_name
from hatroom_server.debrief.svg import Picture
from hatroom_server.debrief.tallies import guessing
from hatroom_server.debrief.text import bar, make_slide, table
from hatroom_strategies import Game, color_name
from hatroom_words import listing, number, percent, phrase, tr, trc, trn

_MOST_PARTS = 12
_TOP, _BOTTOM = 170, 744
_TAGS_AXIS, _BARS_AXIS = 590, 430
_MOST_TAGS = 14
_LIMIT = {
    "right": phrase(
        "Always saying {color} is right {share} of the time, "
        "and in the long run nobody beats that, not even a bot."
    ),
    "wrong": phrase(
        "Always saying {color} is wrong {share} of the time, "
        "and in the long run nobody beats that, not even a bot."
    ),
}


def slide(chapter: Chapter) -> Slide:
    game, people = chapter.game, guessing(chapter)
    parts = _parts([person.guesses for person in people if person.guesses])
    names: dict[int, list[str]] = defaultdict(list)
    for person in people:
        if person.guesses:
            names[_column(person.right, person.guesses, parts)].append(chapter.shown_name(person.player))
    bots = Counter(_column(p.bot_right, p.bot_guesses, parts) for p in people if p.bot_guesses)
    yours = sum(p.right for p in people), sum(p.guesses for p in people)
    theirs = sum(p.bot_right for p in people), sum(p.bot_guesses for p in people)

    picture = Picture(chapter.caption())
    _draw(picture, game, parts, names, bots)
    heading, you = _own_score(*yours)
    picture.text(svg.LEFT, 92, heading, 40, svg.CLASS, bold=True, space=740)
    heading, them = _bots_score(*theirs)
    picture.text(svg.RIGHT, 92, heading, 40, svg.BOTS, "end", bold=True, space=740)
    columns = [(percent(column / parts, 0), len(names[column]), bots[column]) for column in range(parts + 1)]
    near = [trn("{n} person near {share}", "{n} people near {share}", n, share=s) for s, n, _ in columns if n]
    alt = tr("Each person's share of right guesses: nobody guessed.")
    if near:
        alt = tr("Each person's share of right guesses: {shares}.", shares=listing(near, "commas"))
    most = max(1, *(max(n, m) for _, n, m in columns))
    rows = [(trc("guesses", "Right"), tr("People"), tr("Bots in the same seats"))]
    rows += [(s, f"{n:>5} {bar(n / most, 25)}", f"{m:>5} {bar(m / most, 25)}") for s, n, m in columns]
    return make_slide(
        chapter.key("accuracy"),
        tr("Are the bots better guessers?"),
        [_lesson(game, chapter.history.explain_bots), f"{you} {them}"],
        picture,
        f"{alt} {you} {them}",
        [chapter.caption(), *table(rows, (-6, 31, 31), "  ")],
    )


def _parts(guesses: Sequence[int]) -> int:
    """Into how many parts the scale is cut: tenths, unless most people made the same few guesses."""
    usual = mode(guesses or [1])
    return usual if usual <= _MOST_PARTS and guesses.count(usual) >= 0.7 * len(guesses) else 10


def _column(right: int, guesses: int, parts: int) -> int:
    """The nearest, with halves rounded up."""
    return (2 * right * parts + guesses) // (2 * guesses)


def _own_score(right: int, n: int) -> tuple[str, str]:
    """Of `n` guesses, as a heading and as a sentence."""
    if not n:
        return tr("You: no guess"), tr("You made no guess.")
    return tr("You: {share} right", share=percent(right / n, 0)), trn(
        "You were right in {right} of {n} guess.", "You were right in {right} of {n} guesses.", n, right=right
    )


def _bots_score(right: int, guesses: int) -> tuple[str, str]:
    if not guesses:
        return tr("The bots: no guess"), tr("The bots in your seats made no guess.")
    return tr("The bots: {share} right", share=percent(right / guesses, 0)), trn(
        "The bots in your seats were right in {right} of {n} guess.",
        "The bots in your seats were right in {right} of {n} guesses.",
        guesses,
        right=right,
    )


def _lesson(game: Game, explain: bool) -> str:
    if game.fair:
        answer = tr(
            "No. The hats you see say nothing about your own, so every guess, a bot's too, "
            "is right 1 time in {colors}. Any difference is luck.",
            colors=game.colors,
        )
        then = tr("A plan only decides when you are right.") if explain else tr("So how do they do it?")
        return f"{answer} {then}"
    color = _safest(game)
    share = game.chances[color] if game.rule.wanted == "right" else 1 - game.chances[color]
    limit = tr(_LIMIT[game.rule.wanted], color=tr(color_name(color)), share=percent(share))
    return tr("The hats you see say nothing about your own.") + f" {limit}"


def _safest(game: Game) -> int:
    """The colour that a player alone would say."""
    return game.weights.index((max if game.rule.wanted == "right" else min)(game.weights))


def _draw(picture: Picture, game: Game, parts: int, names: dict[int, list[str]], bots: Counter[int]) -> None:
    """People are drawn above the axis, as name tags if there is space, and the bots below it."""
    pitch = min(320, (svg.RIGHT - svg.LEFT) / (parts + 1))

    def x(share: float) -> float:
        return svg.LEFT + pitch / 2 + share * (svg.RIGHT - svg.LEFT - pitch)

    highest, deepest = max(map(len, names.values()), default=1), max(bots.values(), default=1)
    axis = _TAGS_AXIS if highest <= _MOST_TAGS else _BARS_AXIS
    tall = min(56, (axis - _TOP) / highest)
    deep = min(tall, (_BOTTOM - axis - 56) / deepest)
    safest = _safest(game)
    expected = x(float(game.chances[safest]))
    color = tr(color_name(safest))
    words = tr("1 in {colors}", colors=game.colors) if game.fair else tr("always {color}", color=color)
    picture.line(expected, _TOP - 12, expected, axis, svg.GOLD, 5)
    picture.line(expected, axis + 52, expected, _BOTTOM + 6, svg.GOLD, 5)
    picture.heading(expected, _TOP - 32, words, 32, svg.GOLD, space=2 * min(expected, svg.WIDTH - expected))
    for column in range(parts + 1):
        centre, left, width = x(column / parts), x(column / parts) - pitch / 2 + 4, pitch - 8
        picture.text(centre, axis + 28, percent(column / parts, 0), 30, anchor="middle")
        if highest <= _MOST_TAGS:
            _tags(picture, left, width, tall, names[column])
        elif count := len(names[column]):
            picture.box(left, axis - count * tall, width, count * tall, svg.CLASS_PALE, rx=6)
            picture.heading(centre, axis - _count_at(count * tall), number(count), 32, svg.INK)
        if count := bots[column]:
            picture.box(left, axis + 56, width, count * deep, svg.BOTS_PALE, rx=6)
            words = trn("{n} bot", "{n} bots", count)
            picture.text(centre, axis + 56 + _count_at(count * deep), words, 28, anchor="middle", space=pitch)
    picture.line(svg.LEFT, axis, svg.RIGHT, axis, svg.INK, 3)


def _count_at(length: float) -> float:
    """How far along a bar its count stands: inside if it fits, else just past the end."""
    return 21 if length > 38 else length + 19


def _tags(picture: Picture, left: float, width: float, tall: float, names: Sequence[str]) -> None:
    size = min(32, 0.76 * tall, width / 5)
    for index, name in enumerate(reversed(names)):
        top = _TAGS_AXIS - (index + 1) * tall - 1
        picture.box(left, top, width, tall - 3, svg.CLASS_PALE, rx=6)
        short = short_name(name, size, width - 6)
        picture.label(left + 3, top + tall / 2 - 2, width - 6, short, size, anchor="middle")
