"""One Chromium for each file, and a new server and new devices for each test."""

import pytest
import pytest_asyncio

from hatroom_server.pages.documents import _assembled, _inlined, assets
from pages.classroom import Classroom
from rigs.browser import Devices, chromium
from rigs.wire import running_server


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def browser():
    async with chromium() as launched:
        yield launched


@pytest_asyncio.fixture(loop_scope="module")
async def room(browser, tmp_path):
    async with (
        running_server(tmp_path, seed=1) as server,
        Devices(browser) as devices,
        Classroom(server, devices) as classroom,
    ):
        yield classroom


@pytest.fixture
def rewrite(monkeypatch):
    """`rewrite(ending, change)` alters, for this test, the text of each file whose name ends so."""

    def forget():
        _assembled.cache_clear()
        _inlined.cache_clear()

    def alter(ending, change):
        altered = {name: change(text.decode()) for name, text in assets().items() if name.endswith(ending)}
        assert any(text.encode() != assets()[name] for name, text in altered.items()), "Nothing changed."
        for name, text in altered.items():
            monkeypatch.setitem(assets(), name, text.encode())
        forget()

    yield alter
    forget()
