"""What the game's port answers to plain HTTP."""

import gzip
import re
from base64 import b64encode
from hashlib import sha256

import pytest

from hatroom_server.pages import respond
from hatroom_server.pages.documents import assets

PAGES = {
    "/": "player",
    "/KXQM": "player",
    "/KXQM/projector": "projector",
    "/host": "host",
    "/league": "league",
}


def get(path, *, packed=False, base="http://192.0.2.1:8765", **options):
    return respond(path, gzip=packed, link_for=lambda code: f"{base}/{code}", **options)


def policy_of(page):
    return dict(rule.split(" ", 1) for rule in page.headers["Content-Security-Policy"].split("; "))


def inside(page, tag):
    """What a browser runs or applies, which a block of JSON is not."""
    return re.findall(rf"<{tag}(?![^>]*application/json)[^>]*>(.*?)</{tag}>".encode(), page.body, re.DOTALL)


def hashes(page, tag):
    return " ".join(f"'sha256-{b64encode(sha256(code).digest()).decode()}'" for code in inside(page, tag))


@pytest.mark.parametrize(
    ("path", "page"),
    [*PAGES.items(), ("/kxqm/", "player"), ("/%20kxqm%20?from=mail", "player"), ("/HOST", "host")],
)
def test_each_address_gives_its_page_which_names_no_other_file(path, page):
    assert get(path).status == 200
    assert f'("{page}",' in get(path).body.decode()
    assert re.findall(r'(?:href|src)="(.{5})', get(path).body.decode()) == ["data:"]


@pytest.mark.parametrize("path", PAGES)
def test_a_page_allows_only_the_code_that_it_came_with_and_no_other_origin(path):
    page = get(path)
    assert policy_of(page) == {
        **dict.fromkeys(("default-src", "base-uri", "form-action", "frame-ancestors"), "'none'"),
        "script-src": hashes(page, "script"),
        "style-src": hashes(page, "style"),
        "img-src": "'self' data:",
        "connect-src": "'self'",
        "require-trusted-types-for": "'script'",
        **({"frame-src": "'self'"} if path == "/host" else {}),
    }


def test_only_the_phone_of_a_rehearsal_may_be_framed_and_only_by_our_own_pages():
    assert policy_of(get("/KXQM/phone")) == policy_of(get("/KXQM/projector")) | {
        "frame-ancestors": "'self'",
        "script-src": hashes(get("/KXQM/phone"), "script"),
        "style-src": hashes(get("/KXQM/phone"), "style"),
    }


@pytest.mark.parametrize("path", PAGES)
def test_hashed_code_is_ascii_so_that_every_browser_hashes_it_alike(path, rewrite):
    rewrite("words.js", lambda text: text + 'window.waiting = "Connecting…";')
    assert b"".join(inside(get(path), "script") + inside(get(path), "style")).isascii()
    assert rb"Connecting\u2026" in get(path).body


def test_a_checkout_with_windows_line_ends_gives_the_same_page(rewrite):
    before = get("/")
    rewrite("", lambda text: text.replace("\n", "\r\n"))
    assert get("/") == before


def test_a_style_keeps_its_characters_outside_ascii(rewrite):
    rewrite("player.css", lambda text: text + 'p::after { content: "→a"; }')
    assert rb'content:"\2192 a"' in get("/").body


@pytest.mark.parametrize(
    ("file", "addition", "complaint"),
    [
        ("dom.js", 'const text = "</SCRIPT>";', "cannot go inside"),
        ("dom.js", 'const text = "<!--";', "cannot go inside"),
        ("base.css", 'p::after { content: "</style>"; }', "cannot go inside"),
        ("player.html", '<script defer src="/static/shared/dom.js"></script>', "cannot be replaced"),
    ],
)
def test_what_cannot_go_inside_a_page_is_refused(rewrite, file, addition, complaint):
    rewrite(file, lambda text: text + addition)
    with pytest.raises(ValueError, match=complaint):
        get("/")


def test_the_policy_names_the_pages_own_socket():
    page = get("/", hosts=["192.0.2.1:8765", "School.example", "school.example"])
    sockets = "ws://192.0.2.1:8765 wss://192.0.2.1:8765 ws://school.example wss://school.example"
    assert policy_of(page)["connect-src"] == f"'self' {sockets}"


@pytest.mark.parametrize(
    "host",
    [
        "",
        "*",
        "*.example",
        "a:*",
        "a b",
        "a;script-src",
        "a,b",
        "a\n",
        "a\r\nX: y",
        "a/b",
        "é",
        "[::1]",
        "a" * 300,
    ],
)
def test_a_host_that_is_not_plain_stays_out_of_the_policy(host):
    assert get("/", hosts=[host]).headers == get("/").headers


def test_no_file_names_an_outside_address():
    for name, content in assets().items():
        assert set(re.findall(rb"https?://[\w.]+", content)) <= {b"http://www.w3.org"}, name


@pytest.mark.parametrize("folder", ["/static", "/static/0123456789"])
def test_each_file_is_also_served_by_itself_and_never_kept_unasked(folder):
    for name, content in assets().items():
        if not name.endswith(".html"):
            file = get(f"{folder}/{name}")
            assert (file.status, file.body, file.headers["Cache-Control"]) == (200, content, "no-cache")
            assert policy_of(file)["default-src"] == "'none'"


def test_a_page_is_sent_again_only_if_it_has_changed(rewrite):
    first = get("/")
    assert first.headers["Cache-Control"] == "no-cache"
    again = get("/", if_none_match=first.headers["ETag"])
    assert (again.status, again.body, again.headers) == (304, b"", first.headers)
    rewrite("entry.js", lambda text: text.replace("Your name", "Ton nom"))
    assert get("/", if_none_match=first.headers["ETag"]).status == 200


def test_a_packed_page_is_the_same_page():
    packed = get("/", packed=True)
    assert packed.headers["Content-Encoding"] == "gzip"
    assert gzip.decompress(packed.body) == get("/").body


@pytest.mark.parametrize(
    "path",
    [
        "/static/../routes.py",
        "/static/%2e%2e/routes.py",
        "/static/shared/wire.d.ts",
        "/static/host.html",
        "/a/b/c",
    ],
)
def test_nothing_but_the_pages_own_files_is_served(path):
    assert (get(path).status, get(path).headers["Content-Type"]) == (404, "text/plain; charset=utf-8")


def test_a_mistyped_link_gets_the_form_that_asks_for_a_code():
    assert (get("/KXQ").status, get("/KXQ").body) == (404, get("/").body)


def test_the_qr_code_follows_the_link():
    picture = get("/kxqm/qr.svg")
    assert picture.headers["Content-Type"] == "image/svg+xml"
    assert picture.body == get("/KXQM/qr.svg").body != get("/KXQM/qr.svg", base="http://192.0.2.2").body
