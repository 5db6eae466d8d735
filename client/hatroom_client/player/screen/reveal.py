"""The picture of a reveal: who was right, and beside it what the bots did on the same hats."""

from collections.abc import Iterator, Sequence

from rich.text import Text

from hatroom_client.player import words
from hatroom_client.player.state import Outcome
from hatroom_client.terminal import hats
from hatroom_client.terminal.layout import (
    BAD,
    GOOD,
    MUTED,
    WARM,
    Lines,
    beside,
    box,
    centered,
    columns,
    fit,
    packed,
    wrap,
)
from hatroom_protocol.messages import BotsResult, Result
from hatroom_words import phrase, tr


def reveal_drafts(outcome: Outcome, width: int) -> Iterator[Lines]:
    """From the largest picture to the most compact, which fits any team."""
    reveal, seats, half, inner = outcome.reveal, len(outcome.reveal.hats), (width - 1) // 2, width - 4

    def framed(result: Result | BotsResult, lines: Lines, width: int = width) -> Lines:
        return box(_title(result), centered(lines, width - 4), width, edge=GOOD if result.won else BAD)

    # Under each figure stand a colour and a mark, which some languages make wider than the figure.
    under = [hats.brief(color) for color in outcome.stage.colors]
    for result in (reveal, reveal.bots):
        under += [_marked(outcome, mark, words.mark_word(mark)) for mark in result.marks]
        under += [_said(outcome, result, at) for at, mark in enumerate(result.marks) if mark != "missing"]
    widest = max(text.cell_len for text in under)

    for size in (hats.LARGE, hats.SMALL):
        if seats * max(size.width + 2, widest) <= half - 4:
            yield beside(
                framed(reveal, _figures(outcome, reveal, size, half - 4), half),
                framed(reveal.bots, _figures(outcome, reveal.bots, size, width - 5 - half), width - 1 - half),
                gap=1,
            )
    if seats * max(hats.SMALL.width + 1, widest) <= inner:
        bots = [[_said(outcome, reveal.bots, at)] for at in range(seats)]
        yield framed(reveal, _figures(outcome, reveal, hats.SMALL, inner)) + framed(
            reveal.bots, hats.lineup(bots, _seat_width(hats.SMALL, seats, inner))
        )
    verdict = wrap(words.bots_verdict(outcome), inner, GOOD if reveal.bots.won else BAD)
    own = (
        wrap(words.seat_result(outcome, outcome.team.seat), inner, WARM) if outcome.team.seat < seats else []
    )
    yield framed(reveal, _table(outcome, inner) + verdict)
    more = [Text(tr("Press e for every guess."), MUTED)]
    yield framed(reveal, [*packed(own + more, inner, gap=1), *_marks_and_hats(outcome, inner), *verdict])
    yield framed(reveal, own + verdict + more)


def _title(result: Result | BotsResult) -> Text:
    style = GOOD if result.won else BAD
    # Up to three marks that differ can be read from the figures, and would not fit in the title.
    tally = f" {words.tally(result.marks)}" if len(set(result.marks)) == 1 or len(result.marks) > 3 else ""
    if "missing" in result.marks and not tally:  # it loses a round that the figures may show as won
        tally = " " + words.tally([mark for mark in result.marks if mark == "missing"])
    if isinstance(result, BotsResult):
        verdict = tr("The bots win") if result.won else tr("The bots lose")
    elif result.won:
        return Text.assemble((" ★ " + tr("Your team wins!") + " ★ ", f"reverse {GOOD}"), (tally, MUTED))
    else:
        verdict = tr("Your team loses")
    return Text.assemble((f"{verdict}:" if tally else verdict, style), (tally, MUTED))


def _marked(outcome: Outcome, mark: str, word: str) -> Text:
    sign, style = hats.mark_sign(mark, outcome.stage.wanted)
    return Text(f"{sign} {word}".rstrip(), style)


def _said(outcome: Outcome, result: Result | BotsResult, seat: int) -> Text:
    mark = result.marks[seat]
    word = tr("no guess") if mark == "missing" else words.color_word(outcome.stage, result.guesses[seat])
    return _marked(outcome, mark, word)


def _seat_width(size: hats.Size, seats: int, width: int) -> int:
    return min(size.width + 7, width // seats)


def _figures(outcome: Outcome, result: Result | BotsResult, size: hats.Size, width: int) -> Lines:
    stage, team, of_bots = outcome.stage, outcome.team, isinstance(result, BotsResult)
    each = _seat_width(size, len(result.marks), width)
    fits = Text(tr("said {color}", color="")).cell_len + hats.widest_label(stage.colors) < each
    said = phrase("said {color}") if fits else phrase("“{color}”")
    figures = []
    for at, (hat, name) in enumerate(zip(outcome.reveal.hats, _names(outcome), strict=True)):
        color, mark, guess = stage.colors[hat], result.marks[at], result.guesses[at]
        bot = of_bots or (at < len(team.seats) and team.seats[at].bot)
        name.truncate(each - 1, overflow="ellipsis")
        wearer = hats.figure(size, color, bot=bot, mark=mark, wanted=stage.wanted)
        who = Text(tr("bot"), MUTED) if of_bots else name
        answer = Text("" if guess is None else tr(said, color=stage.colors[guess].label))
        verdict = _marked(outcome, mark, words.mark_word(mark))
        figures.append([*wearer, who, hats.brief(color), answer, verdict])
    return hats.lineup(figures, each)


def _table(outcome: Outcome, width: int) -> Lines:
    """A row for each seat."""
    reveal, colors = outcome.reveal, outcome.stage.colors
    rows = [[Text(title, MUTED) for title in ("", tr("wore"), tr("said"), tr("bots said"))]]
    for at, name in enumerate(_names(outcome)):
        worn = hats.named(colors[reveal.hats[at]])
        rows.append([name, worn, _said(outcome, reveal, at), _said(outcome, reveal.bots, at)])
    _, *widths = (max(11, *(cell.cell_len for cell in column)) for column in zip(*rows, strict=True))
    names = max(4, min(width - sum(widths) - 6, max(row[0].cell_len for row in rows)))
    return [Text("  ").join(map(fit, row, (names, *widths))) for row in rows]


def _marks_and_hats(outcome: Outcome, width: int) -> Lines:
    """Several seats to a row: who was right, and in which hat."""
    reveal, colors = outcome.reveal, outcome.stage.colors
    hat_width = hats.widest_label(colors) + 2
    names, worn = _names(outcome), [hats.brief(colors[hat]) for hat in reveal.hats]
    name_width = min(max(8, 20 - hat_width), max(name.cell_len for name in names))
    cells = [
        Text(" ").join([_marked(outcome, mark, ""), fit(name, name_width), fit(hat, hat_width)])
        for name, hat, mark in zip(names, worn, reveal.marks, strict=True)
    ]
    return columns(cells, width, width)


def _names(outcome: Outcome) -> Sequence[Text]:
    you = Text(tr("You"), f"bold {WARM}")
    return [you if at == outcome.team.seat else Text(name) for at, name in enumerate(outcome.names)]
