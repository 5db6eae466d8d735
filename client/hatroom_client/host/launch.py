"""One run of `hatroom host`: start the server, open a room, show it, and say how to get it back."""

import asyncio
import logging
import threading
from collections import deque
from collections.abc import Callable, Coroutine, Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any, Protocol

from hatroom_client.client import Client
from hatroom_client.error import ClientError
from hatroom_client.host.client import HostClient
from hatroom_client.host.lines import PlainHost
from hatroom_client.host.room_choice import HostFiles, RoomFlags, game_to_resume
from hatroom_client.host.server_log import server_news
from hatroom_client.link import Link
from hatroom_client.terminal.lines import say
from hatroom_client.terminal.shell import has_screen, run
from hatroom_protocol import Lesson, RosterEntry, Settings
from hatroom_protocol.text import room_code
from hatroom_words import language, phrase, tr

_log = logging.getLogger("hatroom")


class Server(Protocol):
    """What the host needs of `hatroom_server.Server`, which this package may not import."""

    key: str
    local_url: str

    @property
    def urls(self) -> tuple[str, ...]: ...
    async def __aenter__(self) -> object: ...
    async def __aexit__(self, *_: object) -> None: ...
    async def host_token(self, code: str) -> str: ...
    async def open_room(
        self, settings: Settings, lesson: Lesson | None, roster: Iterable[RosterEntry]
    ) -> tuple[str, str]: ...


def run_host(
    server: Server, files: HostFiles, flags: RoomFlags, *, plain: bool, page_language: str | None = None
) -> int:
    """Host until told to stop. Gives the exit status. Pages that it opens are told `page_language`."""
    with server_news(files.folder) as news, _server_thread(server) as on_server:
        if (stored := game_to_resume(files, flags)) is None:
            settings = Settings().changed(flags.settings)
            code, token = on_server(server.open_room(settings, flags.lesson, flags.roster))
        else:
            code, token = room_code(stored), on_server(server.host_token(stored))
        # Printed before the screen's libraries are loaded, which takes longer than all the rest.
        link = f"{server.urls[0]}/{code}"
        say(tr("Join at {link}", link=link), tr("Room code: {code}", code=code))
        news.extend(flags.ignored(resumed=stored is not None))
        plain = plain or not has_screen()
        news.extend(flags.roster_news(briefly=not plain) if stored is None else ())
        client = Client(Link(server.local_url, code), token=token, language=language().tag)
        status = run(
            _show(client, files, news, key=server.key, link=link, plain=plain, page_language=page_language)
        )
    way_back = phrase("Game {code} is stored. To go back to it, run the same command with --resume {code}")
    with suppress(OSError):  # the terminal may be what was closed
        say(tr(way_back, code=code))
    return status


async def _show(
    client: Client,
    files: HostFiles,
    news: deque[str],
    key: str,
    link: str,
    plain: bool,
    page_language: str | None,
) -> None:
    if not plain:
        from hatroom_client.host.screen.frame import HostScreen
        from hatroom_client.terminal.window import show

    async with client:
        host = await HostClient.open(client, files, key, news)
        host.page_language = page_language
        if not plain:
            try:
                return await show(HostScreen(host))
            except ClientError:
                raise
            except Exception:
                _log.exception(tr("The full screen has failed, so the game goes on in plain lines."))
        await PlainHost(host, link).run()


@contextmanager
def _server_thread(server: Server) -> Iterator[Callable[[Coroutine[Any, Any, Any]], Any]]:
    """Runs the server for as long as the block, and gives a function that runs a job on the server's loop.

    Writing to a terminal blocks after Ctrl+S, while text is selected in a Windows console, or when a pipe is
    full. If the server shared the screen's event loop, that would stop the whole class.
    """
    started: Future[asyncio.AbstractEventLoop] = Future()
    stop = asyncio.Event()

    async def serve() -> None:
        async with server:
            started.set_result(asyncio.get_running_loop())
            await stop.wait()

    def work() -> None:
        try:
            asyncio.run(serve())
        except Exception as error:
            if started.done():
                raise
            started.set_exception(error)

    # A daemon, so that Ctrl+C during a slow start ends the process; nothing unstored was acknowledged.
    thread = threading.Thread(target=work, name="server", daemon=True)
    thread.start()
    loop = started.result()
    try:
        yield lambda job: asyncio.run_coroutine_threadsafe(job, loop).result()
    finally:
        loop.call_soon_threadsafe(stop.set)
        thread.join()
