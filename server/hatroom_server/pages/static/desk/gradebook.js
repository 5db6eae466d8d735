// The download with a mark for each student, alone or filled into the teacher's own file.

import { columnChoice } from "../host/lists.js";
import { h } from "../shared/dom.js";
import { field, problem, submitButton } from "../shared/forms.js";
import { openDialog, redraw } from "../shared/screen.js";
import { tr, trn } from "../shared/words.js";
import { chooser } from "./parts.js";
import { key, request, sizeLimit, upload } from "./requests.js";

const blank = () => ({
	/** @type {File | null} */ file: null,
	/** @type {Wire.RosterColumn[]} */ columns: [],
	/** @type {Wire.File | undefined} */ made: undefined,
	column: "",
	fault: "",
	busy: false,
});
let state = blank();

/** @param {File | null} file */
async function make(file, column = "") {
	if (state.busy) return;
	const mine = Object.assign(state, blank(), {
		file,
		column,
		columns: column ? state.columns : [],
		busy: true,
	});
	redraw();
	mine.fault = file ? await upload(file) : "";
	if (!mine.fault) {
		const name_column = column ? Number(column) : null;
		const command = /** @type {const} */ ({
			type: "export",
			format: "students",
			upload: Boolean(file),
			name_column,
		});
		const { answer, fault } = await request(command, "file");
		Object.assign(mine, { made: answer, fault });
		// The names may have been sought in the wrong column.
		if (file && !column && (fault || answer?.unmatched.length)) {
			const read = await request({ type: "read_upload", key: key(), kind: "list" }, "roster_read");
			mine.columns = read.answer?.columns ?? [];
		}
	}
	mine.busy = false;
	redraw();
}

/** @param {File} file Dropped on the page. */
export const takeGradebookFile = (file) => document.querySelector(".gradebook") && make(file);

function outcome() {
	const { made, busy, file } = state;
	if (busy) return h("p", {}, tr("Reading…"));
	if (!made) return null;
	const { name, unmatched } = made;
	return [
		h("p", {}, h("b", {}, tr("Downloaded {file}.", { file: name }))),
		unmatched.length
			? h("p.doubt", {}, trn("{n} needs your attention:", "{n} need your attention:", unmatched.length))
			: file && h("p", {}, tr("Everyone was matched.")),
	];
}

function view() {
	const { file, columns, column, made, fault } = state;
	return [
		h(
			"p.gradebook",
			{},
			tr("One row for each student, with a mark for taking part. Winning does not count."),
		),
		submitButton(tr("Download the marks"), { onclick: () => make(null) }),
		h(
			"div.drop",
			{},
			h(
				"p",
				{},
				tr("To import them into Canvas, Moodle, Blackboard or Brightspace, drop its gradebook export here."),
			),
			chooser(tr("Choose your gradebook file"), make),
			h("small", {}, sizeLimit(), " ", tr("The file and its ids are not stored.")),
		),
		problem(fault),
		h("div", { role: "status" }, outcome()),
		made?.unmatched.length
			? h(
					"div.unmatched",
					{ tabindex: 0, role: "group", "aria-label": tr("Not matched") },
					made.unmatched.map((line) => h("p", {}, line)),
				)
			: null,
		(columns.length > 1 || column) &&
			field(
				tr("Column of names"),
				columnChoice(columns, column, (chosen) => make(file, chosen)),
			),
	];
}

export function openGradebook() {
	state = blank();
	openDialog(tr("Gradebook"), view);
}
