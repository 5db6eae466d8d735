"""Plays a seat with no screen: by a built-in strategy, or by a student's Python file."""

import asyncio
import os
import sys
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from functools import partial
from pathlib import Path

from hatroom_client.client import Client, Disconnected
from hatroom_client.error import ClientError
from hatroom_client.link import Link
from hatroom_client.pending_guess import refuses_the_guess
from hatroom_client.player import words
from hatroom_client.player.answering import STAY
from hatroom_client.player.arrival import Arrival, arrive
from hatroom_client.player.lines import narration, typed
from hatroom_client.player.lines.joining import LineArrival
from hatroom_client.player.questions import Request
from hatroom_client.player.state import PlayerState
from hatroom_client.terminal.lines import Keyboard, say
from hatroom_client.terminal.words import NOT_SENT, round_label
from hatroom_protocol.board import Board
from hatroom_protocol.commands import Guess
from hatroom_protocol.limits import MAX_NAME_LENGTH
from hatroom_protocol.messages import (
    Chat,
    ChatLog,
    Deal,
    Error,
    Finished,
    Joined,
    Reveal,
    Stage,
    Team,
    Waiting,
)
from hatroom_protocol.questions import Answered, Question
from hatroom_strategies import GameError, strategy
from hatroom_words import labelled, language, tr

GIVE_UP_SECONDS = 600
"""A bot has nobody to stop it when its server is gone for good."""
_LONGEST_STRATEGY = 60

_FOR_THE_AUTHOR = (Stage, Team, Chat, ChatLog, Question, Answered)

_Guesser = Callable[[Stage, Deal], Guess]


class _Unattended(LineArrival):
    """Gives up on a server that stays away, but never on a host who is slow to answer."""

    def __init__(self, giving_up: asyncio.Timeout) -> None:
        super().__init__(Keyboard(is_terminal=False))
        self._giving_up = giving_up

    def set_offline(self, offline: bool) -> None:
        if not self._giving_up.expired():
            now = asyncio.get_running_loop().time()
            self._giving_up.reschedule(now + GIVE_UP_SECONDS if offline else None)

    def show_request(self, request: Request | None) -> None:
        super().show_request(request)
        self.set_offline(request is not None and isinstance(request.news, Disconnected))


async def play_as_bot(
    link: Link, name: str | None, bot: str, *, reclaim: bool = False, table: int | None = None
) -> None:
    """Play until the game is over. A bot that cannot work raises `GameError` before it takes a seat."""
    arrival = partial(arrive, link, reclaim=reclaim, table=table)
    if not bot.lower().endswith(".py"):
        bot = "".join(bot.lower().split())[:_LONGEST_STRATEGY]
        await _check_strategy(link, bot)
        name = name or tr("{strategy} bot", strategy=bot)[:MAX_NAME_LENGTH]
        # The server plays the strategy: its `optimal` may be a solver's, and its record says `delegated`.
        return await _play(partial(arrival, name), bot, lambda _, deal: Guess(round=deal.round, strategy=bot))
    from hatroom_strategies.lab import BotFile

    with BotFile(bot) as file:

        def by_file(stage: Stage, deal: Deal) -> Guess:
            if file.reload():
                say(tr("{file} has changed, so the new version plays.", file=bot))
            view = stage.settings.game(len(deal.hats)).view(deal.hats, deal.seat)
            return Guess(round=deal.round, color=file.guess(view))

        arriving = partial(arrival, name or Path(bot).name[:MAX_NAME_LENGTH])
        await _play(arriving, bot, by_file, author=Keyboard.standard() if _has_the_terminal() else None)


def _has_the_terminal() -> bool:
    """A job in the background has not, and the shell would stop it for reading."""
    try:
        return os.isatty(0) and (sys.platform == "win32" or os.tcgetpgrp(0) == os.getpgrp())
    except OSError:  # no shell controls this terminal
        return True


