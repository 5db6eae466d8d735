"""The questions that a full screen can put over its picture."""

import asyncio
from collections.abc import Sequence
from typing import TypeVar

from rich.cells import cell_len
from rich.text import Text

from hatroom_client.terminal.asking import Declined, Option
from hatroom_client.terminal.keyboards import search_key, yes_no_keys, yes_or_no
from hatroom_client.terminal.layout import ACCENT, MUTED, Keys, Lines, box, fit, stack, wrap
from hatroom_words import tr, trc

MOVES = {"up": -1, "down": 1, "pageup": -10, "pagedown": 10}
"""By how many rows each key moves."""
_WIDEST = 72
_T = TypeVar("_T")


class LineEditor:
    """One line of typed text with a cursor."""

    def __init__(self, longest: int) -> None:
        self._longest = longest
        self._before = self._after = ""

    @property
    def text(self) -> str:
        return self._before + self._after

    def press(self, key: str) -> None:
        before, after = self._before, self._after
        match key:
            case "left":
                before, after = before[:-1], before[-1:] + after
            case "right":
                before, after = before + after[:1], after[1:]
            case "home" | "ctrl+a":
                before, after = "", before + after
            case "end" | "ctrl+e":
                before, after = before + after, ""
            case "backspace":
                before = before[:-1]
            case "delete":
                after = after[1:]
            case "ctrl+u":
                before = ""
            case "ctrl+w":
                before = before[: before.rstrip().rfind(" ") + 1]
            case _ if len(key) == 1 and len(self.text) < self._longest:
                before += key
        self._before, self._after = before, after

    def draw(self, width: int) -> Text:
        before = self._before[-width:]
        while before and cell_len(before) > width - 4:
            before = before[1:]
        return Text.assemble(("> ", ACCENT), before, (self._after[:1] or " ", "reverse"), self._after[1:])


class Dialog:
    """Takes every key until it has its `answer`."""

    def __init__(self, question: str) -> None:
        self.question = question
        self.answer: asyncio.Future[str] = asyncio.get_running_loop().create_future()

    def keys(self) -> Keys:
        return [("esc", tr("back"))]

    def press(self, key: str) -> None:
        raise NotImplementedError

    def content(self, width: int, height: int) -> Lines:
        return []

    def decline(self) -> None:
        if not self.answer.done():
            self.answer.set_exception(Declined())

    def draw(self, width: int, height: int) -> Lines:
        width = min(width, _WIDEST)
        question = wrap(self.question, width - 4, "bold")
        content = self.content(width - 4, max(1, height - 3 - len(question)))
        return box("", stack([question, content], height - 2), width, edge=ACCENT)


def in_view(rows: list[_T], chosen: int, height: int) -> list[_T]:
    """The part of a list round its chosen row."""
    top = max(0, min(chosen - height // 2, len(rows) - height))
    return rows[top : top + height]


def choice_row(label: Text | str, width: int, chosen: bool) -> Text:
    row = fit(Text("› " if chosen else "  ") + label, width)
    row.stylize("bold reverse" if chosen else "")
    return row


class Confirm(Dialog):
    def keys(self) -> Keys:
        return list(zip(yes_no_keys(), (tr("yes"), tr("no")), strict=True))

    def press(self, key: str) -> None:
        if agrees := yes_or_no(key):
            self.answer.set_result("yes")
        elif agrees is not None:
            self.decline()


class Prompt(Dialog):
    def __init__(self, question: str) -> None:
        super().__init__(question)
        self.editor = LineEditor(1000)

    def keys(self) -> Keys:
        return [("enter", tr("done")), *super().keys()]

    def press(self, key: str) -> None:
        if key != "enter":
            self.editor.press(key)
        elif self.editor.text.strip():
            self.answer.set_result(self.editor.text.strip())

    def content(self, width: int, height: int) -> Lines:
        return [self.editor.draw(width)]


class Menu(Dialog):
    def __init__(self, question: str, options: Sequence[Option]) -> None:
        super().__init__(question)
        self._options = options
        self._at = 0

    def keys(self) -> Keys:
        return [("↑↓", tr("move")), ("enter", tr("choose")), ("1-9", tr("choose at once")), *super().keys()]

    def press(self, key: str) -> None:
        if key in MOVES:
            self._at = (self._at + MOVES[key]) % len(self._options)
        elif key == "enter":
            self.answer.set_result(self._options[self._at].word)
        elif key in set("123456789"[: len(self._options)]):
            self.answer.set_result(self._options[int(key) - 1].word)

    def content(self, width: int, height: int) -> Lines:
        details = [wrap(option.detail, width, MUTED) if option.detail else [] for option in self._options]
        tallest = max(map(len, details))  # the box keeps its size as the choice moves
        rows = [
            choice_row(f"{at + 1 if at < 9 else ' '} {option.label}", width, at == self._at)
            for at, option in enumerate(self._options)
        ]
        detail = details[self._at] + [Text()] * (tallest - len(details[self._at]))
        return stack([in_view(rows, self._at, max(3, height - tallest)), detail], height)


class Search(Prompt):
    def __init__(self, question: str, names: Sequence[str], other: bool) -> None:
        super().__init__(question)
        self._names = {name: search_key(name) for name in names}
        self._other = other
        self._at = 0

    def keys(self) -> Keys:
        typing = trc("type to search", "type"), trc("type to search", "to search")
        return [typing, ("↑↓", tr("move")), ("enter", tr("choose")), ("esc", tr("back"))]

    def press(self, key: str) -> None:
        found = self._found()
        if key in MOVES and found:
            self._at = (self._at + MOVES[key]) % len(found)
        elif key == "enter" and found:
            self.answer.set_result(found[self._at])
        else:
            self.editor.press(key)
            self._at = 0

    def content(self, width: int, height: int) -> Lines:
        labels = [n if n in self._names else tr("“{name}” (not on the list)", name=n) for n in self._found()]
        rows = [choice_row(label, width, at == self._at) for at, label in enumerate(labels)]
        tall = max(1, min(height - 2, len(self._names) + self._other))
        rows = in_view(rows, self._at, tall) or [Text(tr("Nobody has such a name."), MUTED)]
        return [self.editor.draw(width), Text(), *rows, *[Text()] * (tall - len(rows))]

    def _found(self) -> list[str]:
        typed = self.editor.text.strip()
        wanted = search_key(typed)
        found = [name for name, loose in self._names.items() if wanted in loose]
        found.sort(key=lambda name: (self._names[name] != wanted, not self._names[name].startswith(wanted)))
        return [*found, typed] if self._other and typed and wanted not in self._names.values() else found


class Page(Dialog):
    """Text to read. It has no frame, so that an address on it can be selected and copied."""

    def __init__(self, title: str, lines: Sequence[str]) -> None:
        super().__init__(title)
        self._lines = lines

    def press(self, key: str) -> None:
        if key in ("enter", "q", "?", " "):
            self.answer.set_result("")

    def draw(self, width: int, height: int) -> Lines:
        rows = [row for line in self._lines for row in wrap(line, width)]
        return [Text(self.question, ACCENT), Text(), *rows]
