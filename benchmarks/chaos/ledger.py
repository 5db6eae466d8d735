"""The checker's own record: what each player sent and was told. It scores by its own reading of the rules."""

import asyncio
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from hatroom_protocol.messages import Accepted, Deal, Result, Standing

Choice = int | str | None
"""A colour, the name of a strategy, or a pass."""
Guesses = tuple[int | None, ...]


class BrokenPromise(Exception):
    """What the server got wrong."""


class Outcome(NamedTuple):
    hats: tuple[int, ...]
    guesses: Guesses
    sources: tuple[str, ...]
    won: bool
    bot_guesses: Guesses
    bots_won: bool


class Score(NamedTuple):
    rounds: int = 0
    wins: int = 0
    bot_wins: int = 0
    in_sync: int = 0


@dataclass
class Answers:
    """One seat's choices in one round, all different, in the order sent."""

    sent: list[Choice] = field(default_factory=list)
    accepted: int = -1
    """The index of the last one acknowledged. Only it, or a later one, may count."""


@dataclass
class RoundRecord:
    rule: str
    opens_stage: bool
    closed_early: bool = False
    accepted: int = 0
    hats: dict[tuple[int, int], int] = field(default_factory=dict)
    """By team and seat, as first seen by anyone."""
    answers: dict[tuple[int, int], Answers] = field(default_factory=lambda: defaultdict(Answers))
    outcomes: dict[int, Outcome] = field(default_factory=dict)
    scores: dict[int, Score] = field(default_factory=dict)
    claims: set[tuple[int, Score]] = field(default_factory=set)
    """Standings that the server sent, kept until that team's outcome is known."""


