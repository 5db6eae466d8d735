"""Calls a function in a process of its own.

A busy thread slows every room: after each write to a socket, the event loop waits 5 ms for Python's lock.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import TypeVar, cast

from hatroom_protocol import Refusal
from hatroom_server.errors import ServerError
from hatroom_words import find_language, language, program_speaking

_T = TypeVar("_T")


def call_apart(function: Callable[[], _T]) -> _T:
    """Blocks. The language goes with the call, and a `Refusal` or a `ServerError` comes back."""
    done = subprocess.run(
        [sys.executable, "-P", "-m", __name__],
        input=pickle.dumps((language().tag, function)),
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    if done.returncode:
        raise ChildProcessError(done.returncode, done.stderr.decode(errors="replace"))
    fault, outcome = pickle.loads(done.stdout)
    if fault:
        raise fault(*outcome)
    return cast(_T, outcome)


def _answer_the_call() -> tuple[type[Exception] | None, object]:
    tag, function = pickle.load(sys.stdin.buffer)
    with program_speaking(find_language(tag)):
        try:
            return None, function()
        except Refusal as refusal:
            return Refusal, (refusal.code, refusal.message)
        except ServerError as error:
            return ServerError, (str(error),)


if __name__ == "__main__":
    pickle.dump(_answer_the_call(), sys.stdout.buffer)
