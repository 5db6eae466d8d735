// The screens of a player who waits: for the host's word, for the game, or while the seat is used elsewhere.

import { button, h, named } from "../shared/dom.js";
import { mascots } from "../shared/figures.js";
import { field, form, submitButton } from "../shared/forms.js";
import { legend } from "../shared/lineup.js";
import { readWhole } from "../shared/numbers.js";
import { heading } from "../shared/screen.js";
import { tr } from "../shared/words.js";
import { leave, page, portrait, quietButton, tableInput } from "./entry.js";
import { identity } from "./identity.js";
import { enterAt, joinAsSomeoneElse, playHere, socket, stopWaiting } from "./session.js";
import { drafts, state } from "./state.js";

export function pendingScreen() {
	const { name = "", reclaim } = identity();
	return page(
		"pending",
		heading(tr("Waiting for the host")),
		h("b", {}, named(name)),
		h(
			"p.card.request",
			{ "aria-live": "polite" },
			state.request === null
				? tr("Many people are waiting. This page will ask again by itself.")
				: [tr("Show the host this number"), " ", h("b", {}, state.request)],
		),
		h(
			"p",
			{},
			reclaim
				? tr("Keep this page open. Your seat moves here when the host agrees.")
				: tr("Keep this page open until the host lets you in."),
		),
		button(tr("Stop waiting"), stopWaiting),
	);
}

export const declinedScreen = () =>
	page(
		"declined",
		mascots(),
		heading(tr("Not let in")),
		h("p", {}, state.problem),
		button(tr("Start again"), () => enterAt("name")),
	);

/** @type {(waiting: Wire.Waiting, stage: Wire.Stage) => Tag} */
export function waitingScreen({ reason, name, table }, stage) {
	const [title, why] = {
		lobby: [tr("You're in!"), tr("The game starts when the host is ready.")],
		late: [tr("Nearly there"), tr("The game is under way. You get a seat between rounds.")],
		removed: [tr("The host took you out"), tr("Keep this page open: the host can let you back in.")],
	}[reason] ?? [tr("Waiting for the host")];
	return page(
		reason,
		portrait(name),
		heading(title),
		h("p", {}, why),
		reason === "lobby" && stage.more_settings.teams === "chosen" && tableChoice(table ?? null),
		reason === "removed"
			? quietButton(tr("Use another code"), leave)
			: h(
					"div.card",
					{},
					h("b", {}, tr("You can see every hat but your own.")),
					h("p", {}, stage.goal),
					legend(stage),
				),
	);
}

/** @param {number | null} chosen As the server has it. */
function tableChoice(chosen) {
	const choose = (/** @type {number | null} */ table) => socket.ask({ type: "table", table });
	const clear = () => {
		drafts.sitsAt = "";
		choose(null);
	};
	return h(
		"div.card.sitting",
		{},
		form(
			() => choose(readWhole(drafts.sitsAt)),
			field(tr("Your table's number"), tableInput({ required: true })),
			submitButton(tr("Sit here")),
		),
		h(
			"p",
			{ role: "status" },
			chosen === null
				? tr("Those at one table are a team. Without a table, you are placed at random.")
				: h("b", {}, tr("You are at table {table}.", { table: chosen })),
		),
		chosen !== null && quietButton(tr("Place me at random"), clear),
	);
}

// It offers no other name, with which a player could see their own hat or undo being removed.
export const replacedScreen = () =>
	page(
		"replaced",
		mascots(),
		heading(tr("You are playing somewhere else")),
		h("p", {}, tr("Your seat was opened in another tab or on another device.")),
		submitButton(tr("Play here"), { onclick: playHere }),
		quietButton(tr("Use another code"), leave),
	);

const questionsAreLeft = () => state.phase?.type === "finished" && state.phase.questions;

export const stayOn = () => questionsAreLeft() && h("p.hint", {}, tr("Stay here: the host has more to ask."));

/** After a game and its questions, for whoever uses this computer next. */
export const waysOut = () =>
	state.phase?.type === "finished" &&
	!questionsAreLeft() &&
	h(
		"div.ways",
		{},
		quietButton(tr("Join as someone else"), joinAsSomeoneElse),
		quietButton(tr("Use another code"), leave),
	);
