"""The frame of the host's screen: its title, which picture it shows, and what each key does."""

import time
from collections.abc import Sequence

from rich.text import Text

from hatroom_client.host import words
from hatroom_client.host.asking import Browsed, Row
from hatroom_client.host.client import HostClient
from hatroom_client.host.controls import BY_WORD, offered, use
from hatroom_client.host.screen import lobby, parts, play, question, results
from hatroom_client.host.screen.picker import Picker
from hatroom_client.terminal.answers import question_title
from hatroom_client.terminal.keyboards import plain_key
from hatroom_client.terminal.layout import BAD, MUTED, WARM, Keys, Lines, fit, wrap
from hatroom_client.terminal.screen import Screen, clock_text, product_text
from hatroom_client.terminal.words import round_label
from hatroom_protocol.commands.controls import Control, worded
from hatroom_protocol.commands.host_controls import CONTROLS
from hatroom_words import as_sentence, tr, trn

SETTLING_SECONDS = 0.7

_HELP_WIDTH = 77
_SAME_KEY = {"enter": "space", " ": "space", "=": "+"}
_KEY_CAPS = {"left": "←", "escape": "esc"}
_SLIDE_KEYS = {"space": "debrief", "right": "debrief", "left": "back", "escape": "hide", "d": "hide"}


