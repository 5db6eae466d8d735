"""What the broker has said of servers and rooms: validated, bounded, and kept through its outages."""

import re
from typing import Any

from hatroom_protocol.text import CODE_LENGTH
from hatroom_server.mqtt import topics
from hatroom_server.mqtt.topics import Announcement, Payload, Presence, RoomPhase, Totals

MAX_SERVERS = 1_000
MAX_ROOMS = 5_000
MAX_PAYLOAD_BYTES = 8 * 1024
GRACE_SECONDS = 15.0
"""After a reconnection, the time that other servers have to come back and say everything again."""
QUIET_BEATS, AWAY_BEATS = 2, 5
"""After so many heartbeats' silence, a server with no heartbeat is asked, and any server counts as away."""

_TOPIC = re.compile(
    f"hatroom/(?:servers/({topics.SERVER_ID})|rooms/([A-Z]{{{CODE_LENGTH}}})/(server|rival|phase|totals))"
)


class Directory:
    def __init__(self) -> None:
        self.servers: dict[str, Presence] = {}
        self.announcements: dict[str, Announcement] = {}
        self.rivals: dict[str, Announcement] = {}
        self.phases: dict[str, RoomPhase] = {}
        self.totals: dict[str, Totals] = {}
        self.version = 0
        """Counts changes."""
        self._tables: dict[str | None, tuple[dict[str, Any], type[Payload], int]] = {
            None: (self.servers, Presence, MAX_SERVERS),
            "server": (self.announcements, Announcement, MAX_ROOMS),
            "rival": (self.rivals, Announcement, MAX_ROOMS),
            "phase": (self.phases, RoomPhase, MAX_ROOMS),
            "totals": (self.totals, Totals, MAX_ROOMS),
        }
        self._unconfirmed: set[tuple[str | None, str]] = set()
        """What was heard on an earlier connection only. A restarted broker may have lost it."""
        self._grace_ends = 0.0
        self._silence: dict[str, int] = {}
        """For a server that is said to be up, the beats since it was heard. No clock is compared."""

    def hear(self, topic: str, payload: bytes) -> None:
        """Whatever is not valid counts as an empty topic, so that its owner publishes it again."""
        if not (parts := _TOPIC.fullmatch(topic)):
            return
        key, leaf = parts[1] or parts[2], parts[3]
        table, model, most = self._tables[leaf]
        try:
            fact = model.model_validate_json(payload) if 0 < len(payload) <= MAX_PAYLOAD_BYTES else None
        except ValueError:
            fact = None
        if isinstance(fact, Presence):
            if fact.question:
                return
            self._silence.pop(key, None)
        if fact is None or getattr(fact, "room" if leaf else "server") != key:
            table.pop(key, None)
        elif key in table or len(table) < most:
            table[key] = fact
        self._unconfirmed.discard((leaf, key))
        self.version += 1

    def count_beat(self, *, can_ask: bool) -> tuple[list[Presence], list[Presence]]:
        """Call it once a heartbeat, while the link works. Gives the servers to ask, and those now away.

        A reader that cannot ask has to believe a server with no heartbeat.
        """
        judged = [each for each in self.servers.values() if each.online and (each.heartbeat or can_ask)]
        silence = self._silence = {each.server: self._silence.get(each.server, 0) + 1 for each in judged}
        away = [each.as_will() for each in judged if silence[each.server] >= AWAY_BEATS]
        self.servers.update((each.server, each) for each in away)
        self.version += len(away)
        quiet = [each for each in judged if QUIET_BEATS <= silence[each.server] < AWAY_BEATS]
        return [each for each in quiet if not each.heartbeat], away

    def retained(self, leaf: str | None, key: str) -> Any:
        """What the broker holds now on a room's topic, or with no `leaf` on a server's."""
        return None if (leaf, key) in self._unconfirmed else self._tables[leaf][0].get(key)

    def online(self, server: str) -> Presence | None:
        presence = self.servers.get(server)
        return presence if presence and presence.online else None

    def room(self, code: str, now: float) -> Announcement | None:
        return self._unexpired(self.announcements.get(code), now)

    def rival(self, code: str, now: float) -> Announcement | None:
        """A second room with this code, on another server than the announced one."""
        rival, first = self._unexpired(self.rivals.get(code), now), self.announcements.get(code)
        return None if rival and first and rival.server == first.server else rival

    def reconnected(self, now: float) -> None:
        self._unconfirmed = {(leaf, key) for leaf, (table, _, _) in self._tables.items() for key in table}
        self._grace_ends = now + GRACE_SECONDS

    def expire_unconfirmed(self, now: float) -> None:
        """Drops or marks offline what was not heard again. Call it only while connected."""
        if now < self._grace_ends:
            return
        for leaf, key in list(self._unconfirmed):
            table = self._tables[leaf][0]
            fact = table[key]
            if leaf is None and fact.online:
                table[key] = fact.as_will()
            elif self._is_gone(fact.server, leaf, key, now):
                del table[key]
                self._unconfirmed.remove((leaf, key))
            else:
                continue
            self.version += 1

    def _unexpired(self, room: Announcement | None, now: float) -> Announcement | None:
        """A server that is up says itself when its room expires; our clock judges only for a dead one."""
        return room if room and (self.online(room.server) or now < room.expires) else None

    def _is_gone(self, server: str, leaf: str | None, code: str, now: float) -> bool:
        if leaf is None:
            return all(room.server != server for room in self.announcements.values())
        # A server says that it is up only after it has announced every room. A dead one's are remembered.
        is_back = self.retained(None, server) and self.online(server)
        if leaf == "rival":
            return self.rival(code, now) is None or bool(is_back)
        return self.room(code, now) is None or bool(is_back and not self.retained("server", code))
