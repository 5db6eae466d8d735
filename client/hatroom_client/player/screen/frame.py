"""The frame of the player's screen: it follows the game, and picks the title and the picture."""

import asyncio
import math
import time
from collections.abc import Sequence

from rich.text import Text

from hatroom_client.client import Client, Disconnected
from hatroom_client.error import ClientError
from hatroom_client.player import questions, words
from hatroom_client.player.arrival import Arrival
from hatroom_client.player.practice import Practice
from hatroom_client.player.puzzle import CHALLENGE, SOLVED
from hatroom_client.player.screen import between, joining
from hatroom_client.player.screen.chat import ChatLine
from hatroom_client.player.screen.guessing import (
    guessing,
)
from hatroom_client.player.screen.question import QuestionPane
from hatroom_client.player.screen.table_editor import TableEditor
from hatroom_client.player.state import PlayerState
from hatroom_client.terminal.answers import question_title
from hatroom_client.terminal.dialogs import Menu
from hatroom_client.terminal.layout import MUTED, Lines
from hatroom_client.terminal.screen import Screen, clock_text, product_text
from hatroom_client.terminal.words import NOT_SENT, round_label
from hatroom_protocol.commands import Command
from hatroom_protocol.messages import Deal, Error, Finished, Huddle, Message, Reveal, Stage, Team, Waiting
from hatroom_words import tr

_TYPING_PAUSE = 0.7
_IDLE_SECONDS = 3