class HostScreen(Screen):
    widest = 180

    def __init__(self, host: HostClient) -> None:
        super().__init__()
        self.host = host
        host.changed, host.tell = self._changed, self.tell
        self._shows_link = False
        self._moment = self._now()
        self._in_use: Control | None = None
        self._browsing: tuple[Browsed, Picker] | None = None
        self._last_space = self._last_in_requests = 0.0
        self._slide_overflow = self._page = 0

    async def follow(self) -> None:
        await self.host.follow()

    def title(self) -> tuple[Text, Text]:
        board = self.host.board
        left = Text.assemble(product_text(board.stage), (" · ", MUTED), board.link.removeprefix("http://"))
        if board.locked:
            left.append(" · " + tr("locked"), WARM)
        phases = {"lobby": tr("Lobby"), "huddle": tr("Huddle"), "finished": tr("Game over")}
        where = phases.get(board.phase) or round_label(board.stage, board.round)
        if board.question:
            where = question_title(board.question)
        state = tr("broker {state}", state=words.broker_state(board.broker or ""))
        broker = Text(f"{state} · ", MUTED if board.broker == "connected" else BAD)
        count = len(board.requests)
        waiting = Text(f" {trn('{n} waits', '{n} wait', count)} ", f"bold reverse {WARM}")
        signs = Text.assemble(waiting + " " if count else "", broker if board.broker else "")
        return left, Text.assemble(signs, where, clock_text(self.host.countdown))

    def picture(self, width: int, height: int) -> Lines:
        board = self.host.board
        if self.host.debrief:
            return self._paged(results.slide(self.host.debrief, width, height), height)
        if board.phase == "lobby" or self._shows_link:
            return lobby.lobby(board, width, height)
        if board.question:
            return self._paged(question.question(board, board.question, width, height), height)
        if board.phase == "huddle":
            return play.huddle(parts.starred(board), width, height)
        if board.phase == "guessing":
            return play.guessing(board, width, height)
        return results.reveal(parts.starred(board), width, height)

    def _paged(self, picture: Lines, height: int) -> Lines:
        self._slide_overflow, self._page = len(picture) - height, max(1, height - 2)
        return picture

    def trouble(self) -> Text | str:
        board = self.host.board
        problems = words.server_problems(board)
        if board.unreached and board.phase != "lobby" and not self._shows_link:  # the lobby lists the causes
            problems += [tr(words.UNREACHED), parts.with_keys(tr("Press {why} for why.")).plain]
        if self.host.fault or not board.requests or self.dialog:
            return self.host.fault or " ".join(problems)
        known = words.vouched(board)
        news = words.request_line(known[0]) if known else words.waiting(len(board.requests))
        sign = parts.with_keys(tr("{news} Press {requests}."), WARM, news=news)
        return Text.assemble(sign, " ", (" ".join(problems), BAD))

    def keys(self) -> Keys:
        board, help = self.host.board, ("?", tr("help"))
        if shown := self.host.debrief:
            going_on = "space", tr("close") if shown.index + 1 == shown.count else tr("go on")
            return [going_on, *(self._hint(BY_WORD[word]) for word in ("back", "hide", "export")), help]
        has_link = board.phase == "lobby" or self._shows_link
        keys = [self._hint(control) for control in self._keyed() if has_link or control.beside != "link"]
        if board.phase != "lobby":
            keys.insert(-1, ("j", tr("back to the game") if self._shows_link else "QR"))
        return [*keys, help]

    def press(self, key: str) -> None:
        requests = BY_WORD["requests"]
        if self._in_use is requests or (plain_key(key) == requests.key and not self.dialog):
            self._last_in_requests = time.monotonic()
        super().press(key)

    def act(self, key: str) -> None:
        # The list closes with its last request, or never opens if that has gone. Enter must not then reveal.
        if key == "enter" and time.monotonic() - self._last_in_requests < SETTLING_SECONDS:
            return
        key = _SAME_KEY.get(key, key.lower())
        is_paged = self.host.debrief or self.host.board.question
        if is_paged and key == "space" and self.scroll < self._slide_overflow:
            self.scroll += self._page  # or the class would never see the end of a long slide
        elif self.host.debrief and key in _SLIDE_KEYS:
            self._use(BY_WORD[_SLIDE_KEYS[key]])
        elif key == "?":
            self.begin(self.show(tr("Keys"), self._help()))
        elif key == "j" or (key == "escape" and self._shows_link):
            self._shows_link = not self._shows_link and self.host.board.phase != "lobby"
        elif key == "space" and self._would_hide_a_fresh_question():
            pass  # a double press must not take a question or its answers off unread
        elif key == "space" and self._would_hide_a_fresh_reveal():
            news = tr("The round has only just closed. Press {next} again to go on.")
            self.tell(parts.with_keys(news).plain)
        elif control := next((control for control in self._keyed() if control.key == key), None):
            self._use(control)
        elif any(control.key == key and len(key) == 1 for control in CONTROLS):
            self.tell(tr("The {key} key does nothing just now. The keys that work are below.", key=key))

    def quit(self) -> None:
        """Ctrl+C is also how people try to copy the link, so if players are here it must be pressed twice."""
        if self.dialog and self._in_use is BY_WORD["quit"]:
            super().quit()
        else:
            self._use(BY_WORD["quit"])

    async def pick(self, question: str, rows: Sequence[Row], *, several: bool = False) -> list[Row]:
        picker = Picker(question, lambda: rows, {"enter": tr("choose")}, several=several, best_first=True)
        await self.put(picker)
        return picker.picked

    async def browse(self, browsed: Browsed) -> tuple[str, int]:
        if self._browsing is None or self._browsing[0] is not browsed:
            self._browsing = browsed, Picker(browsed.title, browsed.rows, browsed.verbs)
        picker = self._browsing[1]
        picker.reopen()
        return await self.put(picker), picker.picked[0].key

    async def insist(self, question: str) -> None:
        await self.confirm(question)

    def _keyed(self) -> list[Control]:
        return [
            control
            for control in offered(self.host)
            if not control.under and control.has_key(self.host.board)
        ]

    def _hint(self, control: Control) -> tuple[str, str]:
        return _KEY_CAPS.get(control.key, control.key), worded(control.caption, self.host.board)

    def _use(self, control: Control) -> None:
        async def dialogue() -> None:
            self._in_use = control
            try:
                await use(control, self.host, self)
            finally:
                if self._in_use is control:
                    self._in_use = None

        self.begin(dialogue())

    def _would_hide_a_fresh_question(self) -> bool:
        host = self.host
        return bool(host.board.question) and time.monotonic() - host.question_began < SETTLING_SECONDS

    def _would_hide_a_fresh_reveal(self) -> bool:
        """A key that is held, or meant to close a round that has just closed itself, must not deal."""
        now, before = time.monotonic(), self._last_space
        self._last_space = now
        if self.host.board.phase != "reveal":
            return False
        return now - self.host.phase_began < SETTLING_SECONDS or now - before < SETTLING_SECONDS / 4

    def _now(self) -> tuple[object, ...]:
        board, debrief = self.host.board, self.host.debrief
        return board.phase, board.round, board.stage.stage, board.cue, debrief and debrief.index

    def _changed(self) -> None:
        if self._moment != self._now():
            self._moment, self._shows_link = self._now(), False
            if self.dialog is None:
                self.scroll = 0
            elif self._in_use in (BY_WORD["next"], BY_WORD["question"]):
                self.dialog.decline()  # the round that it asks about has closed by itself
        self.redraw()

    def _help(self) -> list[str]:
        helps: dict[str, list[str]] = {}
        for control in CONTROLS:
            if control.beside != "slide" and not control.under:
                helps.setdefault(control.key, []).append(tr(control.help))
        helps["j"] = [tr("Show the link, code and QR code again, for latecomers")]
        widest = max(parts.key_name(key).cell_len for key in helps)
        lines = [
            f"{fit('' if at else parts.key_name(key), widest).plain} {row.plain}"
            for key, sentences in helps.items()
            for at, row in enumerate(wrap(" ".join(map(as_sentence, sentences)), _HELP_WIDTH - widest))
        ]
        return [*lines, "", tr("The foot of the screen shows the keys that work at each moment.")]
