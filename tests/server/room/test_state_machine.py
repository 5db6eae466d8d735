"""Drives a room through every command, in any order, while clock, network and solver move too."""

import json
from collections import Counter, defaultdict
from contextlib import suppress
from typing import get_args

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from hatroom_protocol import Refusal, encode
from hatroom_protocol.commands import Join
from hatroom_protocol.commands.host import HOST_COMMANDS
from hatroom_protocol.text import name_key
from hatroom_server.room.apply import replay
from hatroom_server.room.decisions import joining, rounds
from hatroom_server.room.events import AddressSet, Event, LinkChosen, dump_events, load_events
from rigs import generated, oracle
from rigs.questions import STAGES
from rigs.table import Table

someone = st.integers(0, 1000)
IN_THE_LOBBY = ("lesson", "roster", "add_bots", "configure", "rename", "lock")
SCREENS = {"waiting", "huddle", "deal", "reveal", "finished"}


def recount(log):
    """Each team's score, from the stored JSON and the rules as a student would state them."""
    scores = defaultdict(Counter)
    for event in json.loads(dump_events(log)):
        if event["type"] == "stage-opened":
            rule = event["settings"]["rule"]
            scores.clear()
        elif event["type"] == "dealt":
            deals = event["hats"]
        elif event["type"] == "revealed":
            for team, (hats, said) in enumerate(zip(deals, event["teams"], strict=True)):
                ours, bots = said["guesses"], said["bot_guesses"]
                scores[team].update(
                    rounds=1,
                    wins=oracle.won(rule, hats, ours) and "missing" not in said["sources"],
                    bot_wins=oracle.won(rule, hats, bots),
                    in_sync=oracle.won("all-right", hats, ours) or oracle.won("all-wrong", hats, ours),
                )
    return scores


