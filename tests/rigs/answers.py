"""Questions for the screens' tests: ordinary ones, the longest that the limits allow, and typed numbers."""

from hatroom_protocol import Lesson
from rigs.table import Table

CHOICE = {
    "text": "How often can three players all be right?",
    "choices": ["1 round in 8", "1 round in 4", "1 round in 2", "Every round"],
    "answer": 2,
    "explain": "All three make one bet about all the hats, so they are right together or wrong together.",
    "compare": "bots-won",
    "again": True,
}
PER_CENT = {
    "text": "How often is one player right?",
    "unit": "%",
    "answer": 50,
    "explain": "The hats you see say nothing about your own.",
    "compare": "guesses-right",
    "again": True,
}


def filler(length, start=""):
    """Greek, which the pseudo-language tests do not take for English."""
    return f"{start} {'Μαθητές φορούν καπέλα και μαντεύουν ' * 20}".strip()[: length - 1] + "ω"


_LONG = {"text": filler(200), "explain": filler(600), "compare": "in-sync", "again": True}
LONGEST_CHOICE = _LONG | {"choices": [filler(80, "αβγδεζ"[at] * 2) for at in range(6)], "answer": 5}
LONGEST_NUMBER = _LONG | {"low": -1e9, "high": 1e9, "unit": filler(20), "answer": 1e8, "within": 1e7}
LONGEST_PER_CENT = PER_CENT | _LONG

_SHARE, _COUNT = {"low": 0, "high": 1, "unit": None}, {"low": -10, "high": 1e7, "unit": "Rounds"}
_IN_PER_CENT = {"low": 0, "high": 100, "unit": "%"}
TYPED = [
    (question, typed, meant)
    for question, cases in (
        (_IN_PER_CENT, {"50": 50, " 50 % ": 50, "%50": 50, "12,5": 12.5, "12.5%": 12.5, ",5": 0.5, "7.": 7}),
        (_IN_PER_CENT, {"1/2": 50, "1 / 8": 12.5, "½": 50, "12 1/2": 12.5, "12½%": 12.5, "12,500": 12.5}),
        (_IN_PER_CENT, {"١٢٫٥٪": 12.5, "\u200f۵۰": 50, "२५": 25, "５０％": 50, "١/٤": 25, "-0": 0}),
        (_IN_PER_CENT, dict.fromkeys(["", "%", "101", "-1", "1/0", "0/0", "3/2", "5 0", "1,2,3", "half"])),
        (_IN_PER_CENT, dict.fromkeys(["1e1", "nan", "0x10", "1_0", "50%%", "--5", "1 1/0"])),
        (
            _COUNT,
            {"\u30fc\uff12\u3001\uff15": -2.5, "\uff11\u30fb\uff14": 0.25},
        ),  # as a Japanese keyboard types
        (_SHARE, {"50%": 0.5, "1/2": 0.5, "0,125": 0.125, "50": None}),
        (_COUNT, {"3 rounds": 3, "\u22122,5": -2.5, "1,500": 1500, "1.500": 1.5, "1 500": 1500, "50%": None}),
        (_COUNT, {"1.234.567": 1234567, "1.234,5": 1234.5, "1,234.5": 1234.5, "1½": 1.5, "3 hats": None}),
    )
    for typed, meant in cases.items()
]
"""A question's bounds, what is typed, and the number that both the page and the terminal must read."""


def lesson_with(*questions):
    """One stage of one round."""
    return {"title": "Λ", "stages": [{"title": "Σ", "settings": {"rounds": 1}, "questions": list(questions)}]}


def answer_of(question, player, again=False):
    """Answers that differ from player to player, and mostly turn right the second time."""
    if choices := question.get("choices"):
        return {"choice": question["answer"] if again and player % 4 else player * player % 7 % len(choices)}
    low, high = question.get("low", 0), question.get("high", 100)
    return {
        "number": question["answer"] if again and player % 4 else low + (high - low) * (player**2 % 23) / 22
    }


def showings(question, answers):
    """A room at each showing: open, answered, looked back on, open again, before and after."""
    table = Table(max(3, answers), lesson=Lesson.model_validate(lesson_with(question)))
    table.host("start")
    for again in (False, True):
        table.host("question")
        asking = table.board().question.asking
        for player in range(answers):
            table.send(player, "answer", asking=asking, **answer_of(question, player, again))
        yield table
        table.host("question")
        yield table
        if not again:
            table.play(answer=lambda player: {"color": player % 2})
            table.host("question")
            yield table
