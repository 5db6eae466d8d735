"""Keeps the broker's retained topics equal to this server's rooms, for the life of one connection.

It is told of each change, and it also compares the broker's state with its own now and then. That one
comparison restores, repairs and clears, so no failure needs a path of its own.
"""

import asyncio
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from pydantic_core import to_json

from hatroom_server.mqtt.connection import Connection, Post
from hatroom_server.mqtt.directory import Directory
from hatroom_server.mqtt.facts import Fact, OwnRooms
from hatroom_server.mqtt.packet_limit import PacketLimit
from hatroom_server.mqtt.topics import (
    LIFE_SECONDS,
    RETAINED_LEAVES,
    Announcement,
    Presence,
    room_topic,
    server_topic,
)
from hatroom_words import ENGLISH, speaking

MAX_WAITING_SEATS = 20_000
BATCH = 16


def presence_post(presence: Presence) -> Post:
    return Post(server_topic(presence.server), presence.encoded(), retain=not presence.question)


class _Outbox:
    """What has yet to be published. However slow the broker, it holds one entry a topic and a few reveals."""

    def __init__(self) -> None:
        self.filled = asyncio.Event()
        self._topics: dict[tuple[str, str], None] = {}  # by room and leaf, in order of waiting
        self._reveals: deque[tuple[str, Fact]] = deque()
        self._seats = 0

    def add_topic(self, code: str, leaf: str) -> None:
        """What to say on it is looked up when its turn comes, so the latest wins."""
        self._topics[code, leaf] = None
        self.filled.set()

    def add_reveal(self, code: str, reveal: Fact) -> None:
        self._reveals.append((code, reveal))
        self._seats += reveal.seats
        while self._seats > MAX_WAITING_SEATS:
            self._oldest_reveal()
        self.filled.set()

    def take(self) -> tuple[list[tuple[str, Fact]], list[tuple[str, str]]]:
        """Some of each, so that neither starves the other."""
        reveals = [self._oldest_reveal() for _ in range(min(BATCH, len(self._reveals)))]
        topics = list(islice(self._topics, BATCH))
        for topic in topics:
            del self._topics[topic]
        if not self._topics and not self._reveals:
            self.filled.clear()
        return reveals, topics

    def _oldest_reveal(self) -> tuple[str, Fact]:
        code, reveal = self._reveals.popleft()
        self._seats -= reveal.seats
        return code, reveal


