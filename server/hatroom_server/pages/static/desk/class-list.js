// A class list from a file or pasted: how the server read it, and the teacher's corrections.

import { columnChoice } from "../host/lists.js";
import { tooLarge } from "../host/session.js";
import { h } from "../shared/dom.js";
import { field, form, input, problem, submitButton, tick } from "../shared/forms.js";
import { closeDialog, heading, notify, openDialog, redraw } from "../shared/screen.js";
import { tr, trn } from "../shared/words.js";
import { action, chooser, goTo, replacingUnsaved, titled } from "./parts.js";
import { answerTo, key, request, sizeLimit, upload } from "./requests.js";
import { choice } from "./start.js";
import { desk, setUnsaved } from "./state.js";

/** @typedef {File | {text: string, teams: boolean}} Source */

/** @type {import("./state.js").ListDraft} */
let draft = { id: null, title: "", rows: [] };
/** @type {{source: Source, column: string, read: Wire.RosterRead} | null} */
let reading = null;
/** Whether rows were changed by hand, which reading again would undo. */
let corrected = false;
/** Stays when its dialog closes, so that a list that was refused can be mended. */
let pasted = { text: "", teams: false };
let busy = false;
let fault = "";

/** @param {typeof draft} opened */
export function openList(opened) {
	[draft, reading, corrected, fault] = [opened, null, opened === desk.unsaved.list, ""];
	pasted = { text: "", teams: false };
	goTo("list");
}

/** @type {(roster: Wire.RosterRow[]) => typeof draft.rows} */
const rowsOf = (roster) => roster.map(({ name, team }) => ({ name, team: team ?? "" }));

/** @param {number} id */
export const editList = (id) =>
	replacingUnsaved("list", async () => {
		const kept = await answerTo({ type: "list", key: key(), id }, "list");
		if (!kept) return;
		setUnsaved("list", undefined);
		openList({ id, title: kept.title, rows: rowsOf(kept.roster) });
	});

/** @param {File} [file] */
export const newList = (file) =>
	replacingUnsaved("list", () => {
		setUnsaved("list", undefined);
		openList({ id: null, title: "", rows: [] });
		if (file) read(file);
	});

/** @type {(source: Source, column?: string) => void} */
export function readInto(source, column) {
	if (corrected) replacingUnsaved("list", () => read(source, column));
	else read(source, column);
}

/** @type {(source: Source, column: string) => Promise<{answer?: Wire.RosterRead, fault: string}>} */
async function askToRead(source, column) {
	const name_column = column ? Number(column) : null;
	if (source instanceof File) {
		// Sent each time, since the server forgets a file when the connection changes.
		const fault = await upload(source);
		if (fault) return { fault };
		return request({ type: "read_upload", key: key(), kind: "list", name_column }, "roster_read");
	}
	/** @type {Wire.Command} */
	const command = { type: "read_roster", ...source, name_column };
	return tooLarge(command)
		? askToRead(new File([source.text], "list.txt"), column)
		: request(command, "roster_read");
}

/** @type {(source: Source, column?: string) => Promise<void>} A refusal leaves the rows as they were. */
async function read(source, column = "") {
	if (busy) return;
	const into = draft;
	[busy, fault] = [true, ""];
	redraw();
	const { answer, fault: refusal } = await askToRead(source, column);
	busy = false;
	if (into === draft) fault = refusal || answer?.fault || "";
	if (into === draft && answer && !fault) {
		[reading, corrected] = [{ source, column, read: answer }, false];
		draft.rows = rowsOf(answer.roster);
		if (source instanceof File) draft.title ||= source.name.replace(/\.\w+$/, "").slice(0, 80);
		setUnsaved("list", draft);
	}
	redraw();
}

function openPaste() {
	const source = pasted;
	const submit = () => {
		closeDialog();
		readInto({ ...source });
	};
	openDialog(tr("Paste names"), () =>
		form(
			submit,
			field(
				tr("One name a line"),
				input(source.text, (text) => (source.text = text), { rows: 10, required: true }, "textarea"),
			),
			tick(tr("Each line ends with a team, after a comma or tab"), source.teams, (on) => (source.teams = on)),
			submitButton(tr("Read the names")),
		),
	);
}

