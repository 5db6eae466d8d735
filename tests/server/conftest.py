"""`serve` and `desk` run on uvloop and `host` does not, so tests of connections run on both loops."""

import asyncio
import sys

ON_BOTH = {"test_edge", "test_http", "test_polling", "test_bad_neighbours", "test_coming_back", "test_limits"}


def pytest_asyncio_loop_factories(item):
    loops = {"asyncio": asyncio.new_event_loop}
    if item.path.stem in ON_BOTH and sys.platform != "win32":
        import uvloop

        loops["uvloop"] = uvloop.new_event_loop
    return loops
