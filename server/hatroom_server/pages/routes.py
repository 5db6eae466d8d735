"""From a request's path to a page, a static file or a room's QR code."""

import io
import posixpath
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from gzip import compress
from urllib.parse import unquote

from hatroom_protocol.text import CODE_LENGTH, room_code
from hatroom_server.pages.documents import MEDIA_TYPES, STRICTEST_POLICY, assets, document, words
from hatroom_server.pages.languages import language_headers
from hatroom_words import language, tr

_CODE = re.compile(f"[A-Z]{{{CODE_LENGTH}}}")
_EDITION = re.compile("[0-9a-f]{10}")
_NAMED_PAGES = ("host", "league")


@dataclass
class Page:
    """An HTTP answer, without the headers that belong to the connection."""

    status: int
    headers: dict[str, str]
    body: bytes


def respond(
    path: str,
    *,
    gzip: bool,
    link_for: Callable[[str], str],
    hosts: Sequence[str] = (),
    if_none_match: str = "",
) -> Page:
    """Answer a GET. `link_for` gives a code's join link; no answer tells whether a room has that code.

    `hosts` are the names, each with any port, under which a page may have been asked for.
    """
    parts = path.partition("?")[0].removeprefix("/").split("/")

    def html(name: str, status: int = 200, *, framed: bool = False) -> Page:
        made = document(name, min(len(parts) - 1, 2))
        page = _page(status, ".html", made.body, gzip)
        page.headers |= language_headers(language())
        page.headers["Content-Security-Policy"] = made.policy(hosts, frames=name == "host", framed=framed)
        if status == 200:
            page.headers["ETag"] = f'W/"{made.digest}"'
            # A whole page is more than TCP sends in its first round trip, so a reload saves a trip.
            if f'"{made.digest}"' in if_none_match:
                return Page(304, page.headers, b"")
        return page

    match [unquote(part) for part in parts if part]:
        case []:
            return html("player")
        case ["static", *rest] if rest:
            if page := _static(rest, gzip):
                return page
        case ["words", name] if name in (*_NAMED_PAGES, "player", "projector"):
            page = _page(200, ".json", words(name), gzip)
            return Page(200, page.headers | language_headers(language()), page.body)
        case [name] if name.lower() in _NAMED_PAGES:
            return html(name.lower())
        case [code] if _CODE.fullmatch(room_code(code)):
            return html("player")
        case [code, "projector"] if _CODE.fullmatch(room_code(code)):
            return html("projector")
        case [code, "phone"] if _CODE.fullmatch(room_code(code)):
            return html("player", framed=True)  # for the host's page of a rehearsal
        case [code, "qr.svg"] if _CODE.fullmatch(room_code(code)):
            return _page(200, ".svg", _qr(link_for(room_code(code))), gzip)
        case [word] if "." not in word:
            # Most likely a mistyped code, so the answer is the form that asks for one.
            return html("player", status=404)
    # Not translated: headers.
    headers = {"Content-Type": "text/plain; charset=utf-8", "X-Content-Type-Options": "nosniff"}
    advice = tr("Nothing is here. To join a game, open the link on the host's screen.")
    return Page(404, headers | language_headers(language()), f"{advice}\n".encode())


def _static(parts: list[str], gzip: bool) -> Page | None:
    # Version 1.0 published these addresses with ten hex digits after `static/`.
    path = "/".join(parts[1:] if _EDITION.fullmatch(parts[0]) else parts)
    suffix = posixpath.splitext(path)[1]
    if path not in assets() or suffix == ".html":
        return None
    return _page(200, suffix, assets()[path], gzip)


def _page(status: int, suffix: str, body: bytes, gzip: bool) -> Page:
    headers = {
        "Content-Type": MEDIA_TYPES[suffix],
        "Content-Security-Policy": STRICTEST_POLICY,
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "no-referrer",
        "Cache-Control": "no-cache",
        "Vary": "Accept-Encoding",
    }
    if gzip:
        return Page(status, headers | {"Content-Encoding": "gzip"}, _packed(body))
    return Page(status, headers, body)


@lru_cache(maxsize=128)
def _packed(body: bytes) -> bytes:
    return compress(body, mtime=0)


@lru_cache(maxsize=32)
def _qr(link: str) -> bytes:
    import segno  # only a room with a projector or a host page pays for the import

    picture = io.BytesIO()
    # Anyone may ask for any code's picture, and choosing the best of the eight masks is most of its cost.
    segno.make_qr(link, error="m", mask=2).save(picture, kind="svg", border=4, light="#fff", omitsize=True)
    return picture.getvalue()