async def _check_strategy(link: Link, name: str) -> None:
    """Checks it against the room's game as a watcher, so that a mistyped name adds no player to the room."""
    try:
        async with Client(link, language=language().tag) as watcher:
            board = await anext(message async for message in watcher if isinstance(message, Board))
        game = board.stage.settings.game()
    except GameError:
        return  # a game that only a later version knows; the server checks the name in each round
    except ClientError as error:
        if error.code == "room-full":  # no more watchers; the server checks the name in each round
            return
        raise
    if name != "plan":
        strategy(name, game)


async def _play(arrival: Arrival, bot: str, guesser: _Guesser, author: Keyboard | None = None) -> None:
    """With its `author` at the keyboard, the seat also follows the lesson, talks and answers questions."""
    state, name = PlayerState(), ""
    guessed = refused = reported = 0  # the latest round of each, as a reconnection repeats messages
    try:
        async with (
            asyncio.timeout(None) as giving_up,
            arrival(ask := _Unattended(giving_up)) as client,
            _reading(author, client, state),
        ):
            async for message in client:
                was_offline, phase, team = state.offline, state.phase, state.team
                if author and isinstance(message, _FOR_THE_AUTHOR):
                    say(*narration.narrate(state, message))
                    continue
                state.update(message)
                ask.set_offline(state.offline)
                if not name and (name := state.name):  # the server may have numbered it, or made one up
                    say(tr("Playing in room {room} as {name}.", room=client.link.room, name=name))
                match message:
                    case Deal(answered=False) if state.stage and message.round != guessed:
                        guessed = message.round  # the client sends it again if the socket fails
                        client.send(await _guess(guesser, state.stage, message))
                    case Error() if refuses_the_guess(message) and state.stage and refused != guessed:
                        refused = guessed
                        hidden = tr("The host is keeping “{strategy}” hidden for now.", strategy=bot)
                        why = hidden if message.code == "strategy-hidden" else message.message
                        client.send(_by_plan(state.stage, guessed, why))
                    case Reveal() if message.round != reported and (outcome := state.outcome):
                        reported = message.round
                        say(labelled(round_label(outcome.stage, message.round), words.verdict(outcome)))
                    case Waiting() if message != phase:
                        say(words.why_waiting(message))
                    case Team():
                        say(*words.moved(team, message))
                    case Disconnected():
                        say(tr(words.OFFLINE))
                    case Joined() if was_offline:
                        say(tr(words.ONLINE))
                    case Error():
                        say(message.message)
                    case Finished(questions=True) if author:
                        say(tr(STAY))
                    case Finished():
                        return say((tr("Game over.") + " " + words.score(state.own_standing)).strip())
    except TimeoutError:
        why = tr("The server has not come back. Run this again when it has.")
        raise ClientError("unreachable", why) from None


@asynccontextmanager
async def _reading(author: Keyboard | None, client: Client, state: PlayerState) -> AsyncIterator[None]:
    """Acts on the author's lines as line mode does, except that guessing is left to the bot."""

    async def read(keyboard: Keyboard) -> None:
        while (line := await keyboard.line()) is not None:
            try:
                meaning = typed.understand(state, typed.spelled_out(state, line))
            except typed.NotUnderstood as error:
                meaning = [str(error)]
            if isinstance(meaning, Guess) or typed.split(line)[0] in ("quit", "exit"):
                say(tr("Your bot does the guessing. Press Ctrl+C to leave."))
            elif isinstance(meaning, list):
                say(*meaning)
            elif not client.send(meaning):
                say(tr(NOT_SENT))

    reader = asyncio.create_task(read(author)) if author else None
    try:
        yield
    finally:
        if reader:
            reader.cancel()


async def _guess(guesser: _Guesser, stage: Stage, deal: Deal) -> Guess:
    try:
        return await asyncio.to_thread(guesser, stage, deal)
    except GameError as error:
        return _by_plan(stage, deal.round, str(error))


def _by_plan(stage: Stage, round: int, why: str) -> Guess:
    """For a bot that has failed, since without a guess the whole class would wait."""
    say(tr("{round}: {why} The team's plan guesses instead.", round=round_label(stage, round), why=why))
    return Guess(round=round, strategy="plan")
