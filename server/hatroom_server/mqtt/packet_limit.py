"""A broker hangs up on a packet that is too large for it, and MQTT 3.1.1 cannot ask what its limit is.

So after a connection has ended in the middle of publishing, the next one finds the limit by trial. The trials
have connections of their own, with no will, so that nobody sees this server come and go.
"""

from collections.abc import Iterable
from contextlib import closing

from hatroom_server.broker import Broker
from hatroom_server.mqtt.connection import Connection, Post, new_client_id
from hatroom_server.mqtt.link_errors import HungUpError
from hatroom_server.mqtt.topics import echo_topic, room_of

_HEADER_BYTES = 9  # at most: the type, the packet's length, the topic's length and the packet's number


def packet_size(post: Post) -> int:
    return _HEADER_BYTES + len(post.topic) + len(post.payload)


class PacketLimit:
    def __init__(self, broker: Broker) -> None:
        self.too_large: dict[str, int] = {}
        """For each room that has had a packet left out, the largest one's size."""
        self._broker = broker
        self._limit: int | None = None
        self._unacknowledged: list[Post] = []

    async def publish(self, connection: Connection, posts: Iterable[Post]) -> None:
        """Publishes those of these rooms' posts that fit. One call at a time."""
        self._unacknowledged = [post for post in posts if self._fits(post)]
        await connection.publish(self._unacknowledged)
        self._unacknowledged = []

    async def measure(self) -> None:
        """Call it on each new connection, since the broker may have restarted with another limit."""
        # They are tried only once: a broker with no place for a second connection would keep us out for good.
        suspects, self._unacknowledged = self._unacknowledged, []
        sizes = [*map(packet_size, suspects), *self.too_large.values()]
        self._limit = await self._limit_below(max(sizes)) if sizes else None
        before = self.too_large
        self.too_large = {code: size for code, size in before.items() if self._limit and size > self._limit}
        for post in suspects:
            self._fits(post)

    def _fits(self, post: Post) -> bool:
        if self._limit is None or (size := packet_size(post)) <= self._limit:
            return True
        code = room_of(post.topic)
        self.too_large[code] = max(size, self.too_large.get(code, 0))
        return False

    async def _limit_below(self, size: int) -> int | None:
        if await self._takes(size):
            return None
        taken, refused = 0, size
        while refused - taken > 1:
            middle = (taken + refused) // 2
            taken, refused = (middle, refused) if await self._takes(middle) else (taken, middle)
        return taken

    async def _takes(self, size: int) -> bool:
        client_id = new_client_id()
        empty = Post(echo_topic(client_id), b"", retain=False)
        with closing(Connection(self._broker)) as trial:
            await trial.open(client_id)
            try:
                await trial.publish([empty._replace(payload=b"{}".ljust(size - packet_size(empty)))])
            except HungUpError:
                return False
        return True
