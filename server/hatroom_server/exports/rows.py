"""The table that programs read, with one row for each player and round, and its forms as CSV and JSON."""

import csv
import io
import json
import re
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

from hatroom_protocol.messages import Source
from hatroom_protocol.text import clean_text
from hatroom_server.exports.answers import AnswerRow, answer_rows, questions
from hatroom_server.history import History, StageRecord
from hatroom_server.room.state import team_name
from hatroom_strategies import Game, color_name, fraction_text
from hatroom_words import ENGLISH, speaking

JSON_VERSION = 1

_MONTH = (
    r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
)
_NOT_TEXT = re.compile(
    rf"""[=+\-@#'].*                                   # a formula, an error, or our own mark
    | true | false
    | (?=.*\d) (?: [\d\s.,:/%()+\-$€£¥] | (?<=\d)e(?=[\d+-]) | [ap]m\b | {_MONTH} )+  # a number, date or time
    """,
    re.IGNORECASE | re.VERBOSE,
)
_SHOWN_AS_TYPED = re.compile(r"0|[1-9][0-9]{0,10}")
# Where the decimal sign is a comma, Excel starts a new cell at a semicolon, whatever quotes we put round it.
_FORMULA_AFTER_SEMICOLON = re.compile(r'(?<=;)(?=[\s"]*[=+\-@＝＋－＠])')
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_ONLY_A_NUMBER = re.compile(r"[+-][0-9]*")


class Row(NamedTuple):
    """The fields are the columns. Programs rely on them: add new ones at the end, and change none."""

    room: str
    stage: int
    stage_title: str | None
    rule: str
    colors: int
    weights: str
    round: int
    dealt_utc: datetime
    team: str
    team_size: int
    seat: int
    player: int
    name: str
    hat: str
    guess: str | None
    right: bool | None
    source: Source
    strategy: str | None
    plan: str
    team_right: int
    team_won: bool
    in_sync: bool
    bot_guess: str
    bots_won: bool
    removed: bool


def rows(history: History) -> Iterator[Row]:
    """By round, team and seat. A bot seat has no row."""
    for stage in history.stages:
        weights = _weights(stage.settings.game())
        for round in stage.rounds:
            dealt = round.dealt.replace(microsecond=0, tzinfo=None)
            for team in round.teams:
                right = [
                    None if guess is None else guess == hat
                    for hat, guess in zip(team.hats, team.guesses, strict=True)
                ]
                team_right = right.count(True)
                for seat, player in enumerate(team.players):
                    if player is None:
                        continue
                    source, strategy = team.sources[seat], team.strategies[seat]
                    yield Row(
                        room=history.code,
                        stage=stage.number,
                        stage_title=stage.title,
                        rule=team.game.rule.name,
                        colors=team.game.colors,
                        weights=weights,
                        round=round.number,
                        dealt_utc=dealt,
                        team=team.name,
                        team_size=team.game.players,
                        seat=seat + 1,
                        player=player + 1,
                        name=history.people[player].name,
                        hat=color_name(team.hats[seat]),
                        guess=None if source == "missing" else _said(team.guesses[seat]),
                        right=right[seat],
                        source=source,
                        strategy=strategy and clean_text(strategy).lower(),
                        plan=team.plan.name,
                        team_right=team_right,
                        team_won=team.won,
                        in_sync=team.in_sync,
                        bot_guess=_said(team.bot_guesses[seat]),
                        bots_won=team.bots_won,
                        removed=history.people[player].removed,
                    )


def rehearsal_mark(history: History) -> dict[str, bool]:
    """A last column for each table of a rehearsal, so that its rows show it wherever they are pasted."""
    return {"rehearsal": True} if history.rehearsal else {}


def _said(guess: int | None) -> str:
    return "pass" if guess is None else color_name(guess)


def _weights(game: Game) -> str:
    # A spreadsheet would take 7:3 for a time, 7/3 for a date and 7,3 for a number.
    named = (f"{color_name(color)} {weight}" for color, weight in enumerate(game.weights))
    return "fair" if game.fair else " ".join(named)


