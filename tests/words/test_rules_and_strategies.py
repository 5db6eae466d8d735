"""Rules, strategies, bot files and the commands that study them, in the pseudo-language."""

import json
import pickle
import sys
from contextlib import suppress
from random import Random

import pytest
from click.testing import CliRunner

from hatroom_cli.program import hatroom
from hatroom_strategies import (
    RULES,
    Game,
    GameError,
    Rule,
    Strategy,
    choices,
    from_recipe,
    hamming_complete_set,
    hcs_problems,
    ohs_problems,
    set_strategy,
    strategy,
    table_strategy,
    to_recipe,
)
from hatroom_strategies.catalog.tables import CountTable
from hatroom_strategies.lab import BotError, grade
from hatroom_strategies.model.counts import how_many_vectors
from hatroom_strategies.rules import rule_of
from hatroom_words import ENGLISH, speaking
from hatroom_words.languages import read_catalogue
from rigs.bots import EXAMPLES, saying
from rigs.faults import hatroom as run_hatroom
from rigs.pseudo import bypasses, pseudo

SHAPES = [
    (1, "1,1"),
    (2, "1,1"),
    (3, "1,1"),
    (5, "1,1"),
    (8, "7,3"),
    (25, "1,1"),
    (3, "7,2,1"),
    (3, "4,3,2,1"),
]
SHAPES += [(2, ",".join("1" * 14))]
GAMES = [Game(rule, players, weights=weights) for rule in RULES for players, weights in SHAPES]
# What people type, and so reads the same in every language.
TYPED = (
    r"all-right|all-wrong|\bpass,|\b(always|sum|paper):\w+|--json",
    r"\b(optimal|random|majority|minority|copy|even|odd)  +",
    r"\S+\.py",
    r'pip\sinstall\s"\.\[solve\]"|\.venv\S+python\s-m\spip\sinstall\s-c\sconstraints\.txt\shighspy',
)


def plans_for(game):
    yield from (*choices(game), *rule_of(game).plans(game))
    for name in ("sum:2", "odd:red", "always:13", "hamming", "paper", "paper:S2"):
        with suppress(GameError):
            yield strategy(name, game)
    if game.deals < 300:
        rng, legal = Random(0), [*range(game.colors), *[None] * game.rule.can_pass]
        rows = [rng.choices(legal, k=game.deals // game.colors) for _ in range(game.players)]
        yield from (table_strategy(game, rows), table_strategy(game, rows[0]))
        yield CountTable(game, rng.choices(legal, k=how_many_vectors(game.players - 1, game.colors)))
        yield set_strategy(game, sorted(hamming_complete_set(game.players, game.colors)[1])[1:])


def words_of(plan):
    game, rng = plan.game, Random(0)
    views = [game.view(game.deal(rng), rng.randrange(game.players)) for _ in range(12)]
    return [plan.title, plan.describe(), plan.explain(views[0], 0), *map(plan.explain, views)]


@pytest.mark.parametrize("game", GAMES, ids=str)
def test_every_rule_and_strategy_speaks_it(game, pseudo_language):
    rule = game.rule
    shown = [rule.title, rule.goal, rule.lesson(game), rule.limit(game, True), rule.limit(game, False)]
    shown += [words for plan in plans_for(game) for words in words_of(plan)]
    assert bypasses(" ".join(shown)) == []


@pytest.mark.parametrize("game", GAMES, ids=str)
def test_neither_a_strategy_nor_its_recipe_keeps_words(game, pseudo_catalogue):
    with speaking(read_catalogue(pseudo_catalogue)):
        made = [(plan, words_of(plan), to_recipe(plan)) for plan in plans_for(game)]
    for plan, _, recipe in made:
        assert " ".join(words_of(plan)).isascii() and recipe == to_recipe(plan)
        assert " " not in json.dumps(recipe | {"game": ""}, separators=",:")
        assert from_recipe(game, recipe).describe() == pickle.loads(pickle.dumps(plan)).describe()


def test_a_rule_is_the_same_rule_in_any_language(pseudo_language):
    made = Rule("all-right", "Your team wins if everyone guesses right.", aims_right=True, can_pass=False)
    assert made == RULES["all-right"] and made.goal == pseudo("Your team wins if everyone guesses right.")
    stored = pickle.dumps(made)
    with speaking(ENGLISH):
        assert pickle.loads(stored).goal == "Your team wins if everyone guesses right."


def test_a_programmers_own_title_is_left_as_it_is(pseudo_language):
    class Untitled(Strategy):
        def guess(self, view, rng=None):
            return 0

    class Mine(Untitled):
        title = "Mine"

    renamed = Untitled(Game())
    assert renamed.title == Untitled.title == pseudo("Custom")
    renamed.title = "Yours"
    assert (Mine.title, Mine(Game()).describe(), renamed.title) == ("Mine", "Mine.", "Yours")


def test_the_faults_of_a_set_are_told_in_it(pseudo_language):
    faults = ohs_problems([(3, 0), (3, 0), (2, 1), (1, 1), (1, 1, 1), 7], 3, 2) + ohs_problems([], 200, 2)
    faults += hcs_problems([[(9, 0)], [(9, 0)], []], 9, 2) + ohs_problems([], 99, 2)
    assert len(faults) > 12 and bypasses(" ".join(faults)) == []


@pytest.mark.parametrize("answer", ["None", "7", "input()", "1 // 0", "sum(view.hats)", "view.x"])
@pytest.mark.slow  # the bot lab starts a process for each seat
def test_a_bots_fault_is_told_in_the_language_of_whoever_grades_it(answer, tmp_path, pseudo_catalogue):
    with speaking(read_catalogue(pseudo_catalogue)), pytest.raises(BotError) as caught:
        grade(saying(tmp_path, answer), Game(players=2))
    pythons_own = r"\w+Error: [ -~]+"
    assert bypasses(str(caught.value), *TYPED, "'red'", pythons_own) == []


def run(line):
    return CliRunner().invoke(hatroom, line.split(), catch_exceptions=False).output


@pytest.mark.parametrize(
    "line",
    [
        "odds --table",
        "odds --players 1 --table --weights 7,3",
        "odds --rule pass --players 10 --strategy majority",
        "odds --players 1000 --weights 9,1 --strategy odd",
        "odds --weights 7,2,1 --players 4 --seconds 0",
        "odds --weights 7,2,1 --seconds 0 --strategy copy --table",
        "odds --players 1 --strategy coin.py",
        "odds --players 2 --strategy mine.py",
        "explain --rule all-wrong --colors 3",
        "explain --rule pass --players 7",
        "explain --players 100 --colors 14",
        "explain --strategy random",
        "arena coin.py mine.py gone.py --players 1",
    ],
)
def test_the_commands_print_it(line, pseudo_language, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if "copy" in line:  # for the hint to install the solver
        monkeypatch.setitem(sys.modules, "highspy", None)
    saying(tmp_path, "print(1) or 0")
    (tmp_path / "coin.py").write_bytes((EXAMPLES / "coin.py").read_bytes())
    shown = run(line)
    assert len(shown) > 200 and bypasses(shown, *TYPED) == []


def test_json_stays_in_english(pseudo_language):
    assert "there is no such file" in run_hatroom("arena", "gone.py", "--json").stdout
