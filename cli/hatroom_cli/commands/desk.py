"""`hatroom desk`: a server for the LAN, and the teacher's desk in a browser."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from hatroom_cli.flags import port_is_fixed, server_flags
from hatroom_cli.language_choice import chosen
from hatroom_cli.printing import echo
from hatroom_words import tr

if TYPE_CHECKING:
    from hatroom_server import Server, ServerConfig

_LOCK, _ADDRESS = "desk.lock", "desk.address"
_START_SECONDS = 60
_BROWSER_SECONDS = 10


@click.command("desk")
@click.option("--no-browser", is_flag=True, help="Only print the link that signs you in.")
@server_flags(bind="0.0.0.0")
def command(config: "ServerConfig", no_browser: bool) -> None:
    """Start a server for the class, and open your desk in the browser.

    If the desk is running already, this opens it again.
    """
    import time

    from filelock import FileLock, Timeout

    from hatroom_server.storage.database import explained, require_local
    from hatroom_server.storage.teachers import desk_link

    # The lock says that a desk runs. The address is noted only once it listens, and is believed only while
    # the lock is held, so that a link is not sent to a port that another program has taken since.
    lock, note = FileLock(config.data / _LOCK, timeout=0.2), config.data / _ADDRESS
    deadline = time.monotonic() + _START_SECONDS
    with explained(config.data):
        require_local(config.data)
        config.data.mkdir(parents=True, exist_ok=True, mode=0o700)
    while time.monotonic() < deadline:
        with explained(config.data):
            try:
                lock.acquire()
                note.unlink(missing_ok=True)
            except Timeout:
                address = note.read_text(encoding="utf-8") if note.exists() else ""
        if lock.is_locked:
            try:
                return _serve(config, note, no_browser)
            finally:
                lock.release()
        if address:
            echo(tr("The desk is running already, in another window."))
            return _open(desk_link(config.data, None if no_browser else address), no_browser)
    raise click.ClickException(tr("Another desk is starting, and seems stuck; close its window."))


def _serve(config: "ServerConfig", note: Path, no_browser: bool) -> None:
    import asyncio

    from hatroom_cli.host_port import ServerOnAnyPort
    from hatroom_cli.serving import serve_until_stopped
    from hatroom_server import Server
    from hatroom_server.storage.database import explained

    async def greet(server: "Server") -> None:
        # A browser keeps its sign-in by address, and this computer's own one outlasts a change of Wi-Fi.
        # A printed link may be meant for another device.
        address = config.public_url or server.local_url
        link = server.desk_link(server.urls[0] if no_browser else address)
        with explained(config.data):
            draft = note.with_suffix(".new")
            draft.write_text(address, encoding="utf-8")
            draft.replace(note)
        echo(tr("Hatroom is running. Keep this window open during the lesson; closing it stops Hatroom."))
        echo(tr("Games are stored in {folder}", folder=config.data))
        await asyncio.to_thread(_open, link, no_browser)

    serve_until_stopped(Server(config) if port_is_fixed(config) else ServerOnAnyPort(config), greet)


def _open(link: str, no_browser: bool) -> None:
    """The link is always printed, since a system may say that it opened a browser when it did not."""
    import threading
    import webbrowser

    if tag := chosen().flag:
        link = link.replace("#", f"?language={tag}#", 1)
    echo(tr("This link opens your desk, once: {link}", link=link))
    if not no_browser:
        # Some browsers return only when they are closed.
        opening = threading.Thread(target=webbrowser.open, args=(link,), daemon=True)
        opening.start()
        opening.join(_BROWSER_SECONDS)
