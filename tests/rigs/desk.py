"""A teacher's desk on a raw wire."""

import base64

from hatroom_protocol.limits import UPLOAD_PART_BYTES
from hatroom_server.storage.teachers import add_teacher
from rigs.wire import Wire

ROSTER = [{"name": "Zoë Quennell", "team": "Owls"}, {"name": "李雷", "team": None}]
LESSON = {
    "title": "Mine <b>",
    "stages": [
        {"title": "One", "minutes": 5, "hints": ["Count."], "settings": {"rounds": None, "team_size": 4}},
        {"title": "Two", "settings": {"colors": 3}},
    ],
}


class Desk(Wire):
    """Sends its `key` with every command, unless another is given."""

    key = ""

    @classmethod
    async def of(cls, port, key):
        desk = await cls.open(port)
        desk.key = key
        return desk

    @classmethod
    async def new(cls, port, data, name):
        return await cls.of(port, add_teacher(data, name).key)

    @classmethod
    async def own(cls, server):
        """Signed in as `hatroom desk` does it."""
        desk = await cls.open(server.port)
        desk.key = (await desk.ask("signed_in", "sign_in", link=server.desk_link().split("=")[1]))["token"]
        return desk

    async def send(self, type, **fields):
        await super().send(type, **{"key": self.key} | fields)

    async def get(self, type, **fields):
        """For the commands that are answered by their own name."""
        return await self.ask(type, type, **fields)

    async def rooms(self):
        return [game["room"] for game in (await self.get("games"))["games"]]

    async def upload(self, content, file_name="class.csv"):
        for offset in range(0, len(content) or 1, UPLOAD_PART_BYTES):
            part = base64.b64encode(content[offset : offset + UPLOAD_PART_BYTES]).decode()
            fields = {"file_name": file_name, "size": len(content), "offset": offset, "base64": part}
            answer = await self.ask("uploaded", "upload", **fields)
        assert answer["received"] == answer["size"] == len(content)
