"""Sentences that the player and the host both read, in a full screen and in line mode."""

import math
import re

from hatroom_client.countdown import Countdown
from hatroom_protocol.messages import Stage, Standing
from hatroom_words import labelled, listing, percent, phrase, tr, trn

NOT_SENT = phrase("Not sent: there is no connection just now.")

_CONTROL_CODES = re.compile("[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def inert(text: str) -> str:
    """Text without the codes that steer a terminal. All output passes here, as a server may be anyone's."""
    return _CONTROL_CODES.sub("", text)


def time_left(countdown: Countdown) -> str:
    """Such as `0:23` or `0:23 paused`; empty when there is nothing to say."""
    left = countdown.left
    digits = "" if left is None else "{}:{:02}".format(*divmod(math.ceil(left), 60))
    return tr("{time} paused", time=digits).strip() if countdown.paused else digits


def round_label(stage: Stage, round: int) -> str:
    """A round as the class counts it: from 1 in each stage."""
    before = stage.first_round - 1
    if stage.last_round is None:
        return tr("Round {n}", n=round - before)
    return tr("Round {n} of {total}", n=round - before, total=stage.last_round - before)


def is_fair(stage: Stage) -> bool:
    return len({color.chance for color in stage.colors}) <= 1


def hat_chances(stage: Stage) -> str:
    if is_fair(stage):
        return tr("Hats are {colors}, equally likely.", colors=listing((c.label for c in stage.colors), "or"))
    chances = (tr("{chance} {color}", chance=percent(c.chance), color=c.label) for c in stage.colors)
    return tr("Hats are {chances}.", chances=listing(chances))


def stage_lines(stage: Stage) -> list[str]:
    opening = labelled(stage.title, stage.say) if stage.title and stage.say else stage.title or stage.say
    return [*([opening] if opening else []), f"{stage.goal} {hat_chances(stage)}"]


def hint_lines(stage: Stage) -> list[str]:
    return [tr("Hint {number}: {hint}", number=at, hint=hint) for at, hint in enumerate(stage.hints, start=1)]


def stage_news(before: Stage | None, now: Stage) -> list[str]:
    """What a listener who knows `before` has yet to hear."""
    if before is None or stage_lines(before) != stage_lines(now):
        mark = [tr("This is a rehearsal, with a simulated class.")] if now.rehearsal else []
        return mark + stage_lines(now) + hint_lines(now)
    return [line for line in hint_lines(now) if line not in hint_lines(before)]


def standing_line(standing: Standing) -> str:
    words = phrase("{rank}. {team}: {wins} in {rounds}, bots {bot_wins}.")
    if standing.by_sync:
        words = phrase("{rank}. {team}: {wins} in {rounds}, bots {bot_wins}, in sync {in_sync}.")
    return tr(
        words,
        rank=standing.rank,
        team=standing.name,
        wins=trn("{n} win", "{n} wins", standing.wins),
        rounds=trn("{n} round", "{n} rounds", standing.rounds),
        bot_wins=standing.bot_wins,
        in_sync=standing.in_sync,
    )
