"""Walks through every screen of the pages. Each tour yields a screen's name and the page that shows it."""

from functools import partial

from playwright.async_api import expect

from hatroom_server.live.boards import MAX_HOSTS
from pages.classroom import HOSTILE, choose_file, dialog, press, see
from rigs.answers import CHOICE, LONGEST_CHOICE, LONGEST_PER_CENT, answer_of, lesson_with
from rigs.browser import LAPTOP, PHONE, join, lan_url, worded
from rigs.player import Relay
from rigs.wire import KEY

_CLASS = """Grace Alan Emmy Srinivasa Sofya Évariste Maryam Leonhard Hypatia Kurt Katherine Paul Sophie Blaise
Julia Carl Olga Niels Mary Georg Ingrid David Dorothy Henri Florence Omar Maria Isaac Joan"""
NAMES = _CLASS.split()
DOUBTFUL_LIST = """Name\tPreferred name\tRole
Grace Ng\tGrace\tStudent
Alan Ng\tAlan\tStudent
Emmy Ng\tEmmy\tStudent
Sofya Ng\tSofya\tStudent
Kurt Ng\tKurt\tParity
Olga Ng\tOlga\tTeacher"""


async def entry(room):
    """From the front page to a seat, and the ways of being without one."""
    await room.open(roster=[{"name": name} for name in ("Ada", *NAMES[:6])])
    phone = await room.devices.open(room.url)
    yield "phone-code", await see(phone, "Find the room")
    await phone.get_by_label(worded("Room code")).fill(room.code)
    await press(phone, "Find the room")
    yield "phone-class-list", await see(phone, "Pick your name")
    await room.open("Grace")
    await phone.goto(room.link)
    yield "phone-name", await see(phone, "Your name")
    await join(phone, "Ada")
    yield "phone-lobby", await see(phone, "You're in!")
    await room.command("remove", player=1)
    yield "phone-removed", await see(phone, "The host took you out")
    await room.command("add_bots")
    await room.start_and_deal()
    await room.command("readmit", player=1)
    yield "phone-late", await see(phone, "Nearly there")
    await (await phone.context.new_page()).goto(room.link)
    yield "phone-replaced", await see(phone, "Play here")
    lost = await room.devices.open(f"{room.url}/AAAA/projector", LAPTOP)
    yield "projector-no-room", await see(lost, "No room has that code")


async def admission(room):
    """Asking for a seat back, and rooms that do not let everyone in."""
    await room.open("Grace")
    phone = await room.phone("Grace")
    yield "phone-is-that-you", await see(phone, "Is that you?")
    await press(phone, "Yes")
    yield "phone-pending", await see(phone, "Show the host this number")
    await room.command("decline", request=0)
    yield "phone-declined", await see(phone, "Not let in")
    await press(phone, "Start again")
    await press(phone, "I had a seat")
    yield "phone-reclaim", await see(phone, "The name you played under")
    await room.open(roster=[{"name": name} for name in NAMES[:3]], admission="listed")
    await phone.goto(room.link)
    await see(phone, "Pick your name")
    await phone.get_by_label(worded("Your name")).fill("Ada")
    await press(phone, "Join")
    yield "phone-not-listed", await see(phone, "not on the class list")
    await room.command("configure", settings={"admission": "open", "names": "made-up"})
    await phone.reload()
    yield "phone-made-up-or-listed", await see(phone, "Not on the list?")


async def tables(room):
    """Made-up names, teams by table, a muted player who is moved, and the next student at that computer."""
    await room.open("Grace", "Alan", "Emmy")
    await room.command("configure", settings={"names": "made-up", "teams": "chosen"})
    phone = await room.devices.open(room.link)
    yield "phone-made-up", await see(phone, "You will be called")
    await press(phone, "Join")
    yield "phone-no-table", await see(phone, "Those at one table")
    await phone.get_by_label(worded("Your table's number")).fill("4")
    await press(phone, "Sit here")
    yield "phone-at-table", await see(phone, "You are at table 4.")
    await room.classmates[0].ask("waiting", "table", table=4)
    await room.command("start")
    yield "phone-late-table", await see(await room.devices.open(room.link), "if you have one")
    await room.command("mute", player=3)
    await press(phone, "Chat")
    yield "phone-muted", await see(phone, "turned your chat off")
    await room.command("move", player=3, swap=1)
    yield "phone-moved", await see(phone, "You have moved")
    await room.command("end")
    yield "phone-finished", await see(phone, "Join as someone else")
    later = await phone.context.new_page()
    await later.goto(room.link)
    yield "phone-returning", await see(later, "had a seat in this room earlier")


