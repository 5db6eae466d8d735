"""What the host is told, in the same words on the screen and in line mode."""

from collections import defaultdict
from urllib.parse import urlsplit

from pydantic import ValidationError

from hatroom_client.terminal.words import standing_line
from hatroom_protocol.board import Board, BoardPlayer, BoardResult, Request
from hatroom_protocol.questions import BoardAsking
from hatroom_protocol.refusal import first_fault
from hatroom_protocol.settings import SETTINGS
from hatroom_words import as_sentence, listing, number, phrase, tr, trc, trn

UNREACHED = phrase("No other device has reached this computer.")


def present(board: Board) -> list[BoardPlayer]:
    return [player for player in board.players if not player.removed]


def awaited(board: Board) -> list[BoardPlayer]:
    return [player for player in present(board) if player.answered is False]


def player_name(player: BoardPlayer) -> str:
    return player.name if player.online else tr("{name} (away)", name=player.name)


def tables(board: Board) -> list[str]:
    """In the lobby, who sits where. Empty until somebody has named a table."""
    sitting = defaultdict(list)
    for player in present(board):
        sitting[player.table].append(player_name(player))
    loose = sitting.pop(None, [])
    if board.phase != "lobby" or not sitting:
        return []
    lines = [
        tr("Table {table}: {names}", table=table, names=listing(sitting[table], "commas"))
        for table in sorted(table for table in sitting if table is not None)
    ]
    return lines + [tr("No table: {names}", names=listing(loose, "commas"))] * bool(loose)


def vouched(board: Board) -> list[Request]:
    """The requests whose names may be shown unasked, those for a seat first."""
    known = (it for it in board.requests if it.listed or it.player is not None)
    return sorted(known, key=lambda it: it.player is None)


def request_line(request: Request) -> str:
    if request.player is None:
        line = phrase("#{number} {name} asks to get in.")
    elif request.online:
        line = phrase("#{number} asks for the seat of {name}, who is still online.")
    else:
        line = phrase("#{number} asks for the seat of {name}, who is offline.")
    return tr(line, number=request.request, name=request.name)


def waiting(count: int) -> str:
    return trn("{n} person waits to get in.", "{n} people wait to get in.", count)


def teams(board: Board) -> dict[int, tuple[str, str]]:
    """Each team's name, and its people's and bots', in an order that the score does not change."""
    members = defaultdict(list)
    for player in present(board):
        members[player.team].append(player_name(player))
    for team, size in enumerate(board.team_sizes):
        if members[team] and (bots := size - len(members[team])):
            members[team].append(trn("{n} bot", "{n} bots", bots))
    return {
        team.team: (team.name, listing(members[team.team], "commas") or tr("bots only"))
        for team in sorted(board.standings, key=lambda team: team.team)
    }


def headcount(board: Board) -> str:
    here = sum(player.online for player in present(board))
    away = len(present(board)) - here
    parts = [
        trn("{n} here", "{n} here", here),
        away and trn("{n} away", "{n} away", away),
        board.bots and trn("{n} bot", "{n} bots", board.bots),
    ]
    return listing((part for part in parts if part), "commas")


def game_summary(board: Board) -> str:
    settings = board.stage.settings
    seconds = settings.guess_seconds
    parts = [
        tr("Teams of {size}", size=settings.team_size),
        trn("{n} round", "{n} rounds", settings.rounds) if settings.rounds else tr("no last round"),
        tr("{seconds} s to guess", seconds=number(seconds)) if seconds else tr("no deadline"),
        *([tr("discovery on")] if settings.discovery else []),
    ]
    return as_sentence(listing(parts, "commas"))


def lesson_place(board: Board) -> str:
    if (lesson := board.lesson) is None:
        return ""
    place = {"lesson": lesson.title, "stage": lesson.step, "stages": lesson.steps}
    if not lesson.minutes:
        return tr("{lesson}: stage {stage} of {stages}", **place)
    return tr("{lesson}: stage {stage} of {stages}, about {time} min", time=number(lesson.minutes), **place)


def bots_name(board: Board) -> str:
    # Not translated: the keys are values on the wire.
    names = {"optimal": tr("Optimal bots"), "best found": tr("Best-found bots")}
    return names.get(board.bots_label or "", tr("Bots"))


