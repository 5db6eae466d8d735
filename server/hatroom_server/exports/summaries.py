"""Totals and verdicts by team, player and plan, for the report's tables and the workbook's further sheets."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from hatroom_server.debrief.chapters import Chapter
from hatroom_server.debrief.tallies import CONFIDENCE, guessing, held_plans, team_records
from hatroom_server.debrief.text import exactly
from hatroom_server.exports.xlsx import Share
from hatroom_words import listing, percent, tr, trc

Cell = str | int | Share | None


class Summary(NamedTuple):
    title: str
    columns: tuple[str, ...]
    rows: Callable[[Chapter], Iterator[tuple[Cell, ...]]]


def summaries() -> tuple[Summary, ...]:
    level = percent(CONFIDENCE)
    # Translators: the headings over the two ends of a confidence interval.
    ends = (tr("{level} from", level=level), tr("{level} to", level=level))
    teams = (
        *(tr("Team"), tr("Players"), tr("Rounds"), tr("Wins"), tr("Win rate"), *ends),
        *(tr("Bots' wins"), tr("In sync"), trc("luck", "Chance"), tr("Bots' odds")),
    )
    players = (
        *(tr("Name"), tr("Rounds"), trc("guesses", "Right"), tr("Accuracy"), trc("guesses", "Passes")),
        *(trc("guesses", "Typed"), trc("guesses", "Typed and right"), trc("guesses", "Delegated")),
        *(trc("guesses", "Stood in for"), trc("guesses", "Missing")),
    )
    plans = (tr("Plan"), tr("Teams"), tr("Team size"), tr("Exact odds"), tr("In words"))
    insight = (
        tr("Team"),
        tr("Last round"),
        tr("Verdict"),
        tr("Since round"),
        tr("Evidence"),
        tr("Plan that fits"),
    )
    return (
        Summary(tr("Teams"), teams, _teams),
        Summary(tr("Players"), players, _players),
        Summary(tr("Plans"), plans, _plans),
        Summary(tr("Insight"), insight, _insight),
    )


def _teams(chapter: Chapter) -> Iterator[tuple[Cell, ...]]:
    for team in team_records(chapter):
        members = listing(map(chapter.shown_name, team.players), "commas")
        best = Share(team.best) if chapter.history.explain_bots else None
        in_sync = team.in_sync if chapter.game.rule.ranks_by_sync else None
        low, high = team.interval
        score = (team.rounds, team.wins, Share(team.rate), Share(low), Share(high))
        yield team.name, members, *score, team.bot_wins, in_sync, Share(team.chance), best


def _players(chapter: Chapter) -> Iterator[tuple[Cell, ...]]:
    for person in guessing(chapter):
        sources = person.sources
        passes = sources.total() - sources["missing"] - person.guesses
        accuracy = Share(person.right / person.guesses) if person.guesses else None
        yield (
            chapter.shown_name(person.player),
            *(sources.total(), person.right, accuracy, passes, sources["typed"], person.typed_right),
            *(sources["delegated"], sources["stand-in"], sources["missing"]),
        )


def _insight(chapter: Chapter) -> Iterator[tuple[Cell, ...]]:
    verdicts = {
        "optimal": trc("a team's play", "optimal"),
        "planned": trc("a team's play", "planned"),
        "unclear": trc("a team's play", "unclear"),
    }
    for team in chapter.insights:
        insight = team.reading.insight
        evidence, plan = team.reading.words(explain=chapter.history.explain_bots)
        yield (
            team.name,
            team.reading.round,
            verdicts[insight.verdict],
            insight.since_round,
            evidence,
            plan or None,
        )


def _plans(chapter: Chapter) -> Iterator[tuple[Cell, ...]]:
    for held in held_plans(chapter):
        words = held.plan.describe() if chapter.history.explain_bots or not held.plan.spoiler else None
        odds = None if held.win is None else exactly(held.win)
        yield held.title, listing(held.teams, "commas"), held.plan.game.players, odds, words
