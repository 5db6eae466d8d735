"""The projector, the host's page and the desk in a shipped language, with a class named in three scripts.

Each tour yields a screen's name and the page that shows it.
"""

import re

from playwright.async_api import expect

from hatroom_server.storage.teachers import add_teacher
from hatroom_words import find_language, speaking, tr, trc, without_marks
from pages.tour import DOUBTFUL_LIST
from rigs.broker import Mosquitto
from rigs.browser import lan_url
from rigs.league import linked_server, retain_all, room_topics
from rigs.wire import KEY

SCREEN = {"width": 1280, "height": 720}
_CLASS = (
    "مريم عبد الرحمن,佐藤 さくら,Jürgen,أحمد,タナカ ユウキ,Zoë O'Neil,فاطمة,鈴木一郎,Ada,يوسف,高橋 美咲,Émile"
)
NAMES = _CLASS.split(",")


def names(count):
    return [*NAMES, *(f"{NAMES[at % len(NAMES)]} {at}" for at in range(count))][:count]


class Reader:
    """Someone whose browser is set to a language, and who finds things by the catalogue's words."""

    def __init__(self, room, tag):
        self.room, self.tag = room, tag

    def tr(self, english, **places):
        with speaking(find_language(self.tag)):
            return tr(english, **places)

    async def open(self, url):
        self.page = await self.room.devices.open(url, SCREEN, locale=self.tag)
        return self.page

    async def projector(self):
        await self.open(f"{self.room.link}/projector")
        return await self.find(".board")

    async def host(self):
        await self.open(await self.room.host_link())
        return await self.find(".controls")

    async def find(self, selector):
        await expect(self.page.locator(selector).first).to_be_visible()
        return self.page

    async def see(self, english, **places):
        await expect(
            self.page.get_by_text(self._pattern(english, places)).filter(visible=True).first
        ).to_be_visible()
        return self.page

    def field(self, english, **places):
        return self.page.locator(
            "label", has=self.page.get_by_text(self._pattern(english, places, "^{}$"))
        ).first

    async def press(self, english, **places):
        within = self.page.locator(".dialog, body:not(:has(.dialog))")
        await within.get_by_role("button", name=self._pattern(english, places, "^{}$")).first.click()

    async def dialog(self, english):
        await self.press(english)
        return await self.find(".dialog")

    async def close(self):
        with speaking(find_language(self.tag)):
            close = trc("button", "Close")
        await self.page.locator(".dialog .bar").get_by_role("button", name=close).click()

    async def choose_file(self, english, lines):
        file = {"name": "9B.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}
        await self.page.get_by_label(self.tr(english)).set_input_files(file)

    def _pattern(self, english, places, frame="{}"):
        """Whatever marks of direction and kinds of space the page has."""
        letters = (
            r"\s" if it.isspace() else re.escape(it) for it in without_marks(self.tr(english, **places))
        )
        marks = "[\u200e\u200f\u2066-\u2069]*"
        return re.compile(frame.format(marks.join(["", *letters, ""]).replace("/", r"\/")))


async def lesson(room, tag):
    """A built-in lesson from its lobby to its debrief, on the host's page and the projector."""
    await room.open(roster=[{"name": name} for name in names(14)])
    await room.command("lesson", built_in="intro")
    await room.admit(*NAMES)
    host, projector = Reader(room, tag), Reader(room, tag)

    async def both(name, selector):
        return [
            (f"host-{name}", await host.find(selector)),
            (f"projector-{name}", await projector.find(selector)),
        ]

    await host.host()
    await projector.projector()
    for screen in await both("lobby", ".chips"):
        yield screen
    await room.command("start")
    await room.command("next_stage")
    await room.command("hint")
    for screen in await both("huddle", ".huddle .hint"):
        yield screen
    for asking, answers in (
        (1, [{"number": at * 9} for at in range(12)]),
        (2, [{"choice": at % 4} for at in range(12)]),
    ):
        await room.command("question")
        for classmate, answer in zip(room.classmates, answers, strict=True):
            await classmate.ask("answered", "answer", asking=asking, **answer)
        yield f"projector-question-{asking}", await projector.find(".question .silence")
        await room.command("question")
        for screen in await both(f"answers-{asking}", ".told"):
            yield screen
        if asking == 1:
            await room.command("next_stage")
    await room.command("next")
    await room.answer(room.classmates[:7], color=0)
    for screen in await both("guessing", ".countdown"):
        yield screen
    await room.answer(room.classmates[7:], color=1)
    await room.command("pause")
    await host.find(".insight")
    for screen in await both("reveal", ".results"):
        yield screen
    yield "host-evidence", await host.dialog("Evidence")
    await host.close()
    await room.command("end")
    await projector.see("Game over")
    await host.see("Game over")
    for screen in await both("finished", ".race"):
        yield screen
    await room.command("debrief")
    for screen in await both("debrief", ".slide"):
        yield screen


async def dialogs(room, tag):
    """The set-up form, requests to get in, and each of the host's dialogs."""
    host = Reader(room, tag)
    await host.open(f"{room.url}/host")
    await host.field("Class list (optional)").fill(DOUBTFUL_LIST)
    await host.field("Server key").fill(KEY)
    yield "host-setup", await host.see("Column of names")
    roster = [{"name": name, "team": ("النسور", "ふくろう", "Owls")[at % 3]} for at, name in enumerate(NAMES)]
    await room.open(*NAMES[:9], roster=roster)
    await room.command("configure", settings={"admission": "approved"})
    await room.asks(NAMES[0], reclaim=True)
    for name in (*NAMES[9:], "Eve"):
        await room.asks(name)
    await host.host()
    await expect(host.page.locator(".requests [aria-disabled=false]")).to_have_count(6)
    yield "host-waiting", host.page
    for name in ("Open the list", "Lesson and class list", "Links", "Remove several"):
        yield f"host-{name}", await host.dialog(name)
        await host.close()
    await room.command("decline", requests=list(range(5)))
    await room.command("start")
    for classmate, text in zip(
        room.classmates, ("إن رأيت 2 فقل أحمر!", "赤が偶数なら？", "Red, if 2!"), strict=False
    ):
        await classmate.ask("chat", "chat", text=text)
    await room.command("mute", player=1)
    await host.press("Chat")
    yield "host-chat", await host.find(".line")
    await host.close()
    await room.command("next")
    await room.answer(color=0)
    await room.command("pause")
    yield "host-few-teams", await host.find(".results")
    for name in ("Arrange teams", "Settings", "Download", "End game"):
        yield f"host-{name}", await host.dialog(name)
        await host.close()
    await host.page.locator(".player-list li button").first.click()
    yield "host-player", await host.find(".dialog")
    await host.press("Erase this person…")
    yield "host-erase", await host.see("Erase for good")


async def desk(room, tag):
    """From signing in to a class list, an edited copy of a built-in lesson, its game and a rehearsal."""
    teacher = Reader(room, tag)
    page = await teacher.open(f"{room.url}/host")
    await teacher.press("Sign in to your desk")
    await teacher.field("Key").fill(add_teacher(room.data, "Frau Öztürk").key)
    yield "desk-sign-in", page
    await teacher.press("Sign in")
    await teacher.see("Your desk")
    await teacher.choose_file("Choose a class list", ["Name", *NAMES, NAMES[0]])
    yield "desk-list", await teacher.find(".student")
    await page.locator(".student:last-child button").click()
    await teacher.press("Keep this list")
    await teacher.press("Copy and edit")
    await page.locator(".stage-list button").nth(1).click()
    await page.locator(".questions summary").click()
    await expect(page.locator(".odds")).to_contain_text("1/4")
    yield "desk-lesson", page
    await page.locator(".stage-list button").nth(2).click()
    yield "desk-choices", await teacher.see("Add a choice")
    await teacher.press("Keep this lesson")
    yield "desk-start", await teacher.dialog("Start a lesson")
    await teacher.press("Open the room")
    await room.adopt(page)
    await room.admit(*NAMES[:6])
    await room.start_and_deal()
    await room.answer(color=0)
    await room.command("end")
    await teacher.press("Desk")
    yield "desk-home", await teacher.see("Past games")
    await teacher.press("Gradebook")
    await teacher.see("Download the marks")
    await teacher.choose_file(
        "Choose your gradebook file", ["ID,Name", *(f"{at},{it}" for at, it in enumerate(NAMES[2:]))]
    )
    yield "desk-gradebook", await teacher.find(".unmatched")
    await teacher.close()
    await teacher.press("Desk")
    await teacher.press("Rehearse")
    await teacher.press("Begin the rehearsal")
    await expect(page.frame_locator(".phone iframe").get_by_label(teacher.tr("Your name"))).to_be_visible()
    yield "desk-rehearsal", page


async def crowds(room, tag):
    """The reveal at each of its levels of detail, and teams by table."""
    projector = Reader(room, tag)
    for count, size, rule in ((9, 3, "pass"), (30, 3, "all-right"), (60, 3, "pass"), (70, 2, "all-wrong")):
        await room.open(*names(count), team_size=size, rule=rule, teams="chosen" if count == 30 else "random")
        await projector.projector()
        if count == 30:
            for at, classmate in enumerate(room.classmates[:27]):
                await classmate.ask("waiting", "table", table=at // 3 + 1)
            await projector.see("Table {number}", number=9)
            yield "projector-tables", projector.page
        await room.start_and_deal()
        await room.answer(strategy="random")
        await room.command("pause")
        yield f"projector-reveal-of-{count}", await projector.find(".results")
        await projector.page.close()


async def league(room, tag):
    """A few rooms in one column, and then more than a page of them in two."""
    reader = Reader(room, tag)
    phases = ["lobby", "huddle", "guessing", "reveal", "finished"]
    games = [{}, {"weights": [5, 3], "discovery": True}, *({"colors": colors} for colors in range(3, 7))]
    async with Mosquitto() as mosquitto, linked_server(room.data / "linked", mosquitto) as server:
        await reader.open(f"{lan_url(server.port)}/league")
        for count, shown in ((2, "main[data-columns='1'] .card + .card"), (6, ".pager")):
            rooms = [
                room_topics(
                    f"BB{'BCDFG'[at]}B",
                    *((2000, 900 + 50 * at, 1000, game) for game in games[:count]),
                    server="abcde"[at] * 12,
                    name=NAMES[at],
                    phase=phase,
                )
                for at, phase in enumerate(phases)
            ]
            await retain_all(mosquitto, *rooms)
            yield f"projector-league-of-{count}", await reader.find(shown)


TOURS = {"lesson": lesson, "dialogs": dialogs, "desk": desk, "crowds": crowds, "league": league}
