"""The sheets of a game's workbook: the rows, the totals, and any answers."""

from collections.abc import Iterable, Iterator, Sequence

from hatroom_server.debrief.chapters import Chapter, single_stages
from hatroom_server.errors import ServerError
from hatroom_server.exports.answers import AnswerRow, answer_rows
from hatroom_server.exports.rows import Row, rehearsal_mark, rows
from hatroom_server.exports.summaries import Summary, summaries
from hatroom_server.exports.xlsx import Sheet, Value, write_xlsx
from hatroom_server.history import History
from hatroom_words import ENGLISH, speaking, tr

EXCEL_ROWS = 1_048_576
_WIDTHS = {"stage_title": 20, "weights": 14, "dealt_utc": 20, "team": 14, "name": 24, "Name": 24, "Team": 16}
# Not translated: a workbook is always in English.
_WIDTHS |= {"Players": 44, "Plan": 24, "Teams": 36, "Exact odds": 20, "In words": 80}
# Not translated: as above.
_WIDTHS |= {"Evidence": 80, "Plan that fits": 80, "text": 60, "choice": 24}


def write_workbook(history: History) -> bytes:
    teams = (team for stage in history.stages for round in stage.rounds for team in round.teams)
    guesses = sum(len(team.players) - team.players.count(None) for team in teams)
    answers = list(answer_rows(history))
    if max(guesses, len(answers)) >= EXCEL_ROWS:
        what = tr("This game has more rows than Excel's {most}; export it as csv.", most=EXCEL_ROWS)
        raise ServerError(what)
    stages, mark = single_stages(history), rehearsal_mark(history)

    def sheet(title: str, columns: Sequence[str], body: Iterable[Sequence[Value]]) -> Sheet:
        headings = (*columns, *mark)
        widths = [_WIDTHS.get(heading, max(10, len(heading) + 4)) for heading in headings]
        return Sheet(title, headings, widths, ((*row, *mark.values()) for row in body))

    with speaking(ENGLISH):  # formulas and scripts find the sheets, headings and values by name
        sheets = [sheet("Guesses", Row._fields, rows(history))]
        sheets += [sheet(it.title, ("Stage", *it.columns), _totals(it, stages)) for it in summaries()]
        if history.questions:
            sheets.append(sheet("Answers", AnswerRow._fields, answers))
        return write_xlsx(sheets)


def _totals(summary: Summary, stages: Sequence[Chapter]) -> Iterator[tuple[Value, ...]]:
    return ((stage.stages[0].number, *row) for stage in stages for row in summary.rows(stage))