async def player(room):
    """A team of three talks, plans, guesses and finishes."""
    await room.open("Grace", "Alan", rounds=2, guess_seconds=300)
    phone = await room.phone("Ada")
    await room.command("start")
    yield "phone-huddle", await see(phone, "Agree on a plan")
    await room.classmates[0].ask("chat", "chat", text="What if we all bet that the number of reds is even?")
    await press(phone, "Chat")
    await phone.get_by_label(worded("Message to your team")).fill("So if I see one red, I say red")
    await press(phone, "Send")
    yield "phone-chat", await see(phone, "So if I see one red")
    await press(phone, "Plan")
    yield "phone-plan", await see(phone, "This plan wins")
    await press(phone, "Change the plan")
    yield "phone-menu", await dialog(phone)
    await press(phone, "Close")
    await press(phone, "Write our own table")
    await press(phone, "Seat by seat")
    yield "phone-table", await dialog(phone)
    await room.command("next")
    await see(phone, "What colour")  # the deal has closed the table
    await press(phone, "Let a strategy guess")
    yield "phone-delegate", await dialog(phone)
    await press(phone, "Our plan")
    yield "phone-delegated", await see(phone, "You say")
    await room.answer()
    yield "phone-reveal", await see(phone, "Standings")
    await room.command("next")
    await room.command("next")
    yield "phone-finished", await see(phone, "Game over")


async def crowded(room):
    """A phone's fullest bar and tabs, a chart of choices, a plan that is a table, and the switch."""
    lesson = lesson_with(CHOICE)
    lesson["stages"][0]["settings"] = {"rounds": 100, "weights": [7, 2, 1], "guess_seconds": 600}
    await room.open("Grace", "مريم", lesson=lesson)
    phone = await room.phone("Ada")
    await room.command("start")
    await room.classmates[0].ask("chat", "chat", text="So if I see one red, I say red")
    await room.command("question")
    await phone.locator(".options button").last.click()
    await see(phone, "Your answer:")
    await room.command("question")
    yield "phone-chart", await see(phone, "1 new")
    await room.command("next")
    await room.command("pause")
    yield "phone-paused", await see(phone, "Paused")
    await press(phone, "Show my table")
    yield "phone-lookup", await dialog(phone)
    await press(phone, "Close")
    await press(phone, "Language")
    yield "phone-languages", await dialog(phone)


async def board(room):
    """The projector through a game of ten teams, and the debrief."""
    await room.open(rounds=6, guess_seconds=600)
    projector = await room.projector()
    yield "projector-empty", await see(projector, "Waiting for the first player")
    await room.admit("Ada", *NAMES)
    yield "projector-lobby", await see(projector, "30 players")
    await room.command("start")
    yield "projector-huddle", await see(projector, "Find your team")
    for number in range(1, 7):
        await room.command("next")
        await room.answer(room.classmates[:17])
        await room.answer(room.classmates[17:19], strategy="random")
        if number == 3:
            yield "projector-guessing", await see(projector, "19 of 30 answered")
        await room.answer(room.classmates[19:], strategy="random")
        if number == 5:
            await see(projector, "Round 5 of 6")
            yield "projector-reveal", await see(projector, "of 10 deals")
    yield "projector-finished", await see(projector, "Game over")
    await room.host.send("debrief")
    count = (await room.host.expect("debrief"))["count"]
    for slide in range(count):
        await room.host.send("debrief", slide=slide)
        yield f"projector-debrief-{slide + 1}", await see(projector, f"Debrief {slide + 1} of {count}")


