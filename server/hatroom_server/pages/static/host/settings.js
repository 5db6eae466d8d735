// The form for a game's settings, made from the server's catalogue. The server judges what is entered.

import { shown } from "../board/board.js";
import { h } from "../shared/dom.js";
import { field, form, input, select, submitButton, tick } from "../shared/forms.js";
import { legend } from "../shared/lineup.js";
import { openDialog } from "../shared/screen.js";
import { listing, tr } from "../shared/words.js";
import { numberField } from "./number-field.js";
import { applyAndClose, host, socket } from "./session.js";

/** @typedef {Record<string, string | boolean>} Edits What the host has entered, by the setting's name. */
/** @typedef {Record<string, unknown>} Values The settings before those edits. A missing one has its default. */

/** Few hosts need these, so they are folded away. */
const FOLDED = ["admission", "names", "teams"];

const isFolded = (/** @type {Wire.SettingField} */ { name }) => FOLDED.includes(name);
const declared = () => host.catalogue?.settings ?? [];
const isNumber = (/** @type {Wire.SettingField} */ { kind }) => kind === "whole" || kind === "number";
/** Whether a change to it opens a stage with a score of its own. */
const isScored = (/** @type {Wire.SettingField} */ { changes }) => changes === "with-stage";

/** @type {(setting: Wire.SettingField, edits: Edits, values: Values) => string | boolean} */
function entered({ name, kind, default: usual }, edits, values) {
	const value = name in values ? values[name] : usual;
	return edits[name] ?? (kind === "switch" ? value === true : `${value ?? ""}`);
}

/** @type {(edits: Edits, values: Values) => Wire.SettingField[]} */
const edited = (edits, values) =>
	declared().filter((each) => entered(each, edits, values) !== entered(each, {}, values));

/** @type {(edits: Edits, values: Values) => Values} The `settings` of a command. */
export function settingsToSend(edits, values) {
	const changed = edited(edits, values);
	// The game's settings go together. Given only weights, the server would change the number of colours to fit.
	const sent = changed.some(isScored) ? [...changed, ...declared().filter(isScored)] : changed;
	return valuesOf(sent, edits, values);
}

/** @type {(edits: Edits) => Values} Just those that were entered, as a lesson's stage names them. */
export const settingsNamed = (edits) =>
	valuesOf(
		declared().filter(({ name }) => name in edits),
		edits,
		{},
	);

/** @type {(sent: Wire.SettingField[], edits: Edits, values: Values) => Values} */
function valuesOf(sent, edits, values) {
	const read = (/** @type {Wire.SettingField} */ setting) => {
		const value = entered(setting, edits, values);
		if (typeof value !== "string") return value;
		return setting.blank && !value.trim() ? null : isNumber(setting) ? Number(value) : value;
	};
	return Object.fromEntries(sent.map((setting) => [setting.name, read(setting)]));
}

/** @type {(setting: Wire.SettingField, edits: Edits, values: Values, midRound: boolean) => Tag} */
function settingField(setting, edits, values, midRound) {
	const { name, kind, label, help, low, high, blank, choices, changes } = setting;
	const value = entered(setting, edits, values);
	const edit = (/** @type {string | boolean} */ to) => (edits[name] = to);
	const disabled = midRound && changes !== "any-time";
	if (typeof value === "boolean") return tick([label, " ", h("small", {}, help)], value, edit, { disabled });
	if (kind === "choice") {
		const options = [...(blank ? [["", blank]] : []), ...choices.map((each) => [each.name, each.title])];
		const meaning = choices.find((each) => each.name === value)?.words;
		return field(label, select(value, edit, options, { disabled }), meaning || help);
	}
	const props = { placeholder: blank, title: help, disabled };
	// A kind that is not known here is asked for as text.
	if (!isNumber(setting)) return field(label, input(value, edit, { ...props, maxlength: 200 }));
	const range = { low: low ?? 0, high: high ?? Number.MAX_SAFE_INTEGER, whole: kind === "whole" };
	return numberField(label, value, edit, range, { ...props, required: !blank });
}

/** @type {(legend: string, ...children: View[]) => Tag} */
export const group = (legend, ...children) => h("fieldset", {}, h("legend", {}, legend), children);

/** @type {(edits: Edits, values: Values, midRound?: boolean) => View} */
export function settingsFields(edits, values, midRound = false) {
	const draw = (/** @type {Wire.SettingField} */ setting) => settingField(setting, edits, values, midRound);
	const isWide = (/** @type {Wire.SettingField} */ { kind }) => kind === "switch" || kind === "choice";
	/** @type {(legend: string, belongs: (setting: Wire.SettingField) => boolean) => Tag} */
	const section = (legend, belongs) => {
		const settings = declared().filter((each) => belongs(each) && !isFolded(each));
		const narrow = settings.filter((each) => !isWide(each)).map(draw);
		return group(legend, settings.filter(isWide).map(draw), narrow.length > 0 && h("div.row", {}, narrow));
	};
	return [
		section(tr("Game"), isScored),
		section(tr("Pace"), (each) => !isScored(each) && isNumber(each)),
		section(tr("Options"), (each) => !isScored(each) && !isNumber(each)),
	];
}

/** @type {(edits: Edits, values: Values, midRound?: boolean) => View} Closed, it still names what is unusual. */
export function foldedFields(edits, values, midRound = false) {
	const settings = declared().filter(isFolded);
	const unusual = settings.flatMap((setting) => {
		const value = entered(setting, edits, values);
		return setting.choices.find(({ name }) => name === value && name !== setting.default)?.title ?? [];
	});
	return h(
		"details.folded",
		{},
		h("summary", {}, tr("Joining, names and teams"), " ", h("small", {}, listing(unusual, "commas"))),
		settings.map((setting) => settingField(setting, edits, values, midRound)),
	);
}

/** @param {Wire.Board} board The dialog that changes a running room's settings, or opens a new stage. */
export function openSettings({ stage }) {
	const values = { ...stage.settings, ...stage.more_settings };
	/** @type {Edits} */
	const edits = {};
	let fresh = false;
	let shuffle = false;
	let title = "";
	if (!host.catalogue) socket.send({ type: "catalogue" }); // a busy server may have refused it earlier
	openDialog(tr("Settings"), () => {
		const phase = shown.board?.phase;
		const changed = edited(edits, values);
		const settings = settingsToSend(edits, values);
		const resized = changed.some(({ name }) => name === "team_size");
		const forced = phase === "finished" || shuffle || changed.some(isScored);
		const newStage = forced || fresh;
		return form(
			() =>
				applyAndClose(
					newStage
						? { type: "stage", settings, title: title.trim() || null, shuffle }
						: { type: "configure", settings },
				),
			settingsFields(edits, values, phase === "guessing"),
			foldedFields(edits, values, phase === "guessing"),
			phase !== "lobby" &&
				phase !== "guessing" && [
					tick(tr("Draw new teams"), shuffle || resized, (on) => (shuffle = on), { disabled: resized }),
					tick(tr("Start a new stage, with a score of its own"), newStage, (on) => (fresh = on), {
						disabled: forced,
					}),
					newStage &&
						field(
							tr("Title of the new stage (optional)"),
							input(title, (typed) => (title = typed), { maxlength: 80 }),
							tr("Nobody has to join again."),
						),
				],
			h("div.finish", {}, submitButton(tr("Apply"))),
		);
	});
}