def broker_state(state: str) -> str:
    states = {
        "connecting": trc("broker", "connecting"),
        "connected": trc("broker", "connected"),
        "refused": trc("broker", "refused"),
        "down": trc("broker", "down"),
    }
    return states.get(state, state)


def round_verdict(board: Board) -> str:
    won, bots = sum(r.won for r in board.results), sum(r.bots.won for r in board.results)
    if (played := len(board.results)) == 1:
        ours = tr("The team won.") if won else tr("The team lost.")
        theirs = tr("On the same hats the bots won.") if bots else tr("On the same hats the bots lost.")
    else:
        ours = trn("{won} of {n} team won.", "{won} of {n} teams won.", played, won=won)
        theirs = tr("On the same hats the bots won {wins}.", wins=bots)
    verdict = f"{ours} {theirs}"
    return tr("Last round: {verdict}", verdict=verdict) if board.phase == "finished" else verdict


def seat_guess(board: Board, result: BoardResult, seat: int) -> str:
    if (guess := result.guesses[seat]) is None:
        return tr("passed") if result.marks[seat] == "pass" else tr("no guess")
    return tr("said {color}", color=board.stage.colors[guess].label)


def result_line(board: Board, team: str, result: BoardResult) -> str:
    hats = [board.stage.colors[hat].label for hat in result.hats]
    seats = "; ".join(
        tr("{name} wore {hat}, {guess}", name=name, hat=hats[seat], guess=seat_guess(board, result, seat))
        for seat, name in enumerate(result.names)
    )
    sentences = {
        (True, True): phrase("{team} won, bots won: {seats}."),
        (True, False): phrase("{team} won, bots lost: {seats}."),
        (False, True): phrase("{team} lost, bots won: {seats}."),
        (False, False): phrase("{team} lost, bots lost: {seats}."),
    }
    return tr(sentences[result.won, result.bots.won], team=team, seats=seats)


def progress(board: Board | BoardAsking) -> str:
    return trn("{n} of {all} have answered", "{n} of {all} have answered", board.answered, all=board.expected)


def everyone(board: Board) -> list[str]:
    """Every team and person, for when the picture has no space for them all."""
    lines = [as_sentence(headcount(board))]
    results, members = {result.team: result for result in board.results}, teams(board)
    for team in board.standings:
        result = results.get(team.team)
        detail = result_line(board, tr("They"), result) if result else members[team.team][1]
        lines += [standing_line(team) if team.rounds else f"{team.name}:", f"   {detail}"]
    seatless = [player_name(player) for player in present(board) if player.team is None]
    if at_tables := tables(board):
        lines, seatless = lines + at_tables, []
    groups = {
        phrase("Muted: {names}."): [player.name for player in present(board) if player.muted],
        phrase("Yet to answer: {names}."): [player_name(player) for player in awaited(board)],
        phrase("Without a seat: {names}.") if board.standings else phrase("Players: {names}."): seatless,
        phrase("Not here yet: {names}."): list(board.absent),
    }
    return lines + [tr(line, names=listing(names, "commas")) for line, names in groups.items() if names]


def reach_warning(board: Board) -> str:
    host = urlsplit(board.link).hostname or ""
    local = host in ("localhost", "::1") or host.startswith("127.")
    return tr("Only this computer can reach this address.") if local else ""


def causes(board: Board) -> list[str]:
    return [f"- {cause}" for cause in board.unreached]


def server_problems(board: Board) -> list[str]:
    """A broker that refuses us is not named here, since the notice gives the cause."""
    down, waits = board.broker == "down", board.bots_thinking and board.phase != "lobby"
    problems = (
        down and tr("The broker is down. The game goes on, and the league catches up later."),
        board.notice,
        waits and tr("The bots are working out their strategy; a deal waits for them."),
    )
    return [problem for problem in problems if problem]


def not_changed(error: ValidationError) -> str:
    labels = {"name": phrase("Name"), "count": phrase("Count"), "url": phrase("Address")}
    labels |= {name: setting.label for name, setting in SETTINGS.items()}
    why = first_fault(error, labels={field: tr(label) for field, label in labels.items()})
    return tr("Nothing has changed. {why}", why=why)
