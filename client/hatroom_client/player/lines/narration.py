"""Puts each message into whole sentences for line mode, and repeats nothing that has not changed."""

import math
from collections import Counter
from collections.abc import Sequence

from hatroom_client.client import Disconnected
from hatroom_client.player import words
from hatroom_client.player.answering import STAY
from hatroom_client.player.state import Outcome, PlayerState
from hatroom_client.terminal.answers import spoken
from hatroom_client.terminal.words import round_label, stage_news, standing_line
from hatroom_protocol import messages as msg
from hatroom_protocol.questions import Answered, Question
from hatroom_words import as_sentence, labelled, listing, phrase, tr, trn

# Not translated: typed commands are the same in every language.
_COMMANDS = (
    "answer cancel help here hats hint look plan quit rules say seat standings strategies table team time why"
)
TYPED = {word: word for word in _COMMANDS.split()}
"""Fills the places, such as `{help}`, by which a sentence names a command."""
_HUDDLE = phrase("Huddle. Type {plan} to change the plan.")
_HUDDLE_CHAT = phrase("Huddle. Type {say} and your words to talk to your team, or {plan} to change the plan.")


def narrate(state: PlayerState, message: msg.Message | Disconnected) -> list[str]:
    """Fold a message into the state, and say what is new."""
    stage, team, heard, offline = state.stage, state.team, list(state.chat), state.offline
    phase, could_choose_table = state.phase, state.can_choose_table
    asked = state.answering.question
    state.update(message)
    match message:
        case Disconnected():
            return [tr(words.OFFLINE)]
        case msg.Joined() if offline:
            return [tr(words.ONLINE)]
        case msg.Joined():
            return [tr("Joined room {room}. Type {help} at any time.", room=message.room, **TYPED)]
        case msg.Stage():
            return stage_news(stage, message) + ([] if could_choose_table else _table_lines(state))
        case msg.Team() if stage:
            return _team_lines(stage, team, message)
        case msg.Chat():
            return [_chat_line(message)]
        case msg.ChatLog() if not heard or isinstance(phase, msg.Waiting | None):
            return _missed(heard, message.lines)  # any other log only takes lines away or renames a writer
        case msg.Clock():
            return clock_lines(state) or [tr("The game goes on.")]
        case msg.Accepted() if state.stage:
            return [words.answer(state.stage, message)]
        case Question(question=None):
            return [tr("The question is closed.")] if asked and asked.open else []
        case Question():
            return question_lines(state) if message.question != asked else []
        case Answered():
            return state.answering.own_lines()
        case msg.Finished() if isinstance(phase, msg.Finished) and phase.questions != message.questions:
            return [tr(STAY) if message.questions else tr("Game over.")]
        case msg.Error():
            return [message.message]
        case msg.Waiting() if message == phase:
            return []
        case msg.Waiting() if isinstance(phase, msg.Waiting) and phase.table != message.table:
            return _table_lines(state) or phase_lines(state)
        case msg.Waiting() | msg.Huddle() | msg.Deal() | msg.Reveal() | msg.Finished():
            return phase_lines(state)
    return []


def _team_lines(stage: msg.Stage, before: msg.Team | None, team: msg.Team) -> list[str]:
    lines = words.moved(before, team)
    if before is None or (before.name, before.seats) != (team.name, team.seats):
        lines.append(words.team_line(team))
    if before is None or (before.team, before.plan) != (team.team, team.plan):
        lines += words.plan_lines(stage, team)
        if team.plan.lookup:
            lines.append(tr("Type {plan} to read your table.", **TYPED))
    if team.muted != bool(before and before.muted):
        lines.append(tr(words.CHAT_OFF if team.muted else words.CHAT_ON))
    return lines


def _missed(heard: Sequence[msg.Chat], log: Sequence[msg.Chat]) -> list[str]:
    """Lines are known by their text alone, since a writer may have been renamed."""
    known, lines = Counter(line.text for line in heard), []
    for line in log:
        known[line.text] -= 1
        if known[line.text] < 0:
            lines.append(_chat_line(line))
    return lines


def _table_lines(state: PlayerState) -> list[str]:
    if not (isinstance(state.phase, msg.Waiting) and state.can_choose_table):
        return []
    how = [tr("Type {table} and the number of yours.", **TYPED)] * (state.phase.table is None)
    return [" ".join([words.own_table(state.phase), *how])]


def question_lines(state: PlayerState) -> list[str]:
    if (question := state.answering.question) is None:
        return []
    how = tr("Type {answer} and a number.", **TYPED)
    return [*spoken(question), *[how] * question.open]


def clock_lines(state: PlayerState) -> list[str]:
    if state.countdown.paused:
        return [tr("The host has paused the game.")]
    if (left := state.countdown.left) is None:
        return []
    if isinstance(state.phase, msg.Deal):
        return [trn("{n} second left to guess.", "{n} seconds left to guess.", math.ceil(left))]
    return [trn("{n} second to the next deal.", "{n} seconds to the next deal.", math.ceil(left))]


def phase_lines(state: PlayerState) -> list[str]:
    match state.phase:
        case msg.Waiting():
            return [labelled(state.name, words.why_waiting(state.phase)), *_table_lines(state)]
        case msg.Huddle():
            return [tr(_HUDDLE_CHAT if state.can_chat and not state.muted else _HUDDLE, **TYPED)]
        case msg.Deal() if state.stage and state.team:
            answer = [words.answer(state.stage, state.answer)] if state.answer else []
            return _deal_lines(state.stage, state.team, state.phase) + answer
        case msg.Reveal() if state.outcome:
            own = state.own_standing
            return _reveal_lines(state.outcome) + ([words.score(own)] if own else [])
        case msg.Finished():
            return [
                tr("Game over."),
                *map(standing_line, state.standings),
                *[tr(STAY)] * state.phase.questions,
            ]
    return []


def _deal_lines(stage: msg.Stage, team: msg.Team, deal: msg.Deal) -> list[str]:
    hats = [
        tr("{name} wears {hat}", name=seat.name, hat=words.color_word(stage, hat))
        for seat, hat in zip(team.seats, deal.hats, strict=False)
        if hat is not None
    ]
    guesses = listing((words.color_word(stage, guess) for guess in words.guesses(stage)), "or")
    counts = words.sight(stage, deal) + " " + tr("Type {hats} for each one.", **TYPED)
    return [
        f"{as_sentence(round_label(stage, deal.round))} "
        + (as_sentence(listing(hats)) if len(hats) <= 5 else counts),
        *[words.plan_in_round(stage, team, deal)] * bool(team.plan.table or team.plan.lookup),
        tr("Your guess? Type {guesses}; or {plan}, or a strategy's name.", guesses=guesses, **TYPED),
    ]


def _reveal_lines(outcome: Outcome) -> list[str]:
    reveal, tally = outcome.reveal, words.tally(outcome.reveal.marks)
    seats = [words.seat_result(outcome, seat) for seat in range(len(reveal.hats))]
    if len(seats) > 6:
        own = outcome.team.seat
        seats = [*seats[own : own + 1], tr("Type {hats} for everybody's.", **TYPED)]
    verdict = f"{words.verdict(outcome)} {as_sentence(tally[:1].upper() + tally[1:])}"
    if "missing" in reveal.marks:
        verdict += " " + tr("A missing guess loses the round.")
    return [labelled(round_label(outcome.stage, reveal.round), verdict), *seats, words.bots_verdict(outcome)]


def _chat_line(chat: msg.Chat) -> str:
    # Marked, so that a player named “Round 2” cannot pass for the game.
    return tr("Chat from {name}: {text}", name=chat.name, text=chat.text)
