"""Puts a page together, with its styles, scripts, icon and words inside it, so that one request loads it."""

import hashlib
import html
import json
import posixpath
import re
from base64 import b64encode
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable

from hatroom_server.pages import modules
from hatroom_server.pages.sentences import Sentence, take_out
from hatroom_server.pages.tight import tight_script, tight_style
from hatroom_words import SHIPPED, Language, language, tr
from hatroom_words.languages import Translation

# Named here because Windows takes media types from the registry, where `.js` is often text/plain.
MEDIA_TYPES = {  # Not translated: headers.
    ".css": "text/css; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}
STRICTEST_POLICY = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
SENTENCE = re.compile(r"\{\{(.+?)\}\}")
"""How an HTML file marks a sentence for the catalogue."""
COMMAND = re.compile(r"<code>.*</code>")
"""The only markup that such a sentence may hold. In the catalogue it is the place `{command}`."""

# The hosts that a policy can name. It cannot name an IPv6 address, so there Safari 15 falls back to polling.
_HOST = re.compile(r"(?=.{1,259}\Z)[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*(:[0-9]{1,5})?")
_INCLUDE = re.compile(r"<!-- (\S+\.html) -->")
_FILE = re.compile(
    r'<link rel="icon" href="/static/(?P<icon>[^"]+\.svg)">'
    r'|<link rel="stylesheet" href="/static/(?P<style>[^"]+)">'
    r'|<script src="/static/(?P<script>[^"]+)"></script>'
    r'|<script type="module" src="/static/(?P<module>[^"]+)"></script>'
)
_ENDS_THE_ELEMENT = re.compile(r"</script|</style|<!--", re.IGNORECASE)
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")


@dataclass(frozen=True)
class Document:
    body: bytes
    digest: str
    scripts: tuple[str, ...]
    """The hash of each script in the body, as a Content-Security-Policy spells it."""
    styles: tuple[str, ...]

    def policy(self, hosts: Sequence[str], *, frames: bool = False, framed: bool = False) -> str:
        """The Content-Security-Policy: the page runs only the code that came inside it, and talks only to us.

        `hosts` come from the request, so any that is not a plain host and port is left out.
        With `frames` it may show a page of ours in a frame, and with `framed` a page of ours may show it.
        """
        valid = dict.fromkeys(host.lower() for host in hosts if _HOST.fullmatch(host))
        # In Safari 15, 'self' does not cover a WebSocket. A proxy may add TLS, so both schemes are named.
        sockets = [f"{scheme}://{host}" for host in valid for scheme in ("ws", "wss")]
        rules = {
            "script-src": self.scripts,
            "style-src": self.styles,
            "img-src": ["'self'", "data:"],
            "connect-src": ["'self'", *sockets],
            "require-trusted-types-for": ["'script'"],
        }
        if frames:
            rules["frame-src"] = ["'self'"]
        base = (
            STRICTEST_POLICY.replace("ancestors 'none'", "ancestors 'self'") if framed else STRICTEST_POLICY
        )
        return "; ".join([base, *(" ".join([name, *sources]) for name, sources in rules.items())])


@dataclass(frozen=True)
class _Inlined:
    element: str
    hash: str = ""
    sentences: dict[str, Sentence] = field(default_factory=dict)


@cache
def assets() -> dict[str, bytes]:
    """Every file that may be served, by its path under `static/`. A request never touches the disk."""
    return dict(_read(files("hatroom_server.pages") / "static", ""))


def _text_of(path: str) -> str:
    # Git may check files out with CRLF on Windows, and a browser hashes a script after making that LF.
    return assets()[path].decode("utf-8").replace("\r\n", "\n")


def _read(folder: Traversable, prefix: str) -> Iterator[tuple[str, bytes]]:
    for entry in folder.iterdir():
        if entry.is_dir():
            yield from _read(entry, f"{prefix}{entry.name}/")
        elif posixpath.splitext(entry.name)[1] in MEDIA_TYPES:
            yield prefix + entry.name, entry.read_bytes()


def document(name: str, depth: int) -> Document:
    """`NAME.html` in the reader's language, as served `depth` folders down.

    It finds the server by a relative address, so that it works below a proxy's sub-path.
    """
    return _assembled(name, depth, language())


def words(name: str) -> bytes:
    """What an open page needs to change to the reader's language, as JSON."""
    spoken = language()
    found = {"lang": spoken.tag, "dir": spoken.direction, "translations": _used(name, spoken)}
    return _as_json(found).encode()


@cache
def _assembled(name: str, depth: int, spoken: Language) -> Document:
    page = SENTENCE.sub(_translated, _template(name))
    inlined = {tag[0]: _inlined(tag[0], depth) for tag in _FILE.finditer(page)}
    page = page.replace("<html>", f'<html lang="{spoken.tag}" dir="{spoken.direction}">', 1)
    # A browser does not run a block of JSON, so it needs no hash.
    block = "".join(
        f'<script type="application/json" id="{its}">{_as_json(value)}</script>'
        for its, value in (("translations", _used(name, spoken)), ("languages", SHIPPED))
    )
    page = page.replace("</head>", f"{block}</head>", 1)
    body = _FILE.sub(lambda tag: inlined[tag[0]].element, page).encode()
    scripts, styles = (
        tuple(each.hash for each in inlined.values() if each.element.startswith(start))
        for start in ("<script", "<style")
    )
    return Document(body, hashlib.sha256(body).hexdigest()[:16], scripts, styles)


def _template(name: str) -> str:
    page = _INCLUDE.sub(lambda comment: _text_of(comment[1]).strip(), _text_of(f"{name}.html"))
    if "/static/" in _FILE.sub("", page):  # Not translated: only programmers read its errors.
        raise ValueError(f"{name}.html names a file in a tag that cannot be replaced by the file's contents.")
    return page


@cache
def _inlined(html_tag: str, depth: int) -> _Inlined:
    """The costly part of a page, which is the same in every language."""
    [(icon, style, script, module)] = _FILE.findall(html_tag)
    if icon:
        picture = b64encode(_text_of(icon).encode()).decode()
        return _Inlined(f'<link rel="icon" href="data:image/svg+xml;base64,{picture}">')
    if style:
        code = _in_ascii(tight_style(_text_of(style)), _style_escape)
        return _Inlined(f"<style>{code}</style>", _hash(style, code))
    source = modules.join(module, _text_of, f"{'../' * depth}static/") if module else _text_of(script)
    keyed, sentences = take_out(tight_script(source))
    code = _in_ascii(keyed, _script_escape)
    opening = '<script type="module">' if module else "<script>"
    return _Inlined(f"{opening}{code}</script>", _hash(module or script, code), sentences)


def _translated(sentence: re.Match[str]) -> str:
    text = html.escape(tr(COMMAND.sub("{command}", sentence[1])), quote=False)
    return text.replace("{command}", "".join(COMMAND.findall(sentence[1])))


def _used(name: str, spoken: Language) -> dict[str, Translation]:
    """The sentences of this page's code."""
    parts = (_inlined(tag[0], 0) for tag in _FILE.finditer(_template(name)))
    return {key: each.translated(spoken) for part in parts for key, each in part.sentences.items()}


def _as_json(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return text.replace("<", "\\u003c")  # or a translation could end the element


def _in_ascii(code: str, escape: Callable[[str], str]) -> str:
    """Some versions of Safari hash other characters differently, and would then refuse to run the code."""
    return _NOT_ASCII.sub(lambda found: escape(found[0]), code)


def _script_escape(character: str) -> str:
    return json.dumps(character).strip('"')


def _style_escape(character: str) -> str:
    return f"\\{ord(character):x} "


def _hash(path: str, code: str) -> str:
    if found := _ENDS_THE_ELEMENT.search(code):  # Not translated: only programmers read its errors.
        raise ValueError(f"{path} cannot go inside a page, since it holds or imports {found[0]!r}.")
    return f"'sha256-{b64encode(hashlib.sha256(code.encode()).digest()).decode()}'"
