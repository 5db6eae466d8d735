// The score of the stage: the class against the bots, then the leading teams against theirs.

import { andMore, h, meter } from "../shared/dom.js";
import { longest } from "../shared/lineup.js";
import { phrase, tr, trn } from "../shared/words.js";
import { fitted } from "./fit.js";
import { foundMarks } from "./found.js";

const LANES = 10;
/** @type {Record<string, string>} */
const BOTS = { optimal: phrase("Optimal bots"), "best found": phrase("Best bots found") };

/** @param {Wire.Board} board */
export function totals({ standings }) {
	const sum = (/** @type {"wins" | "bot_wins" | "rounds"} */ field) =>
		standings.reduce((total, row) => total + row[field], 0);
	return { wins: sum("wins"), botWins: sum("bot_wins"), rounds: sum("rounds") };
}

/** @param {Wire.Board} board */
export function race(board) {
	const { standings, bots_label } = board;
	const { wins, botWins } = totals(board);
	const leaders = standings.slice(0, standings.length > LANES ? LANES - 2 : LANES);
	const most = Math.max(1, ...leaders.flatMap((row) => [row.wins, row.bot_wins]));
	/** @type {(label: string, score: number, bots: boolean) => Tag} */
	const side = (label, score, bots) =>
		h("p", { "data-bots": bots }, h("b", {}, score), " ", h("span", {}, label));
	const star = foundMarks(board);
	const lanes = leaders.map((row) =>
		h(
			"li",
			{ key: row.team },
			h("bdi.name", {}, star(row.team), row.name),
			h("span.lane", {}, meter(row.wins / most), meter(row.bot_wins / most, true)),
			h(
				"span.score",
				{
					role: "img",
					"aria-label": trn("{n} win; the bots {bots}", "{n} wins; the bots {bots}", row.wins, {
						bots: row.bot_wins,
					}),
				},
				h("b", {}, row.wins),
				h("b", {}, row.bot_wins),
			),
		),
	);
	const rest = standings.length - leaders.length;
	return h(
		"div.card.race",
		{},
		h("h2", {}, tr("Wins so far")),
		h(
			"div.sides",
			{ "--digits": String(Math.max(wins, botWins)).length },
			side(tr("Class"), wins, false),
			side(tr(BOTS[bots_label ?? ""] ?? phrase("Bots")), botWins, true),
		),
		fitted(
			`ol.lanes${longest(leaders) > 10 ? ".long" : ""}${board.insight?.found ? ".starred" : ""}`,
			1.7,
			lanes,
			rest > 0 && h("li.more", {}, andMore(rest)),
		),
	);
}
