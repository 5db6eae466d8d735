"""The pictures between rounds: waiting, the huddle, a reveal with the score and the chat, and the end."""

from collections.abc import Iterator

from rich.cells import cell_len
from rich.text import Text

from hatroom_client.player import words
from hatroom_client.player.answering import STAY
from hatroom_client.player.screen.chat import chat_panel
from hatroom_client.player.screen.reveal import reveal_drafts
from hatroom_client.player.state import PlayerState
from hatroom_client.terminal import hats
from hatroom_client.terminal.dialogs import LineEditor
from hatroom_client.terminal.layout import (
    ACCENT,
    GOOD,
    MUTED,
    WARM,
    Lines,
    beside,
    box,
    centered,
    first_that_fits,
    fit,
    packed,
    stack,
    wrap,
)
from hatroom_client.terminal.standings import race, standings_table
from hatroom_client.terminal.words import hat_chances, hint_lines
from hatroom_protocol.messages import Failure, Finished, Stage, Team, Waiting
from hatroom_words import as_sentence, tr, trc

_SHORTEST_PANEL, _TALLEST_PANEL = 5, 14
_ROWS_OF_NAMES = 4


def waiting(state: PlayerState, phase: Waiting, width: int, height: int) -> Lines:
    rules = [tr(words.BASICS[0]), state.stage.goal] if state.stage and phase.reason != "removed" else []
    table = [words.own_table(phase)] * (state.can_choose_table or phase.table is not None)
    if state.can_choose_table and phase.table is None:
        table.append(tr("Press t to say which table is yours."))
    sections = [
        [*hats.figure(hats.LARGE, None, bot=False), Text(phase.name, f"bold {WARM}")],
        wrap(words.why_waiting(phase), width, "bold"),
        [row for line in table for row in wrap(line, width, ACCENT)],
        [row for rule in rules for row in wrap(rule, width, MUTED)],
    ]
    return centered(stack(sections, height), width)


def huddle(state: PlayerState, typing: LineEditor | None, chat: bool, width: int, height: int) -> Lines:
    stage, team = state.stage, state.team
    if stage is None or team is None:
        return []
    opening = Text.assemble((f"{as_sentence(stage.title)} " if stage.title else "", ACCENT), stage.say or "")
    top = [
        wrap(opening, width) if opening else [],
        wrap(Text.assemble((stage.goal, "bold"), f" {hat_chances(stage)}"), width),
        [row for line in hint_lines(stage) for row in wrap(line, width, WARM)],
        _members(team, width),
    ]
    space = max(8, height - sum(map(len, top)))
    if chat:
        left = width * 5 // 9
        plan = _plan_panel(stage, team, left, space, min(_TALLEST_PANEL, space - sum(map(bool, top))))
        panels = beside(plan, chat_panel(state, typing, width - 1 - left, len(plan)), gap=1)
    else:
        panels = _plan_panel(stage, team, width, space)
    lines = stack([*top, panels], height)
    return lines[-height:] if typing else lines


def _members(team: Team, width: int) -> Lines:
    """In seat order, with seat numbers, since plans speak of “the next seat”."""
    names = []
    for at, name in enumerate(words.seat_names(team)):
        names.append(Text.assemble((f"{at + 1} ", MUTED), (name, f"bold {WARM}" if at == team.seat else "")))
        names[-1].truncate(width, overflow="ellipsis")
    heading = Text(f"{team.name}:", ACCENT)
    if len(rows := packed([heading, *names], width)) <= _ROWS_OF_NAMES:
        return rows
    own = tr("you are seat {seat} of {seats}. Press ? for all.", seat=team.seat + 1, seats=len(names))
    return [fit(heading + Text(f" {own}"), width)]


