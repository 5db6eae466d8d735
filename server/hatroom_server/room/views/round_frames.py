"""The three messages that every player gets in every round, written straight as JSON.

Making and encoding their models would cost more than all the rules do. Only numbers and pydantic's own
JSON go into these templates, and the tests hold each frame to what its model would write.
"""

from pydantic_core import to_json

from hatroom_server.room.state import Outcome, Room, Team
from hatroom_server.room.views import public
from hatroom_strategies import PALETTE

_DEAL = b'{"type":"deal","round":%d,"team":%d,"seat":%d,"hats":[%b]}'
_ACCEPTED = b'{"type":"accepted","round":%d,"color":%b,"strategy":null,"why":null}'
_REVEAL = b'{%b,"type":"reveal","round":%d,"standings":[%b]}'
_COLORS = {None: b"null"} | {color: b"%d" % color for color in range(len(PALETTE))}


def deal(room: Room, team: Team, seat: int) -> bytes:
    seen = list(map(_COLORS.__getitem__, team.hats))
    seen[seat] = b"null"
    return _DEAL % (room.round, team.number, seat, b",".join(seen))


def accepted(round: int, color: int | None) -> bytes:
    """For a guess that was typed."""
    return _ACCEPTED % (round, _COLORS[color])


class Reveals:
    """One round's, in the language that is spoken as this is made. The standings are encoded only once."""

    def __init__(self, room: Room) -> None:
        self._rows = {team: to_json(row) for team, row in public.standings(room).items()}

    def of(self, team: Team, outcome: Outcome) -> bytes:
        result = to_json(public.result_fields(team.number, outcome))[1:-1]
        return _REVEAL % (result, outcome.round, b",".join(public.top(self._rows, team)))
