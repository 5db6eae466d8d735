"""Starts the player, in a room or alone, on a full screen or in line mode."""

from contextlib import nullcontext
from functools import partial

from hatroom_client.client import Client, look
from hatroom_client.link import Link
from hatroom_client.player import words
from hatroom_client.player.arrival import Arrival, arrive
from hatroom_client.player.lines.joining import LineArrival
from hatroom_client.player.lines.plain import PlainPlayer
from hatroom_client.player.practice import Practice
from hatroom_client.terminal.lines import Keyboard, say
from hatroom_client.terminal.shell import has_screen, until_first
from hatroom_words import language, tr


async def join(link: Link, name: str | None, *, plain: bool, reclaim: bool, table: int | None) -> None:
    # A wrong link gets its one line before any screen or question.
    await look(link, language=language().tag)
    await _play(partial(arrive, link, name, reclaim=reclaim, table=table), None, plain)


async def practise(link: Link, host_token: str, *, plain: bool) -> None:
    async with (
        Client(link, token=host_token) as host,
        Client(link, tr("Player"), language=language().tag) as player,
    ):
        practice = Practice(host)
        await until_first(practice.run(), _play(lambda _: nullcontext(player), practice, plain))


async def _play(arrival: Arrival, practice: Practice | None, plain: bool) -> None:
    if plain or not has_screen():
        keyboard = Keyboard.standard()
        if practice and not keyboard.is_terminal:
            practice.hold()
        await keyboard.settle()
        async with arrival(LineArrival(keyboard)) as client:
            await PlainPlayer(client, keyboard, practice).run()
    else:
        from hatroom_client.player.screen.controls import PlayerScreen
        from hatroom_client.terminal.window import show

        screen = PlayerScreen(arrival, practice)
        await show(screen)
        if own := screen.state.own_standing:
            say(words.score(own))  # closing the full screen has erased it
