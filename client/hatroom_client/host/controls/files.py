"""Files in and out: a lesson, a class list and the results."""

import asyncio
import base64
import itertools
import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from hatroom_client.host.class_list import column_lines, column_options, list_size
from hatroom_client.host.client import HostClient
from hatroom_client.host.typed import typed_path
from hatroom_client.terminal.asking import Ask, Declined, Option
from hatroom_protocol import commands as cmd
from hatroom_protocol.board import File
from hatroom_words import tr, trn

_QUICK_ROWS = 5_000
"""A download of more takes long enough to seem lost."""
_T = TypeVar("_T")


async def load_lesson(host: HostClient, ask: Ask) -> None:
    own = tr("`hatroom lesson --copy FILE` gives you one to change.")
    options = (
        *(
            Option(name, tr(lesson.title), trn("{n} stage", "{n} stages", len(lesson.stages)))
            for name, lesson in host.files.ready_lessons().items()
        ),
        Option("file", tr("A lesson file of your own"), own),
        Option("none", tr("No lesson"), tr("One game, which you can change between rounds.")),
    )
    name = await ask.choose(tr("Which lesson?"), options)
    source = str(typed_path(await ask.text(tr("The lesson's file:")))) if name == "file" else name
    lesson = None if name == "none" else await _read(ask, lambda: host.files.lesson(source))
    await host.order(cmd.LoadLesson(lesson=lesson))


async def load_roster(host: HostClient, ask: Ask) -> None:
    typed = await ask.text(tr("The class list's file (text, CSV, xlsx, xls or ods):"))
    file, _, column = typed.partition(" --name-column ")
    path = typed_path(file)
    read = await _read(ask, lambda: host.files.class_list(path, column.strip() or None))
    if read.doubt:
        question = tr("{doubt} Which column has the names?", doubt=read.doubt)
        column = await ask.choose(question, column_options(read))
        read = await _read(ask, lambda: host.files.class_list(path, column))
    roster, notes = read.entries, list(read.notes)
    if len(read.columns) > 1 and not column:
        notes.append(tr("For other names, load it again with --name-column and a number after the file:"))
        notes += column_lines(read)
    await host.order(cmd.LoadRoster(roster=roster))
    if notes:
        await ask.show(list_size(roster), notes)
    else:
        ask.tell(list_size(roster))


async def export(host: HostClient, ask: Ask) -> None:
    options = (
        Option("xlsx", tr("Excel workbook"), tr("A row for each player and round.")),
        Option("html", tr("Report"), tr("The debrief, with its charts, as one web page.")),
        Option("csv", "CSV", tr("A row for each player and round.")),
        Option("json", "JSON", tr("For programs.")),
        Option("students", tr("Students"), tr("A row for each student, with a mark for taking part.")),
    )
    answers = Option("answers", tr("Answers"), tr("A row for each answer to the lesson's questions."))
    offered = (*options, answers) if host.board.questions_asked else options
    chosen = await ask.choose(tr("Save the results as:"), offered)
    command = cmd.Export.model_validate({"format": chosen, "parts": True})
    if host.board.revealed * len(host.board.players) > _QUICK_ROWS:
        ask.tell(tr("Preparing the file…"))
    file, folder = await host.request(command, File), Path()
    while True:
        try:
            return ask.tell(tr("Saved {file}", file=_write(folder, file)))
        except (OSError, ValueError) as error:
            why = getattr(error, "strerror", None) or tr("not a folder's name")
            question = tr("Cannot save in {folder} ({why}). Type another folder:", folder=folder, why=why)
            folder = typed_path(await ask.text(question))


def _write(folder: Path, file: File) -> Path:
    """Numbers the name rather than overwrite a file, and leaves nothing behind if writing fails."""
    name = Path(Path(file.name).name)
    paths = (folder / name.with_stem(f"{name.stem}-{number}") for number in itertools.count(2))
    path = next(path for path in itertools.chain([folder / name], paths) if not os.path.lexists(path))
    output = path.open("xb")
    try:
        with output:
            output.write(base64.b64decode(file.base64))
    except OSError:
        path.unlink()
        raise
    return path.absolute()


async def _read(ask: Ask, reader: Callable[[], _T]) -> _T:
    try:
        return await asyncio.to_thread(reader)
    except ValueError as error:
        ask.tell(str(error))
        raise Declined from None
