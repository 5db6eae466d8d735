"""Routes an HTTP request: to a channel, to a page, or to the server that has the room."""

import logging
import re
from collections.abc import Callable, Iterable
from functools import partial
from urllib.parse import unquote, urlsplit

from hatroom_server import pages
from hatroom_server.edge.addresses import is_loopback
from hatroom_server.edge.channel import Channel
from hatroom_server.edge.http import HttpConnection, Request
from hatroom_server.edge.polling import Polling
from hatroom_words import phrase, speaking, tr

_log = logging.getLogger("hatroom")
_FORWARDING = frozenset({"forwarded", "via", "x-forwarded-for", "x-forwarded-host", "x-real-ip"})
_ROOM_PAGE = re.compile(r"/([A-Za-z]{4})(/projector)?/?")


class Site:
    def __init__(
        self,
        *,
        public_url: str | None,
        attach: Callable[[Channel], None],
        room_urls: Callable[[], Iterable[str]],
        link_for_qr: Callable[[str, str, str], str],
        redirect: Callable[[str, str], str | None],
    ) -> None:
        """`attach` gives each new channel a receiver."""
        self.polling = Polling(attach)
        self.reached = False
        """Whether a request has come from another device."""
        self._public_hosts = [urlsplit(public_url).netloc.lower()] if public_url else []
        self._attach = attach
        self._room_urls = room_urls
        self._link_for_qr = link_for_qr
        self._redirect = redirect

    def requested(self, connection: HttpConnection, request: Request) -> None:
        self.reached = self.reached or self._is_from_another_device(connection, request)
        if request.path not in ("/ws", "/poll"):
            self._page(connection, request)
        elif not self._same_origin(request):
            connection.respond_in(
                request.language, 403, phrase("A page from another origin may not connect.")
            )
        elif request.path == "/ws":
            connection.upgrade(request, self._attach)
        elif request.method == "POST":
            self.polling.requested(connection, request)
        else:
            connection.respond_in(request.language, 405, phrase("Use POST."), Allow="POST")

    def _page(self, connection: HttpConnection, request: Request) -> None:
        path, spoken = request.path, request.language
        if request.method not in ("GET", "HEAD"):
            return connection.respond_in(spoken, 405, phrase("Use GET."), Allow="GET, HEAD")
        if path == "/healthz":
            return connection.respond_text(200, "ok")
        try:
            room = _ROOM_PAGE.fullmatch(path)
            if room and (owner := self._redirect(connection.address, room[1].upper())):
                moved = phrase("This room is on another server.")
                chosen = pages.chosen_tag(path, request.query, request.headers)
                there = f"{owner}{path}?language={chosen}" if chosen else f"{owner}{path}"
                return connection.respond_in(spoken, 307, moved, Location=there)
            link_for = partial(self._link_for_qr, connection.address, unquote(request.query))
            with speaking(spoken):
                page = pages.respond(
                    path,
                    gzip=request.accepts_gzip,
                    link_for=link_for,
                    hosts=self._hosts(request),
                    if_none_match=request.headers.get("if-none-match", ""),
                )
        except Exception:
            _log.exception(tr("A page failed."))
            return connection.respond_in(spoken, 500, phrase("The server failed to make this page."))
        connection.respond(page.status, page.headers, page.body)

    def _hosts(self, request: Request) -> list[str]:
        """The names, with their ports, under which a browser may have loaded our pages."""
        return [request.host, *self._public_hosts]

    def _same_origin(self, request: Request) -> bool:
        """A browser always names its page's origin. Other clients name none, and no page can control them."""
        origin = request.headers.get("origin")
        if origin is None:
            return True
        host = origin.partition("://")[2].lower()
        return host in filter(None, self._hosts(request)) or self._is_a_room_address(host)

    def _is_a_room_address(self, host: str) -> bool:
        return any(urlsplit(url).netloc == host for url in self._room_urls())

    def _is_from_another_device(self, connection: HttpConnection, request: Request) -> bool:
        """Only advice depends on this, so headers that anyone can write are good enough."""
        if connection.address != connection.local_address and not is_loopback(connection.address):
            return True
        # A tunnel or a proxy on this computer calls from loopback.
        forwarded = not _FORWARDING.isdisjoint(request.headers)
        return forwarded or request.host in self._public_hosts or self._is_a_room_address(request.host)
