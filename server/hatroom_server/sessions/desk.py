"""Answers a teacher's desk: their games, their kept lists and lessons, and the files that they send."""

import asyncio
import base64
import logging
from typing import Any

from hatroom_protocol import Lesson, Refusal, desk
from hatroom_protocol import commands as cmd
from hatroom_protocol.board import File
from hatroom_protocol.commands.desk import DeskCommand
from hatroom_protocol.limits import MAX_KEPT
from hatroom_protocol.messages import Message
from hatroom_server.errors import ServerError
from hatroom_server.lessons.library import LessonError, known_lessons, read_uploaded_lesson, translated
from hatroom_server.lessons.odds import stage_odds
from hatroom_server.lessons.writing import lesson_file_name, lesson_toml
from hatroom_server.live.rooms import Rooms
from hatroom_server.sessions.admission import Admission, bad_personal_key, no_such_room
from hatroom_server.sessions.catalogue import built_in_lesson, offer, roster_in_file
from hatroom_server.sessions.credentials import Credentials
from hatroom_server.sessions.session import Session
from hatroom_server.storage.desks import Kind, Teacher
from hatroom_words import speaking, tr

_log = logging.getLogger("hatroom")


class Desk:
    def __init__(self, rooms: Rooms, admission: Admission, credentials: Credentials) -> None:
        self._rooms, self._admission, self._credentials = rooms, admission, credentials
        self._stored = rooms.log.desks
        self._counting = asyncio.Lock()

    async def answer(self, session: Session, command: DeskCommand) -> None:
        try:
            session.tell(await self._answer(session, command))
        except ServerError as error:
            with speaking(None):
                _log.error(str(error))
            words = tr("The server cannot use its disk just now; try again, or tell whoever runs it.")
            raise Refusal("storage-failed", words) from None

    async def _answer(self, session: Session, command: DeskCommand) -> Message:
        if isinstance(command, cmd.SignIn):
            return await self._sign_in(session, command)
        if isinstance(command, cmd.Upload | cmd.ReadUpload) and session.live and session.role == "host":
            self._credentials.host_token_hash(session)
            return await self._file(session, command, session.live.room.code)
        teacher = self._credentials.teacher(session, command.key)
        if teacher is None:
            await self._admission.check_slowly(session)
            raise bad_personal_key()
        match command:
            case cmd.SignOut():
                self._stored.sign_out(command.key.strip())
                self._credentials.sign_out(session)
                return desk.SignedOut()
            case cmd.Upload() | cmd.ReadUpload():
                return await self._file(session, command, teacher)
            case cmd.GetLessonOdds():
                async with self._counting:  # one at a time, so that no sender can take every thread
                    return desk.LessonOdds(stages=await asyncio.to_thread(stage_odds, command.lesson))
            case cmd.GetLessonFile(lesson=lesson):
                content = base64.b64encode(lesson_toml(lesson).encode()).decode()
                return File(name=lesson_file_name(lesson), media_type="application/toml", base64=content)
            case cmd.GetGames() | cmd.DeleteGame():
                return self._games(teacher, command)
            case cmd.GetLists() | cmd.GetList() | cmd.SaveList() | cmd.DeleteList():
                return self._lists(teacher, command)
        return self._lessons(teacher, command)

    async def _sign_in(self, session: Session, command: cmd.SignIn) -> desk.SignedIn:
        if command.link is None:
            key, teacher = command.key.strip(), self._credentials.teacher(session, command.key)
        else:
            key, teacher = "", self._stored.use_desk_link(command.link)
        if teacher:
            token = self._stored.sign_in(teacher.id, key)
            self._credentials.teacher(session, token)
            return desk.SignedIn(token=token, name=teacher.name)
        if await self._admission.check_slowly(session, command.key if command.link is None else None):
            return desk.SignedIn(token=None, name=None)
        if command.link is None:
            raise bad_personal_key()
        raise Refusal("bad-key", tr("That link has been used or has run out; start the desk again."))

    def _games(self, teacher: Teacher, command: DeskCommand) -> desk.Games:
        rooms = self._rooms
        rooms.journal.commit()
        if isinstance(command, cmd.DeleteGame):
            if not self._stored.owns(teacher, command.room):
                raise no_such_room()
            rooms.delete(command.room)
        built_in = {lesson.title: tr(lesson.title) for lesson in known_lessons().values()}
        games = self._stored.games(teacher)
        for game in games:
            live = rooms.live.get(game["room"])
            game["title"] = built_in.get(game["title"], game["title"])
            game["connected"] = len(live.players) if live else 0
        return desk.Games.model_validate({"games": games})

    def _lists(self, teacher: Teacher, command: DeskCommand) -> Message:
        match command:
            case cmd.GetList(id=int(id)):
                return desk.KeptList(id=id, **self._content(teacher, "list", id))
            case cmd.SaveList(roster=roster):
                teams = {entry.team for entry in roster} - {None}
                summary = {"title": command.title, "students": len(roster), "teams": len(teams)}
                content = command.model_dump(include={"title", "roster"})
                old = [] if command.id is None else self._content(teacher, "list", command.id)["roster"]
                kept = self._keep(teacher, "list", command.id, summary, content)
                if {entry["name"] for entry in old} - {entry.name for entry in roster}:
                    self._rooms.log.scrub_soon()
                return desk.KeptList(id=kept, **content)
            case cmd.DeleteList():
                if not self._stored.discard(teacher, "list", command.id):
                    raise _not_kept()
                self._rooms.log.scrub_soon()
        return desk.Lists.model_validate({"lists": self._stored.summaries(teacher, "list")})

    def _lessons(self, teacher: Teacher, command: DeskCommand) -> Message:
        match command:
            case cmd.GetLesson(id=int(id)):
                return desk.KeptLesson(id=id, lesson=self._content(teacher, "lesson", id))
            case cmd.GetLesson(built_in=str(name)):
                return _unkept(translated(built_in_lesson(name)))
            case cmd.SaveLesson(lesson=lesson):
                content = lesson.model_dump(mode="json")
                id = self._keep(teacher, "lesson", command.id, offer(lesson).model_dump(), content)
                return desk.KeptLesson(id=id, lesson=content)
            case cmd.DeleteLesson() if not self._stored.discard(teacher, "lesson", command.id):
                raise _not_kept()
        return desk.Lessons.model_validate({"lessons": self._stored.summaries(teacher, "lesson")})

    def _content(self, teacher: Teacher, kind: Kind, id: int) -> dict[str, Any]:
        if (content := self._stored.content(teacher, kind, id)) is None:
            raise _not_kept()
        return content

    def _keep(
        self, teacher: Teacher, kind: Kind, id: int | None, summary: dict[str, Any], content: dict[str, Any]
    ) -> int:
        if id is None and len(self._stored.summaries(teacher, kind)) >= MAX_KEPT:
            words = tr(
                "A desk keeps up to {most} of these; delete one that you no longer use.", most=MAX_KEPT
            )
            raise Refusal("desk-full", words)
        if (id := self._stored.keep(teacher, kind, id, summary, content)) is None:
            raise _not_kept()
        return id

    async def _file(
        self, session: Session, command: cmd.Upload | cmd.ReadUpload, payer: Teacher | str
    ) -> Message:
        uploads = self._credentials.uploads
        if isinstance(command, cmd.Upload):
            answer = uploads.add(session, payer, command)
            session.refund(len(command.base64))
            if not session.channel.open:
                uploads.drop(session)
            return answer
        async with self._rooms.reading_lists:
            content, name = uploads.whole(session)  # copied only now, so that a queue holds no copies
            if command.kind == "list":
                return await asyncio.to_thread(roster_in_file, content, name, command.name_column)
            try:
                return _unkept(await asyncio.to_thread(read_uploaded_lesson, content, name))
            except LessonError as error:
                raise Refusal("bad-lesson", str(error)) from None


def _unkept(lesson: Lesson) -> desk.KeptLesson:
    return desk.KeptLesson(id=None, lesson=lesson.model_dump(mode="json"))


def _not_kept() -> Refusal:
    return Refusal("not-kept", tr("That is not on your desk; it may have been deleted."))
