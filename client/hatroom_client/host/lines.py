"""The host's line mode, for screen readers, pipes and logs: typed commands in, and each board's news out."""

import asyncio
import signal
import sys
import time
from collections import defaultdict

from hatroom_client.countdown import Countdown
from hatroom_client.host import controls, insight, words
from hatroom_client.host.asking import HostLineAsk
from hatroom_client.host.client import HostClient
from hatroom_client.terminal.answers import spoken
from hatroom_client.terminal.block_art import qr_text
from hatroom_client.terminal.lines import Keyboard, say
from hatroom_client.terminal.shell import until_first
from hatroom_client.terminal.words import round_label, stage_news, standing_line, time_left
from hatroom_protocol.board import Board, Debrief, Request
from hatroom_words import as_sentence, first_few, labelled, phrase, plain_typed, tr, trn

_TOP_TEAMS = 10
_FEW = 3
_KNOWN_SECONDS, _STRANGERS_SECONDS = 2.0, 15.0
"""The least time between two reports of requests, with names and without."""
# Not translated: these are typed.
_EXAMPLES = "stage colors 3 rule pass; set discovery off; rename Ada Ada L; admit 3 4"
_TYPED = {word: word for word in (*controls.BY_WORD, "help", "status")}
"""Fills the places, such as `{help}`, by which a sentence names a command."""
_PROMPTS = {
    "start": phrase("Type {start} when everybody is here, or {help} for all the commands."),
    "deal": phrase("Type {next} to deal."),
    "close": phrase("Type {next} to reveal early, or {status} to hear who has not answered."),
    "stage": phrase("Type {next} for the next stage."),
    None: phrase("Type {debrief}, {export}, {stage} or {quit}."),
}
_ASK = phrase("Type {question} to ask the class a question, or {skip} to skip it.")
_CUES = {
    "show": phrase("Type {question} to show the answers, or {status} to hear how many have answered."),
    "compare": phrase("Type {question} to look back at the class's answers, or {skip} to skip that."),
    "close": phrase("Type {question} to close the question."),
}


class PlainHost:
    def __init__(self, host: HostClient, link: str) -> None:
        """`link` has been printed already."""
        if sys.platform != "win32":
            # A background job that reads its terminal is stopped, server and all, unless it ignores this.
            signal.signal(signal.SIGTTIN, signal.SIG_IGN)
        self._host, self._keyboard, self._link = host, Keyboard.standard(), link
        self._board: Board | None = None
        self._debrief: Debrief | None = None
        self._fault = ""
        self._requests = RequestNews()

    async def run(self) -> None:
        self._host.changed, self._host.tell = self._narrate, say
        self._narrate()
        await until_first(self._host.follow(), self._read(), self._report_held_requests())

    async def _report_held_requests(self) -> None:
        while True:
            await asyncio.sleep(_KNOWN_SECONDS / 4)
            say(*self._requests.due(self._host.board, time.monotonic()))

    def _narrate(self) -> None:
        fault, board, debrief = self._host.fault, self._host.board, self._host.debrief
        if fault != self._fault:
            say(fault or tr("The game goes on."))
        if board.link != self._link:
            say(tr("Join at {link}", link=board.link))
        if board is not self._board:
            say(*news(self._board, board), *self._requests.due(board, time.monotonic()))
        if debrief != self._debrief:
            say(*_slide(debrief))
        self._fault, self._link, self._board, self._debrief = fault, board.link, board, debrief

    async def _read(self) -> None:
        while (line := await self._keyboard.line()) is not None:
            await self._carry_out(line)
            if self._host.leaving.is_set():
                return
        if self._keyboard.is_terminal:
            say(tr("No more commands can be typed here. The game goes on until this program is stopped."))
        await asyncio.Event().wait()

    async def _carry_out(self, line: str) -> None:
        host = self._host
        word, _, rest = " ".join(line.split(maxsplit=1)).partition(" ")
        word = plain_typed(word).lower()
        if word == "next" and host.board.next == "start":
            word = "start"
        control = controls.BY_WORD.get("quit" if word == "exit" else word)
        if word in ("help", "?"):
            helps = {each.word: tr(each.help) for each in controls.offered(host)}
            helps |= {"status": tr("Say how things stand"), "qr": tr("Draw the link's QR code")}
            say(*(as_sentence(f"{name}: {what}") for name, what in helps.items()))
            say(tr("Answers may follow on the line: {examples}.", examples=_EXAMPLES))
        elif word == "status":
            now = host.board.model_copy(update={"seconds": host.countdown.left})
            say(tr("Join at {link}", link=now.link), *news(None, now), *RequestNews().due(now, 0))
        elif word == "qr":
            say(*qr_text(host.board.link), host.board.link)
        elif control and control in controls.offered(host):
            await controls.use(control, host, HostLineAsk(self._keyboard, rest), rest)
        elif word:
            idle = phrase("“{word}” does nothing just now. Type {help} for the commands that work.")
            unknown = phrase("There is no command “{word}”. Type {help} for those that work now.")
            say(tr(idle if control else unknown, word=word[:40], **_TYPED))


