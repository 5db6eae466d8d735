"""A long list to search and act on. Its rows never move, so a key lands on the row that the host saw."""

import asyncio
from collections.abc import Callable, Mapping, Sequence

from rich.text import Text

from hatroom_client.host.asking import Row
from hatroom_client.terminal.dialogs import MOVES, Prompt, choice_row, in_view
from hatroom_client.terminal.keyboards import search_key
from hatroom_client.terminal.layout import FAINT, MUTED, Keys, Lines, spread, wrap
from hatroom_words import number, tr, trc

_DETAIL_LINES = 5


class Picker(Prompt):
    """Its answer is the key that was pressed, and `picked` has the rows."""

    def __init__(
        self,
        question: str,
        rows: Callable[[], Sequence[Row]],
        verbs: Mapping[str, str],
        *,
        several: bool = False,
        best_first: bool = False,
    ) -> None:
        """`best_first` sorts what a search finds, and so is only for a list to which nothing is added."""
        super().__init__(question)
        self.picked: list[Row] = []
        self._source, self._verbs, self._several, self._best_first = rows, verbs, several, best_first
        self._rows: dict[int, Row] = {}
        self._searched: dict[int, str] = {}
        self._gone: set[int] = set()
        self._marked: dict[int, Row] = {}
        self._at = 0
        self._refresh()

    def reopen(self) -> None:
        self.answer = asyncio.get_running_loop().create_future()

    def keys(self) -> Keys:
        typing = trc("type to search", "type"), trc("type to search", "to search")
        marking = [("tab", tr("mark several"))] * self._several
        return [typing, ("↑↓", tr("move")), *self._verbs.items(), *marking, ("esc", tr("back"))]

    def press(self, key: str) -> None:
        found = self._found()
        row = found[self._at] if found else None
        if key in MOVES:
            self._at = max(0, min(self._at + MOVES[key], len(found) - 1))
        elif key == "tab" and self._several and row:
            if not self._marked.pop(row.key, None):
                self._marked[row.key] = row
            self._at = min(self._at + 1, len(found) - 1)
        elif key in self._verbs:
            self.picked = list(self._marked.values()) or ([row] if row else [])
            if self.picked:
                self.answer.set_result(key)
        else:
            before = self.editor.text
            self.editor.press(key)
            if self.editor.text != before:  # the rows move now anyway, so the gaps can close
                self._at = 0
                self._rows = {key: row for key, row in self._rows.items() if key not in self._gone}

    def content(self, width: int, height: int) -> Lines:
        self._refresh()
        found = self._found()
        cut_short = any(Text(row.label).cell_len > width - 2 for row in self._rows.values())
        details = min(_DETAIL_LINES, height // 3) if cut_short else 0
        tall = max(1, min(height - 2 - details, len(self._rows)))
        top = in_view(list(range(len(found))), self._at, tall)
        rows = [choice_row(self._label(found[at]), width, at == self._at) for at in top]
        rows = rows or [Text(tr("Nothing matches."), MUTED)]
        rows += [Text()] * (tall - len(rows))
        if found and details and (label := self._label(found[self._at])).cell_len > width - 2:
            rows += wrap(label.plain, width, MUTED)[:details]
        place = tr("{at} of {all}", at=number(self._at + bool(found)), all=number(len(found)))
        count = Text(tr("{count} marked", count=number(len(self._marked))) if self._marked else place, MUTED)
        search = spread(self.editor.draw(width - count.cell_len), count, width)
        return [search, Text(), *rows, *[Text()] * (tall + details - len(rows))]

    def _label(self, row: Row) -> Text:
        if row.key in self._gone:
            return Text(tr("(gone)"), FAINT)
        mark = "✓ " if row.key in self._marked else ""
        return Text.assemble(mark, row.name, (row.label.removeprefix(row.name), MUTED))

    def _refresh(self) -> None:
        """New rows go to the end, one that has gone leaves a gap, and a search sees each as it first was."""
        now = {row.key: row for row in self._source()}
        self._searched |= {key: search_key(now[key].label) for key in now.keys() - self._rows.keys()}
        self._rows |= now
        self._gone = self._rows.keys() - now.keys()

    def _found(self) -> list[Row]:
        wanted = search_key(self.editor.text.strip())
        found = [row for key, row in self._rows.items() if wanted in self._searched[key] or key < 0]

        def rank(row: Row) -> tuple[bool, ...]:
            name = search_key(row.name)
            return name != wanted, not name.startswith(wanted), wanted not in name

        return sorted(found, key=rank) if wanted and self._best_first else found
