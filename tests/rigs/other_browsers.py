"""Real WebKit over WebDriver and real Firefox over WebDriver BiDi, each with one tab.

Both send whatever is not for 127.0.0.1 to a proxy on a closed loopback port, so they reach nothing else.

async with firefox(folder) as tab:
    await tab.open(url)
    await tab.click("button", "Join")
    await tab.see("You're in!")
"""

import asyncio
import json
import os
import signal
import socket
import subprocess
from abc import ABC, abstractmethod
from base64 import b64decode
from contextlib import asynccontextmanager, contextmanager, suppress
from itertools import count

import httpx
from websockets.asyncio.client import connect

from rigs.browser import PHONE
from rigs.ports import free_port
from rigs.process import listening
from rigs.programs import program

PATIENCE = 60

_CENTRE = """(selector, text) => {
    const found = [...document.querySelectorAll(selector)].find((each) => each.innerText.includes(text));
    if (!found) return null;
    const box = found.getBoundingClientRect();
    const [x, y] = [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)];
    return found.contains(document.elementFromPoint(x, y)) ? { x, y } : null;
}"""
_FIREFOX_QUIET = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.proxy.allow_bypass": False,
    "network.proxy.failover_direct": False,
    "network.proxy.type": 1,
    "network.trr.mode": 5,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.enabled": False,
}


class Tab(ABC):
    """What a test does in either browser. Clicks and keys are the browser's own input events."""

    @abstractmethod
    async def open(self, url): ...

    @abstractmethod
    async def reload(self): ...

    @abstractmethod
    async def screenshot(self):
        """A PNG."""

    @abstractmethod
    async def _json_of(self, expression): ...

    @abstractmethod
    async def _perform(self, actions): ...

    async def evaluate(self, expression):
        return json.loads(await self._json_of(f"JSON.stringify(({expression}) ?? null)"))

    async def see(self, text):
        await self._until(f"document.body.innerText.includes({json.dumps(text)})", text)

    async def settled(self):
        await self._until("document.getAnimations().length === 0", "end of the animations")

    async def click(self, selector, text=""):
        """Waits until the first such element that holds the text is on the screen and uncovered."""
        centre = await self._until(f"({_CENTRE})(...{json.dumps([selector, text])})", f"{selector} {text}")
        steps = [{"type": "pointerMove", **centre}]
        steps += [{"type": step, "button": 0} for step in ("pointerDown", "pointerUp")]
        await self._perform([{"type": "pointer", "id": "mouse", "actions": steps}])

    async def type(self, text):
        steps = [{"type": step, "value": key} for key in text for step in ("keyDown", "keyUp")]
        await self._perform([{"type": "key", "id": "keyboard", "actions": steps}])

    async def _until(self, expression, wanted):
        with suppress(TimeoutError):
            async with asyncio.timeout(PATIENCE):
                while not (result := await self.evaluate(expression)):
                    await asyncio.sleep(0.05)
                return result
        raise AssertionError(f"No {wanted!r} in:\n{await self.evaluate('document.body.innerText')}")


class _WebDriverTab(Tab):
    def __init__(self, http):
        self._http, self._session = http, "/session"

    async def start(self, capabilities):
        session = await self._call("POST", "", capabilities={"alwaysMatch": capabilities})
        self._session += f"/{session['sessionId']}"

    async def open(self, url):
        await self._call("POST", "/url", url=url)

    async def reload(self):
        await self._call("POST", "/refresh")

    async def screenshot(self):
        return b64decode(await self._call("GET", "/screenshot"))

    async def _json_of(self, expression):
        return await self._call("POST", "/execute/sync", script=f"return {expression}", args=[])

    async def _perform(self, actions):
        await self._call("POST", "/actions", actions=actions)

    async def _call(self, method, path, **body):
        answer = await self._http.request(
            method, self._session + path, json=body if method == "POST" else None
        )
        assert answer.is_success, answer.text
        return answer.json()["value"]