class RequestNews:
    """Reports who waits, in a few lines however many ask, and with no name that a stranger typed."""

    def __init__(self) -> None:
        self._reported: set[Request] = set()
        self._next_known = self._next_strangers = float("-inf")

    def due(self, board: Board, now: float) -> list[str]:
        self._reported &= set(board.requests)
        known = [it for it in words.vouched(board) if it not in self._reported]
        strangers = set(board.requests) - self._reported - set(known)
        lines = []
        if known and now >= self._next_known:
            self._reported.update(known)
            self._next_known = now + _KNOWN_SECONDS
            lines = [words.request_line(it) for it in known[:_FEW]]
            lines.append(tr("Type {admit} or {decline} and the number.", **_TYPED))
            if len(board.requests) == len(known[:_FEW]):
                return lines
        elif not strangers or now < self._next_strangers:
            return []
        self._reported |= strangers
        self._next_strangers = now + _STRANGERS_SECONDS
        count = words.waiting(len(board.requests))
        return [*lines, tr("{news} Type {requests} for the list.", news=count, **_TYPED)]


def news(before: Board | None, now: Board) -> list[str]:
    """What a listener who knows `before` has yet to hear; with `None`, how things stand."""
    known = _lasting_facts(before) if before else []
    lines = [line for line in _lasting_facts(now) if line not in known]
    lines += stage_news(before.stage if before else None, now.stage)
    lines += _attendance(before, now)
    lines += _table_news(before, now)
    if before is None or _moment(before) != _moment(now):
        left = time_left(Countdown(now.seconds, now.paused))
        clock = [tr("Clock: {time}.", time=left)] if left else []
        return [*lines, *_phase(now, after=before), *_question(before, now), *clock, _prompt(now)]
    lines += _team_news(before, now)
    lines += _question(before, now)
    if before.cue != now.cue or bool(before.question) != bool(now.question):
        lines.append(_prompt(now))
    if before.paused != now.paused:
        lines.append(tr("Paused.") if now.paused else tr("No longer paused."))
    if now.answered != before.answered and len(words.awaited(now)) <= _FEW:
        lines.append(_progress(now))
    return lines


def _prompt(board: Board) -> str:
    if board.cue:
        return tr(_CUES.get(board.cue.action, _ASK), **_TYPED | {"skip": "skip-question"})
    return tr(_PROMPTS.get(board.next, phrase("Type {help} for the commands that work.")), **_TYPED)


def _question(before: Board | None, now: Board) -> list[str]:
    if (asked := now.question) is None:
        return []
    known = before.question if before else None
    if known is None or (known.asking, known.tally) != (asked.asking, asked.tally):
        return spoken(asked) + [as_sentence(words.progress(asked))] * (asked.open and before is None)
    is_nearly_done = asked.answered != known.answered and asked.expected - asked.answered <= _FEW
    return [as_sentence(words.progress(asked))] * (asked.open and is_nearly_done)


