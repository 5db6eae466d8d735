"""What each key does on the player's screen, and which keys are offered."""

from hatroom_client.player import questions, words
from hatroom_client.player.lookup import lookup_lines
from hatroom_client.player.practice import Practice
from hatroom_client.player.puzzle import Puzzle
from hatroom_client.player.screen.frame import PlayerFrame
from hatroom_client.player.screen.guessing import (
    FOLLOW_PLAN,
    OPTIMAL,
    STRATEGIES,
    guess_keys,
    shown_keys,
)
from hatroom_client.player.screen.puzzle_pages import how_to_go_on, show_answer, show_hints
from hatroom_client.player.screen.table_editor import TableEditor
from hatroom_client.terminal.asking import Option
from hatroom_client.terminal.layout import Keys
from hatroom_client.terminal.words import standing_line
from hatroom_protocol.commands import ChooseTable, Guess, SetPlan
from hatroom_protocol.messages import Deal, Finished, Reveal, Stage, Team
from hatroom_words import listing, tr, trc


class PlayerScreen(PlayerFrame):
    def keys(self) -> Keys:
        state = self.state
        if self._chat.is_open:
            return [("enter", tr("send")), ("esc", tr("stop typing"))]
        if self._request:
            return [("esc", tr("stop waiting")), ("q", tr("quit"))]
        if self._replaced:
            return [("enter", tr("play here")), ("q", tr("quit"))]
        if self._question.is_typing:
            return self._question.keys()
        revealed = isinstance(state.phase, Reveal | Finished)
        going_on = tr("play again") if isinstance(state.phase, Finished) else tr("next round")
        if self._practice and self._practice.starts_over(state):
            going_on = tr("play the answer")
        keys = [
            ("enter", going_on, self._practice and revealed),
            ("enter", tr("chat"), self._can_chat() and not state.muted),
            ("t", tr("choose table"), state.can_choose_table),
            (
                "v",
                tr("reveal") if self._plan_on_show else tr("plan"),
                isinstance(state.phase, Reveal) and not self._question.shown,
            ),
            ("c", tr("change plan"), state.can_plan),
            ("t", tr("table"), state.can_plan and state.table),
            ("h", tr("hint"), self._puzzle()),
            ("a", trc("of the puzzle", "answer"), self._puzzle() and revealed),
            ("m", tr("my table"), state.team and state.team.plan.lookup),
            ("tab", tr("standings"), len(state.standings) > 1),
            ("?", tr("help"), state.stage),
            ("q", tr("quit"), True),
        ]
        return [*self._question.keys(), *((key, label) for key, label, works in keys if works)]

    def act(self, key: str) -> None:
        state = self.state
        if self._swallows_a_key():
            self.tell(tr("The hats are dealt. Stop typing for a moment, then guess."))
        elif self._chat.is_open:
            self._chat.press(key)
        elif self._request:
            if key == "escape":
                self._cancelled.set()
            elif key.lower() == "q":
                self.quit()
        elif self._replaced and key == "enter" and self._client:
            self._replaced, state.offline = False, True
            self._client.reconnect()
        elif not self._replaced and self._question.press(key):
            self.scroll = 0
        elif key.lower() == "q":
            self.begin(self._leave())
        elif key == "?":
            self.begin(self._show_help())
        elif key.lower() in ("h", "a", "t", "c") and self._practice and self._puzzle():
            self._work_on_the_puzzle(key.lower(), self._practice)
        elif key.lower() == "m" and state.stage and state.team and (lookup := state.team.plan.lookup):
            self.begin(self.show(tr("Our plan"), lookup_lines(state.stage, lookup)))
        elif key == "tab" and state.standings:
            self.begin(self.show(tr("Standings"), list(map(standing_line, state.standings))))
        elif key.lower() == "t" and state.can_choose_table and not self._replaced:
            self.begin(self._choose_table())
        elif state.stage and state.team and not self._replaced:
            if isinstance(state.phase, Deal):
                self._guess(key.lower(), state.stage, state.team, state.phase.round)
            else:
                self._between_rounds(key.lower(), state.stage, state.team)

    def _work_on_the_puzzle(self, key: str, practice: Practice) -> None:
        state = self.state
        practice.wait_for_the_player(state)
        if key == "h":
            self.begin(show_hints(self, practice.puzzle, state))
        elif isinstance(state.phase, Deal):
            self.tell(how_to_go_on(state))
        elif key == "a":
            self.begin(show_answer(self, practice.puzzle, state))
        elif state.stage and state.team:
            self._between_rounds(key, state.stage, state.team)

    def _guess(self, key: str, stage: Stage, team: Team, round: int) -> None:
        if key in (guesses := guess_keys(stage)):
            self._send(Guess(round=round, color=guesses[key]))
        elif key == FOLLOW_PLAN:
            self._send(Guess(round=round, strategy="plan"))
        elif key == OPTIMAL and any(choice.name == "optimal" for choice in team.strategies):
            self._send(Guess(round=round, strategy="optimal"))
        elif key == STRATEGIES:
            self.begin(self._delegate(team, round))
        elif not self.state.answer:
            self.tell(tr("To guess, press {keys}.", keys=listing(shown_keys(stage), "or")))

    def _between_rounds(self, key: str, stage: Stage, team: Team) -> None:
        state = self.state
        if self._practice and key in ("enter", " "):
            self._practice.go_on(state)
        elif key == "enter" and self._can_chat() and not state.muted:
            self._chat.is_open = True
        elif key == "v" and isinstance(state.phase, Reveal):
            self._plan_on_show, self.scroll = not self._plan_on_show, 0
        elif key == "e" and state.outcome:
            self.begin(self.show(tr("Every guess"), words.every_seat(state.outcome)))
        elif key in ("c", "t") and state.can_plan:
            self.begin(self._plan(stage, team, by_table=key == "t"))

    def _puzzle(self) -> Puzzle | None:
        return self._practice.puzzle if self._practice and self._practice.puzzle.is_open(self.state) else None

    async def _show_help(self) -> None:
        stage, team = self.state.stage, self.state.team
        ours = ["", *words.plan_lines(stage, team), "", words.team_line(team)] if stage and team else []
        keys = tr("After a round, e lists every guess. Ctrl+C leaves at once.")
        await self.show(tr("How to play"), [*words.rules(stage), *ours, "", keys])

    async def _choose_table(self) -> None:
        self._choosing_table = True
        try:
            self._send(ChooseTable(table=await questions.table(self)))
        finally:
            self._choosing_table = False

    async def _choose_strategy(self, question: str, team: Team) -> str:
        return await self.choose(question, [Option(c.name, c.title, c.words) for c in team.strategies])

    async def _delegate(self, team: Team, round: int) -> None:
        chosen = await self._choose_strategy(tr("Let a strategy guess for you:"), team)
        self._send(Guess(round=round, strategy=chosen))

    async def _plan(self, stage: Stage, team: Team, *, by_table: bool) -> None:
        if not by_table:
            question = tr("The team's plan, which its bots follow too:")
            plan = SetPlan(strategy=await self._choose_strategy(question, team))
        elif table := self.state.table:
            await self.put(TableEditor(table, stage, team))
            plan = table.command()
        else:
            return self.tell(tr("This game has too many deals for a table."))
        if self._send(plan):
            self._plan_on_show = isinstance(self.state.phase, Reveal)

    async def _leave(self) -> None:
        if not (self._practice or self._replaced or isinstance(self.state.phase, Finished)):
            await self.confirm(tr("Leave the game? Joining again gives you your seat back."))
        self.quit()