async def host(room):
    """The host's page through the start of a lesson, and each of its dialogs."""
    page = await room.devices.open(f"{room.url}/host", LAPTOP)
    await page.get_by_role("combobox", name=worded("Lesson")).select_option("intro")
    await page.get_by_label(worded("Class list (optional)")).fill("\n".join(NAMES[:14]))
    await page.get_by_label(worded("Server key")).fill(KEY)
    yield "host-setup", await see(page, "14 names")
    await press(page, "Open the room")
    await room.adopt(page)
    await room.admit(*NAMES[:12])
    yield "host-lobby", await see(page, "Not here yet (2)")
    for name, button in (("class", "Lesson and class list"), ("links", "Links"), ("player", "Grace")):
        await press(page, button)
        yield f"host-{name}", await dialog(page)
        await press(page, "Close")
    await press(page, "Links")
    await press(page, "Show a host link")
    yield "host-handoff", await see(page, "good for one use")
    await press(page, "Close")
    await press(page, "Start the game")
    yield "host-huddle", await see(page, "You see your partner's hat")
    await press(page, "Deal the hats")
    await see(page, "0 of 12 answered")
    await press(page, "Pause")
    await room.answer(room.classmates[:7], color=0)
    yield "host-guessing", await see(page, "7 of 12 answered")
    await room.answer(room.classmates[7:], color=1)
    await press(page, "Resume")
    await expect(page.get_by_role("button", name=worded("Deal the hats"))).to_be_enabled()
    yield "host-reveal", await see(page, "of 6 deals")
    await press(page, "Evidence")
    yield "host-evidence", await dialog(page)
    await press(page, "Close")
    for name, button in (("settings", "Settings"), ("download", "Download"), ("end", "End game")):
        await press(page, button)
        yield f"host-{name}", await dialog(page)
        await press(page, "Close")
    await press(page, "Debrief")
    yield "host-discovery", await dialog(page)
    await press(page, "Debrief")
    yield "host-debrief", await see(page, "Debrief 1 of")
    await press(page, "Back to the game")
    await room.command("end")
    yield "host-finished", await see(page, "Game over")
    await press(page, "Play another stage")
    yield "host-another-stage", await see(page, "Title of the new stage")
    await press(page, "Close")
    for _ in range(MAX_HOSTS):
        await room.host_returns()
    yield "host-replaced", await see(page, "Too many host screens")


async def host_lists(room):
    """A pasted list that is in doubt, the folded settings, and a lobby with a notice and requests."""
    page = await room.devices.open(f"{room.url}/host", LAPTOP)
    await page.get_by_label(worded("Class list (optional)")).fill(DOUBTFUL_LIST)
    await page.get_by_text(worded("Joining, names and teams")).click()
    await page.get_by_label(worded("Who gets in")).select_option("approved")
    yield "host-doubt", await see(page, "Column of names")
    await room.open(
        *NAMES[:4], roster=[{"name": name, "team": "AB"[at % 2]} for at, name in enumerate(NAMES)]
    )
    await room.command("configure", settings={"admission": "approved"})
    page = await room.host_page(LAPTOP)
    await room.classmates[1].close()
    for name in NAMES[:2]:
        await room.asks(name, reclaim=True)
    for name in (*NAMES[4:7], *HOSTILE):
        await room.asks(name)
    await see(page, "11 waiting")
    await expect(page.locator(".requests [aria-disabled=true]")).to_have_count(0)
    yield "host-waiting", await see(page, "Ignore the list's teams")
    await press(page, "Open the list")
    yield "host-requests", await dialog(page)
    await press(page, "Admit all")
    await see(page, "No longer waiting")
    await press(page, "Close")
    await press(page, "Remove several")
    await page.get_by_role("button", name=worded("and all after")).nth(7).click()
    yield "host-remove", await see(page, "Remove 6 players")
    await press(page, "Close")
    await press(page, "Joan")
    yield "host-erase-absent", await see(page, "Erase Joan for good?")


