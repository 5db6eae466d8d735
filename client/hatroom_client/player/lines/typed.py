"""What a typed line means in line mode: a command for the server, or something to read out."""

import re

from pydantic import ValidationError

from hatroom_client.player import questions, words
from hatroom_client.player.answering import NOT_IN_RANGE
from hatroom_client.player.lines import narration
from hatroom_client.player.lines.narration import TYPED
from hatroom_client.player.state import PlayerState
from hatroom_client.player.table import Table
from hatroom_client.terminal.answers import bounds, numbered_choices
from hatroom_client.terminal.keyboards import search_key
from hatroom_client.terminal.words import standing_line
from hatroom_protocol.commands import Answer, Command, Guess, Say, SetPlan
from hatroom_protocol.limits import MAX_CHAT_LENGTH
from hatroom_protocol.messages import Deal, Stage, Team
from hatroom_strategies import PALETTE, GameError, strategy
from hatroom_words import listing, phrase, plain_typed, tr, trn

_HELP = (
    phrase(
        "To guess, type a colour, such as red; pass, if the rule allows it; a strategy's name; or {plan}."
    ),
    phrase("{answer} NUMBER: answer the host's question."),
    phrase("{say} WORDS: talk to your team, between rounds. The host can read it."),
    phrase("{plan} NAME: make a strategy the team's plan, between rounds."),
    phrase("{table}: read or fill in a plan of your own."),
    phrase("{strategies}, {hats}, {team}, {standings}, {rules}, {time}: read them out."),
    phrase("{look}: say again where the game is."),
    phrase("{quit}: leave. Joining again gives you your seat back."),
)
_READINGS = {"help", "?", "rules", "look", "time", "standings", "strategies", "team", "hats", "quit", "exit"}
_TALK = {"say", "chat", "plan", "table"}


class NotUnderstood(Exception):
    """A word is no colour of the game. Its message says what to type instead."""


def split(line: str) -> tuple[str, str]:
    word, rest = [*line.split(maxsplit=1), "", ""][:2]
    word = plain_typed(word)
    if word.lower() == "guess" and rest and rest[:5].lower() != "guess":
        return split(rest)
    return word.lower(), rest


def is_talk(line: str) -> bool:
    """Whether it belongs between rounds."""
    word, rest = split(line)
    return word in _TALK and bool(rest)


def names_a_table(line: str) -> bool:
    """One to sit at. A team's own table has several guesses."""
    word, rest = split(line)
    return word == "table" and questions.table_in(rest) is not None


def spelled_out(state: PlayerState, line: str) -> str:
    """With the word `answer`, which a person may leave out. In a pipe a bare number stays a guess."""
    begins_a_number = line.lstrip(" -.,%")[:1].isnumeric()
    return f"{TYPED['answer']} {line}" if state.answering.is_open and begins_a_number else line


def is_guess(line: str) -> bool:
    word, _ = split(line)
    others = {"", "next", "here", "table", "say", "chat", "hint", "why", "answer"}
    return word not in _READINGS | others and not is_talk(line)


def understand(state: PlayerState, line: str) -> Command | list[str]:
    word, rest = split(line)
    stage, team = state.stage, state.team
    if word in ("help", "?"):
        return [tr(line, **TYPED) for line in _HELP]
    if word in ("", "look", "next", "here"):
        asked = narration.question_lines(state) + state.answering.own_lines()
        return narration.phase_lines(state) + asked + narration.clock_lines(state)
    if word == "answer":
        return _answer(state, rest.strip())
    if word == "rules" and stage:
        return list(filter(None, words.rules(stage)))
    if word == "table" and state.can_choose_table:
        how = tr("Type {table} and its number, or {table} - for any team.", **TYPED)
        return questions.table_in(rest) or [f"{questions.table_limits()} {how}"]
    if stage is None or team is None:
        return [tr("You have no seat yet, so there is nothing to do but wait.")]
    match word:
        case "time":
            return narration.clock_lines(state) or [tr("There is no deadline.")]
        case "standings":
            return list(map(standing_line, state.standings)) or [tr("No round has been scored yet.")]
        case "team":
            return [words.team_line(team), *words.plan_lines(stage, team)]
        case "strategies":
            return _menu(team)
        case "hats":
            return _hats(state, stage, team)
        case "say" | "chat":
            return _say(rest)
        case "table":
            return _table(state, stage, team, rest)
        case "plan" if rest:
            if name := _strategy(stage, team, rest):
                return SetPlan(strategy=name)
            return [tr("The strategies are {names}.", names=listing(c.name for c in team.strategies))]
        case "plan" if not isinstance(state.phase, Deal):
            how = tr("To change it, type {plan} and one of:", **TYPED)
            return [*words.plan_in_full(stage, team), how, *_menu(team)]
    whole = f"{word} {rest}"  # a colour may have a space in it, as "vert citron" has
    return _guess(state, stage, team, whole if search_key(whole) in _spellings(stage)[1] else word)


def _answer(state: PlayerState, typed: str) -> Answer | list[str]:
    if (question := state.answering.question) is None or not question.open:
        return [tr("No question is open.")]
    advice = [tr(NOT_IN_RANGE), *(numbered_choices(question) or [bounds(question)])]
    return state.answering.read(typed) or (advice if typed else narration.question_lines(state))