class _BidiTab(Tab):
    def __init__(self, link):
        self._link, self._numbers = link, count()

    async def start(self):
        await self._call("session.new", capabilities={})
        self._context = (await self._call("browsingContext.create", type="tab"))["context"]
        await self._call("browsingContext.setViewport", context=self._context, viewport=PHONE)

    async def open(self, url):
        await self._call("browsingContext.navigate", context=self._context, url=url, wait="complete")

    async def reload(self):
        await self._call("browsingContext.reload", context=self._context, wait="complete")

    async def screenshot(self):
        return b64decode(
            (await self._call("browsingContext.captureScreenshot", context=self._context))["data"]
        )

    async def _json_of(self, expression):
        target = {"context": self._context}
        outcome = await self._call(
            "script.evaluate", expression=expression, target=target, awaitPromise=False
        )
        assert outcome["type"] == "success", outcome
        return outcome["result"]["value"]

    async def _perform(self, actions):
        await self._call("input.performActions", context=self._context, actions=actions)

    async def _call(self, method, **params):
        number = next(self._numbers)
        await self._link.send(json.dumps({"id": number, "method": method, "params": params}))
        async with asyncio.timeout(PATIENCE):
            while (answer := json.loads(await self._link.recv())).get("id") != number:
                pass
        assert answer["type"] == "success", answer
        return answer["result"]


@asynccontextmanager
async def webkit(folder):
    driver, xvfb = program("WebKitWebDriver", "webkit2gtk-driver"), program("Xvfb", "xvfb")
    screen = [xvfb, "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1024x900x24"]
    with _closed_port() as closed, _running(screen, folder, stdout=subprocess.PIPE) as display:
        number = (await asyncio.to_thread(display.stdout.readline)).decode().strip()
        port = free_port()
        environment = {
            "DISPLAY": f":{number}",
            "GDK_BACKEND": "x11",
            "NO_AT_BRIDGE": "1",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
        }
        # Not WebDriver's `proxy` capability: its `noProxy` crashes WebKitGTK 2.50 at about one start in ten.
        flags = ["--automation", f"--proxy=http://127.0.0.1:{closed}", "--ignore-host=127.0.0.1"]
        with _running([driver, f"--port={port}"], folder, environment) as process:
            await _listening(port, process, folder)
            address = f"http://127.0.0.1:{port}"
            async with httpx.AsyncClient(base_url=address, trust_env=False, timeout=PATIENCE) as http:
                tab = _WebDriverTab(http)
                await tab.start({"webkitgtk:browserOptions": {"args": flags}})
                yield tab


@asynccontextmanager
async def firefox(folder):
    binary, port = program("firefox-esr", "firefox-esr"), free_port()
    profile = folder / "profile"
    profile.mkdir(parents=True)
    with _closed_port() as closed:
        settings = dict(_FIREFOX_QUIET)
        for scheme in ("http", "ssl", "socks"):
            settings |= {f"network.proxy.{scheme}": "127.0.0.1", f"network.proxy.{scheme}_port": closed}
        lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in settings.items())
        (profile / "user.js").write_text("".join(lines), encoding="utf-8")
        command = [
            binary,
            "--headless",
            "--no-remote",
            "--profile",
            profile,
            f"--remote-debugging-port={port}",
        ]
        # A release build takes no notice of `services.settings.server` without the first of these.
        environment = {"MOZ_REMOTE_SETTINGS_DEVTOOLS": "1", "MOZ_CRASHREPORTER_DISABLE": "1"}
        with _running(command, folder, environment) as process:
            await _listening(port, process, folder, "WebDriver BiDi listening")
            address = f"ws://127.0.0.1:{port}/session"
            async with connect(address, proxy=None, max_size=None, open_timeout=PATIENCE) as link:
                tab = _BidiTab(link)
                await tab.start()
                yield tab


@contextmanager
def _closed_port():
    """Bound, so that nothing else can take it, and not listening."""
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


@contextmanager
def _running(command, folder, environment=(), stdout=None):
    """In a process group of its own, which ends with all that it started, and with `folder` as its home."""
    folder.mkdir(parents=True, exist_ok=True)
    environment = {"PATH": os.environ["PATH"], "HOME": str(folder), **dict(environment)}
    with (
        (folder / "browser.log").open("ab") as log,
        subprocess.Popen(
            command,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=stdout or log,
            stderr=log,
            start_new_session=True,
        ) as process,
    ):
        try:
            yield process
        finally:
            # Asked first, so that Xvfb can remove its socket.
            with suppress(ProcessLookupError, subprocess.TimeoutExpired):
                os.killpg(process.pid, signal.SIGTERM)
                process.wait(5)
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


async def _listening(port, process, folder, announcement=""):
    async with asyncio.timeout(PATIENCE):
        while True:
            log = (folder / "browser.log").read_text(encoding="utf-8", errors="replace")
            assert process.poll() is None, log
            if announcement in log and listening(port):
                return
            await asyncio.sleep(0.05)
