"""The dialog in which a team fills in a plan of its own."""

from rich.text import Text

from hatroom_client.player import words
from hatroom_client.player.screen.guessing import guess_keys, guess_label, shown_keys
from hatroom_client.player.table import Table
from hatroom_client.terminal import hats
from hatroom_client.terminal.dialogs import MOVES, Dialog, in_view
from hatroom_client.terminal.layout import ACCENT, MUTED, Keys, Lines, box, fit, key_hint, packed, wrap
from hatroom_protocol.messages import Stage, Team
from hatroom_words import tr, trc


class TableEditor(Dialog):
    def __init__(self, table: Table, stage: Stage, team: Team) -> None:
        super().__init__(tr("Our own plan"))
        self._table, self._stage, self._team = table, stage, team
        self._seat, self._at = team.seat, 0

    def press(self, key: str) -> None:
        table, guesses = self._table, guess_keys(self._stage)
        if key in MOVES:
            self._at = (self._at + MOVES[key]) % len(table.sights)
        elif key in ("left", "right", "tab") and not table.shared:
            self._seat = (self._seat + (-1 if key == "left" else 1)) % len(table.rows)
            self._at = 0
        elif key.lower() in guesses:
            self._row()[self._at] = guesses[key.lower()]
            self._at = (self._at + 1) % len(table.sights)
        elif key == "s" and table.shared:
            table.by_seat()
        elif key == "s":
            table.for_all(self._seat)
        elif key == "enter":
            self.answer.set_result("")

    def draw(self, width: int, height: int) -> Lines:
        table, stage, inner = self._table, self._stage, width - 4
        names = words.seat_names(self._team)
        if table.shared:
            top = wrap(tr("One table for everybody: if I see these hats, in seat order, I say…"), inner)
            seen = [tr("hat {number}", number=at) for at in range(1, len(names))]
        else:
            tabs = [Text(f" {name} ", MUTED) for name in names]
            tabs[self._seat].style = "bold reverse"
            top = packed(tabs, inner, gap=1)
            seen = [seat.name for at, seat in enumerate(self._team.seats) if at != self._seat]
        each = min(max(14, hats.widest_label(stage.colors) + 3), (inner - 19) // len(seen))
        heading = Text.assemble(
            "    ", *(fit(name, each - 1) + " " for name in seen), "    ", trc("heading", "say")
        )
        heading.stylize(MUTED)
        rows = []
        for at, (sight, guess) in enumerate(zip(table.sights, self._row(), strict=True)):
            cursor, style = (" ›  ", ACCENT) if at == self._at else ("    ", MUTED)
            worn = (fit(hats.brief(stage.colors[hat]), each) for hat in sight)
            rows.append(Text.assemble((cursor, style), *worn, (" →  ", style), guess_label(stage, guess)))
        hints = [key_hint(key, words.color_word(stage, guess)) for key, guess in shown_keys(stage).items()]
        case = tr("Case {number} of {cases}:", number=self._at + 1, cases=len(rows))
        guesses = packed([Text(case, MUTED), *hints], inner)
        space = max(1, height - 5 - len(top) - len(guesses))
        body = [*top, Text(), heading, *in_view(rows, self._at, space), Text(), *guesses]
        return box(self.question, body, width, edge=ACCENT)

    def _row(self) -> list[int | None]:
        return self._table.rows[0 if self._table.shared else self._seat]

    def keys(self) -> Keys:
        by_seat = [("←→", tr("seat")), ("s", tr("one for all"))]
        seats = [("s", tr("a table each"))] if self._table.shared else by_seat
        return [("↑↓", tr("case")), *seats, ("enter", tr("make it our plan")), *super().keys()]
