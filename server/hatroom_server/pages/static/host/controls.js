// The buttons that run the game, and their keys. The board says which there are and what each sends.

import { shown, stageOfLesson } from "../board/board.js";
import { desk } from "../desk/state.js";
import { button, h, withTags, written } from "../shared/dom.js";
import { submitButton } from "../shared/forms.js";
import { onKey, openDialog, redraw } from "../shared/screen.js";
import { rightToLeft, tr } from "../shared/words.js";
import { openLessonAndClassList } from "./lesson.js";
import { applyAndClose, host, leaveFor, socket } from "./session.js";
import { openSettings } from "./settings.js";

const MAIN_KEY = "n";
/** The main button is off this long after its action changes, or a double click would do two things. */
const SETTLE_MS = 600;
/** A presenter's remote sends the page keys. */
const PAGE_KEYS = new Map(Object.entries({ pagedown: "n", pageup: "b" }));
/** @type {Record<string, (board: Wire.Board) => void>} For the buttons that come without a command. */
const DIALOGS = { set: openSettings, stage: openSettings, roster: openLessonAndClassList };
/** The board's question guards these against a stray key in a terminal. A labelled button needs none. */
const UNCONFIRMED = ["next", "question", "skip"];

let mainAction = "";
let settling = 0;

/** @param {Wire.HostButton} control */
const canPress = ({ name, command }) => command !== null || name in DIALOGS;

/** @type {(board: Wire.Board) => Wire.HostButton[]} The first is the main one. */
function row(board) {
	if (shown.debrief) return slideButtons(shown.debrief);
	const keyed = board.buttons.filter((each) => each.key && canPress(each));
	// After the game there is nothing to deal, and the debrief takes the main button's place.
	const main = keyed.find(({ key }) => key === MAIN_KEY) ?? keyed.find(({ name }) => name === "debrief");
	if (!main) return keyed;
	const enabled = hasSettled(board) && main.enabled;
	return [{ ...main, key: MAIN_KEY, enabled }, ...keyed.filter((each) => each !== main)];
}

/** @param {Wire.Debrief} debrief */
function slideButtons({ index, count }) {
	/** @type {(label: string, key: string, slide: number | null, enabled: boolean) => Wire.HostButton} */
	const to = (label, key, slide, enabled) => ({
		name: "slide",
		key,
		label,
		enabled,
		command: { type: "debrief", slide },
		confirm: null,
	});
	return [
		to(tr("Next slide"), MAIN_KEY, index + 1, index + 1 < count),
		to(tr("Previous"), "b", index - 1, index > 0),
		to(tr("Back to the game"), "d", null, true),
	];
}

/** @param {Wire.Board} board */
function hasSettled({ next, next_round, cue }) {
	const action = `${next} ${next_round} ${cue?.cue}`;
	if (action !== mainAction) {
		clearTimeout(settling);
		if (mainAction) settling = setTimeout(settled, SETTLE_MS);
		mainAction = action;
	}
	return !settling;
}

function settled() {
	settling = 0;
	redraw();
}

/** @param {Wire.HostButton} control */
function press({ name, label, enabled, command, confirm }) {
	if (!enabled || !shown.board) return;
	const ready = /** @type {Wire.Command | null} */ (command);
	if (!ready) DIALOGS[name]?.(shown.board);
	else if (!confirm || UNCONFIRMED.includes(name)) socket.ask(ready);
	else {
		openDialog(label, () => [
			h("p", {}, confirm),
			name === "end" && h("p", {}, tr("Results stay, and you can open another stage.")),
			submitButton(label, { onclick: () => applyAndClose(ready) }),
			name === "end" &&
				button(tr("Leave it running, and set up another"), () =>
					leaveFor(desk.teacher.token ? "desk" : "setup"),
				),
		]);
	}
}

/** @param {Wire.HostButton} control One without a key, which stands outside the row. */
export const plainButton = (control) =>
	canPress(control) && button(control.label, () => press(control), { disabled: !control.enabled });

/** @param {Wire.Board} board */
export function controls(board) {
	const buttons = row(board).map((control, at) => {
		const { label, key, enabled } = control;
		// aria-disabled, since a button that is truly disabled drops the keyboard's focus.
		return h(
			at ? "button" : "button.main",
			{
				key,
				type: "button",
				"aria-disabled": !enabled,
				"aria-keyshortcuts": key,
				onclick: () => press(control),
			},
			label,
			h("kbd", { "aria-hidden": true }, key?.toUpperCase()),
		);
	});
	return h(
		"section.controls",
		{ "aria-label": tr("Controls") },
		h("p", {}, aside(board)),
		h("div", {}, buttons),
	);
}

/** @param {Wire.Board} board What only the teacher needs to know. */
function aside({ lesson, bots_thinking, phase, cue }) {
	if (cue?.action.startsWith("ask"))
		return withTags(tr("Next question: {text}"), { text: written(cue.text) });
	if (bots_thinking && phase !== "lobby") return tr("The bots are still working out their strategy.");
	if (!lesson) return null;
	const { minutes, next_title } = lesson;
	const parts = [
		written(lesson.title),
		stageOfLesson(lesson),
		minutes && tr("about {minutes} min", { minutes }),
		next_title && withTags(tr("Next: {title}"), { title: written(next_title) }),
	];
	return parts.filter(Boolean).map((part, at) => [at > 0 && " · ", part]);
}

/** @param {string} pressed The next slide lies where the text runs to. */
function slideKey(pressed) {
	if (pressed !== "arrowleft" && pressed !== "arrowright") return PAGE_KEYS.get(pressed);
	return (pressed === "arrowleft") === rightToLeft() ? MAIN_KEY : "b";
}

onKey((pressed) => {
	const key = (shown.debrief && slideKey(pressed)) || (pressed === "pagedown" ? MAIN_KEY : pressed);
	const { board, debrief } = shown;
	if (host.screen !== "room" || !board) return false;
	// A button that has become the main one still answers to its own key.
	const found = [...row(board), ...(debrief ? [] : board.buttons)].find((each) => each.key === key);
	if (found) press(found);
	return found;
});
