"""A real Squid on loopback, which may reach one server and nothing else."""

import os
import subprocess
from contextlib import asynccontextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

from rigs.faults import eventually
from rigs.ports import free_port
from rigs.process import listening, unprivileged
from rigs.programs import program

# As Squid comes: it tunnels only to port 443, and drops an Upgrade header.
_CONFIGURATION = """
http_port 127.0.0.1:{port}
http_port 127.0.0.1:{unasked} accel vport={server} allow-direct
acl server_address dst -n 127.0.0.1
acl server_port port {server}
http_access deny CONNECT
http_access allow server_address server_port
http_access deny all
always_direct allow all
visible_hostname squid.test
dns_nameservers 127.0.0.1
pinger_enable off
netdb_filename none
pid_filename none
access_log stdio:{folder}/access.log
cache_log {folder}/cache.log
strip_query_terms off
log_mime_hdrs on
shutdown_lifetime 0 seconds
"""


@asynccontextmanager
async def squid(server_port):
    """`port` is for browsers that are told of it. `unasked_url` stands in the way, as a filter does."""
    binary = program("squid", "squid")
    port, unasked = free_port(), free_port()
    with TemporaryDirectory() as name:  # pytest's own folders are closed to other accounts
        folder = Path(name)
        text = _CONFIGURATION.format(port=port, unasked=unasked, server=server_port, folder=folder)
        (folder / "squid.conf").write_text(text, encoding="utf-8")
        command = [binary, "-N", "-n", f"hatroom{os.getpid()}", "-f", folder / "squid.conf"]
        with subprocess.Popen(command, cwd=folder, **unprivileged(folder)) as process:
            try:
                await eventually(lambda: process.poll() is not None or listening(port))
                await eventually(lambda: process.poll() is not None or listening(unasked))
                assert process.poll() is None
                yield SimpleNamespace(port=port, unasked_url=f"http://127.0.0.1:{unasked}", folder=folder)
            finally:
                process.terminate()
