// What the host's long lists have in common.

import { h } from "../shared/dom.js";
import { input, select } from "../shared/forms.js";
import { listing, tr } from "../shared/words.js";

/** @type {(label: string, sought: string, change: (typed: string) => void) => Tag} */
export const searchField = (label, sought, change) =>
	input(sought, change, { type: "search", "aria-label": label, placeholder: label });

/** @type {(label: string, rows: Tag[], ifEmpty?: string) => Tag} Its height is fixed, so a new row moves nothing. */
export const scroller = (label, rows, ifEmpty) =>
	h(
		"div.scroller",
		{ tabindex: 0, role: "group", "aria-label": label },
		rows.length ? h("ul", {}, rows) : h("p", {}, ifEmpty),
	);

/**
 * Which of a class list's columns holds the names. `chosen` is its number, or "" to leave that to the server.
 * @type {(columns: Wire.RosterColumn[], chosen: string, change: (column: string) => void, doubt?: string | null) => Tag}
 */
export const columnChoice = (columns, chosen, change, doubt) =>
	select(chosen, change, [
		["", doubt ? tr("Choose…") : tr("As found")],
		...columns.map(({ number, heading, samples }) => [
			`${number}`,
			tr("{heading}: {names}", { heading, names: listing(samples, "commas") }),
		]),
	]);