class Classroom(RuleBasedStateMachine):
    reached = set()  # noqa: RUF012 - the kinds of event in every run so far

    @initialize(
        chosen=generated.settings,
        prepared=st.tuples(*map(generated.host_commands.get, IN_THE_LOBBY)),
        players=st.sampled_from([3, 0, 1, 5, 7]),
        seed=st.integers(0, 9),
        phase=st.sampled_from([2, 3, 1, 0]),
        lively=st.sampled_from([True, False]),
    )
    def open(self, chosen, prepared, players, seed, phase, lively):
        """A lively class does on its way what the rules below come upon too seldom."""
        self.table = Table(players, seed=seed, **chosen)
        self.room, self.solve = self.table.room, self.table.world.best_recipe
        self.host([*prepared, {"type": "lock", "locked": False}])
        if lively and not self.room.lesson:
            self.host([{"type": "lesson", "lesson": {"title": "Ask", "stages": STAGES}}])
        if lively and players:
            self.sit_at_a_table(seed, 1)
        for _ in range(phase):
            self.go_on()
            for kind in ("question", "question", "skip_question"):
                if lively and self.table.board().cue:
                    self.ask_the_class(kind, [{"choice": 1}, {"number": 0.5}])
        if lively:
            self.confer("random")
            self.host([{"type": "delete_line", "line": 0}])

    def as_player(self, player, act):
        """Whatever one player does in a round, the others hear nothing unless it ends the round."""
        seated = {other for team in self.room.teams for other in team.players} - {player}
        before = self.room.phase, self.room.round, {other: len(self.table.frames[other]) for other in seated}
        with suppress(Refusal):
            act()
        if before[:2] == ("guessing", self.room.round) and self.room.phase == "guessing":
            assert before[2] == {other: len(self.table.frames[other]) for other in seated}

    def pick(self, players, index):
        return sorted(players)[index % len(players)]

    @rule(name=generated.names, table=st.sampled_from([None, 1, 2]))
    def join(self, name, table):
        self.as_player(None, lambda: self.table.join(name, table=table))

    @precondition(lambda self: self.room.players)
    @rule(index=someone)
    def change_device(self, index):
        player = self.room.players[index % len(self.room.players)]
        if not player.removed:
            holder = joining.newcomer(
                self.room, Join(room="KXQM", name=player.name, reclaim=True), "", self.table.online
            ).holder
            self.as_player(holder, lambda: self.table.join(player.name, reclaim=True))

    @precondition(lambda self: self.room.phase == "lobby" and self.table.online)
    @rule(index=someone, table=st.integers(1, 2))
    def sit_at_a_table(self, index, table):
        self.host([{"type": "configure", "settings": {"teams": "chosen"}}])
        self.talk(index, {"type": "table", "table": table})

    @precondition(lambda self: self.room.players)
    @rule(
        index=someone, kind=st.sampled_from(["mute", "erase", "move", "delete_line"]), team=st.integers(0, 2)
    )
    def manage(self, index, kind, team):
        player, line = index % len(self.room.players), index % max(self.room.lines_said, 1)
        self.as_player(player, lambda: self.table.host(kind, player=player, team=team, line=line))

    @precondition(lambda self: self.room.players)
    @rule(index=someone)
    def leave_or_return(self, index):
        player = index % len(self.room.players)
        if player in self.table.online:
            self.table.online.remove(player)
            self.table.frames[player].clear()  # as a client forgets its screen at `joined`
        else:
            self.as_player(player, lambda: self.table.resume(player))

    @precondition(lambda self: self.table.online)
    @rule(index=someone, answer=generated.answers, lag=st.sampled_from([0, 0, 0, 1, -1]))
    def guess(self, index, answer, lag):
        player = self.pick(self.table.online, index)
        self.as_player(
            player, lambda: self.table.send(player, "guess", round=self.room.round - lag, **answer)
        )

    @precondition(lambda self: self.room.awaited & self.table.online)
    @rule(color=st.integers(0, 1))
    def all_guess(self, color):
        for player in sorted(self.room.awaited & self.table.online):
            self.table.guess(player, **({"color": color} if player % 2 else {"strategy": "plan"}))

    @precondition(lambda self: self.table.online)
    @rule(index=someone, command=generated.talk)
    def talk(self, index, command):
        player = self.pick(self.table.online, index)
        self.as_player(player, lambda: self.table.send(player, **command))

    @rule(commands=st.lists(st.one_of(*generated.host_commands.values()), min_size=1, max_size=3))
    def host(self, commands):
        for command in commands:
            with suppress(Refusal):
                self.table.host(**command)

    @precondition(lambda self: self.room.players)
    @rule(index=someone)
    def remove_or_readmit(self, index):
        player = self.room.players[index % len(self.room.players)]
        self.as_player(
            player.number,
            lambda: self.table.host("readmit" if player.removed else "remove", player=player.number),
        )

    @precondition(lambda self: self.room.phase in ("huddle", "reveal"))
    @rule(plan=generated.strategy_names)
    def confer(self, plan):
        self.host([{"type": "huddle"}, {"type": "hint"}])
        if self.table.online:
            self.talk(0, {"type": "chat", "text": plan})
            self.talk(0, {"type": "plan", "strategy": plan})

    @precondition(lambda self: self.table.board().cue)
    @rule(
        kind=st.sampled_from(["question", "question", "skip_question"]),
        replies=st.lists(generated.replies, max_size=4),
    )
    def ask_the_class(self, kind, replies):
        self.table.host(kind)
        for index, reply in enumerate(replies if self.table.online else ()):
            self.talk(index, {"type": "answer", "asking": self.room.questions.askings, **reply})

    @rule()
    def go_on(self):
        with suppress(Refusal):
            self.table.host({"lobby": "start", "finished": "stage"}.get(self.room.phase, "next"))

    @rule(seconds=st.sampled_from([1, 6, 11, 100]))
    def wait(self, seconds):
        self.table.wait(seconds)
        self.table.run(rounds.close_if_deserted(self.room, lambda player: 0, self.table.world))

    @rule(busy=st.booleans())
    def solver(self, busy):
        self.table.world.best_recipe = (lambda game: None) if busy else self.solve
        self.table.run()

    @rule()
    def restart(self):
        self.table.world.now += 500
        self.table.run(rounds.restart_clock(self.room, self.table.world))

    def shown(self, player):
        return self.table.screen(player.number)

    def boards(self):
        return [encode(self.table.board(host=host)) for host in (True, False)]

    @invariant()
    def no_screen_depends_on_a_hat_that_it_must_not_show(self):
        if self.room.phase != "guessing":
            return
        boards = self.boards()
        for player in self.room.players:
            if team := player.team:
                hats, seat, before = team.hats, player.seat, self.shown(player)
                team.hats = (*hats[:seat], (hats[seat] + 1) % team.game.colors, *hats[seat + 1 :])
                after = self.shown(player), self.boards()
                team.hats = hats
                assert after == (before, boards)

    @invariant()
    def scores_equal_a_recount_from_the_log(self):
        scores = recount(self.table.log)
        for row in self.table.board().standings:
            counted = scores[row.team]
            assert (row.rounds, row.wins, row.bot_wins, row.in_sync) == tuple(
                counted[name] for name in ("rounds", "wins", "bot_wins", "in_sync")
            )

    @invariant()
    def replaying_the_stored_log_gives_the_same_room(self):
        assert replay(self.room.code, load_events(dump_events(self.table.log))) == self.room

    @invariant()
    def a_player_who_stayed_sees_what_one_who_returns_would(self):
        for number in self.table.online:
            live, resumed = self.table.told(number), map(json.loads, self.shown(self.room.players[number]))
            latest = {"screen" if m["type"] in SCREENS else m["type"]: m for m in live}
            expected = {"screen" if m["type"] in SCREENS else m["type"]: m for m in resumed}
            assert latest["screen"]["type"] == expected["screen"]["type"]
            for field in ("round", "team", "seat", "hats", "reason", "name"):
                assert latest["screen"].get(field) == expected["screen"].get(field)
            assert latest["stage"] == expected["stage"]
            # A phone keeps the counts that it was sent, although someone has since been removed.
            held, sent = (it.get("question", {}).get("question") for it in (latest, expected))
            assert (held and held | {"tally": None}) == (sent and sent | {"tally": None})
            assert not (held and self.room.phase == "guessing")
            assert expected.get("answered") in (None, latest.get("answered"))
            if "team" in expected:
                # An erased name is never sent again, yet those who hold it are told only with the reveal.
                for held, sent in zip(latest["team"]["seats"], expected["team"]["seats"], strict=True):
                    if self.room.phase == "guessing" and sent["name"] == "(removed)":
                        held["name"] = sent["name"]
                assert latest["team"] == expected["team"]
            if "team" in expected and self.room.phase != "guessing":
                last_log = max(at for at, m in enumerate(live) if m["type"] == "chat_log")
                lines = live[last_log]["lines"] + [m for m in live[last_log:] if m["type"] == "chat"]
                assert lines == expected["chat_log"]["lines"]

    @invariant()
    def no_round_is_stuck(self):
        if self.room.phase == "guessing" and not self.room.clock.paused:
            assert self.room.awaited
            assert self.room.clock.seconds(self.table.world.now) != 0

    @invariant()
    def everyone_has_one_seat_at_most_and_a_name_of_their_own(self):
        present = [player for player in self.room.players if not player.removed]
        seated = [player for team in self.room.teams for player in team.players]
        assert sorted([*seated, *self.room.unseated]) == [player.number for player in present]
        assert len({name_key(player.name) for player in present}) == len(present)

    def teardown(self):
        if hasattr(self, "table"):
            self.reached.update(map(type, self.table.log))
            assert sum(len(stage.rounds) for stage in self.table.history().stages) == self.room.revealed


@pytest.mark.slow
def test_a_room_keeps_its_promises_whatever_happens():
    run_state_machine_as_test(Classroom, settings=settings(max_examples=60, stateful_step_count=40))
    assert Classroom.reached == set(get_args(Event)) - {LinkChosen, AddressSet}


def test_the_machine_knows_every_command_that_a_room_decides():
    needs_the_server = {"link", "address", "handoff", "debrief", "export", "admit", "decline", "read_chat"}
    assert generated.host_commands.keys() == HOST_COMMANDS.keys() - needs_the_server
