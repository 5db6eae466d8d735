// A team's own plan, as a table from what a seat sees to what it says.

import { button, h } from "../shared/dom.js";
import { field, form, select, submitButton } from "../shared/forms.js";
import { colorWord } from "../shared/lineup.js";
import { closeDialog, openDialog, redraw } from "../shared/screen.js";
import { isolated, listing, number, tr, trc, trn } from "../shared/words.js";
import { socket } from "./session.js";
import { drafts, state } from "./state.js";

let seat = 0;

export function openTable() {
	const { stage, team } = state;
	if (!stage || !team?.table_cells) return;
	const { seats, table_cells, plan } = team;
	// Unfinished work is kept, unless the game has changed or a teammate has sent another table.
	const tableFor = JSON.stringify([stage.colors.length, stage.can_pass, seats.length, plan.table]);
	if (drafts.tableFor !== tableFor) {
		const table = seats.map((_, at) => {
			const row = plan.table?.[at] ?? plan.table?.[0];
			return row?.map((guess) => String(guess ?? "pass")) ?? Array(table_cells).fill("");
		});
		Object.assign(drafts, { tableFor, table, bySeat: Boolean(plan.table?.[1]) });
	}
	seat = team.seat;
	openDialog(tr("Write our own table"), () => editor(stage, team));
}

const rows = () => (drafts.bySeat ? drafts.table : drafts.table.slice(0, 1));
const toFill = (/** @type {number} */ n) => trn("{n} row to fill in", "{n} rows to fill in", n);
const blanks = (/** @type {string[]} */ row) => row.filter((cell) => !cell).length;

/** @type {(stage: Wire.Stage, team: Wire.Team) => Tag} */
function editor(stage, { seats }) {
	const { bySeat } = drafts;
	const row = drafts.table[bySeat ? seat : 0] ?? [];
	const left = blanks(rows().flat());
	const answers = [["", tr("Choose…")], ...stage.colors.map((color, number) => [`${number}`, color.label])];
	if (stage.can_pass) answers.push(["pass", trc("button", "Pass")]);
	const owners = seats.map(({ name }, at) => {
		const empty = blanks(drafts.table[at] ?? []);
		return [`${at}`, empty ? `${isolated(name)} (${toFill(empty)})` : name];
	});
	const others = seats.filter((_, at) => at !== seat).map(({ name }) => name);
	const fill = (/** @type {string} */ answer) =>
		row.splice(0, row.length, ...row.map((cell) => cell || answer));
	const lines = row.map((cell, at) => {
		const seen = hatsSeen(stage, seats.length - 1, at);
		const label = tr("If I see {colors}, I say", {
			colors: listing(
				seen.map((color) => color.label),
				"commas",
			),
		});
		return h(
			"tr",
			{},
			h("td", {}, h("span.legend", {}, seen.map(colorWord))),
			h(
				"td",
				{},
				select(cell, (answer) => (row[at] = answer), answers, { "aria-label": label }),
			),
		);
	});
	return form(
		send,
		h("div.row", {}, mode(tr("One for all"), false), mode(tr("Seat by seat"), true)),
		bySeat &&
			field(
				tr("Whose table"),
				select(`${seat}`, (at) => (seat = Number(at)), owners),
			),
		seats.length > 2 &&
			h(
				"small",
				{},
				bySeat
					? tr("The hats of {names}, in that order.", { names: listing(others, "commas") })
					: tr("Read the other hats from left to right, and skip your own."),
			),
		h(
			"table.cells",
			{},
			h("thead", {}, h("tr", {}, h("th", {}, tr("If I see")), h("th", {}, tr("I say")))),
			h("tbody", {}, lines),
		),
		row.length > 4 && field(tr("Fill the empty rows with"), select("", fill, answers)),
		submitButton(left ? toFill(left) : tr("Use this table"), { disabled: left > 0 }),
	);
}

/** @type {(label: string, bySeat: boolean) => Tag} */
function mode(label, bySeat) {
	const choose = () => {
		// A table for all is the natural start for each seat's own.
		const [first = []] = drafts.table;
		if (bySeat) drafts.table = drafts.table.map((row) => (row.some(Boolean) ? row : [...first]));
		drafts.bySeat = bySeat;
		redraw();
	};
	return button(label, choose, { "aria-pressed": drafts.bySeat === bySeat });
}

/** @type {(stage: Wire.Stage, others: number, cell: number) => Wire.HatColor[]} The cell's digits, in seat order. */
const hatsSeen = ({ colors }, others, cell) =>
	Array.from({ length: others }, (_, at) => Math.floor(cell / colors.length ** (others - 1 - at))).flatMap(
		(digit) => colors[digit % colors.length] ?? [],
	);

async function send() {
	const table = rows().map((row) => row.map((cell) => (cell === "pass" ? null : Number(cell))));
	if (await socket.ask({ type: "plan", table })) closeDialog();
}
