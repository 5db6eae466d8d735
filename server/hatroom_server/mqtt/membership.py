"""What a server does on each connection: hear the others, announce its rooms and itself, and keep it so."""

import asyncio
import logging
from collections.abc import Callable

from hatroom_server.broker import Broker
from hatroom_server.live.rooms import Rooms
from hatroom_server.mqtt import topics
from hatroom_server.mqtt.connection import Connection, Post
from hatroom_server.mqtt.directory import Directory
from hatroom_server.mqtt.facts import OwnRooms
from hatroom_server.mqtt.identity import Identity
from hatroom_server.mqtt.link import Link
from hatroom_server.mqtt.packet_limit import PacketLimit
from hatroom_server.mqtt.publisher import Publisher, presence_post
from hatroom_words import tr

COMPARE_SECONDS = 1.0

_ROOMS_A_SECOND = 500  # a comparison looks at every room, so a large league is compared less often
_log = logging.getLogger("hatroom")


class Membership:
    def __init__(
        self,
        broker: Broker,
        name: str | None,
        rooms: Rooms,
        own: OwnRooms,
        directory: Directory,
        changed: Callable[[], None],
    ) -> None:
        """`changed` is called when the link's state or the directory may have changed."""
        self.identity = Identity(rooms.log.folder)
        self.link = Link(broker, self._heard, changed)
        self.limit = PacketLimit(broker)
        self.publisher: Publisher | None = None
        """`None` between connections. Nothing is queued then: the next one starts from the rooms."""
        self._name, self._rooms, self._own = name, rooms, own
        self._directory, self._changed = directory, changed
        self._started = rooms.now()
        self._listed = False

    def start(self) -> None:
        self.link.start(self._talk)

    def remember_peers(self) -> Identity:
        servers = self._directory.servers
        self.identity.remember(sorted(servers, key=lambda server: not servers[server].online))
        return self.identity

    async def _talk(self, connection: Connection) -> None:
        if not self._listed:
            await self._own.list_stored(self._rooms.now())
            self._listed = True
        self._directory.reconnected(self._rooms.now())
        will = presence_post(self._presence().as_will())
        echo = Post(topics.echo_topic(self.link.client_id), b"{}", retain=False)
        await connection.open(self.link.client_id, will, [*topics.SUBSCRIPTIONS, echo.topic])
        try:
            async with asyncio.TaskGroup() as group:
                listening = group.create_task(connection.until_lost())
                await connection.publish_checked([echo])  # it comes back after every retained message
                await self.limit.measure()
                publisher = Publisher(
                    connection, self.limit, self.identity.server, self._own, self._directory
                )
                self.publisher = publisher
                sending = group.create_task(publisher.send_for_ever())
                await self._announce(connection, publisher)
                beating = group.create_task(self._beat_for_ever(connection))
                restoring = group.create_task(self._restore_stored(publisher))
                await self._compare_for_ever(publisher)
                for task in (listening, sending, beating, restoring):
                    task.cancel()
        finally:
            self.publisher = None

    async def _announce(self, connection: Connection, publisher: Publisher) -> None:
        # The rooms go first, so that a server which is seen to be up has no room unannounced.
        await publisher.announce(self._own.expiry)
        presence = presence_post(self._presence())
        await connection.publish_checked([presence])
        await connection.check_retained(topics.server_topic("+"), presence)
        for code in self._own.expiry:
            publisher.restore(code, announce=False)
        self.remember_peers()
        self.link.mark_connected()

    async def _beat_for_ever(self, connection: Connection) -> None:
        """Also publishes the will of a server that has fallen silent, for every reader to see."""
        while True:
            await asyncio.sleep(topics.HEARTBEAT_SECONDS)
            # Others are judged only by beats of ours that came back: else the silence may be on our side.
            if not await connection.unheard([presence_post(self._presence())]):
                quiet, away = self._directory.count_beat(can_ask=True)
                await connection.publish(map(presence_post, [*(each.as_question() for each in quiet), *away]))

    async def _restore_stored(self, publisher: Publisher) -> None:
        """One log at a time, and without bringing the room into play."""
        for code in list(self._own.expiry):
            if code in self._own.expiry and code not in self._own.facts:
                await self._own.read_facts_only(code)
                publisher.restore(code, announce=False)

    async def _compare_for_ever(self, publisher: Publisher) -> None:
        """Returns if this server must start again under another identity."""
        while True:
            await asyncio.sleep(COMPARE_SECONDS * (1 + len(self._directory.announcements) / _ROOMS_A_SECOND))
            seen = self._directory.retained(None, self.identity.server)
            if seen and seen.online and seen.started < self._started:
                _log.warning(
                    tr("Another server has a copy of this data folder; this one takes a new identity.")
                )
                return self.identity.renew()
            self._directory.expire_unconfirmed(self._rooms.now())
            self.remember_peers()
            await publisher.compare(self._presence(), self._rooms.now())

    def _heard(self, topic: str, payload: bytes) -> None:
        self._directory.hear(topic, payload)
        self._changed()

    def _presence(self) -> topics.Presence:
        return topics.Presence(
            server=self.identity.server,
            name=self._name,
            url=self._url(),
            online=True,
            started=self._started,
            heartbeat=True,
        )

    def _url(self) -> str:
        """The base of the join links, if they agree: a host picks another when the first is a VPN's."""
        rooms = self._rooms
        in_links = {rooms.link_for(code).rpartition("/")[0] for code in rooms.live}
        return in_links.pop() if len(in_links) == 1 else rooms.urls[0]
