"""A lesson's question on the player's screen: its picture, and the keys that answer it."""

from collections.abc import Callable

from rich.text import Text

from hatroom_client.player.answering import NOT_IN_RANGE, Answering
from hatroom_client.player.numbers import LONGEST
from hatroom_client.terminal.answers import answers_picture, bounds, numbered_choices
from hatroom_client.terminal.dialogs import LineEditor
from hatroom_client.terminal.layout import ACCENT, GOOD, MUTED, WARM, Keys, Lines, box, stack, wrap
from hatroom_protocol.commands import Answer
from hatroom_protocol.questions import Asking
from hatroom_words import tr


class QuestionPane:
    """It lies over the game, and escape switches between the two. Keys that it does not take go on."""

    def __init__(self, answering: Answering, send: Callable[[Answer], object]) -> None:
        self._answering, self._send = answering, send
        self._editor = LineEditor(LONGEST)
        self._last: Asking | None = None
        self._put_aside = self._refused = False

    @property
    def shown(self) -> Asking | None:
        return None if self._put_aside else self._answering.question

    @property
    def is_typing(self) -> bool:
        return self.shown is not None and bool(self._editor.text)

    def follow(self) -> bool:
        """After each message. True if there is something new to see; a reconnection brings nothing new."""
        question = self._answering.question
        if question is None or question == self._last:
            return False
        self._last, self._editor = question, LineEditor(LONGEST)
        self._put_aside = self._refused = False
        return True

    def press(self, key: str) -> bool:
        question, self._refused = self.shown, False
        if key == "escape" and self.is_typing:
            self._editor = LineEditor(LONGEST)
        elif key == "escape" and self._answering.question:
            self._put_aside = not self._put_aside
        elif question is None or not question.open:
            return False
        elif question.choices:
            return len(key) == 1 and key.isdecimal() and self._answer(key)
        elif key == "enter" and self.is_typing:
            if self._answer(self._editor.text):
                self._editor = LineEditor(LONGEST)
            else:
                self._refused = True
        elif self.is_typing or key.isnumeric() or key in ("-", ".", ",", "%"):
            self._editor.press(key)
        else:
            return False
        return True

    def keys(self) -> Keys:
        if self.is_typing:
            return [("enter", tr("send")), ("esc", tr("stop typing"))]
        if (question := self.shown) is None:
            return [("esc", tr("question"))] if self._answering.question else []
        digits = f"1-{len(question.choices)}" if question.choices else "0-9"
        return [(digits, tr("your answer"))] * question.open + [("esc", tr("back to the game"))]

    def picture(self, question: Asking, width: int, height: int) -> Lines:
        own = [row for line in self._answering.own_lines() for row in wrap(line, width, GOOD)]
        if question.tally:
            return answers_picture(question, question.tally, own, width, height)
        again = tr("You have played now. What do you say this time?")
        status = tr("You can change your answer until the host closes the question.")
        status = tr("Sending…") if self._answering.unsent else status
        sections = [
            wrap(question.text, width, "bold") + (wrap(again, width) if question.again else []),
            self._choices(question, width) or self._field(question, width),
            own + (wrap(tr(NOT_IN_RANGE), width, WARM) if self._refused else wrap(status, width, MUTED)),
        ]
        return stack(sections, height)

    def _choices(self, question: Asking, width: int) -> Lines:
        given = self._answering.unsent or self._answering.stored
        lines = []
        for at, choice in enumerate(numbered_choices(question)):
            chosen = given is not None and given.choice == at
            for index, row in enumerate(wrap(choice, width - 6, "bold reverse" if chosen else "")):
                lines.append(Text("      " if index else "› " if chosen else "  ") + row)
        return lines

    def _field(self, question: Asking, width: int) -> Lines:
        inner = min(width, LONGEST + 8)
        return wrap(bounds(question), width) + box("", [self._editor.draw(inner - 4)], inner, edge=ACCENT)

    def _answer(self, typed: str) -> bool:
        if answer := self._answering.read(typed):
            self._answering.hold(answer)
            self._send(answer)
        return answer is not None