def reveal(state: PlayerState, typing: LineEditor | None, chat: bool, width: int, height: int) -> Lines:
    """A reveal, and also the end of the game, which leaves the last reveal on show."""
    stage, team, outcome = state.stage, state.team, state.outcome
    top: Lines = []
    if isinstance(state.phase, Finished):
        ending = Text.assemble((tr("Game over."), ACCENT), " ", (words.score(state.own_standing), "bold"))
        if state.phase.questions:
            ending.append(" " + tr(STAY), WARM)
        top = centered(wrap(ending, width), width)
    elif stage and stage.hints:
        top = wrap(hint_lines(stage)[-1], width, WARM)
    if stage is None or team is None:
        return stack([top, standings_table(state.standings, width) if state.standings else []], height)
    # Whoever answers last has had no time to read why their strategy said what it did.
    why = centered(wrap(outcome.why, width, MUTED), width) if outcome and outcome.why else []

    def below(space: int) -> Lines:
        left, tall = (width - 1) // 2, max(_SHORTEST_PANEL, min(space, _TALLEST_PANEL))
        if chat:
            right = chat_panel(state, typing, width - 1 - left, tall)
        else:
            right = _plan_panel(stage, team, width - 1 - left, tall, min(tall, 7))
        return beside(_score_panel(state, team, left, len(right)), right, gap=1)

    def drafts() -> Iterator[Lines]:
        for result in reveal_drafts(outcome, width) if outcome else [[]]:
            above = top + result + why
            yield above + below(height - len(above))

    lines = first_that_fits(drafts(), height)
    return lines[-height:] if typing else lines


def _plan_panel(stage: Stage, team: Team, width: int, tallest: int, shortest: int = 0) -> Lines:
    """The plan in words, then as much of its odds and of a deal that it loses as there is space for."""
    inner, space, odds = width - 4, tallest - 2, team.plan.odds
    told = wrap(team.plan.words, inner)
    worth = wrap(words.odds_line(odds), inner, WARM) if odds else []
    failure = _failure(stage, odds.fails_on, inner) if odds and odds.fails_on else []
    # A team knows what its own table says, so the odds and the lost deal get the space first.
    spare = max(2, space - len(worth) - len(failure)) if team.plan.table else space
    if len(told) > spare:
        told = [*told[: spare - 1], Text(tr("… press ? to read it all."), MUTED)]
    sections = [told]
    for section in (worth, failure):
        if sum(map(len, sections)) + len(section) <= space:
            sections.append(section)
    return box(tr("Plan: {plan}", plan=team.plan.title), stack(sections, space), width, shortest)


def _failure(stage: Stage, failure: Failure, width: int) -> Lines:
    each = max(cell_len(words.color_word(stage, guess)) for guess in words.guesses(stage)) + 3
    titles = tr("hats"), tr("said")
    indent = max(map(cell_len, titles)) + 2
    if indent + each * len(failure.hats) > width + 1:
        return [row for line in words.failure_lines(stage, failure) for row in wrap(line, width, MUTED)]
    worn, said = (fit(Text(title, MUTED), indent) for title in titles)
    for hat, guess in zip(failure.hats, failure.guesses, strict=True):
        sign, _ = hats.mark_sign("pass" if guess is None else "right" if guess == hat else "wrong")
        worn += fit(hats.brief(stage.colors[hat]), each)
        said += fit(f"{sign} {words.color_word(stage, guess)}", each)
    worn.rstrip()
    said.rstrip()
    return [Text(tr("A deal that it loses:"), MUTED), worn, said]


def _score_panel(state: PlayerState, team: Team, width: int, height: int) -> Lines:
    standings, own, space = list(state.standings), state.own_standing, height - 2
    title = tr("Score")
    if own is None:
        return box(title, [Text(tr("No round has been scored."), MUTED)], width, height)
    scores = [(trc("the team", "You"), own.wins, GOOD), (tr("Bots"), own.bot_wins, ACCENT)]
    bars = race(scores, own.rounds, width - 4)
    if len(standings) == 1 or space < 5:
        notes = [tr("Your team is in place {rank}.", rank=own.rank)] * (len(standings) > 1)
        if state.stage and state.stage.aims_at_sync:
            in_sync = tr("In sync in {in_sync} of {rounds}", in_sync=own.in_sync, rounds=own.rounds)
            notes += [in_sync, tr("(right or wrong together)")]
        return box(title, stack([bars, [Text(note, MUTED) for note in notes]], space)[:space], width, height)
    shown = standings[: space - 3]
    if own not in shown:
        shown[-1] = own
    return box(title, stack([bars, standings_table(shown, width - 4, own=team.team)], space), width, height)
