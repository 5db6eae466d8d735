"""The documented nginx site, run on loopback by an unprivileged nginx with a folder of its own."""

import json
import shutil
import subprocess
from http.client import HTTPConnection, HTTPSConnection
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import pytest
from websockets.asyncio.client import connect
from websockets.exceptions import InvalidStatus

from hatroom_client import Client, Link, channel
from hatroom_protocol import commands, messages
from rigs.faults import eventually, files_holding
from rigs.player import hear
from rigs.process import ServerProcess, free_port, listening, unprivileged
from rigs.wire import KEY

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
SITE = Path(__file__).parents[3] / "examples" / "nginx" / "hatroom.conf"
MAIN = """
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log access.log;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    scgi_temp_path scgi;
    uwsgi_temp_path uwsgi;
    include site.conf;
}
"""
CERTIFY = (
    "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=hatroom "
    "-addext subjectAltName=IP:127.0.0.1 -keyout privkey.pem -out fullchain.pem"
)

pytestmark = pytest.mark.skipif(not (NGINX and shutil.which("openssl")), reason="Needs nginx and openssl.")


def site_on_loopback(prefix, http, https, upstream, path):
    text = SITE.read_text(encoding="utf-8")
    if path:  # as the page says to
        text = text.replace("location / ", f"location {path}/ ").replace("= /ws ", f"= {path}/ws ")
        text = text.replace("8765;", "8765/;", 1).replace("8765;", "8765/ws;")
    for theirs, ours in {
        "listen 80": f"listen 127.0.0.1:{http}",
        "listen 443": f"listen 127.0.0.1:{https}",
        "https://hats.example.org": f"https://127.0.0.1:{https}",
        "/etc/ssl/hatroom": str(prefix),
        "127.0.0.1:8765": f"127.0.0.1:{upstream}",
    }.items():
        assert theirs in text
        text = text.replace(theirs, ours)
    assert text.count("listen ") == text.count("listen 127.0.0.1:")
    return text


@pytest.fixture(params=["", "/hats"], ids=["a whole name", "below a path"])
async def proxy(tmp_path, monkeypatch, request):
    http, https = free_port(), free_port()
    path = request.param
    url = f"https://127.0.0.1:{https}{path}"
    async with ServerProcess(tmp_path, "--public-url", f"{url}/") as server:
        with TemporaryDirectory() as folder:  # pytest's own folders are closed to other accounts
            prefix = Path(folder)
            account = unprivileged(prefix)
            (prefix / "nginx.conf").write_text(MAIN, encoding="utf-8")
            (prefix / "site.conf").write_text(
                site_on_loopback(prefix, http, https, server.port, path), encoding="utf-8"
            )
            subprocess.run(CERTIFY.split(), cwd=prefix, check=True, capture_output=True, **account)
            monkeypatch.setenv("SSL_CERT_FILE", str(prefix / "fullchain.pem"))
            with subprocess.Popen(
                [NGINX, "-p", prefix, "-c", "nginx.conf", "-e", "stderr"], **account
            ) as nginx:
                try:
                    await eventually(lambda: nginx.poll() is not None or listening(https))
                    assert nginx.poll() is None
                    yield SimpleNamespace(
                        server=server, url=url, http=http, https=https, prefix=prefix, path=path
                    )
                finally:
                    nginx.terminate()


def get(connection, path):
    connection.request("GET", path)
    answer = connection.getresponse()
    return answer.status, answer.headers["Location"], answer.read()


async def test_pages_come_over_https_and_a_foreign_origin_is_still_refused(proxy):
    for path in ("/healthz", "/host", "/KXQM"):
        direct = get(HTTPConnection("127.0.0.1", proxy.server.port), path)
        assert direct[0] == 200
        assert get(HTTPSConnection("127.0.0.1", proxy.https), proxy.path + path) == direct
    assert get(HTTPConnection("127.0.0.1", proxy.http), f"{proxy.path}/KXQM")[:2] == (
        308,
        f"{proxy.url}/KXQM",
    )
    with pytest.raises(InvalidStatus, match="403"):
        await connect(
            f"wss://127.0.0.1:{proxy.https}{proxy.path}/ws", origin="https://elsewhere.test", proxy=None
        )


@pytest.mark.parametrize("request_logged", ["GET {}/ws", "POST {}/poll"], ids=["wss", "polling"])
async def test_a_game_is_played_over_tls_through_a_restart_of_the_server(proxy, request_logged, monkeypatch):
    origin = f"https://127.0.0.1:{proxy.https}"
    first_choice = {Link(proxy.url, "").socket_url: channel._open_polling} if "poll" in request_logged else {}
    monkeypatch.setattr(channel, "_first_choice", first_choice)
    async with connect(f"wss://127.0.0.1:{proxy.https}{proxy.path}/ws", origin=origin, proxy=None) as page:
        await page.send(json.dumps({"type": "create", "key": KEY}))
        created, board = json.loads(await page.recv()), json.loads(await page.recv())
    assert board["link"] == f"{proxy.url}/{created['room']}"
    async with Client(board["link"], "Ada") as player, Client(board["link"], token=created["token"]) as host:
        host.send(commands.Start())
        host.send(commands.Next())
        dealt = await hear(player, messages.Deal)
        await proxy.server.restart()
        player.send(commands.Guess(round=1, color=1))
        assert (await hear(player, messages.Reveal)).guesses[dealt.seat] == 1
    assert files_holding(proxy.prefix, request_logged.format(proxy.path)) == ["access.log"]
    for secret in (KEY, host.token, player.token):
        assert files_holding(proxy.prefix, secret) == []
