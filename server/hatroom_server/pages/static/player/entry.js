// The screens on the way in: the code, the name, and asking for a seat back.

import { button, h, named } from "../shared/dom.js";
import { figure, mascots } from "../shared/figures.js";
import { field, form, input, problem, submitButton } from "../shared/forms.js";
import { setAddress } from "../shared/memory.js";
import { heading } from "../shared/screen.js";
import { matches } from "../shared/search.js";
import { ROOT } from "../shared/socket.js";
import { PRODUCT, tr } from "../shared/words.js";
import { identity } from "./identity.js";
import {
	askForCode,
	enterAt,
	findRoom,
	join,
	joinAsMadeUp,
	joinAsSomeoneElse,
	offerAnotherName,
	playHere,
} from "./session.js";
import { drafts, state } from "./state.js";

/** More names than are quick to scroll through. */
const LONG_LIST = 40;
const FIELD = {
	autofocus: true,
	required: true,
	spellcheck: "false",
	autocorrect: "off",
	enterkeyhint: "go",
};

/** @type {(key: string, ...children: View[]) => Tag} */
export const page = (key, ...children) => h("main.entry", { key }, children);

export const connecting = () => page("connecting", mascots(), heading(tr("Connecting…")));

export function codeScreen() {
	const code = input(drafts.code, (typed) => (drafts.code = typed), {
		...FIELD,
		autocapitalize: "characters",
		maxlength: 12,
		pattern: ".*\\S.*",
		dir: "ltr",
		"data-code": true,
	});
	return page(
		"code",
		mascots(),
		heading(PRODUCT),
		h("p", {}, tr("You can see every hat but your own.")),
		form(
			() => findRoom(drafts.code),
			field(tr("Room code"), code),
			submitButton(tr("Find the room")),
			problem(state.problem),
		),
	);
}

/** @type {(props?: Props) => Tag} */
const nameInput = (props) =>
	input(drafts.name, (typed) => (drafts.name = typed), {
		...FIELD,
		autocapitalize: "words",
		maxlength: 40,
		...props,
	});

/** @type {(props?: Props) => Tag} */
export const tableInput = (props) =>
	input(drafts.sitsAt, (typed) => (drafts.sitsAt = typed), {
		// A field of the type "number" would swallow Arabic digits.
		inputmode: "numeric",
		pattern: "\\s*\\p{Nd}{1,3}\\s*",
		title: tr("A number from {low} to {high}", { low: 0, high: 999 }),
		...props,
	});

/** @type {(label: string, onclick: () => void) => Tag} */
export const quietButton = (label, onclick) => button(label, onclick, { "data-quiet": true });

export function nameScreen() {
	const { names = [], locked, finished, made_up, ask_table, admission } = state.info ?? {};
	const refusal = problem(
		state.problem ||
			(finished
				? tr("This game has ended, but the host may go on.")
				: locked
					? tr("The host has locked this room.")
					: ""),
	);
	const table = ask_table && field(tr("Your table's number, if you have one"), tableInput());
	const list = classList(names, admission === "listed");
	// A keyboard would cover the list.
	const typed = field(tr("Your name"), nameInput({ autofocus: !names.length }));
	const submit = submitButton(state.earlyName ? tr("Connecting…") : tr("Join"));
	return page(
		"name",
		!names.length && mascots(),
		heading(tr("Room {code}", { code: state.room })),
		// Outside the form, where Enter would join under the made-up name.
		made_up &&
			names.length > LONG_LIST &&
			field(tr("Search the class list"), nameInput({ autofocus: false })),
		made_up
			? form(joinAsMadeUp, table, list, offer(made_up), refusal)
			: form(
					() => join(drafts.name),
					typed,
					table,
					names.length ? [refusal, list, submit] : [submit, refusal],
				),
		h(
			"div.ways",
			{},
			quietButton(tr("I had a seat on another device"), () => enterAt("reclaim")),
			quietButton(tr("Use another code"), leave),
		),
	);
}

/** @param {string} latest Shown while the next name is on its way. */
const offer = (latest) => [
	h(
		"p.offer",
		{ "aria-live": "polite" },
		state.info?.names.length ? tr("Not on the list? You will be called") : tr("You will be called"),
		named(state.madeUp ?? latest),
	),
	submitButton(tr("Join")),
	button(tr("Another name"), offerAnotherName),
];

export function leave() {
	setAddress(ROOT);
	askForCode();
}

/**
 * @param {string[]} names Those that nobody has taken. Typing narrows them.
 * @param {boolean} only No other name gets in, so the list stays when what was typed fits none.
 */
function classList(names, only) {
	const typed = state.info?.made_up && names.length <= LONG_LIST ? "" : drafts.name;
	const fitting = names.filter((name) => matches(name, typed));
	const shown = (only && !fitting.length ? names : fitting).slice(0, 120);
	// These buttons do not submit the form, so the browser has not checked the table's number.
	const pick = (/** @type {string} */ name) => {
		const table = document.querySelector("[inputmode=numeric]");
		if (!(table instanceof HTMLInputElement) || table.reportValidity()) join(name);
	};
	return (
		shown.length > 0 && [
			h("h2", {}, tr("Pick your name")),
			h(
				"div.names",
				{},
				shown.map((name) => button(named(name), () => pick(name), { key: name })),
			),
		]
	);
}

/** @param {string} name */
export const portrait = (name) => h("div.portrait", {}, figure({ name, bot: false }), named(name));

export const takenScreen = () =>
	page(
		"taken",
		portrait(state.takenName),
		heading(tr("Is that you?")),
		h(
			"p",
			{},
			tr("Someone in this room already has that name. If it is you, the host can give you the seat back."),
		),
		submitButton(tr("Yes, take my seat back"), { onclick: () => join(state.takenName, { reclaim: true }) }),
		button(tr("No, I am someone else"), () => join(state.takenName, {})),
		quietButton(tr("Use another name"), () => enterAt("name")),
	);

export const reclaimScreen = () =>
	page(
		"reclaim",
		heading(tr("Take your seat back")),
		h("p", {}, tr("The host can move your seat and your results to this device.")),
		form(
			() => join(drafts.name, { reclaim: true }),
			field(tr("The name you played under"), nameInput()),
			submitButton(tr("Ask the host")),
			problem(state.problem),
		),
		quietButton(tr("Join as a new player"), () => enterAt("name")),
	);

export const returningScreen = () =>
	page(
		"returning",
		portrait(identity().name ?? ""),
		heading(tr("Is that you?")),
		h("p", {}, tr("This browser had a seat in this room earlier.")),
		submitButton(tr("Yes, take my seat back"), { onclick: playHere }),
		button(tr("No, I am someone else"), joinAsSomeoneElse),
	);
