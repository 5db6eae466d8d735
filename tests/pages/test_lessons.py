"""Each ready lesson, taught from the host's page to its last slide, with a simulated class."""

import json
from collections import Counter
from itertools import count

import pytest

from hatroom_server.lessons import built_in_lessons
from hatroom_server.live import reader, simulated_class
from hatroom_server.sessions import throttle
from pages.classroom import downloaded, press, see
from rigs.browser import LAPTOP

pytestmark = [pytest.mark.slow, pytest.mark.asyncio(loop_scope="module")]
CLASS = len(simulated_class.FIRST_NAMES)
TAUGHT_IN = {"intro": [4], "passing": [2, 4], "programming": [2, 3, 4], "rainbow": [2, 3, 5]}
"""The stages whose hints give a plan away, and that are long enough to show who plays it."""

# `nextStep()` gives the board once the page has it, it has moved on, and the class has nothing left to do.
FOLLOW_THE_BOARD = """
let board, last, wake;
const step = () => JSON.stringify([board.phase, board.stage, board.revealed, board.cue]);
const ready = () => board && step() !== last && board.phase !== "guessing" && board.players.length === CLASS
    && !(board.question?.open && board.question.answered < CLASS);
window.WebSocket = class extends WebSocket {
    constructor(...given) {
        super(...given);
        this.addEventListener("message", ({ data }) => {
            const message = JSON.parse(data);
            if (message.type === "board") board = message;
            wake?.();
        });
    }
};
window.nextStep = () => new Promise((done, fail) => {
    setTimeout(() => fail(Error(`Stuck at ${step()}`)), 30000);
    wake = () => ready() && ([last, wake] = [step(), null]) && done(board);
    wake();
});
""".replace("CLASS", str(CLASS))


@pytest.fixture(autouse=True)
def nobody_waits(monkeypatch, rewrite):
    monkeypatch.setattr(simulated_class, "PACE", 0)
    monkeypatch.setattr(reader, "HURRIED_SECONDS", 0)
    monkeypatch.setattr(throttle, "BURST", 1000)
    rewrite("controls.js", lambda text: text.replace("return !settling;", "return true;"))


async def opened(room, name):
    await room.open_rehearsal(name)
    page = await room.devices.new(LAPTOP)
    await page.add_init_script(FOLLOW_THE_BOARD)
    await page.goto(await room.host_link())
    return page


async def teach(page):
    """Presses the main key to the end, with a hint before each deal. Yields every board on the way."""
    hinted = None
    while True:
        board = await page.evaluate("nextStep()")
        yield board
        if board["phase"] == "finished" and not board["cue"]:
            return
        deals = board["next"] == "deal" and not board["cue"]
        if deals and "hint" in board["actions"] and hinted != board["next_round"]:
            hinted = board["next_round"]
            await page.keyboard.press("i")
        else:
            await page.keyboard.press("n")


async def slides(page):
    await press(page, "Debrief")
    for number in count(1):
        await see(page, f"Debrief {number} of")
        yield await page.locator(".slide").inner_text()
        if not await page.get_by_role("button", name="Next slide").is_enabled():
            return
        await page.keyboard.press("n")


async def exported(page):
    await press(page, "Download")
    return json.loads((await downloaded(page, press(page, "JSON"))).read_bytes())


@pytest.mark.parametrize("name", built_in_lessons())
async def test_some_teams_find_the_plan_and_some_do_not(room, name):
    lesson, page = built_in_lessons()[name], await opened(room, name)
    async for board in teach(page):
        if (
            board["next"] != "deal"
            and board["phase"] == "reveal"
            and board["stage"]["stage"] in TAUGHT_IN[name]
        ):
            await see(page, "found the plan")
    debrief = "\n".join([slide async for slide in slides(page)])
    questions = [question for stage in lesson.stages for question in stage.questions]
    assert debrief.count("Who found the plan?") >= len(TAUGHT_IN[name])
    assert all(question.text in debrief for question in questions)

    export = await exported(page)
    verdicts = {(it["stage"], it["team"]): it["verdict"] for it in export["insight"]}
    assert "optimal" not in {verdict for (stage, _), verdict in verdicts.items() if stage == 1}
    for stage in TAUGHT_IN[name]:
        assert [verdicts[stage, f"Team {team}"] for team in (1, 2, 3)] == ["optimal", "planned", "unclear"], (
            stage
        )
    assert verdicts[TAUGHT_IN[name][0], "Team 5"] == "unclear"  # it has the plan, but does not type it

    given = Counter((it["question"], it["asked"]) for it in export["answers"])
    right = Counter((it["question"], it["asked"]) for it in export["answers"] if it["right"])
    for number, question in enumerate(questions, 1):
        assert (given[number, "first"], given[number, "again"]) == (CLASS, CLASS * question.again)
        assert not question.again or right[number, "first"] < right[number, "again"] < CLASS
