// The huddle, and the round while the hats are on. Neither shows a hat or a guess.

import { clock } from "../shared/clock.js";
import { h, meter, named, withTags, written } from "../shared/dom.js";
import { figure, mascots } from "../shared/figures.js";
import { hints, legend, longest } from "../shared/lineup.js";
import { heading } from "../shared/screen.js";
import { tr, trn } from "../shared/words.js";
import { fitted } from "./fit.js";
import { foundMarks } from "./found.js";
import { byName, headcount } from "./lobby.js";
import { race } from "./race.js";

/** Beyond this many players the list of teams could not be read, and each phone shows its own. */
const MOST_LISTED = 64;

/** @type {(stage: Wire.Stage) => View} */
const rule = (stage) => h("div.card.rule", {}, h("b", {}, stage.goal), legend(stage));

/** @param {Wire.Board} board */
export function huddleView(board) {
	const { stage } = board;
	return h(
		"div.scene.huddle",
		{},
		fitted(
			"div.brief",
			1.9,
			stage.title
				? h("div", { dir: "auto" }, heading(stage.title))
				: heading(tr("Find your team and agree on a plan")),
			stage.say && h("p", { dir: "auto" }, stage.say),
			rule(stage),
			hints(stage),
		),
		teamList(board),
	);
}

/**
 * Hints tell a team to number itself in the order on the screen, so this must agree with the phones.
 * @type {(members: Wire.BoardPlayer[], size: number) => string[]}
 */
const seatNames = (members, size) =>
	Array.from(
		{ length: size },
		(_, at) => members.find(({ seat }) => seat === at)?.name ?? tr("Bot {number}", { number: at + 1 }),
	);

/** @param {Wire.Board} board */
function teamList(board) {
	const { players, standings, bots, team_sizes } = board;
	const seated = players.filter(({ team }) => team !== null);
	if (seated.length > MOST_LISTED || standings.length > MOST_LISTED / 2) {
		const size = headcount(seated.length, bots);
		return fitted(
			"div.brief.crowd",
			2,
			mascots(),
			h("h2", {}, trn("{n} team", "{n} teams", standings.length), h("br"), size),
			h("p", {}, tr("Your own screen shows your team.")),
		);
	}
	const letters = Math.min(Math.max(longest(seated), 11), 22);
	const star = foundMarks(board);
	const cards = [...standings]
		.sort((a, b) => byName(a.name, b.name))
		.map(({ team, name }) => {
			const members = seated.filter((player) => player.team === team);
			const seats = members.length ? seatNames(members, team_sizes[team] ?? 0) : [];
			return h(
				"li.card",
				{ "--columns": Math.ceil(seats.length / 12) || 1, "--letters": letters },
				h("h2", {}, h("span.name", {}, star(team), written(name))),
				h("div", {}, seats.length ? seats.map(named) : tr("All bots")),
			);
		});
	return fitted("ul.teams", 2, cards);
}

/** @type {(progress: {answered: number, expected: number}) => View} Of a round, or of a question. */
export function answeredSoFar({ answered, expected }) {
	const count = tr("{answered} of {expected} answered", { expected });
	return [
		h("p.answered", {}, withTags(count, { answered: h("b", {}, answered) })),
		meter(expected && answered / expected),
	];
}

/** @param {Wire.Board} board */
export function guessingView(board) {
	const { stage } = board;
	const thinkers = ["a", "b", "c"].map((name) => figure({ name, bot: false }));
	return h(
		"div.scene",
		{},
		h(
			"div.column.silence",
			{},
			heading(tr("Hats on. No talking!")),
			h("div.countdown", {}, clock() || h("div.mascots", {}, thinkers)),
			answeredSoFar(board),
			fitted("div.brief", 1.5, rule(stage), hints(stage).pop()),
		),
		race(board),
	);
}
