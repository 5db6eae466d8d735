"""Who is in the room: bots, names, teams, removal and erasure."""

import re
from collections.abc import Iterable, Sequence

from hatroom_client.host import words
from hatroom_client.host.asking import HostAsk, Row
from hatroom_client.host.client import HostClient, Refused
from hatroom_client.terminal.asking import Ask
from hatroom_protocol import commands as cmd
from hatroom_protocol.board import Board, BoardPlayer
from hatroom_protocol.text import name_key
from hatroom_words import plain_typed, tr, trn


async def add_bots(host: HostClient, ask: Ask) -> None:
    question = tr("How many bots should join as players?")
    if host.board.phase == "lobby" and host.board.bots:
        question += " " + tr("A number such as -1 takes some away.")
    if not re.fullmatch(r"[+-]?\d{1,9}", answer := plain_typed(await ask.text(question))):
        return ask.tell(tr("Type the number of bots, such as 2."))
    more, before = int(answer), host.board.bots
    unchanged = max(0, before + more) == before
    # Every arrival in the lobby sends a board too, which may not have the bots yet.
    await host.order(
        cmd.AddBots(count=more), lambda now: unchanged or now.bots != before or now.phase != "lobby"
    )
    ask.tell(trn("The room has {n} bot.", "The room has {n} bots.", host.board.bots))


async def rename(host: HostClient, ask: HostAsk) -> None:
    [row] = await ask.pick(tr("Rename whom?"), player_rows(host.board, words.present(host.board)))
    await host.order(cmd.Rename(player=row.key, name=await ask.text(tr("The new name:"))))
    ask.tell(tr("Renamed."))  # without the old name, which may be rude


async def remove(host: HostClient, ask: HostAsk) -> None:
    rows = player_rows(host.board, words.present(host.board))
    picked = await ask.pick(tr("Remove whom? You can let them back in later."), rows, several=True)
    players = tuple(row.key for row in picked)
    await host.order(cmd.Remove(players=players), lambda now: _present(now).keys().isdisjoint(players))
    kept_out = host.board.locked or host.board.stage.settings.admission != "open"
    ask.tell(tr("Removed.") if kept_out else tr("Removed. Lock the room to stop them joining again."))


async def readmit(host: HostClient, ask: HostAsk) -> None:
    removed = {player.player: player for player in host.board.players if player.removed}
    [row] = await ask.pick(tr("Let whom back in?"), player_rows(host.board, list(removed.values())))
    await host.order(cmd.Readmit(player=row.key), lambda now: row.key in _present(now))
    ask.tell(tr("{name} is back in.", name=removed[row.key].name))


async def erase(host: HostClient, ask: HostAsk) -> None:
    board = host.board
    first_key = 1 + max((player.player for player in board.players), default=0)
    absent = dict(enumerate(board.absent, start=first_key))
    # A removed player's name is on the list as absent again, and it is the player who has a record.
    rows = player_rows(board, sorted(board.players, key=lambda player: not player.removed))
    rows += [Row(key, name, tr("on the class list, not here")) for key, name in absent.items()]
    [row] = await ask.pick(tr("Erase whom?"), _told_apart(rows))
    question = tr(
        "Erase {name} for good? Their names and chat leave the stored game and later exports, and their row "
        "leaves the class list. Their team's rounds still count.",
        name=row.name,
    )
    await ask.insist(question)
    if name := absent.get(row.key):
        await host.order(cmd.Erase(absent=name), lambda now: name not in now.absent)
    else:
        await host.order(
            cmd.Erase(player=row.key), lambda now: all(it.player != row.key for it in now.players)
        )
    ask.tell(tr("Erased. Files that you saved earlier are unchanged."))


async def move(host: HostClient, ask: HostAsk) -> None:
    seated = {key: player for key, player in _present(host.board).items() if player.team is not None}
    [row] = await ask.pick(tr("Move whom?"), player_rows(host.board, list(seated.values())))
    mover, teams = seated[row.key], words.teams(host.board)
    places = [Row(0, name, people) for name, people in teams.values()] + [Row(0, tr("New team"))]
    commands = [cmd.Move(player=mover.player, team=team) for team in (*teams, None)]
    for other in seated.values():
        if other.team is not None and other.team != mover.team:
            places.append(Row(0, other.name, tr("swap, into {team}", team=teams[other.team][0])))
            commands.append(cmd.Move(player=mover.player, swap=other.player))
    rows = _told_apart(place._replace(key=key, numbered=False) for key, place in enumerate(places))
    [place] = await ask.pick(tr("Move {name} to which team, or swap with whom?", name=mover.name), rows)
    command = commands[place.key]

    def team_now(board: Board) -> int | None:
        return next((it.team for it in board.players if it.player == mover.player), None)

    async def send(command: cmd.Move) -> None:
        await host.order(command, lambda now: command.team == mover.team or team_now(now) != mover.team)

    try:
        await send(command)
    except Refused as refusal:
        if refusal.code != "would-reset-plan":
            raise
        await ask.insist(tr("That team loses the table of guesses that it wrote. Move them all the same?"))
        await send(command.model_copy(update={"reset_plan": True}))
    if (team := team_now(host.board)) is not None:
        ask.tell(tr("{name} is in {team}.", name=mover.name, team=words.teams(host.board)[team][0]))


async def list_everyone(host: HostClient, ask: Ask) -> None:
    await ask.show(tr("Everyone"), words.everyone(host.board))


def player_rows(board: Board, players: Sequence[BoardPlayer]) -> list[Row]:
    """The latest arrival comes first: that is where a rude name or a second seat turns up."""
    teams: dict[int | None, str] = {team.team: team.name for team in board.standings}
    return _told_apart(
        Row(it.player, it.name, tr("removed") if it.removed else teams.get(it.team, ""))
        for it in reversed(players)
    )


def _told_apart(rows: Iterable[Row]) -> list[Row]:
    """A removed player's name is free again, so two rows can share one."""
    by_name: dict[str, Row] = {}
    for row in rows:
        name = row.name
        while name_key(name) in by_name:
            name = tr("{name} (earlier)", name=name)
        by_name[name_key(name)] = row._replace(name=name)
    return list(by_name.values())


def _present(board: Board) -> dict[int, BoardPlayer]:
    return {player.player: player for player in words.present(board)}