async def host_teams(room):
    """Teams by table, and what the host can do about their chat and their members."""
    await room.open("Ada", *NAMES, teams="chosen")
    projector, page = await room.projector(), await room.host_page(LAPTOP)
    for at, classmate in enumerate(room.classmates[:24]):
        await classmate.send("table", table=at // 3 + 1)
    await see(projector, "Table 8")
    yield "projector-tables", await see(projector, "No table yet")
    await room.command("start")
    for at, classmate in enumerate(room.classmates[:8]):
        text = (
            "So if I see one red, I say red",
            "What if we all bet that the reds are even? " * 3,
            "W" * 280,
        )
        await classmate.ask("chat", "chat", text=text[at % 3])
    await room.classmates[3].send("plan", table=[[0] * 4] * 3)
    await room.command("delete_line", line=6)
    await room.command("mute", player=7)
    yield "host-muted", await see(page, "muted")
    await press(page, "Chat")
    yield "host-chat", await see(page, "Deleted")
    await press(page, "Close")
    await press(page, "Ada")
    yield "host-seated-player", await dialog(page)
    await press(page, "Move or swap")
    yield "host-teams", await see(page, "has its own plan")
    await page.locator("li", has_text=worded("has its own plan")).get_by_role("button").first.click()
    yield "host-reset-plan", await see(page, "no seat to spare")
    await press(page, "Close")
    await press(page, "Ada")
    await press(page, "Erase this person")
    yield "host-erase", await see(page, "Erase Ada for good?")


async def desk(room):
    """From a link to a kept class list, an edited lesson, a game and its gradebook."""
    link = room.desk_link()
    page = await room.devices.open(link, LAPTOP)
    yield "desk-empty", await see(page, "Start a lesson")
    yield "desk-sign-in", await see(await room.devices.open(link, LAPTOP), "Each link works once")
    await press(page, "Type or paste one")
    yield "desk-no-list", await see(page, "0 students")
    await press(page, "Paste names")
    yield "desk-paste", await dialog(page)
    await page.get_by_label(worded("One name a line")).fill(DOUBTFUL_LIST)
    await press(page, "Read the names")
    yield "desk-doubt", await see(page, "The names are right")
    names = "\n".join(["Name", *NAMES[:24]]).encode()
    await choose_file(page, "Choose a file", "9B.csv", names)
    yield "desk-list", await see(page, "24 students")
    await press(page, "Keep this list")
    await press(page, "Copy and edit")
    yield "desk-lesson", await see(page, "(1/4)")
    await page.get_by_label(worded("Title of the lesson")).fill("Parity")
    await press(page, "2.")
    await page.get_by_text(worded("Questions for the class")).click()
    await press(page, "Add a question")
    yield "desk-questions", await see(page, "Choice 2")
    await page.get_by_role("button", name=worded("Remove this question")).last.click()
    await press(page, "4.")
    yield "desk-hints", await see(page, "(1/8)")
    await press(page, "Desk")
    yield "desk-unsaved", await see(page, "not saved yet")
    await press(page, "Go on editing")
    await press(page, "Keep this lesson")
    await press(page, "Rehearse")
    yield "desk-rehearse", await dialog(page)
    await press(page, "Close")
    await press(page, "Start a lesson")
    yield "desk-start", await dialog(page)
    await press(page, "Open the room")
    await room.adopt(page)
    await room.admit(*NAMES[:22])
    await room.start_and_deal()
    await room.answer(color=0)
    await press(page, "Desk")
    yield "desk-running", await see(page, "Running games")
    await room.command("end")
    for classmate in room.classmates:
        await classmate.close()
    await page.reload()
    yield "desk-home", await see(page, "Past games")
    await press(page, "Delete")
    yield "desk-delete", await dialog(page)
    await press(page, "Cancel")
    await press(page, "Gradebook")
    yield "desk-gradebook", await see(page, "Download the marks")
    own = "\n".join(["ID,Name", *(f"00{at},{name}" for at, name in enumerate(NAMES[2:26]))])
    await choose_file(page, "Choose your gradebook file", "9B.csv", own.encode())
    yield "desk-unmatched", await see(page, "your attention")


async def wordy(room):
    """A lesson's stage with every hint out, and a class list with full names and named teams."""
    hint = "Make one bet together, about all the hats. Then each of you guesses as if that bet were true."
    stage = {"title": "What are the bots doing?", "say": "Same game, same team. " * 6, "hints": [hint] * 4}
    names = [f"{name} {('Kovalevskaya', 'Ng', 'du Châtelet')[at % 3]}" for at, name in enumerate(NAMES[:24])]
    roster = [{"name": name, "team": f"Mad Hatters of Table {at // 3}"} for at, name in enumerate(names)]
    await room.open(
        *names[1:], lesson={"title": "Parity", "stages": [stage]}, roster=roster, guess_seconds=300
    )
    phone, projector = await room.phone(names[0]), await room.projector()
    await room.command("start")
    for _ in stage["hints"]:
        await room.command("hint")
    yield "projector-huddle", await see(projector, "Hint 4")
    yield "phone-huddle", await see(phone, "Hint 4")
    await room.command("next")
    yield "projector-guessing", await see(projector, "0 of 24 answered")
    await room.answer()
    await room.command("next")
    yield "projector-reveal", await see(projector, "The bots won")
    yield "phone-reveal", await see(phone, "Standings")


async def questions(room):
    """A question of each kind with the longest texts, from its asking to before and after."""
    await room.open(*NAMES[:5], lesson=lesson_with(LONGEST_CHOICE, LONGEST_PER_CENT))
    phone, host = await room.phone("Ada"), await room.host_page(LAPTOP)

    async def ask(question, asking):
        await room.command("question")
        for at, classmate in enumerate(room.classmates):
            await classmate.ask("answered", "answer", asking=asking, **answer_of(question, at, asking > 2))

    await room.command("start")
    await ask(LONGEST_CHOICE, 1)
    await press(phone, "ββ")
    yield "phone-choices", await see(phone, "Your answer:")
    yield "host-question", await see(host, "6 of 6 answered")
    await room.command("question")
    await ask(LONGEST_PER_CENT, 2)
    await phone.get_by_label(worded("A number from")).fill("200")
    await press(phone, "Send")
    yield "phone-number", await see(phone, "not a number in this range")
    await room.command("next")
    await room.answer(color=0)
    await room.command("next")
    for _ in range(2):
        await room.command("question")
    await ask(LONGEST_CHOICE, 3)
    await room.command("question")
    yield "host-before-and-after", await see(host, "Before and after")
    await ask(LONGEST_PER_CENT, 4)
    await room.command("question")
    yield "phone-answers", await see(phone, "Middle answer")
    yield "host-numbers", await see(host, "Middle answer")


async def trouble(room):
    """A browser that cannot run the page, and each kind of page when the server is out of reach."""
    old = await room.devices.new()
    await old.add_init_script("CSS.supports = () => false")
    await old.goto(room.url)
    yield "phone-too-old", await see(old, "cannot start")
    assert "too old" in room.devices.faults.pop()
    await room.open("Grace", "Alan")
    async with Relay(room.port) as relay:
        url = lan_url(relay.port)
        phone, front = await room.devices.open(f"{url}/{room.code}"), await room.devices.open(url)
        await join(phone, "Ada")
        projector = await room.devices.open(f"{url}/{room.code}/projector", LAPTOP)
        host = await room.devices.open((await room.host_link()).replace(room.url, url), LAPTOP)
        await room.start_and_deal()
        for page in (projector, host):
            await see(page, "0 of 3 answered")
        await see(phone, "What colour")
        relay.refusing = True
        relay.cut()
        yield "phone-code", await see(front, "same Wi-Fi")
        yield "phone-guess", await see(phone, "same Wi-Fi")
        await press(phone, "Let a strategy guess")
        yield "phone-dialog", await dialog(phone)
        yield "projector", await see(projector, "still running")
        yield "host", await see(host, "still running")


async def extreme(room, teams, size, **settings):
    """A round at the given scale, with awkward names."""
    seats = teams * size
    names = [*HOSTILE, *(f"{NAMES[at % len(NAMES)]} {at}" for at in range(seats))][: seats - 1]
    await room.open(*names, team_size=size, **settings)
    phone, projector = await room.phone("M" * 40, PHONE), await room.projector()
    yield "projector-lobby", await see(projector, f"{seats} players")
    await room.command("start")
    yield "projector-huddle", await see(projector, "Find your team")
    await room.command("next")
    await room.answer()
    yield "phone-guess", await see(phone, "What colour is your hat?")
    await phone.keyboard.press("1")
    yield "phone-reveal", await see(phone, "Standings")
    yield "projector-reveal", await see(projector, "The bots won")


TOURS = {
    "entry": entry,
    "admission": admission,
    "tables": tables,
    "player": player,
    "crowded": crowded,
    "board": board,
    "host": host,
    "host-lists": host_lists,
    "host-teams": host_teams,
    "desk": desk,
    "wordy": wordy,
    "questions": questions,
    "trouble": trouble,
    "3-teams-that-may-pass": partial(extreme, teams=3, size=3, rule="pass"),
    "100-pairs": partial(extreme, teams=100, size=2, rule="all-wrong", weights=[3, 1]),
    "teams-of-30-in-12-colours": partial(extreme, teams=3, size=30, colors=12),
}