@speaking(ENGLISH)
def write_csv(history: History) -> bytes:
    return _csv(history, Row._fields, rows(history))


def write_answers(history: History) -> bytes:
    return _csv(history, AnswerRow._fields, answer_rows(history))


def _csv(history: History, columns: tuple[str, ...], body: Iterable[tuple[object, ...]]) -> bytes:
    """A spreadsheet opens it as it is: accents intact, and every name still text."""
    mark = rehearsal_mark(history)
    return csv_file(chain([(*columns, *mark)], (map(_cell, (*row, *mark.values())) for row in body)))


def csv_file(rows: Iterable[Iterable[object]], *, quote_all: bool = False) -> bytes:
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL).writerows(rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a legacy code page


def _cell(value: object) -> object:
    if isinstance(value, str):
        return kept_as_text(value)
    return int(value) if isinstance(value, bool) else value


@lru_cache(maxsize=4096)
def kept_as_text(text: str) -> str:
    """CSV has no types, so an apostrophe goes before whatever a spreadsheet would run or rewrite."""
    changed = _NOT_TEXT.fullmatch(unicodedata.normalize("NFKC", text)) and not _SHOWN_AS_TYPED.fullmatch(text)
    return "'" * bool(changed) + _FORMULA_AFTER_SEMICOLON.sub("'", text)


def defused(text: str) -> str:
    """For what another program will import: only a formula gets the apostrophe."""
    runs = _FORMULA.match(text) and not _ONLY_A_NUMBER.fullmatch(text)
    return "'" * bool(runs) + _FORMULA_AFTER_SEMICOLON.sub("'", text)


@speaking(ENGLISH)
def write_json(history: History) -> bytes:
    """The rows, with the stages' settings, whole deals, who found the plan, the answers and the chat."""
    document = {
        "version": JSON_VERSION,
        "room": history.code,
        **rehearsal_mark(history),
        "lesson": history.lesson,
        "finished": history.finished,
        "stages": [_stage(stage, history.explain_bots) for stage in history.stages],
        "rows": [row._asdict() | rehearsal_mark(history) for row in rows(history)],
        "deals": [
            {
                "stage": stage.number,
                "round": round.number,
                "team": team.name,
                "players": [None if player is None else player + 1 for player in team.players],
                "hats": team.hats,
                "guesses": team.guesses,
                "sources": team.sources,
                "won": team.won,
                "bots": {"guesses": team.bot_guesses, "won": team.bots_won},
            }
            for stage in history.stages
            for round in stage.rounds
            for team in round.teams
        ],
        "insight": [
            {
                "stage": stage.number,
                "team": it.name,
                "verdict": it.reading.insight.verdict,
                "since_round": it.reading.insight.since_round,
            }
            for stage in history.stages
            for it in stage.insights
        ],
        "questions": list(questions(history)),
        "answers": [row._asdict() | rehearsal_mark(history) for row in answer_rows(history)],
        "chat": [
            {
                "player": line.player + 1,
                "name": history.people[line.player].name,
                "team": team_name(*line.team),
                "text": line.text,
                "deleted": line.deleted,
            }
            for line in history.chat
        ],
    }
    return f"{json.dumps(document, default=_moment)}\n".encode()


def _moment(utc: datetime) -> str:
    return f"{utc.isoformat()}Z"


def _stage(stage: StageRecord, explain_bots: bool) -> dict[str, Any]:
    by_size = [
        {
            "team_size": size,
            "strategy": bots.strategy.describe(),
            "win": fraction_text(bots.odds.win),
            "upper_bound": fraction_text(bots.odds.upper_bound),
            "proved_optimal": bots.odds.proved_optimal,
        }
        for size, bots in sorted(stage.bots.items())
    ]
    return {
        "stage": stage.number,
        "title": stage.title,
        "settings": stage.settings.model_dump(mode="json"),
        "color_names": [color_name(color) for color in range(stage.settings.colors)],
        "bots": by_size if explain_bots else None,
    }
