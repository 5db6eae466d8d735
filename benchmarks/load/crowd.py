"""A room of players who answer at once by the sum rule, and check all that they are told."""

import time
from collections import deque
from collections.abc import Sequence
from itertools import count

from lines import Line, Message
from served import KEY
from switchboard import Moment, Switchboard

COLORS, TEAM_SIZE = 3, 5
# After so many silent seconds, what has come is parsed, since an error may be among it.
_SILENCE = 5


def play(board: Switchboard, crowds: Sequence["Crowd"], rounds: int) -> None:
    """Plays all rooms in step, so that nothing is encoded, parsed or checked while any room's clock runs."""
    for _ in range(rounds):
        for crowd in crowds:
            crowd.prepare_guesses()
        for crowd in crowds:
            while board.read(0):
                pass
            crowd.send_guesses()
        while board.undealt and board.read(_SILENCE):
            pass
        for crowd in crowds:
            crowd.check_round()


class Crowd:
    def __init__(self, board: Switchboard, players: int, way: type[Line]) -> None:
        """Opens the room, seats everyone and deals."""
        self.waits: list[Moment] = []
        """For each round, what passed from its last guess sent to its last reveal wholly received."""
        self._board, self._way = board, way
        self._round = 0
        self._reveals: list[Moment] = []
        self._fakes = count()
        self._asking_again: deque[tuple[float, Line]] = deque()
        settings = {"colors": COLORS, "team_size": TEAM_SIZE, "rounds": None, "pause_seconds": 0}
        self._host = way(board, {"type": "create", "key": KEY, "settings": settings}, self._heard)
        self._hear(created=1)
        self._lines: list[Line] = []
        for number in range(players):
            self._lines.append(way(board, self._join(f"P{number}"), self._heard))
            self._hear(joined=1)
        self._host.send({"type": "start"})
        self._host.send({"type": "next"})
        self._hear(deal=players)

    def prepare_guesses(self) -> None:
        self._round += 1
        self._guesses = []
        for line in self._lines:
            color = -sum(filter(None, line.deal["hats"])) % COLORS
            self._guesses.append(line.prepare({"type": "guess", "round": self._round, "color": color}))
        self._owed = dict.fromkeys(("accepted", "reveal", "deal"), len(self._lines))
        self._reveals.clear()
        self._board.undealt.update(self._lines)

    def send_guesses(self) -> None:
        while self._asking_again and self._asking_again[0][0] < time.perf_counter():
            self._asking_again.popleft()[1].send(self._fake_join())
        for line, guess in zip(self._lines, self._guesses, strict=True):
            # Taken before the write, which may wake the server on this very core.
            if line is self._lines[-1]:
                self._last_guess = self._board.now()
            line.write(guess)

    def check_round(self) -> None:
        self._board.parse_until(self._heard_all)
        self.waits.append(max(self._reveals).since(self._last_guess))

    def flood(self, askers: int) -> None:
        """So many more sockets ask the host to let them in, each again and again, once a second."""
        self._host.send({"type": "configure", "settings": {"admission": "approved"}})
        play(self._board, [self], 1)  # by its end the setting holds
        for _ in range(askers):
            self._way(self._board, self._fake_join(), self._asker_heard)

    def erase_one(self) -> float:
        """The seconds until the erased player is told, which is after the files have been scrubbed."""
        start = time.perf_counter()
        self._host.send({"type": "erase", "player": 0})
        self._hear(waiting=2)  # once as removed, and once as erased
        return time.perf_counter() - start

    def _join(self, name: str) -> Message:
        return {"type": "join", "room": self._code, "name": name}

    def _fake_join(self) -> Message:
        return self._join(f"Fake {next(self._fakes)}")

    def _hear(self, **counts: int) -> None:
        self._owed = counts
        self._board.parse_until(self._heard_all)

    def _heard_all(self) -> bool:
        return not any(self._owed.values())

    def _asker_heard(self, line: Line, message: Message, moment: Moment) -> None:
        if message["type"] == "joined":
            raise SystemExit("Someone got in unasked.")
        if message["type"] == "pending":
            self._asking_again.append((moment.wall + 1, line))

    def _heard(self, line: Line, message: Message, moment: Moment) -> None:
        kind = message["type"]
        if kind == "error" or (kind == "reveal" and not self._sound(line, message)):
            raise SystemExit(f"The server sent a wrong message: {message}")
        if kind == "deal":
            line.deal = message
        elif kind == "reveal":
            self._reveals.append(moment)
        elif kind == "created":
            self._code = message["room"]
        if kind in self._owed:
            self._owed[kind] -= 1

    def _sound(self, line: Line, reveal: Message) -> bool:
        hats, seat, total = reveal["hats"], line.deal["seat"], sum(reveal["hats"])
        won = total % COLORS == 0
        line.wins += won
        own = [row["wins"] for row in reveal["standings"] if row["team"] == line.deal["team"]]
        return bool(
            reveal["round"] == self._round
            and line.deal["hats"] == [*hats[:seat], None, *hats[seat + 1 :]]
            and reveal["guesses"] == [(hat - total) % COLORS for hat in hats]
            and reveal["won"] == won
            and own == [line.wins]
        )