def _menu(team: Team) -> list[str]:
    return [f"{choice.name}: {choice.words}" for choice in team.strategies]


def _hats(state: PlayerState, stage: Stage, team: Team) -> list[str]:
    if isinstance(state.phase, Deal):
        hats = (tr("hidden") if hat is None else words.color_word(stage, hat) for hat in state.phase.hats)
        return [f"{name}: {hat}" for name, hat in zip(words.seat_names(team), hats, strict=False)]
    return words.every_seat(state.outcome) if state.outcome else [tr("No hats have been dealt yet.")]


def _say(text: str) -> Say | list[str]:
    try:
        return Say(text=text)
    except ValidationError:
        return [tr("Type {say} and your words, at most {most} characters.", most=MAX_CHAT_LENGTH, **TYPED)]


def _strategy(stage: Stage, team: Team, typed: str) -> str | None:
    """One from the menu by its name or title, or any other that fits the game, as `--bot` takes."""
    for choice in team.strategies:
        if typed.lower() in (choice.name, choice.title.lower()):
            return choice.name
    try:
        return strategy(typed, stage.settings.game(len(team.seats))).name
    except GameError:
        return None


def _spellings(stage: Stage) -> tuple[dict[str, int | None], dict[str, int | None]]:
    """Each guess by its English name, which scripts rely on, and by the word that is shown for it."""
    english = {"pass" if at is None else stage.colors[at].name: at for at in words.guesses(stage)}
    return english, {search_key(words.color_word(stage, guess)): guess for guess in words.guesses(stage)}


def _color(stage: Stage, word: str) -> int | None:
    """By name, by a beginning that only it has, or by its number from 0; `None` is a pass."""
    (english, shown), key = _spellings(stage), search_key(word)
    if key in (known := shown | english):
        return known[key]
    for names in (english, shown):  # English first, so that a script's `g` is green in every language
        found = {guess for name, guess in names.items() if name.startswith(key) or word == f"{guess}"}
        if len(found) == 1:
            return found.pop()
        if found:
            break
    guesses = listing((words.color_word(stage, guess) for guess in words.guesses(stage)), "or")
    advice = tr("“{word}” is not {guesses}. Type {help} for more.", word=word[:30], guesses=guesses, **TYPED)
    raise NotUnderstood(advice)


def _guess(state: PlayerState, stage: Stage, team: Team, word: str) -> Guess | list[str]:
    delegate = word if word == "plan" else _strategy(stage, team, word)
    if isinstance(state.phase, Deal):
        round = state.phase.round
        if delegate:
            return Guess(round=round, strategy=delegate)
        return Guess(round=round, color=_color(stage, word))
    if delegate or search_key(word) in {"pass", *_spellings(stage)[1], *(color.name for color in PALETTE)}:
        return [tr("No round is open, so that guess does not count.")]
    advice = phrase("“{word}” is not a command. To talk, begin with {say}. Type {help} for more.")
    return [tr(advice, word=word[:30], **TYPED)]


def _table(state: PlayerState, stage: Stage, team: Team, rest: str) -> SetPlan | list[str]:
    if (table := state.table) is None:
        return [tr("This game has too many deals for a table. Type {plan} to pick a strategy.", **TYPED)]
    if not rest:
        return _table_lines(table, stage, team)
    typed, seat = _table_words(stage, rest), None
    if typed[:1] == ["seat"]:
        seat = {str(at + 1): at for at in range(len(team.seats))}.get("".join(typed[1:2]))
        if seat is None:
            return [tr("After {seat}, type a number from 1 to {last}.", last=len(team.seats), **TYPED)]
        typed = typed[2:]
    if len(typed) != (cases := len(table.sights)):
        give = trn("Give {n} guess, one for each case.", "Give {n} guesses, one for each case.", cases)
        return [f"{give} " + tr("Type {table} to hear them.", **TYPED)]
    row = [_color(stage, word) for word in typed]
    if seat is None:
        table.rows = [row]
    else:
        table.by_seat()
        table.rows[seat] = row
    return table.command()


def _table_words(stage: Stage, typed: str) -> list[str]:
    """A colour that has a space in it counts as one word."""
    phrases = sorted((name for name in _spellings(stage)[1] if " " in name), key=len, reverse=True)
    return re.findall("|".join([*map(re.escape, phrases), r"[^\s,:]+"]), search_key(plain_typed(typed)))


def _table_lines(table: Table, stage: Stage, team: Team) -> list[str]:
    seats = listing(f"{at} {name}" for at, name in enumerate(words.seat_names(team), start=1))
    lines = [tr("The seats are {seats}. Each sees the others in that order.", seats=seats)]
    says = phrase("Everybody says {guesses}.") if table.shared else phrase("The seats say {guesses}.")
    for at, sight in enumerate(table.sights):
        case = tr("Case {number}: seeing {hats}.", number=at + 1, hats=words.colors_listed(stage, sight))
        guesses = words.colors_listed(stage, [row[at] for row in table.rows])
        lines.append(f"{case} {tr(says, guesses=guesses)}")
    for_all = trn(
        "Type {table} and {n} guess, one for each case, to make that everybody's plan.",
        "Type {table} and {n} guesses, one for each case, to make that everybody's plan.",
        len(table.sights),
        **TYPED,
    )
    return [*lines, for_all, tr("For one seat alone, begin with {table} {seat} and its number.", **TYPED)]