async function keep() {
	if (busy) return;
	const roster = draft.rows
		.filter(({ name, team }) => name.trim() || team.trim())
		.map(({ name, team }) => ({ name, team: team.trim() || null }));
	const id = desk.lists.some((each) => each.id === draft.id) ? draft.id : null;
	/** @type {Wire.Command} */
	const command = { type: "save_list", key: key(), id, title: draft.title, roster };
	if (reading?.read.doubt)
		fault = tr("Settle the doubt first: choose the column of names, or say that it is right.");
	else if (!roster.length) fault = tr("The list has no names yet.");
	else if (tooLarge(command)) fault = tr("That list is too long to keep. Split it in two.");
	else {
		busy = true;
		const saved = await request(command, "list");
		[busy, fault] = [false, saved.fault];
		if (!saved.answer) return;
		choice.list = `${saved.answer.id}`;
		setUnsaved("list", undefined);
		await request({ type: "lists", key: key() }, "lists");
		goTo("home");
		notify(titled(tr("“{title}” is kept."), saved.answer.title));
	}
}

/** @param {() => unknown} change */
function correct(change) {
	change();
	[corrected, fault] = [true, ""];
	setUnsaved("list", draft);
}

function findings() {
	if (!reading) return null;
	const { source, column, read } = reading;
	const columns = columnChoice(read.columns, column, (chosen) => readInto(source, chosen), read.doubt);
	return [
		h("h2", {}, tr("How it was read")),
		h("p.doubt", { role: "status" }, read.doubt),
		(read.columns.length > 1 || column) && field(tr("Column of names"), columns),
		read.doubt &&
			action(tr("The names are right"), () => {
				[read.doubt, fault] = [null, ""];
			}),
		read.notes.map((note) => h("p", {}, note)),
		!read.doubt && !read.notes.length && h("p", {}, tr("Nothing was left out or changed.")),
	];
}

/** @type {(row: (typeof draft.rows)[0], at: number) => Tag} */
function student(row, at) {
	const n = at + 1;
	/** @type {(part: "name" | "team", label: string) => Tag} */
	const cell = (part, label) =>
		input(row[part], (typed) => correct(() => (row[part] = typed)), {
			"aria-label": label,
			placeholder: part === "team" ? tr("Team") : null,
			maxlength: 40,
			spellcheck: "false",
			required: part === "name" && Boolean(row.team.trim()),
		});
	return h(
		"li.student",
		{},
		cell("name", tr("Name {n}", { n })),
		cell("team", tr("Team of student {n}", { n })),
		action(tr("Remove"), () => correct(() => draft.rows.splice(at, 1)), {
			"data-quiet": true,
			"aria-label": tr("Remove student {n}", { n }),
		}),
	);
}

function addStudent() {
	correct(() => draft.rows.push({ name: "", team: "" }));
	setTimeout(() =>
		/** @type {HTMLElement | null} */ (document.querySelector(".student:last-child > input"))?.focus(),
	);
}

export function listScreen() {
	const retitle = (/** @type {string} */ title) => setUnsaved("list", Object.assign(draft, { title }));
	return h(
		"main.desk",
		{ key: "list" },
		heading(tr("Class list")),
		form(
			keep,
			h(
				"div.beside",
				{},
				h(
					"div",
					{},
					field(tr("Name of the class"), input(draft.title, retitle, { required: true, maxlength: 80 })),
					h(
						"div.drop",
						{},
						h(
							"p",
							{ role: "status" },
							busy ? tr("Reading…") : tr("Drop a spreadsheet or a list of names here."),
						),
						h("div.deeds", {}, chooser(tr("Choose a file"), readInto), action(tr("Paste names"), openPaste)),
						h("small", {}, sizeLimit(), " ", tr("Only names and teams are kept.")),
					),
					findings(),
				),
				h(
					"div.wider.shelf",
					{},
					h("h2", {}, trn("{n} student", "{n} students", draft.rows.length)),
					draft.rows.length > 0 && [
						h("small", {}, tr("Each row is a name and, if you like, a team. Change any of them.")),
						h("ul", {}, draft.rows.map(student)),
					],
					h("div.deeds", {}, action(tr("Add a student"), addStudent)),
				),
			),
			h("div.finish", {}, problem(fault), submitButton(tr("Keep this list"))),
		),
	);
}
