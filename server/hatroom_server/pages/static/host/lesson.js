// The fields for a lesson and a pasted class list, on the set-up form and in the lobby. The server reads the list.

import { shown } from "../board/board.js";
import { button, h } from "../shared/dom.js";
import { field, form, input, select, submitButton, tick } from "../shared/forms.js";
import { notify, openDialog } from "../shared/screen.js";
import { notSent } from "../shared/socket.js";
import { language, tr, trn } from "../shared/words.js";
import { columnChoice } from "./lists.js";
import { applyAndClose, host, socket, tooLarge } from "./session.js";

/** No lesson in a catalogue has this name. */
const KEEP = " keep";
/** The list is sent once typing has paused this long, to stay within the server's limit on commands. */
const PREVIEW_MS = 250;
export const tooLongText = () =>
	tr("That is too much to send. Shorten the class list, or give its file to {command}.", {
		command: "hatroom host --roster",
	});

/** @typedef {{lesson: string, names: string, column: string, teams: boolean}} Draft `column` is the chosen one's number. */

/** The `read_roster` whose answer is on show or awaited, as JSON. */
let previewed = "";
let previewTimer = 0;

/** @type {(draft: Draft, ...first: string[][]) => View} `first` are options to put before the lessons. */
export function lessonAndClassList(draft, ...first) {
	const offers = Object.entries(host.catalogue?.lessons ?? {}).map(([name, { title, stages, minutes }]) => [
		name,
		minutes
			? trn("{title} ({n} stage, {minutes} min)", "{title} ({n} stages, {minutes} min)", stages, {
					title,
					minutes,
				})
			: trn("{title} ({n} stage)", "{title} ({n} stages)", stages, { title }),
	]);
	const lessons = select(draft.lesson, (name) => (draft.lesson = name), [
		...first,
		["", tr("None: free play")],
		...offers,
	]);
	const names = input(
		draft.names,
		(text) => Object.assign(draft, { names: text, column: "" }),
		{ rows: 4, spellcheck: "false" },
		"textarea",
	);
	return [
		field(tr("Lesson"), lessons, tr("A lesson sets the game for each of its stages.")),
		field(
			tr("Class list (optional)"),
			names,
			preview(draft) || tr("Paste one name a line. Students then pick theirs."),
		),
		findings(draft),
		tick(tr("Each line ends with a team, after a comma or tab"), draft.teams, (teams) =>
			Object.assign(draft, { teams, column: "" }),
		),
	];
}

/** @param {Draft} draft What the server was unsure of, the columns to choose from, and what it left out. */
function findings(draft) {
	if (!host.rosterRead) return null;
	const { doubt, columns, notes, fault } = host.rosterRead;
	const choice = columnChoice(columns, draft.column, (column) => (draft.column = column), doubt);
	const canChoose = columns.length > 0 && (doubt || draft.column || (!fault && columns.length > 1));
	return [
		h("p.doubt", { role: "status" }, doubt),
		canChoose
			? field(tr("Column of names"), choice, doubt && tr("Choose one to confirm the list, or mend it above."))
			: null,
		notes.length > 0 &&
			h(
				"div.notes",
				{ tabindex: 0, role: "group", "aria-label": tr("What was left out or changed") },
				notes.map((note) => h("p", {}, note)),
			),
	];
}

/** @type {(draft: Draft) => Wire.Command} */
const readCommand = ({ names, teams, column }) => ({
	type: "read_roster",
	text: names,
	teams,
	name_column: column ? Number(column) : null,
});

/** @param {Draft} draft What the server finds in the list. It is asked again whenever the list has changed. */
function preview(draft) {
	const command = readCommand(draft);
	if (tooLarge(command)) return tooLongText();
	if (!draft.names) host.rosterRead = null;
	if (JSON.stringify([command, language()]) !== previewed) {
		previewed = JSON.stringify([command, language()]);
		clearTimeout(previewTimer);
		const send = () => {
			if (!socket.send(command)) previewed = ""; // so the next draw tries again
		};
		if (draft.names) previewTimer = setTimeout(send, PREVIEW_MS);
	}
	const { roster = [], fault } = host.rosterRead ?? {};
	if (!roster[0]) return fault;
	const teams = new Set(roster.flatMap(({ team }) => team ?? [])).size;
	const found = { names: trn("{n} name", "{n} names", roster.length), first: roster[0].name };
	return teams
		? trn(
				"{names} in {n} team, starting with {first}",
				"{names} in {n} teams, starting with {first}",
				teams,
				found,
			)
		: tr("{names}, starting with {first}", found);
}

/** @type {(draft: Draft) => Promise<{roster: Wire.RosterRead["roster"], fault?: string | null}>} */
export async function readClassList(draft) {
	if (!draft.names) return { roster: [] };
	if (tooLarge(readCommand(draft))) return { roster: [], fault: tooLongText() };
	const read = (await socket.ask(readCommand(draft))) ? host.rosterRead : null;
	if (read?.doubt)
		return {
			roster: [],
			fault: tr("The class list is in doubt. Choose the column of names, or mend the list."),
		};
	return read || { roster: [], fault: notSent() };
}

export function openLessonAndClassList() {
	const draft = { lesson: KEEP, names: "", column: "", teams: false };
	const apply = async () => {
		const { roster, fault } = await readClassList(draft);
		/** @type {Wire.Command[]} */
		const commands = roster.length ? [{ type: "roster", roster }] : [];
		if (draft.lesson !== KEEP) commands.push({ type: "lesson", built_in: draft.lesson || null });
		if (fault || commands.some(tooLarge)) notify(fault || tooLongText());
		else applyAndClose(...commands);
	};
	openDialog(tr("Lesson and class list"), () =>
		form(
			apply,
			lessonAndClassList(draft, [KEEP, tr("Keep as it is")]),
			submitButton(tr("Apply")),
			Boolean(shown.board?.absent.length) &&
				button(tr("Remove the present class list"), () => applyAndClose({ type: "roster", roster: [] })),
		),
	);
}
