"""The league straight from the broker, for `hatroom league`."""

import asyncio
import time
from collections.abc import AsyncGenerator
from contextlib import closing

from hatroom_protocol.league import League
from hatroom_server.broker import Broker
from hatroom_server.mqtt import topics
from hatroom_server.mqtt.connection import Connection, Post, new_client_id
from hatroom_server.mqtt.directory import Directory
from hatroom_server.mqtt.league import league
from hatroom_server.mqtt.link import Link
from hatroom_server.mqtt.link_errors import HungUpError, LinkError

_POLL_SECONDS = 0.25
_MOST_FIRST_POLLS = 8
_FIRST_ECHO_SECONDS = 0.5


async def follow(broker: Broker) -> AsyncGenerator[tuple[League, str | None], None]:
    """The table each time that it changes, with the reason if the link is not up.

    It reads straight from the broker, needs no server and no right to publish, and reconnects by itself.
    """
    directory = Directory()
    link = Link(broker, directory.hear, changed=lambda: None)

    async def listen(connection: Connection) -> None:
        directory.reconnected(time.time())
        await connection.open(link.client_id, None, topics.SUBSCRIPTIONS)
        # MQTT does not mark the last retained message, so a pause is taken for the end.
        for _ in range(_MOST_FIRST_POLLS):
            version = directory.version
            await asyncio.sleep(_POLL_SECONDS)
            if version == directory.version:
                break
        if not any(directory.retained(None, server) for server in directory.servers):
            await _check_empty_league(broker)
        link.mark_connected()
        async with asyncio.TaskGroup() as group:
            group.create_task(connection.until_lost())
            while True:
                await asyncio.sleep(topics.HEARTBEAT_SECONDS)
                directory.count_beat(can_ask=False)

    link.start(listen)
    try:
        shown, made_from = None, None
        while True:
            now = time.time()
            if link.state == "connected":
                directory.expire_unconfirmed(now)
            # The minute is in it because a dead server's rooms expire without any message.
            if made_from != (sources := (directory.version, link.state, link.error, now // 60)):
                made_from = sources
                news = league(directory, link.state, now), str(link.error) if link.error else None
                if news != shown:
                    yield (shown := news)
            await asyncio.sleep(_POLL_SECONDS)
    finally:
        await link.stop()


async def _check_empty_league(broker: Broker) -> None:
    """Raises if the league is empty because servers with this login would be refused.

    It has a connection of its own, since a broker may hang up on a reader that writes. A login that cannot
    even write its echo is a display's, and shows nothing.
    """
    client_id = new_client_id()
    echo = Post(topics.echo_topic(client_id), b"{}", retain=False)
    nobody = Post(topics.server_topic(client_id), b"", retain=False)
    with closing(Connection(broker)) as trial:
        try:
            await trial.open(client_id, Post(echo.topic, b""), [echo.topic, nobody.topic])
            may_write = not await trial.unheard([echo], _FIRST_ECHO_SECONDS)
        except LinkError as error:
            if isinstance(error, HungUpError) and error.state == "refused":  # it takes no server's will
                raise
            return
        if may_write:
            await trial.publish_checked([nobody])
