"""Games whose slides are of every kind, with names in three scripts, and what a browser measures in them."""

from functools import cache

from hatroom_protocol import Lesson
from hatroom_server.lessons import load_lesson
from rigs.classes import play_blindly, seated
from rigs.questions import answered_throughout

PEOPLE = (
    "محمد عبد الله",
    "山田 さくら",
    "Ada Lovelace",
    "ليلى",
    "李小龙",
    "Zoë",
    "سارة بنت عبد الرحمن الشمري",
)
TEAMS = ("النسور", "さくら組", "Owls!", "فريق 7", "الصقور الذهبية الشجاعة في الصف السابع")


def mixed_class(people, rounds, *, named_teams=False, knowing=0.4, **settings):
    names = [PEOPLE[n % 7] + f" {n // 7}" * (n >= 7) for n in range(people)]
    size = settings.get("team_size", 3)
    teams = [TEAMS[n // size] for n in range(people)] if named_teams else ()
    return play_blindly(seated(names, teams=teams, **settings), rounds, knowing=knowing)


def lesson(name, people=6):
    return answered_throughout(people, load_lesson(name), built_in=name)


def _guesses_missing():
    table = mixed_class(6, 2, rule="pass")
    table.host("next")
    table.host("next")
    return table


def _everybody_passes():
    table = mixed_class(30, 1, rule="pass", team_size=30)
    table.play(1, lambda player: {"color": None})
    return table


def _own_question():
    choices = [*TEAMS[1:], "全員が同時に正解することは、どんな作戦を使ってもほとんどない"]
    question = {"text": "هل يمكن أن يصيب الكل (3 من 3)؟", "choices": choices, "answer": 1, "again": True}
    stage = {"title": TEAMS[3], "settings": {"rounds": 1}, "questions": [question]}
    return answered_throughout(6, Lesson(title="درس القبعات 2", stages=[stage]))


def _many_stages():
    table = mixed_class(4, 1, team_size=2)
    for stage in range(17):
        table.host("stage", title=TEAMS[stage % 5], settings={})
        play_blindly(table, 1)
    return table


GAMES = {
    "named teams": lambda: mixed_class(15, 14, named_teams=True),
    "many teams": lambda: mixed_class(120, 3),
    "twelve colours": lambda: mixed_class(32, 12, team_size=2, colors=12, rule="all-wrong"),
    "biased": lambda: mixed_class(6, 5, named_teams=True, team_size=2, weights=[7, 2, 1]),
    "pass": lambda: mixed_class(24, 4, named_teams=True, team_size=12, rule="pass"),
    "a table with passes": lambda: mixed_class(8, 2, rule="pass", team_size=4, colors=4),
    "a table by counts": lambda: mixed_class(5, 2, rule="pass", team_size=5, colors=4),
    "someone right": lambda: mixed_class(7, 3, rule="one-right", colors=3, fill_with_bots=True),
    "a small table": lambda: mixed_class(6, 2, rule="most-right", colors=3),
    "a teacher's choices": _own_question,
    "everybody passes": _everybody_passes,
    "long reasons": lambda: mixed_class(5, 2, rule="most-right", team_size=5, colors=12),
    "guesses missing": _guesses_missing,
    "many stages": _many_stages,
    "intro": lambda: lesson("intro"),
    "passing": lambda: lesson("passing", 7),
    "rainbow": lambda: lesson("rainbow"),
    "programming": lambda: lesson("programming"),
}


@cache
def history_of(game):
    return GAMES[game]().history()


# The real box of each text in each `article > svg`, in the picture's own units. `clip` is a label's frame.
TEXT_BOXES = """[...document.querySelectorAll("article > svg")].map((picture) => {
    const frame = picture.getBoundingClientRect(), scale = frame.width / 1600;
    const texts = [...picture.querySelectorAll("text")].map((text) => {
        const { left, right } = text.getBoundingClientRect(), own = text.ownerSVGElement;
        const [x, y, width] = ["x", "y", "width"].map((it) => Number(own.getAttribute(it)));
        const size = Number(text.getAttribute("font-size")), base = y + Number(text.getAttribute("y"));
        return {
            words: text.textContent, size, clip: own === picture ? null : [x, x + width],
            left: (left - frame.left) / scale, right: (right - frame.left) / scale,
            top: base - 0.75 * size, bottom: base + 0.1 * size,
        };
    });
    return [picture.parentElement.id, texts];
})"""
_SLACK = 2


def faults(boxes, smallest=14):
    """Of `TEXT_BOXES`: words that leave the picture or their frame, meet others, or are too small to read."""
    found = []
    for slide, texts in boxes:
        for at, text in enumerate(texts):
            low, high = text["clip"] or (0, 1600)
            if text["left"] < low - _SLACK or text["right"] > high + _SLACK or text["bottom"] > 760:
                found.append(f"{slide}: {text['words']} is cut off")
            if text["size"] < smallest:
                found.append(f"{slide}: {text['words']} has the size {text['size']}")
            found += (f"{slide}: {text['words']} meets {it['words']}" for it in texts[:at] if _meet(text, it))
    return found


def _meet(one, other):
    return all(
        a["left"] < b["right"] - _SLACK and a["top"] < b["bottom"] for a, b in ((one, other), (other, one))
    )
