// The team's plan: what it says, what it is worth, and how to change it.

import { button, h, leftToRight, meter } from "../shared/dom.js";
import { lineup } from "../shared/lineup.js";
import { closeDialog, openDialog } from "../shared/screen.js";
import { percent, tr } from "../shared/words.js";
import { lookupButton } from "./lookup.js";
import { socket } from "./session.js";
import { state } from "./state.js";
import { openTable } from "./table.js";

/** @type {(choices: Wire.StrategyChoice[], chosen: unknown, pick: (name: string) => void) => Tag} */
export const menu = (choices, chosen, pick) =>
	h(
		"div.menu",
		{},
		choices.map((choice) =>
			button([h("b", {}, choice.title), h("span", {}, choice.words)], () => pick(choice.name), {
				"aria-pressed": choice.name === chosen,
			}),
		),
	);

/** @type {(stage: Wire.Stage, team: Wire.Team) => View} */
export function planPanel(stage, team) {
	const { title, odds } = team.plan;
	return [
		h("h2", {}, tr("Our plan")),
		h(
			"div.card",
			{ "aria-live": "polite" },
			h("h3", {}, title),
			h("p", {}, team.plan.words),
			lookupButton(team.plan),
			odds && oddsBars(odds),
		),
		state.phase?.type !== "finished" &&
			h(
				"div.row",
				{},
				button(tr("Change the plan"), openMenu),
				team.table_cells !== null && button(tr("Write our own table"), openTable),
			),
		h("small", {}, tr("Bots on your team follow it. You may too, or guess for yourself.")),
		odds?.fails_on && [h("h3", {}, tr("A deal that it loses")), failure(stage, team, odds.fails_on)],
	];
}

function openMenu() {
	const pick = async (/** @type {string} */ strategy) => {
		if (await socket.ask({ type: "plan", strategy })) closeDialog();
	};
	openDialog(tr("Change the plan"), () => menu(state.team?.strategies ?? [], state.team?.plan.name, pick));
}

/** @type {(odds: Wire.PlanOdds) => View} */
const oddsBars = (odds) => [
	chanceBar(tr("This plan wins"), odds.win, odds.win_chance, false),
	chanceBar(odds.best_proved ? tr("Best possible") : tr("Best found"), odds.best, odds.best_chance, true),
];

/** @type {(label: string, fraction: string | null, chance: number, bots: boolean) => Tag} */
const chanceBar = (label, fraction, chance, bots) =>
	h(
		"p.odds",
		{},
		h("span", {}, label),
		" ",
		h("b", {}, leftToRight(fraction?.includes("/") ? `${fraction} (${percent(chance)})` : percent(chance))),
		meter(chance, bots),
	);

/** @type {(stage: Wire.Stage, team: Wire.Team, deal: Wire.Failure) => Tag} */
function failure(stage, team, { hats, guesses }) {
	const marks = guesses.map((guess, seat) =>
		guess === null ? "pass" : guess === hats[seat] ? "right" : "wrong",
	);
	return lineup(stage, team.seats, { own: team.seat, hats, guesses, marks, won: false });
}
