// Every team's reveal. The more there are, the less is drawn of each, so that all stay readable.

import { andMore, h, named } from "../shared/dom.js";
import { confetti, face, hat, mark, mascots } from "../shared/figures.js";
import { hints, legend, lineup, markWord } from "../shared/lineup.js";
import { heading } from "../shared/screen.js";
import { tr, trn, widthOf } from "../shared/words.js";
import { fitted } from "./fit.js";
import { foundMarks } from "./found.js";
import { race, totals } from "./race.js";

const MOST_TILES = 120;
const ROBOT = { name: "", bot: true };

/** @param {Wire.BoardResult[]} results */
function detailFor(results) {
	const seats = results.reduce((sum, result) => sum + result.hats.length, 0);
	if (seats <= 12) return "words";
	if (seats <= 40) return "figures";
	return seats <= 120 && results.length <= 30 ? "hats" : "tiles";
}

/** @param {number} lead The class's, over the bots. */
function finalVerdict(lead) {
	if (!lead) return tr("Level with the bots!");
	return lead > 0 ? tr("The class beats the bots!") : tr("The bots take it. How?");
}

/** @type {(won: number, teams: number) => string} */
function roundVerdict(won, teams) {
	if (teams === 1) return won ? tr("The team wins!") : tr("The team lost.");
	return won ? trn("{won} of {n} team won!", "{won} of {n} teams won!", teams, { won }) : tr("No team won.");
}

/** @param {Wire.Board} board */
export function resultsView(board) {
	const { results, stage, standings, phase } = board;
	const { wins, botWins, rounds } = totals(board);
	const over = phase === "finished";
	const finale = rounds ? finalVerdict(wins - botWins) : tr("Game over");
	if (!results.length) {
		return h(
			"div.scene",
			{},
			h("div.column", {}, heading(finale), fitted("div", 3, mascots())),
			rounds > 0 && race(board),
		);
	}
	const winners = results.filter((result) => result.won).length;
	const teams = roundVerdict(winners, results.length);
	const won = results.filter((result) => result.bots.won).length;
	const bots = trn("The bots won {won} of {n} deal.", "The bots won {won} of {n} deals.", results.length, {
		won,
	});
	const names = new Map(standings.map(({ team, name }) => [team, name]));
	const detail = detailFor(results);
	const tooMany = results.length - MOST_TILES;
	const drawn = tooMany > 0 ? [...results].sort((a, b) => +b.won - +a.won).slice(0, MOST_TILES) : results;
	const star = foundMarks(board);
	const cards = drawn.map((result) =>
		(detail === "tiles" ? tile : card)(
			result,
			names.get(result.team) ?? "",
			star(result.team),
			stage,
			detail,
		),
	);
	const key =
		detail === "tiles"
			? h(
					"p.legend",
					{},
					h("span", {}, mark("right"), tr("Team won")),
					h("span", {}, face(ROBOT), tr("Bots won")),
				)
			: legend(stage);
	const list = `ul.results.${detail}${results.length > 99 ? ".hundreds" : ""}`;
	const latestHint = !over && hints(stage).pop();
	return h(
		"div.scene",
		{ key: board.round },
		winners > 0 && confetti(),
		h(
			"div.column",
			{},
			h(
				"div.headline",
				{},
				heading(over ? finale : teams),
				h("p", {}, over ? tr("Last round: {teams} {bots}", { teams, bots }) : bots),
			),
			fitted(list, 2, cards, tooMany > 0 && h("li.more", {}, andMore(tooMany))),
			latestHint || key,
		),
		race(board),
	);
}

/** @type {(result: Wire.BoardResult, name: string, star: View) => Tag} */
const tile = ({ number, won, bots }, name, star) =>
	h(
		"li",
		{ "data-won": won, "data-named": !number },
		star,
		mark(won ? "right" : "wrong"),
		// A team without a name of its own shows only its number, which can be drawn larger.
		number ? h("b.name", {}, number) : named(name),
		bots.won && face(ROBOT),
		h("span.unseen", {}, `${won ? tr("Won") : tr("Lost")}. ${bots.won ? tr("Bots won") : tr("Bots lost")}.`),
	);

/** How many letters a card's longest line has beyond the English, for which the cards are sized. */
const wordier = () =>
	Math.max(
		0,
		...[tr("Won"), tr("Lost")].map((word) => widthOf(word) - 4),
		...[tr("Bots won"), tr("Bots lost")].map((words) => widthOf(words) - 9),
	);

/** @type {(result: Wire.BoardResult, name: string, star: View, stage: Wire.Stage, detail: string) => Tag} */
function card(result, name, star, stage, detail) {
	const { won, bots, sources, names } = result;
	const seats = names.map((name, seat) => ({ name, bot: sources[seat] === "bot" }));
	const right = bots.marks.filter((verdict) => verdict === "right").length;
	const count = tr("{right} of {total} right", { right, total: names.length });
	return h(
		"li.card",
		{
			"data-won": won,
			"--wordier": wordier(),
			"--across": Math.ceil(names.length / Math.ceil(names.length / 10)),
		},
		h("h2", {}, star, named(name), h("span", {}, won ? tr("Won") : tr("Lost"))),
		detail === "hats" ? hatRow(result, stage) : lineup(stage, seats, result),
		h(
			"p.bots",
			{ "data-won": bots.won },
			face(ROBOT),
			h("b", {}, bots.won ? tr("Bots won") : tr("Bots lost")),
			names.length > 5
				? h("span", {}, count)
				: h("span", { role: "img", "aria-label": count }, bots.marks.map(mark)),
		),
	);
}

/** @type {(result: Wire.BoardResult, stage: Wire.Stage) => Tag} */
function hatRow({ hats, marks }, { colors }) {
	const seats = marks.map((verdict, seat) => {
		const color = colors[hats[seat] ?? -1];
		const told = `${color?.label}: ${markWord(verdict)}`;
		return h("li", {}, hat(color), mark(verdict), h("span.unseen", {}, told));
	});
	return h("ul.hat-row", {}, seats);
}
