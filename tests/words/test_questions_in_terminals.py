"""In the pseudo-language, nothing that a terminal says about a lesson's question holds an English word."""

import pytest

from hatroom_client.host import lines
from hatroom_client.player.lines import narration, typed
from hatroom_client.player.screen.controls import PlayerScreen
from hatroom_client.player.state import PlayerState
from hatroom_protocol import decode_message
from rigs.answers import LONGEST_CHOICE, LONGEST_PER_CENT, showings
from rigs.player import drawn
from rigs.pseudo import bypasses, pseudo
from rigs.screens import host_screen

TYPED = rf"\b(skip-question|question|status|next|{'|'.join(narration.TYPED)})\b"


@pytest.mark.parametrize("question", [LONGEST_CHOICE, LONGEST_PER_CENT], ids=["choice", "number"])
async def test_every_showing_on_both_terminals(pseudo_language, question):
    shown, screen, state, read = [], PlayerScreen(None), PlayerState(), 0
    for table in showings(question, 3):
        shown += [drawn(host_screen(table.board()), 120, 50), *lines.news(None, table.board())]
        for message in map(decode_message, table.frames[1][read:]):
            screen._update(message)
            shown += [drawn(screen, 120, 50), *narration.narrate(state, message)]
        read = len(table.frames[1])
        shown += [*typed.understand(state, "answer ξ"), *typed.understand(state, "look")]
    assert bypasses("\n".join(shown), TYPED, "Hatroom", "KXQM", "Player", "QR") == []
    for words in ("Before and after", "Right answer", "Your answer:", "Stay here"):
        assert any(pseudo(words) in text for text in shown)
