"""The picture of an open round: the teammates in their hats, and the keys that guess."""

from collections.abc import Iterator

from rich.text import Text

from hatroom_client.player import words
from hatroom_client.player.state import PlayerState
from hatroom_client.terminal import hats
from hatroom_client.terminal.layout import (
    FAINT,
    GOOD,
    MUTED,
    WARM,
    Lines,
    beside,
    box,
    centered,
    columns,
    first_that_fits,
    fit,
    key_hint,
    packed,
    stack,
    wrap,
)
from hatroom_client.terminal.words import hat_chances, hint_lines, is_fair
from hatroom_protocol.messages import Deal, Stage, Team
from hatroom_words import ENGLISH, language, tr

FOLLOW_PLAN, OPTIMAL, STRATEGIES = "f", "o", "s"


def shown_keys(stage: Stage) -> dict[str, int | None]:
    """The English initials where the reader's colours have them too, or else the page's keys."""
    english = _english_keys(stage)
    letters = (key for key, at in english.items() if key.isalpha() and at is not None)
    if all(words.color_word(stage, english[key]).lower().startswith(key) for key in letters):
        return english
    return _keys(stage, "1234" if len(stage.colors) <= 4 else "0123456789-=")


def _english_keys(stage: Stage) -> dict[str, int | None]:
    """Initials while those are all different; else numbers, and initials for the last two of twelve."""
    # From 0, as the strategies number the colours: a player who works out a sum of 1 presses 1.
    return _keys(stage, "rbyg" if len(stage.colors) <= 4 else "0123456789lw")


def _keys(stage: Stage, keys: str) -> dict[str, int | None]:
    return dict(zip(keys, range(len(stage.colors)), strict=False)) | ({"p": None} if stage.can_pass else {})


def guess_keys(stage: Stage) -> dict[str, int | None]:
    """The English keys, and the page's too, except for digits where the terminal shows its own."""
    on_page = zip("1234567890-=", range(len(stage.colors)), strict=False)
    return {key: at for key, at in on_page if len(stage.colors) <= 4 or not key.isdigit()} | _english_keys(
        stage
    )


def guess_label(stage: Stage, guess: int | None) -> Text | str:
    return words.color_word(stage, None) if guess is None else hats.named(stage.colors[guess])


def guessing(state: PlayerState, deal: Deal, sending: bool, width: int, height: int, task: str = "") -> Lines:
    """A `task` stands in place of the plan."""
    stage, team = state.stage, state.team
    if stage is None or team is None:
        return []
    biased = "" if is_fair(stage) else f" {hat_chances(stage)}"
    goal = wrap(Text.assemble((stage.goal, "bold"), biased), width)
    hint = [row for line in hint_lines(stage)[-1:] for row in wrap(line, width, WARM)]
    plan = wrap(task, width, WARM) if task else wrap(words.plan_in_round(stage, team, deal), width, MUTED)
    status = _status(state, stage, deal, sending, width)

    def drafts() -> Iterator[Lines]:
        # Each draft gives up a little more; the choice never depends on the answer, so nothing shifts.
        for size, framed, notes in [
            (hats.LARGE, True, hint + plan),
            (hats.SMALL, True, hint + plan),
            (hats.SMALL, True, hint),
            (hats.SMALL, False, hint + plan),
            (hats.SMALL, False, hint),
            (None, False, hint + plan),
            (None, False, hint),
            (None, False, []),
        ]:
            if seats := _figures(stage, team, deal, size, width) if size else _list(stage, team, deal, width):
                asked = status + _buttons(state, stage, width, framed)
                yield stack([goal, seats, asked, _strategies(team, width), notes], height)
        yield stack([goal, asked, _strategies(team, width), seats], height)  # the hats scroll

    return centered(first_that_fits(drafts(), height), width)


def _figures(stage: Stage, team: Team, deal: Deal, size: hats.Size, width: int) -> Lines:
    each = min(size.width + 7, width // len(deal.hats))
    if each < max(size.width + 1, hats.widest_label(stage.colors) + 2):
        return []
    figures = []
    for seat, hat in zip(team.seats, deal.hats, strict=False):
        color = None if hat is None else stage.colors[hat]
        name = Text(seat.name) if color else Text(tr("You"), f"bold {WARM}")
        name.truncate(each - 1, overflow="ellipsis")
        worn = hats.brief(color) if color else Text()
        figures.append([*hats.figure(size, color, bot=seat.bot), name, worn])
    return hats.lineup(figures, each)


def _list(stage: Stage, team: Team, deal: Deal, width: int) -> Lines:
    longest = hats.widest_label(stage.colors)
    cells = [
        Text.assemble((" ? ", f"bold reverse {WARM}"), " " * (longest + 2), (tr("You"), f"bold {WARM}"))
        if hat is None
        else fit(hats.named(stage.colors[hat]), longest + 5) + Text(seat.name, MUTED)
        for seat, hat in zip(team.seats, deal.hats, strict=False)
    ]
    return columns(cells, width, max(longest + 12, 24 if len(cells) < 19 else max(18, width // 4 - 2)))


def _status(state: PlayerState, stage: Stage, deal: Deal, sending: bool, width: int) -> Lines:
    """As tall after the answer as before it, so that nothing shifts."""
    question = wrap(Text.assemble(words.sight(stage, deal), " ", (tr("What is your guess?"), "bold")), width)
    tall = max(2, len(question))
    if sending:
        lines = [Text(tr("Sending your guess…"), WARM)]
    elif state.answer:
        news = Text.assemble((f"✓ {words.answer(stage, state.answer)}", GOOD))
        if not state.answer.why:
            news.append(" " + tr("You may change it until the round closes."), MUTED)
        lines = wrap(news, width)
    else:
        lines = question
    if len(lines) > tall:  # the reveal gives the reason in full
        lines[tall - 1] = fit(lines[tall - 1] + "…", width, "center")
    return [*lines, *[Text()] * tall][:tall]


def _buttons(state: PlayerState, stage: Stage, width: int, framed: bool) -> Lines:
    labels = {guess: key_hint(key, guess_label(stage, guess)) for key, guess in shown_keys(stage).items()}
    if not framed or sum(label.cell_len + 8 for label in labels.values()) > width:
        one_row = packed(labels.values(), width, gap=3)
        return one_row if len(one_row) == 1 else columns(list(labels.values()), width, width)
    frames = []
    for guess, label in labels.items():
        chosen = state.answer is not None and state.answer.color == guess
        row = Text(" ") + label + Text(" ✓" if chosen else "", GOOD)
        frames.append(box("", [row], label.cell_len + 7, edge=GOOD if chosen else FAINT))
    return beside(*frames, gap=1)


def _strategies(team: Team, width: int) -> Lines:
    keys = [key_hint(FOLLOW_PLAN, tr("follow the plan"))]
    # By its title, which says “best found” where it is not proved optimal.
    titles = [choice.title for choice in team.strategies if choice.name == "optimal"]
    if language() is ENGLISH:  # other languages put the title after the noun, as a name
        titles = [title.lower() for title in titles]
    keys += [key_hint(OPTIMAL, tr("{title} strategy", title=title)) for title in titles]
    return packed([Text(tr("or"), MUTED), *keys, key_hint(STRATEGIES, tr("other strategies"))], width, gap=3)
