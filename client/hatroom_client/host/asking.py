"""The questions that only a host is asked, and how line mode asks them. `screen.picker` draws the lists."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, Protocol

from hatroom_client.terminal.asking import Ask, Declined, Option
from hatroom_client.terminal.lines import LineAsk, say
from hatroom_protocol.text import name_key
from hatroom_words import tr, trn

_MOST_PRINTED = 30


class Row(NamedTuple):
    key: int
    name: str
    note: str = ""
    numbered: bool = True
    """False where a number typed for it could be taken for another, as 1 for "Table 1" could."""

    @property
    def label(self) -> str:
        return f"{self.name} · {self.note}" if self.note else self.name


class Browsed(NamedTuple):
    """A list to work through, which may change meanwhile."""

    title: str
    rows: Callable[[], Sequence[Row]]
    """One with a negative key stands for more rows, so no search hides it."""
    verbs: Mapping[str, str]
    """On a screen: each key that acts on a row, and its caption."""
    forms: str
    """In line mode: a sentence on what to type next."""


class HostAsk(Ask, Protocol):
    async def pick(self, question: str, rows: Sequence[Row], *, several: bool = False) -> list[Row]:
        """One row or, with `several`, at least one."""

    async def browse(self, browsed: Browsed) -> tuple[str, int]:
        """A verb's key and a row's. A screen keeps its place for the next call. Line mode only prints."""

    async def insist(self, question: str) -> None:
        """As `confirm`, but line mode asks too: the host could not have known this when they typed."""


class HostLineAsk(LineAsk):
    async def pick(self, question: str, rows: Sequence[Row], *, several: bool = False) -> list[Row]:
        by_name = {row.name: row for row in rows}
        if not all(row.numbered for row in rows):
            await self._prompt_if_needed(question, *(f"  {row.label}" for row in rows))
            return [by_name[self._take(list(by_name))]]
        one = tr("{question} Type a name or its number.", question=question)
        many = tr("{question} Type names or their numbers, with commas between.", question=question)
        listed = (f"  {number}. {row.label}" for number, row in enumerate(rows, start=1))
        await self._prompt_if_needed(many if several else one, *listed)
        if not several:
            return [by_name[await self.search(question, list(by_name))]]
        keys, picked = {name_key(name) for name in by_name}, []
        pieces = re.split("[,\u060c\u3001\uff0c]", self._rest)
        while pieces:
            # A name may have a comma in it, as "Lovelace, Ada" has.
            length = next((n for n in (3, 2) if name_key(",".join(pieces[:n]).strip()) in keys), 1)
            self._rest, pieces = ",".join(pieces[:length]).strip(), pieces[length:]
            while self._rest:
                picked.append(by_name[await self.search(question, list(by_name))])
        if not picked:
            raise Declined
        return list(dict.fromkeys(picked))

    async def browse(self, browsed: Browsed) -> tuple[str, int]:
        """Prints the rows that hold the rest of the line."""
        found = [row for row in browsed.rows() if name_key(self._rest) in name_key(row.label)]
        say(browsed.title, *(f"  {row.label}" for row in found[:_MOST_PRINTED]))
        if not found:
            say(tr("Nothing matches."))
        if (more := len(found) - _MOST_PRINTED) > 0:
            say(
                trn(
                    "And {n} more. To search, add a name or a number to the command.",
                    "And {n} more. To search, add a name or a number to the command.",
                    more,
                )
            )
        say(browsed.forms)
        raise Declined

    async def insist(self, question: str) -> None:
        if (
            await self.choose(question, [Option("yes", tr("Go ahead")), Option("no", tr("Leave it"))])
            != "yes"
        ):
            raise Declined
