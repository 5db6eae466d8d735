"""Who gets in, under what name, and who must wait for the host's word."""

from collections.abc import Collection
from dataclasses import dataclass
from zlib import crc32

from hatroom_protocol import Refusal
from hatroom_protocol import commands as cmd
from hatroom_protocol.text import name_key
from hatroom_server.room import events as ev
from hatroom_server.room.decisions.people import distinct_name, free_row, player_numbered, require_space
from hatroom_server.room.names import MADE_UP, likenesses, loosely, unnumbered
from hatroom_server.room.state import Player, Room
from hatroom_words import tr


@dataclass(frozen=True)
class Newcomer:
    """A `join` that the room does not refuse."""

    name: str
    token_hash: str
    table: int | None = None
    holder: int | None = None
    """The player whose seat they ask for."""
    listed: bool = False
    needs_word: bool = False
    """Only the host can let them in."""


def newcomer(room: Room, command: cmd.Join, token_hash: str, online: Collection[int]) -> Newcomer:
    if token_hash in room.revoked:
        raise Refusal("bad-token", tr("This seat has moved to another device; join again."))
    if command.reclaim:
        holder = _holder(room, command.name, online)
        if holder is None:
            raise Refusal("no-such-player", tr("Nobody in this room has that name; join as a new player."))
        return Newcomer(holder.name, token_hash, holder=holder.number, needs_word=True)
    rows, admission = room.list_index.find(command.name), room.stage.settings.admission
    row = free_row(room, rows)
    if command.unique and row is None and _holder(room, command.name, online):
        raise _name_taken()
    _require_unfinished(room)
    if room.locked:
        raise Refusal("room-locked", tr("This room is locked; ask the host to unlock it."))
    require_space(room, 1)
    if row is not None:
        # Removing someone frees their name, with which they could otherwise walk straight back in.
        was_removed = admission == "listed" and any(
            it.removed and it.listed_as in rows for it in room.players
        )
        waits = admission == "approved" or was_removed
        return Newcomer(room.roster[row].name, token_hash, command.table, listed=True, needs_word=waits)
    if rows:
        raise _name_taken()
    if admission == "listed" and not room.rehearsal:  # which has no list
        raise Refusal("not-listed", tr("That name is not on the class list; pick yours, or ask the host."))
    name = command.name
    if room.stage.settings.names == "made-up" and name not in map(tr, MADE_UP):
        name = made_up_name(room, token_hash)
    return Newcomer(name, token_hash, command.table, needs_word=admission == "approved")


def let_in(room: Room, who: Newcomer, now: float) -> list[ev.Event]:
    """The room may have changed while they waited. A lock does not keep out those whom the host admits."""
    if who.token_hash in room.tokens or who.token_hash in room.revoked:  # they got in by another channel
        raise replaced()
    if who.holder is not None:
        if player_numbered(room, who.holder).removed:
            raise Refusal("declined", tr("That player has been removed; join as a new player."))
        return [ev.SeatHandedOver(who.holder, who.token_hash)]
    _require_unfinished(room)
    require_space(room, 1)
    row = free_row(room, room.list_index.find(who.name))
    if who.listed and row is None:
        raise _name_taken()
    name = distinct_name(room, who.name if row is None else room.roster[row].name)
    return [ev.Joined(len(room.players), name, who.token_hash, row, who.table, now)]


def made_up_name(room: Room, luck: str) -> str:
    """A free one if there is any. `luck` picks it, so that no join draws on the dice that deal hats."""
    first = crc32(luck.encode()) % len(MADE_UP)
    names = [tr(name) for name in MADE_UP[first:] + MADE_UP[:first]]
    return next((name for name in names if not any(map(room.likenesses.get, likenesses(name)))), names[0])


def replaced() -> Refusal:
    return Refusal("replaced", tr("Another screen has taken this one's place."))


def _holder(room: Room, typed: str, online: Collection[int]) -> Player | None:
    """Of `Ada` and `Ada (2)`, the one who has lost her phone is likelier to be offline."""
    rows, readings, key = room.list_index.find(typed), loosely(typed), name_key(typed)
    numbered = typed != unnumbered(typed)

    def fits(player: Player) -> bool:
        if numbered:
            return name_key(player.name) == key
        if rows and player.listed_as is not None:  # the list tells apart names that differ only by an accent
            return player.listed_as in rows
        return not readings.isdisjoint(loosely(player.name))

    fitting = (player for player in room.players if not player.removed and fits(player))
    return min(
        fitting, key=lambda it: (name_key(unnumbered(it.name)) != key, it.number in online), default=None
    )


def _require_unfinished(room: Room) -> None:
    if room.phase == "finished":
        raise Refusal("room-finished", tr("This game is over; ask the host for a new code."))


def _name_taken() -> Refusal:
    return Refusal(
        "name-taken", tr("Someone has taken that name; if it is yours, ask to take the seat over.")
    )
