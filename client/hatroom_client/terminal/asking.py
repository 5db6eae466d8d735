"""The questions that a dialogue may ask, so that it is written once for the screen and for line mode."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol


class Declined(Exception):
    """The person backed out of a question."""


class Option(NamedTuple):
    word: str
    """What is typed for it in line mode."""
    label: str
    detail: str = ""


class Ask(Protocol):
    async def choose(self, question: str, options: Sequence[Option]) -> str:
        """The word of one of a few options."""

    async def text(self, question: str) -> str:
        """A line that is not empty."""

    async def confirm(self, question: str) -> None:
        """Returns only for a yes."""

    async def show(self, title: str, lines: Sequence[str]) -> None:
        """Something to read at leisure, or to copy."""

    def tell(self, news: str) -> None:
        """Something to notice in passing."""