def _slide(debrief: Debrief | None) -> list[str]:
    if debrief is None or (slide := debrief.slide) is None:
        return [tr("The debrief is off.")]
    heading = tr("Debrief {at} of {all}: {title}", at=debrief.index + 1, all=debrief.count, title=slide.title)
    prompt = tr("Type {debrief} to go on, {back} or {hide}.", **_TYPED)
    return [heading, *slide.lines, *slide.paragraphs, prompt]


def _moment(board: Board) -> tuple[object, ...]:
    return board.phase, board.round, board.stage.stage, board.stage.settings.team_size


def _lasting_facts(board: Board) -> list[str]:
    """Each is said once, when it becomes true."""
    lines = [
        words.reach_warning(board),
        board.broker and tr("Broker: {state}.", state=words.broker_state(board.broker)),
        board.lesson and as_sentence(words.lesson_place(board)),
        words.game_summary(board),
        insight.news(board),
        *words.server_problems(board),
        *([tr(words.UNREACHED), *words.causes(board)] if board.unreached else []),
    ]
    return [line for line in lines if line]


def _attendance(before: Board | None, now: Board) -> list[str]:
    was_online = {player.player: player.online for player in before.players} if before else {}
    joined, away, back = phrase("Joined: {names}."), phrase("Away: {names}."), phrase("Back: {names}.")
    names = defaultdict(list)
    for player in words.present(now):
        if player.player not in was_online:
            names[joined].append(player.name if before else words.player_name(player))
        elif was_online[player.player] != player.online:
            names[back if player.online else away].append(player.name)
    if not names:
        return [] if before else [tr("Nobody has joined yet.")]
    parts = (tr(line, names=first_few(names[line], 10)) for line in (joined, away, back) if line in names)
    return [f"{' '.join(parts)} {as_sentence(words.headcount(now))}"]


def _table_news(before: Board | None, now: Board) -> list[str]:
    if before is None:
        return _capped(words.tables(now))
    was_at = {player.player: player.table for player in before.players}
    moved = [it for it in words.present(now) if it.table is not None and it.table != was_at.get(it.player)]
    places = [tr("{name} at table {table}", name=it.name, table=it.table) for it in moved]
    return [as_sentence(first_few(places, 10))] if places and now.phase == "lobby" else []


def _team_news(before: Board, now: Board) -> list[str]:
    """The teams that gained a player from another, as when new ones are drawn within one huddle."""
    if now.phase != "huddle":
        return []
    was_in = {player.player: player.team for player in before.players}
    gained = {it.team for it in words.present(now) if was_in.get(it.player) not in (None, it.team)}
    teams = words.teams(now) if gained else {}
    return _capped([labelled(name, people) for team, (name, people) in teams.items() if team in gained])


def _phase(board: Board, after: Board | None) -> list[str]:
    round = round_label(board.stage, board.round)
    match board.phase:
        case "lobby":
            return []
        case "huddle":
            teams = [labelled(name, people) for name, people in words.teams(board).values()]
            return [tr("Huddle: the teams make their plans."), *_capped(teams)]
        case "guessing":
            dealt = tr("{round} is dealt.", round=round)
            return [dealt] if after else [dealt, _progress(board)]
    lines = [tr("The game is over.")] if board.phase == "finished" else []
    if board.results:
        verdict = words.round_verdict(board)
        lines.append(verdict if board.phase == "finished" else labelled(round, verdict))
        if len(board.results) <= _FEW:
            names = {team.team: team.name for team in board.standings}
            lines += [words.result_line(board, names[result.team], result) for result in board.results]
    return lines + _capped([standing_line(team) for team in board.standings if team.rounds])


def _capped(teams: list[str]) -> list[str]:
    if (more := len(teams) - _TOP_TEAMS) <= 0:
        return teams
    rest = trn("Type {who} for {n} more team.", "Type {who} for {n} more teams.", more, **_TYPED)
    return [*teams[:_TOP_TEAMS], rest]


def _progress(board: Board) -> str:
    names = [words.player_name(player) for player in words.awaited(board)]
    waiting = " " + tr("Waiting for {names}.", names=first_few(names, 30)) if names else ""
    return as_sentence(words.progress(board)) + waiting
