"""A real Mosquitto on loopback, run from the configuration that the docs give, and a subscriber to it."""

import asyncio
import json
import re
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import asynccontextmanager
from pathlib import Path

import aiomqtt

from hatroom_server import Broker
from rigs.faults import eventually
from rigs.ports import free_port
from rigs.programs import program
from rigs.wire import PATIENCE

EXAMPLE = Path(__file__).parents[2] / "examples" / "mosquitto"
PASSWORDS = {"server": "s3rver:pass/word", "display": "display-password"}


class Mosquitto:
    """Use it with `async with`. It forgets every retained message when it stops, which is the hard case."""

    def __init__(self):
        self.port, self.tls_port = free_port(), free_port()
        self.url, self.tls_url = f"mqtt://127.0.0.1:{self.port}", f"mqtts://127.0.0.1:{self.tls_port}"
        self._mosquitto = program("mosquitto", "mosquitto")
        self.process = None

    def broker(self, user="server"):
        return Broker(self.url, user=user, password=PASSWORDS[user])

    def tls_broker(self):
        return Broker(self.tls_url, user="server", password=PASSWORDS["server"], ca_file=self.ca_file)

    def flags(self, user="server"):
        return "--mqtt", self.url, "--mqtt-user", user, "--mqtt-password", PASSWORDS[user]

    async def start(self):
        with (self.folder / "log").open("ab") as log:
            command = [self._mosquitto, "-c", "mosquitto.conf"]
            self.process = subprocess.Popen(command, cwd=self.folder, stdout=log, stderr=log)
        await eventually(self._is_up)

    def kill(self):
        self.process.kill()
        self.process.wait()

    async def restart_with(self, *settings, access=None):
        """Adds these lines to the example's configuration, where a listener's own go to the TLS one.

        `access` replaces its access rules; if it is empty, there is no `acl_file`.
        """
        self.kill()
        example = self._configuration + "".join(f"{line}\n" for line in settings)
        if access:
            (self.folder / "access.acl").write_text(access, encoding="utf-8")
        elif access == "":
            example = example.replace("acl_file access.acl", "")
        (self.folder / "mosquitto.conf").write_text(example, encoding="utf-8")
        await self.start()

    def freeze(self):
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    @asynccontextmanager
    async def subscriber(self, user="server"):
        login = {"username": user, "password": PASSWORDS[user], "timeout": PATIENCE}
        async with aiomqtt.Client("127.0.0.1", self.port, **login) as client:
            await client.subscribe("#")
            yield Subscriber(client)

    async def retained(self):
        """Each retained topic's payload."""
        async with self.subscriber() as subscriber:
            return {topic: payload for topic, payload, retained in await subscriber.drain() if retained}

    async def until_retained(self, test):
        async def look():
            topics = await self.retained()
            return [topics] if test(topics) else None

        return (await eventually(look))[0]

    async def __aenter__(self):
        # Not pytest's folder: started by root, Mosquitto becomes a user who may not look in there.
        self.folder = Path(tempfile.mkdtemp(prefix="hatroom-broker-"))
        try:
            self._set_up()
            await self.start()
        except BaseException:
            await self.__aexit__()
            raise
        return self

    async def __aexit__(self, *_):
        if self.process:
            self.kill()
        shutil.rmtree(self.folder)

    def _set_up(self):
        program("openssl", "openssl")
        shutil.copytree(EXAMPLE, self.folder, dirs_exist_ok=True)
        self._run("sh", "certificates.sh", "IP:127.0.0.1")
        self.ca_file = self.folder / "ca.crt"
        (self.folder / "passwords").touch()
        for user, password in PASSWORDS.items():
            self._run(program("mosquitto_passwd", "mosquitto"), "-b", "passwords", user, password)
        # Only where it listens differs from the example.
        ports, path = {"1883": self.port, "8883": self.tls_port}, self.folder / "mosquitto.conf"
        text = path.read_text(encoding="utf-8")
        text = re.sub(r"(?m)^listener (\d+).*", lambda line: f"listener {ports[line[1]]} 127.0.0.1", text)
        path.write_text(text, encoding="utf-8")
        self._configuration = text
        for each in (self.folder, *self.folder.iterdir()):
            each.chmod(0o755)

    def _run(self, *command):
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)

    def _is_up(self):
        assert self.process.poll() is None, (self.folder / "log").read_text(encoding="utf-8")
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class Subscriber:
    """Subscribed to `#`. `seen` holds the topic, payload and retain flag of all that it has read."""

    _MARK = "hatroom/test-mark"

    def __init__(self, client):
        self.client, self.seen = client, []
        self._mark = f"{self._MARK}/{id(self)}"

    async def expect(self, topic, **fields):
        """Reads up to the next payload on this topic with these fields."""
        while True:
            found, payload = await self._read()
            if found == topic and payload and fields.items() <= payload.items():
                return payload

    async def drain(self):
        """All that the broker had by now, and that was not yet read."""
        start = len(self.seen)
        await self.client.publish(self._mark, qos=1)
        while (await self._read())[0] != self._mark:
            pass
        return self.seen[start:]

    async def retain(self, topic, payload):
        text = payload if isinstance(payload, bytes) else json.dumps(payload)
        await self.client.publish(topic, text, qos=1, retain=True)

    async def _read(self):
        async with asyncio.timeout(PATIENCE):
            message = await anext(self.client.messages)
        try:
            payload = json.loads(message.payload)
        except (ValueError, RecursionError):
            payload = message.payload
        if not message.topic.value.startswith(self._MARK):
            self.seen.append((message.topic.value, payload, message.retain))
        return message.topic.value, payload