class PlayerFrame(Screen):
    """`PlayerScreen` adds the keys."""

    widest = 116
    is_person = True

    def __init__(self, arrival: Arrival, practice: Practice | None = None) -> None:
        super().__init__()
        self.state = PlayerState()
        self._arrival = arrival
        self._practice = practice
        self._client: Client | None = None
        self._chat = ChatLine(self._send)
        self._question = QuestionPane(self.state.answering, self._send)
        self._request: questions.Request | None = None
        self._cancelled = asyncio.Event()
        self._choosing_table = self._replaced = self._plan_on_show = False
        self._ignore_keys_until = self._last_key = -math.inf

    async def follow(self) -> None:
        async with self._arrival(self) as self._client:
            while True:
                try:
                    self._update(await anext(self._client))
                except ClientError as error:
                    if error.code != "replaced":
                        raise
                    self._replaced = True
                    self._interrupt()
                self.redraw()

    async def name(self, question: str, class_list: Sequence[str], *, other: bool) -> str:
        return await self.put(
            joining.NameSearch(question, class_list, other) if class_list else joining.NamePrompt(question)
        )

    def show_request(self, request: questions.Request | None) -> None:
        self._request = request
        if request is None:
            self._cancelled.clear()
        self.redraw()

    async def until_cancelled(self) -> None:
        await self._cancelled.wait()

    def _update(self, message: Message | Disconnected) -> None:
        state = self.state
        table, phase, team = state.table, state.phase, state.team
        was_answering = self._question.is_typing
        state.update(message)
        if was_answering and not self._question.is_typing:
            self._ignore_the_rest()
        if self._question.follow():
            self.scroll = 0
            if state.answering.is_open and (self._chat.is_open or self.dialog):
                self.tell(tr("The host asks a question. Press esc to see it."))
        if state.phase is not phase:
            self.scroll, self._plan_on_show = 0, False
        if self._choosing_table and state.phase and not state.can_choose_table:
            self._interrupt()
        if team and isinstance(message, Team) and team.muted != message.muted:
            self._chat.is_open = False
            self.tell(tr(words.CHAT_OFF if message.muted else words.CHAT_ON))
        match message:
            case Error():
                self.tell(message.message)
            case Waiting() if self._choosing_table:
                pass  # a rename or a reconnection must not close the question
            case Team() if team and (news := words.moved(team, message)):
                # What was being typed or chosen was meant for the old team, or the old seat.
                if team.team != message.team or isinstance(self.dialog, TableEditor):
                    self._interrupt()
                self.tell(*news)
            case Deal() | Waiting():
                self._interrupt()
                last = state.outcome
                if last and phase is last.reveal and last.stage.settings.pause_seconds == 0:
                    verdict = f"{words.verdict(last)} {words.bots_verdict(last)}"
                    self.tell(tr("Last round: {verdict}", verdict=verdict))
            case Reveal() | Finished() if isinstance(phase, Deal) and isinstance(self.dialog, Menu):
                self._interrupt()
            case Team() if isinstance(self.dialog, TableEditor) and state.table is not table:
                self._interrupt()
                self.tell(tr("The game or the team has changed. Press t for a new table."))
            case Team() if self._practice and self._practice.puzzle.is_just_solved(state, team):
                self.tell(tr(SOLVED) + " " + tr("Press a to see why."))
            case Team(plan=plan) if team and (team.plan.name, team.plan.table) != (plan.name, plan.table):
                if isinstance(self.dialog, TableEditor):
                    self.tell(tr("A teammate has changed the plan. Your own changes are kept."))
                elif isinstance(phase, Reveal) and state.outcome and not self._plan_on_show:
                    self.tell(tr("The team's plan is now “{title}”. Press v to see it.", title=plan.title))
            case Stage() if not message.settings.chat:
                self._chat.is_open = False

    def _interrupt(self) -> None:
        """Close what is open. The rest of a half-typed sentence must not be taken for guesses."""
        if self._chat.is_open or self.dialog:
            self._ignore_the_rest()
        self._chat.is_open = False
        if self.dialog:
            self.dialog.decline()

    def _ignore_the_rest(self) -> None:
        if time.monotonic() < self._last_key + _IDLE_SECONDS:
            self._ignore_keys_until = time.monotonic() + _TYPING_PAUSE

    def title(self) -> tuple[Text, Text]:
        state, phase = self.state, self.state.phase
        who = [self._client and self._client.link.room, state.name, state.team and state.team.name]
        parts = [tr("practice")] if self._practice else who
        where = {"huddle": tr("Huddle"), "finished": tr("Game over")}.get(phase.type, "") if phase else ""
        if isinstance(phase, Deal | Reveal) and state.stage:
            where = round_label(state.stage, phase.round)
        if asked := self._question.shown:
            where = question_title(asked)
        left = Text.assemble(product_text(state.stage), *((f" · {part}", MUTED) for part in parts if part))
        if self._practice and isinstance(phase, Huddle):
            return left, Text()
        return left, Text(where) + clock_text(state.countdown)

    def picture(self, width: int, height: int) -> Lines:
        state, chat = self.state, self._can_chat()
        if self._request:
            return joining.pending(self._request, width, height)
        if (asked := self._question.shown) and not self._chat.is_open:
            return self._question.picture(asked, width, height)
        match state.phase:
            case Waiting() | Huddle() if self._practice:
                return [Text(tr("The bots are getting ready…"), MUTED)]
            case Waiting():
                return between.waiting(state, state.phase, width, height)
            case Deal():
                sending = bool(self._client and self._client.unacknowledged)
                untouched = self._practice and self._practice.puzzle.is_untouched(state)
                return guessing(
                    state, state.phase, sending, width, height, tr(CHALLENGE) if untouched else ""
                )
            case Reveal() | Finished() if not self._plan_on_show:
                return between.reveal(state, self._chat.editor, chat, width, height)
            case Huddle() | Reveal():
                return between.huddle(state, self._chat.editor, chat, width, height)
        return [Text(tr("Joining…"), MUTED)]

    def trouble(self) -> str:
        if self._request:
            return self._request.trouble
        return tr(words.REPLACED) if self._replaced else tr(words.OFFLINE) if self.state.offline else ""

    def is_typing(self) -> bool:
        return self._chat.is_open or self._question.is_typing or super().is_typing()

    def press(self, key: str) -> None:
        self._last_key = time.monotonic()
        super().press(key)

    def _swallows_a_key(self) -> bool:
        """While a sentence that the deal cut short is still being typed. Each key prolongs the wait."""
        if time.monotonic() >= self._ignore_keys_until or not isinstance(self.state.phase, Deal):
            return False
        self._ignore_keys_until = time.monotonic() + _TYPING_PAUSE
        return True

    def _can_chat(self) -> bool:
        return self.state.can_chat and not self._practice

    def _send(self, command: Command) -> bool:
        sent = self._client is not None and self._client.send(command)
        if not sent:
            self.tell(tr(NOT_SENT))
        return sent
