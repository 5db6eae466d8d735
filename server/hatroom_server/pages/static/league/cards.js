// A card for each kind of game, with its rooms against their bots. The cards are cut into pages that fill a
// projector, since nobody is there to scroll it.

import { andMore, h, meter } from "../shared/dom.js";
import { listing, percent, phrase, tr, trc, trn, widthOf } from "../shared/words.js";

const COLUMNS = {
	rank: phrase("Rank"),
	room: phrase("Room"),
	state: phrase("Now"),
	race: phrase("Win rate"),
	deals: phrase("Deals"),
	wins: phrase("Wins"),
	bots: phrase("Bots"),
	lead: phrase("Lead"),
};

/** @param {Wire.Division} division */
function title({ rule, rule_title, colors, weights, team_size, discovery }) {
	const total = weights?.reduce((sum, weight) => sum + weight) ?? 1;
	const chances = listing(weights?.map((weight) => percent(weight / total)) ?? [], "commas");
	const hats = chances
		? trn("{n} colour ({chances})", "{n} colours ({chances})", colors, { chances })
		: trn("{n} colour", "{n} colours", colors);
	const game = { rule: rule_title ?? rule, colors: hats, size: team_size };
	return discovery
		? tr("{rule}, {colors}, teams of {size}, discovery", game)
		: tr("{rule}, {colors}, teams of {size}", game);
}

/** @param {string} state */
const stateWord = (state) =>
	({
		lobby: trc("a room", "gathering"),
		huddle: trc("a room", "huddle"),
		guessing: trc("a room", "guessing"),
		reveal: trc("a room", "reveal"),
		finished: trc("a room", "finished"),
		played: trc("a room", "moved on"),
		unavailable: trc("a room", "unavailable"),
	})[state] ?? state;

/** @param {Wire.LeagueRow} row */
function line({ room, name, state, rank, deals, wins, bot_wins, lead }) {
	const points = Math.round(100 * lead);
	return h(
		"tr",
		{ "data-rank": rank, "data-state": state },
		h("td.rank", {}, h("span", {}, rank ?? "")),
		h(
			"th",
			{ scope: "row" },
			h("div.who", {}, name && h("bdi.name", {}, name), h("span.code", { dir: "ltr" }, `${room}··`)),
		),
		h("td.state", {}, h("span", {}, stateWord(state))),
		h("td.race", {}, deals > 0 && [meter(wins / deals), meter(bot_wins / deals, true)]),
		h("td.deals", {}, deals || ""),
		h("td.wins", {}, deals ? wins : ""),
		h("td.bots", {}, deals ? bot_wins : ""),
		h(
			"td.lead",
			{ dir: "ltr", "data-behind": points < 0 },
			deals > 0 && `${points > 0 ? "+" : points < 0 ? "−" : ""}${Math.abs(points)}`,
		),
	);
}

/** @param {Card} card */
export function card({ division, rows, last }) {
	const heading = title(division);
	return h(
		"div.card",
		{ key: heading },
		h(
			"h2",
			{},
			h("span.game", { "--letters": widthOf(heading) }, heading),
			last && division.more > 0 && h("small", {}, andMore(division.more)),
		),
		h(
			"table",
			{ "aria-label": heading },
			h(
				"thead",
				{},
				h(
					"tr",
					{},
					Object.entries(COLUMNS).map(([key, label]) =>
						h(`th.${key}`, { scope: "col" }, h(key === "rank" ? "span.unseen" : "span", {}, tr(label))),
					),
				),
			),
			h("tbody", {}, rows.map(line)),
		),
	);
}

/** A card's title, headings and margins, in rows. */
const FRAME = 3;
const FEWEST_ROWS = 9;
const MOST_ROWS = 18;

/** @typedef {{division: Wire.Division, rows: Wire.LeagueRow[], last: boolean}} Card */
/** @typedef {{pages: Card[][][], columns: number, height: number}} Layout Pages of columns of cards. */

/** @type {(cards: Card[]) => number} */
const heightOf = (cards) => cards.reduce((sum, card) => sum + FRAME + card.rows.length, 0);

/** @type {(divisions: Wire.Division[], height: number) => Card[][]} */
function inColumns(divisions, height) {
	/** @type {Card[][]} */
	const columns = [];
	for (const division of divisions) {
		for (let from = 0; from < division.rows.length; from += height - FRAME) {
			const rows = division.rows.slice(from, from + height - FRAME);
			const card = { division, rows, last: from + rows.length === division.rows.length };
			const column = columns[columns.length - 1];
			if (column && heightOf([...column, card]) <= height) column.push(card);
			else columns.push([card]);
		}
	}
	return columns;
}

/** @type {(divisions: Wire.Division[], wide: boolean) => Layout} The largest type that fits, if any does. */
export function layOut(divisions, wide) {
	const whole = divisions.map((division) => ({ division, rows: division.rows, last: true }));
	if (!wide || heightOf(whole) <= MOST_ROWS) {
		return { pages: [[whole]], columns: 1, height: Math.max(FEWEST_ROWS, heightOf(whole)) };
	}
	let height = MOST_ROWS - 4;
	while (height < MOST_ROWS && inColumns(divisions, height).length > 2) height++;
	const columns = inColumns(divisions, height);
	const pages = columns.flatMap((_, at) => (at % 2 ? [] : [columns.slice(at, at + 2)]));
	return { pages, columns: 2, height };
}