class Publisher:
    def __init__(
        self, connection: Connection, limit: PacketLimit, server: str, own: OwnRooms, directory: Directory
    ) -> None:
        self._connection, self._server, self._own, self._directory = connection, server, own, directory
        self._limit, self._outbox = limit, _Outbox()
        self._abandoned: set[str] = set()
        """Expired rooms of dead servers, which nobody else would clear."""
        self._sent = asyncio.Event()
        self._sent.set()
        self._changed: set[str] = set()
        """Rooms published since the last comparison. The broker's copy of them may still be on its way."""

    def queue(self, code: str, facts: list[Fact], *, announce: bool) -> None:
        if announce:
            self._outbox.add_topic(code, "server")
        for fact in facts:
            if fact.leaf == "reveal":
                self._outbox.add_reveal(code, fact)
            else:
                self._outbox.add_topic(code, fact.leaf)
        if self._outbox.filled.is_set():
            self._sent.clear()

    async def announce(self, codes: Iterable[str]) -> None:
        """It bypasses the outbox, which busy rooms could keep from ever emptying."""
        waiting = iter(list(codes))
        while batch := list(islice(waiting, BATCH)):
            posts = [self._announcement(code, "server") for code in batch if self._may_publish(code)]
            await self._connection.publish_checked(posts)

    def restore(self, code: str, *, announce: bool = True) -> None:
        facts = self._own.facts.get(code)
        self.queue(code, list(facts.retained.values()) if facts else [], announce=announce)

    async def send_for_ever(self) -> None:
        while await self._outbox.filled.wait():
            reveals, topics = self._outbox.take()
            posts = [self._post(code, reveal) for code, reveal in reveals if self._may_publish(code)]
            posts += [post for code, leaf in topics for post in self._retained(code, leaf)]
            await self._limit.publish(self._connection, posts)
            self._changed.update(code for code, _ in topics)
            if not self._outbox.filled.is_set():
                self._sent.set()

    async def all_sent(self) -> None:
        await self._sent.wait()

    async def compare(self, presence: Presence, now: float) -> None:
        """Queues whatever the broker lacks, or should no longer have."""
        directory, changed, self._changed = self._directory, self._changed, set()
        settled = self._own.expiry.keys() - changed if self._sent.is_set() else ()
        lacking = [code for code in settled if self._may_publish(code) and not self._is_on_broker(code)]
        await self.announce(code for code in lacking if not self._holder(code))
        for code in lacking:
            self.restore(code, announce=False)
        self._abandoned = {code for code in directory.announcements if not directory.room(code, now)}
        for code in directory.announcements:
            if self._must_clear(code):
                self.queue(code, [], announce=True)
        posts = [Post(server_topic(server), b"") for server in self._forgotten_servers(now)]
        if posts := [*posts, *self._rivalries(now)]:
            await self._connection.publish(posts)
        if directory.retained(None, self._server) != presence:
            await self._connection.publish_checked([presence_post(presence)])

    def _rivalries(self, now: float) -> Iterator[Post]:
        """Names our rooms whose codes another server has announced, and clears rivals that are no more."""
        directory, expiry = self._directory, self._own.expiry
        second = {code for code in expiry if not self._may_publish(code)}
        for code in second:
            said = directory.retained("rival", code)
            if not said or (said.server == self._server and said.expires != expiry[code]):
                yield self._announcement(code, "rival")
        for code, rival in directory.rivals.items():
            is_over = code not in second if rival.server == self._server else not directory.rival(code, now)
            if is_over and directory.retained("rival", code):
                yield Post(room_topic(code, "rival"), b"")

    def _holder(self, code: str) -> str | None:
        announcement = self._directory.retained("server", code)
        return announcement.server if announcement else None

    def _may_publish(self, code: str) -> bool:
        """Should two servers have one code after all, the one that the broker names keeps it."""
        return code in self._own.expiry and self._holder(code) in (None, self._server)

    def _must_clear(self, code: str) -> bool:
        holder = self._holder(code)
        if holder == self._server:
            return code not in self._own.expiry
        return holder is not None and code in self._abandoned and not self._directory.online(holder)

    def _is_on_broker(self, code: str) -> bool:
        facts = self._own.facts.get(code)
        leaves = ["server", *(facts.retained.keys() - {"standings"} if facts else ())]
        found = (self._directory.retained(leaf, code) for leaf in leaves)
        return all(payload and payload.server == self._server for payload in found)

    def _retained(self, code: str, leaf: str) -> Iterator[Post]:
        facts = self._own.facts.get(code)
        if self._must_clear(code):
            yield from (Post(room_topic(code, each), b"") for each in RETAINED_LEAVES)
        elif self._may_publish(code) and leaf == "server":
            yield self._announcement(code, leaf)
        elif self._may_publish(code) and facts and leaf in facts.retained:
            yield self._post(code, facts.retained[leaf])

    def _announcement(self, code: str, leaf: str) -> Post:
        announcement = Announcement(room=code, server=self._server, expires=self._own.expiry[code])
        return Post(room_topic(code, leaf), announcement.encoded())

    def _post(self, code: str, fact: Fact) -> Post:
        with speaking(ENGLISH):  # programs read it
            payload = to_json({"room": code, "server": self._server} | fact.fields())
        return Post(room_topic(code, fact.leaf), payload, retain=fact.leaf != "reveal")

    def _forgotten_servers(self, now: float) -> list[str]:
        with_rooms = {self._server, *(room.server for room in self._directory.announcements.values())}
        return [
            server
            for server, presence in self._directory.servers.items()
            if not presence.online
            and server not in with_rooms
            and now > presence.started + LIFE_SECONDS
            and self._directory.retained(None, server)
        ]
