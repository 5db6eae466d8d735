"""The frames that are written without their models. `Table` holds each of them to its model."""

import pytest

from hatroom_strategies import RULES
from rigs.table import Table


@pytest.mark.parametrize("rule", RULES)
def test_every_colour_a_pass_and_a_silent_seat_are_written_as_the_models_would(rule):
    table = Table(39, rule=rule, colors=12, team_size=3)
    table.host("start")
    table.host("next")
    said = {player: player % 12 for player in range(38)} | ({37: None} if RULES[rule].can_pass else {})
    for player, color in said.items():
        table.guess(player, color=color)
    table.host("next", round=1, phase="guessing")
    assert {player: table.told(player, "accepted")[0]["color"] for player in said} == said
    lengths = set()
    for player in range(39):
        [deal], [reveal] = table.told(player, "deal"), table.told(player, "reveal")
        assert deal["hats"] == [None if at == deal["seat"] else hat for at, hat in enumerate(reveal["hats"])]
        assert deal["team"] in [row["team"] for row in reveal["standings"]]
        lengths.add(len(reveal["standings"]))
    assert lengths == {10, 11}
