"""Which teacher a session acts for. Keys and tokens can be revoked at any time, so each use looks them up."""

from collections.abc import Hashable
from typing import Protocol

from hatroom_protocol import Refusal
from hatroom_protocol.desk import SignedOut
from hatroom_server.edge.channel import Channel
from hatroom_server.live.journal import frame, refusal_for
from hatroom_server.live.live_room import LiveRoom
from hatroom_server.sessions.uploads import Uploads
from hatroom_server.storage.desks import Desks, Teacher
from hatroom_server.tokens import hashed
from hatroom_words import tr

MAX_DESKS = 32
"""Of one teacher's channels in no room, so many may stay for ever. Older ones time out as anyone's do."""
_DESK_BACKLOG_BYTES = 1 << 20


class Client(Hashable, Protocol):
    """A session."""

    channel: Channel
    live: LiveRoom | None
    asking: LiveRoom | None


def token_ended() -> Refusal:
    return Refusal("bad-token", tr("This game's teacher has had their key revoked; sign in again."))


class Credentials:
    def __init__(self, desks: Desks, uploads: Uploads) -> None:
        self.uploads = uploads
        self._desks = desks
        self._keys: dict[Client, tuple[Teacher, str]] = {}  # the last to be used comes last
        self._host_tokens: dict[Client, str] = {}

    def teacher(self, session: Client, key: str) -> Teacher | None:
        """Whose key or sign-in token this is. The session is closed if it is later revoked."""
        key_hash = hashed(key.strip())
        teacher = self._desks.teacher(key_hash)
        if teacher and session.channel.open:
            if self._keys.pop(session, (teacher,))[0] != teacher:
                self.uploads.drop(session)
            self._keys[session] = teacher, key_hash
            session.channel.admit()
            session.channel.backlog_cap = max(session.channel.backlog_cap, _DESK_BACKLOG_BYTES)
            theirs = [it for it, (whose, _) in self._keys.items() if whose == teacher and not it.live]
            for old in theirs[:-MAX_DESKS]:
                self.sign_out(old)
        return teacher

    def sign_out(self, session: Client) -> None:
        self._keys.pop(session, None)
        self.uploads.drop(session)
        if not session.live and not session.asking:
            session.channel.unadmit()

    def hosts_with(self, session: Client, token: str) -> None:
        if self._desks.has_ended(hashed(token)):
            raise token_ended()
        self._host_tokens[session] = hashed(token)

    def host_token_hash(self, session: Client) -> str:
        """Raises `Refusal` if the token has ended."""
        if self._desks.has_ended(token_hash := self._host_tokens[session]):
            raise token_ended()
        return token_hash

    def forget(self, session: Client) -> None:
        self._keys.pop(session, None)
        self._host_tokens.pop(session, None)
        self.uploads.drop(session)

    def sweep(self) -> None:
        self.uploads.sweep()
        for session, (_, key_hash) in list(self._keys.items()):
            if not self._desks.teacher(key_hash):
                self._close(session, frame(SignedOut()))
        for session, token_hash in list(self._host_tokens.items()):
            if self._desks.has_ended(token_hash):
                self._close(session, refusal_for(session.channel, token_ended))

    def _close(self, session: Client, farewell: bytes) -> None:
        session.channel.write(farewell)
        session.channel.close()
        self.forget(session)
