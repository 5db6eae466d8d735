"""A restless student on the real client library: guesses, changes their mind, and repeats themselves."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from random import Random

from hatroom_client import Client, ClientError, Disconnected
from hatroom_protocol import commands, messages

from .ledger import BrokenPromise, Choice, Ledger

_THINKING_SECONDS = 0.03
_TOO_LATE = ("round-closed", "rate-limited")


class Player:
    """A student at one device."""

    def __init__(self, name: str, client: Client, ledger: Ledger, seed: int, *, polls: bool) -> None:
        self.leaving = False
        """The seat is about to move, so this device may be shut out."""
        self.name, self._client, self._ledger, self._seed, self._polls = name, client, ledger, seed, polls
        self._retired = False
        self._choices: list[Choice] = []
        self._round = self._revealed = 0
        self._thinking: list[asyncio.TimerHandle] = []
        self._held: list[tuple[Choice, bool]] | None = None

    @property
    def shows(self) -> int:
        """The round on the screen."""
        return max(self._round, self._revealed)

    def retire(self) -> None:
        """The student has gone to another device. This one's screen may lag behind that one's."""
        self._retired = True

    @contextmanager
    def dawdling(self) -> Iterator[None]:
        """Sends no guess meanwhile, so that the round is sure to stay open."""
        held = self._held = []
        yield
        self._held = None
        for choice, twice in held:
            self._guess(choice, twice)

    async def play(self) -> None:
        try:
            async for message in self._client:
                if not self._retired or isinstance(message, messages.Accepted):
                    self._hear(message)
        except ClientError as error:
            if not (self.leaving and error.code in ("replaced", "bad-token")):
                raise BrokenPromise(f"player shut out: {self.name} got {error.code}") from None
            self._ledger.tally[f"old devices shut out as {error.code}"] += 1
            self._ledger.changed.set()

    def _hear(self, message: messages.Message | Disconnected) -> None:
        ledger = self._ledger
        match message:
            case Disconnected():
                ledger.tally["connections lost and made again"] += 1
            case messages.Stage():
                self._choices = [*range(len(message.colors)), "optimal", *[None] * message.can_pass]
            case messages.Huddle():
                ledger.seated(self.name, message.team, message.seat)
            case messages.Deal():
                if message.round <= self._revealed or message.round < self._round:
                    raise BrokenPromise(f"round reopened: {self.name} was dealt round {message.round} again")
                ledger.dealt(self.name, message)
                if message.round > self._round:
                    self._think(message.round, answered=message.answered)
            case messages.Accepted():
                ledger.accepted(self.name, message)
                ledger.tally["acknowledgements checked that came by polling"] += self._polls
            case messages.Reveal():
                self._revealed = message.round
                ledger.revealed(message.round, message)
                ledger.ranked(message.round, message.standings)
            case messages.Error() if message.code in _TOO_LATE:
                ledger.tally[f"guesses refused as {message.code}"] += 1
            case messages.Error():
                raise BrokenPromise(f"unexpected refusal: {self.name} got {message.code}")

    def _think(self, number: int, *, answered: bool) -> None:
        rng = Random(f"{self._seed}/{self.name}/{number}")
        for timer in self._thinking:
            timer.cancel()
        if self._held:
            self._held.clear()
        if self._round and rng.random() < 0.02:
            self._ledger.tally["guesses sent for an earlier round"] += 1
            self._client.send(commands.Guess(round=self._round, color=0))
        self._round = number
        # An earlier device may have sent some. Its guess mostly stands, so that the reveal must show it.
        sent = self._ledger.answers(self.name, number).sent
        unsent = [choice for choice in self._choices if choice not in sent]
        choices = rng.sample(unsent, min(len(unsent), (not answered) + (rng.random() < 0.1)))
        self._thinking = [
            asyncio.get_running_loop().call_later(
                rng.uniform(0, _THINKING_SECONDS), self._guess, choice, rng.random() < 0.1
            )
            for choice in choices
        ]

    def _guess(self, choice: Choice, twice: bool) -> None:
        if self._retired:
            return None
        if self._held is not None:
            return self._held.append((choice, twice))
        if isinstance(choice, str):
            guess = commands.Guess(round=self._round, strategy=choice)
        else:
            guess = commands.Guess(round=self._round, color=choice)
        self._ledger.sent(self.name, self._round, choice)
        self._ledger.tally["guesses sent twice"] += twice
        for _ in range(1 + twice):
            self._client.send(guess)