class Ledger:
    """Every method raises `BrokenPromise` as soon as the record shows one."""

    def __init__(self) -> None:
        self.rounds: dict[int, RoundRecord] = {}
        self.seats: dict[str, tuple[int, int]] = {}
        self.tally: Counter[str] = Counter()
        self.changed = asyncio.Event()

    async def until(self, done: Callable[[], object]) -> None:
        while not done():
            self.changed.clear()
            await self.changed.wait()

    def seated(self, name: str, team: int, seat: int) -> None:
        if self.seats.setdefault(name, (team, seat)) != (team, seat):
            raise BrokenPromise(f"seat changed: {name} had {self.seats[name]}, and now {(team, seat)}")
        self.changed.set()

    def dealt(self, name: str, deal: Deal) -> None:
        self.seated(name, deal.team, deal.seat)
        if deal.hats[deal.seat] is not None:
            raise BrokenPromise(f"secret told: {name} saw their own hat in round {deal.round}")
        self._saw_hats(deal.round, deal.team, deal.hats)
        held = [deal.strategy or deal.guess] if deal.answered else []
        self._check_guess(deal.round, deal.team, deal.seat, held)

    def sent(self, name: str, number: int, choice: Choice) -> None:
        self.answers(name, number).sent.append(choice)

    def answers(self, name: str, number: int) -> Answers:
        return self._round(number).answers[self.seats[name]]

    def accepted(self, name: str, message: Accepted) -> None:
        record, (team, seat) = self._round(message.round), self.seats[name]
        answers, choice = record.answers[team, seat], message.strategy or message.color
        if choice not in answers.sent:
            raise BrokenPromise(f"guess invented: {name} never sent {choice} in round {message.round}")
        record.accepted += answers.accepted < 0
        answers.accepted = max(answers.accepted, answers.sent.index(choice))
        self.tally["acknowledgements checked"] += 1
        if team in record.outcomes:  # a teammate on a quicker line has reported the reveal already
            self._check_outcome(message.round, team)
        self.changed.set()

    def revealed(self, number: int, result: Result) -> None:
        bots, team, record = result.bots, result.team, self._round(number)
        outcome = Outcome(result.hats, result.guesses, result.sources, result.won, bots.guesses, bots.won)
        if record.outcomes.setdefault(team, outcome) != outcome:
            raise BrokenPromise(f"score wrong: team {team} was told two results of round {number}")
        if team not in record.scores:
            self._saw_hats(number, team, outcome.hats)
            self._check_outcome(number, team)
            self._score(number, team)
        self.changed.set()

    def ranked(self, number: int, standings: Iterable[Standing]) -> None:
        record = self._round(number)
        record.claims |= {
            (row.team, Score(row.rounds, row.wins, row.bot_wins, row.in_sync)) for row in standings
        }
        for team, claim in [claim for claim in record.claims if claim[0] in record.scores]:
            record.claims.remove((team, claim))
            if claim != record.scores[team]:
                raise BrokenPromise(
                    f"score wrong: after round {number} team {team} has {claim}, not {record.scores[team]}"
                )

    def audit(self, stored: dict[int, dict[int, Outcome]]) -> None:
        """Compares the whole game, as read from the disk, by round and team."""
        for number in sorted(self.rounds.keys() | stored.keys()):
            if stored.get(number) != self._round(number).outcomes:
                raise BrokenPromise(f"score wrong: round {number} is not stored as it was played")
            self.tally["team results recounted, and found on disk"] += len(stored[number])

    def _round(self, number: int) -> RoundRecord:
        if number not in self.rounds:
            raise BrokenPromise(f"round skipped: the host never asked for round {number}")
        return self.rounds[number]

    def _saw_hats(self, number: int, team: int, hats: Guesses) -> None:
        known = self._round(number).hats
        for seat, hat in enumerate(hats):
            if hat is not None and known.setdefault((team, seat), hat) != hat:
                raise BrokenPromise(f"hats changed: round {number}, team {team}, seat {seat}")

    def _check_guess(self, number: int, team: int, seat: int, held: list[Choice]) -> None:
        """`held` is the one choice that the server has for this seat, or is empty."""
        answers = self._round(number).answers[team, seat]
        if held[0] not in answers.sent[max(answers.accepted, 0) :] if held else answers.accepted >= 0:
            raise BrokenPromise(
                f"accepted guess lost: round {number}, team {team}, seat {seat} has {held}, after {answers}"
            )

    def _check_outcome(self, number: int, team: int) -> None:
        record = self._round(number)
        outcome = record.outcomes[team]
        for seat, (guess, source) in enumerate(zip(outcome.guesses, outcome.sources, strict=True)):
            if source == "missing" and not record.closed_early:
                raise BrokenPromise(f"round cut short: round {number} did not wait for team {team}")
            held: dict[str, list[Choice]] = {"typed": [guess], "delegated": ["optimal"]}
            self._check_guess(number, team, seat, held.get(source, []))

    def _score(self, number: int, team: int) -> None:
        record = self._round(number)
        outcome = record.outcomes[team]
        won = "missing" not in outcome.sources and _wins(record.rule, outcome.hats, outcome.guesses)
        bots_won = _wins(record.rule, outcome.hats, outcome.bot_guesses)
        if (won, bots_won) != (outcome.won, outcome.bots_won):
            raise BrokenPromise(f"score wrong: round {number} under {record.rule} is not {outcome}")
        in_sync = any(_wins(rule, outcome.hats, outcome.guesses) for rule in ("all-right", "all-wrong"))
        so_far = Score() if record.opens_stage else self.rounds[number - 1].scores[team]
        record.scores[team] = Score(*map(sum, zip(so_far, (1, won, bots_won, in_sync), strict=True)))


def _wins(rule: str, hats: tuple[int, ...], guesses: Guesses) -> bool:
    right = [guess == hat for hat, guess in zip(hats, guesses, strict=True) if guess is not None]
    if rule == "pass":
        return bool(right) and all(right)
    size = len(hats)
    winning = {
        "all-right": [size],
        "all-wrong": [0],
        "one-right": range(1, size + 1),
        "most-right": range(size // 2 + 1, size + 1),
    }
    return len(right) == size and sum(right) in winning[rule]
