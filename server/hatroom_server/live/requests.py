"""Those who wait for the host's word to enter one room.

A request lasts as long as its channel and is never stored, so a name that the host declines leaves no trace.
A client asks again when it reconnects, after a restart too.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count

from hatroom_protocol import Refusal
from hatroom_protocol.limits import MAX_REQUESTS
from hatroom_server.edge.channel import Channel
from hatroom_server.room.decisions.joining import Newcomer, replaced
from hatroom_words import speaking, tr

_FOR_ONE_NAME = 3


def _crowded_out() -> Refusal:
    return Refusal("rate-limited", tr("Too many are waiting to get in; try again in a moment."))


@dataclass(frozen=True, eq=False)
class Request:
    who: Newcomer
    channel: Channel
    settled: Callable[[Refusal | None], None]
    """Tells the asker why not, or with `None` that their token now works."""
    number: int = 0

    @property
    def known(self) -> bool:
        """For a seat or a listed name. Made-up names, however many, never crowd these out."""
        return self.who.holder is not None or self.who.listed

    def refuse(self, why: Callable[[], Refusal]) -> None:
        with speaking(self.channel.language):
            self.settled(why())


class Requests:
    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed = changed
        self._waiting: dict[int, Request] = {}  # oldest first
        self._numbers = count()

    def __iter__(self) -> Iterator[Request]:
        """The known first, then those from the addresses that ask least, so that a flood comes last."""
        asked = Counter(request.channel.address for request in self._waiting.values())
        return iter(sorted(self._waiting.values(), key=lambda it: (not it.known, asked[it.channel.address])))

    def add(self, request: Request) -> int:
        """Gives its number. A repeat with the same ticket keeps its number and its place."""
        waiting = self._waiting.values()
        earlier = next((it for it in waiting if it.who.token_hash == request.who.token_hash), None)
        if earlier:
            earlier.refuse(replaced)
        else:
            self._make_room([it for it in waiting if it.who.name == request.who.name], _FOR_ONE_NAME)
            self._make_room([it for it in waiting if it.known == request.known], MAX_REQUESTS)
        # A number names one request only, or the host's tap could admit someone whom they have not seen.
        same = earlier and (earlier.who.name, earlier.who.holder) == (request.who.name, request.who.holder)
        if earlier and not same:
            del self._waiting[earlier.number]
        number = earlier.number if earlier and same else next(self._numbers)
        self._waiting[number] = replace(request, number=number)
        self._changed()
        return number

    def take(self, number: int) -> Request | None:
        self._changed()
        return self._waiting.pop(number, None)

    def withdraw(self, channel: Channel) -> None:
        for request in [it for it in self._waiting.values() if it.channel is channel]:
            self.take(request.number)

    def _make_room(self, crowd: list[Request], most: int) -> None:
        """Drops one of the address that asks most: its middle one, so those before and after a flood stay."""
        if len(crowd) >= most:
            [(address, _)] = Counter(it.channel.address for it in crowd).most_common(1)
            theirs = [it for it in crowd if it.channel.address == address]
            self._waiting.pop(theirs[len(theirs) // 2].number).refuse(_crowded_out)
