"""The whole debrief as one HTML file, which runs no script and loads nothing."""

from collections.abc import Iterator
from html import escape
from importlib.resources import files

from hatroom_protocol.board import Slide
from hatroom_server.debrief.chapters import Chapter, chapters
from hatroom_server.debrief.deck import in_full, overview
from hatroom_server.debrief.lettering import directed
from hatroom_server.debrief.tallies import CONFIDENCE
from hatroom_server.debrief.topics import answers
from hatroom_server.debrief.topics.lookup import of_bots
from hatroom_server.exports.summaries import Cell, Summary, summaries
from hatroom_server.exports.xlsx import Share
from hatroom_server.history import History
from hatroom_words import language, long_date, number, percent, tr, trn

_MOST_ROWS = 1_024
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
# Not translated: a citation.
_PAPER = '<bdi lang="en">Theo van Uem, <cite>Hats: all or nothing</cite>, arXiv:1801.01512</bdi>'


def write_report(history: History) -> bytes:
    title = history.lesson_words(history.lesson) if history.lesson else tr("The hat game")
    if history.rehearsal:
        title = tr("Rehearsal: {title}", title=title)
    tab, kind = tr("{title}: room {code}", title=title, code=history.code), tr("Hatroom debrief")
    style = files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    page = [
        f'<!doctype html><html lang="{language().tag}" dir="{language().direction}">'
        '<head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_shown(tab)}</title><style>{style}</style></head><body>",
        f"<header><p>{escape(kind)}</p><h1>{_shown(title)}</h1>"
        f"<p>{escape(_facts(history))}</p></header><main>",
        *_body(history),
        f"</main><footer><p>{_footnote()}</p></footer></body></html>\n",
    ]
    return "\n".join(page).encode()


def _facts(history: History) -> str:
    rounds = [round for stage in history.stages for round in stage.rounds]
    players = {player for round in rounds for team in round.teams for player in team.players} - {None}
    facts = [tr("Room {code}", code=history.code)]
    if history.rehearsal:
        facts.append(tr("simulated class"))
    if rounds:
        facts.append(long_date(rounds[0].dealt.astimezone()))
        facts += [trn("{n} player", "{n} players", len(players)), trn("{n} round", "{n} rounds", len(rounds))]
    return " · ".join(facts if history.finished else [*facts, tr("still in play")])


def _footnote() -> str:
    words = tr(
        "Intervals are Wilson's, at {level}. A team is in sync when all its guesses are right or all are "
        "wrong. The all-or-nothing games follow {paper}.",
        level=percent(CONFIDENCE),
        paper="{paper}",  # markup, so it goes in after the escaping
    )
    return escape(words, quote=False).replace("{paper}", _PAPER)


def _body(history: History) -> Iterator[str]:
    played = chapters(history)
    if not played:
        yield "<p>" + escape(tr("No round has been revealed yet.")) + "</p>"
    elif not history.explain_bots:
        note = tr("Discovery is on, so the bots' strategy is left out until the game ends.")
        yield f'<p class="note">{escape(note)}</p>'
    if len(played) > 1:
        links = (f'<li><a href="#{each.key("game")}">{_heading(each)}</a></li>' for each in played)
        label = escape(tr("Games"))
        yield f'<nav aria-label="{label}"><ul>{"".join(links)}</ul></nav>'
    yield from (_figure(slide, "h2") for slide in (*overview(history), *answers.slides(history)))
    for chapter in played:
        yield f'<section id="{chapter.key("game")}"><h2>{_heading(chapter)}</h2>'
        # Translators: a list of facts, a full stop, and then a sentence.
        game = tr("{facts}. {goal}", facts=chapter.caption(), goal=chapter.game.rule.goal)
        yield f'<p class="game">{escape(game)}</p>'
        yield from (_figure(slide, "h3") for slide in in_full(chapter, chapter.sizes))
        yield from (_table(summary, chapter) for summary in summaries())
        if history.explain_bots:
            yield from (_bots_table(chapter, size) for size in chapter.sizes)
        yield "</section>"


def _heading(chapter: Chapter) -> str:
    titles = [f"<bdi>{escape(it)}</bdi>" for it in map(chapter.history.shown_title, chapter.stages) if it]
    if titles:
        return f"{escape(chapter.name)}: {' / '.join(titles)}"
    return escape(chapter.name if len(chapter.history.stages) > 1 else tr("The game"))


def _figure(slide: Slide, level: str) -> str:
    words = "".join(f"<p>{_shown(paragraph)}</p>" for paragraph in slide.paragraphs)
    heading = f"<{level}>{escape(slide.title)}</{level}>"
    return f'<article id="{slide.key}">{heading}{words}{slide.svg or ""}</article>'


def _table(summary: Summary, chapter: Chapter) -> str:
    rows = list(summary.rows(chapter))
    if not rows:
        return ""
    kept = [index for index in range(len(summary.columns)) if any(row[index] is not None for row in rows)]
    worded = {index for index in kept if any(isinstance(row[index], str) for row in rows)}
    align = {index: "" if index in worded else ' class="figure"' for index in kept}
    title = escape(summary.title)
    head = "".join(f'<th scope="col"{align[i]}>{escape(summary.columns[i])}</th>' for i in kept)
    body = "\n".join(
        f"<tr>{''.join(f'<td{align[i]}>{_cell(row[i])}</td>' for i in kept)}</tr>" for row in rows
    )
    return (
        f'<div class="table" role="group" tabindex="0" aria-label="{title}"><table>'
        f"<caption>{title}</caption><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def _bots_table(chapter: Chapter, size: int) -> str:
    """As text, and with more rows than its slide has room for. It is folded away, being long."""
    if (lookup := of_bots(chapter, size)) is None:
        return ""
    sees, says = lookup.headings()
    rows = [row.words(lookup.by_counts) for row in lookup.rows(_MOST_ROWS)]
    title = tr("Teams of {size}: {title}", size=size, title=tr("The bots' table"))
    words = "".join(f"<p>{escape(it)}</p>" for it in (lookup.how_to_read(), lookup.rest(len(rows))) if it)
    table = _table(Summary(title, (*sees, *says), lambda _: iter(rows)), chapter)
    return f"<details><summary>{escape(title)}</summary>{words}{table}</details>"


def _cell(value: Cell) -> str:
    if isinstance(value, str):
        return _shown(value)
    return "–" if value is None else _shown(percent(value) if isinstance(value, Share) else number(value))


def _shown(text: str) -> str:
    """For a whole cell or paragraph that may hold a user's words or a formula."""
    return escape(directed(text))
