// What the desk's screens have in common.

import { button, h, withTags, written } from "../shared/dom.js";
import { submitButton } from "../shared/forms.js";
import { closeDialog, openDialog, redraw } from "../shared/screen.js";
import { tr } from "../shared/words.js";
import { desk } from "./state.js";

/** @param {typeof desk.view} view */
export function goTo(view) {
	desk.view = view;
	closeDialog();
	scrollTo(0, 0);
}

/** @type {(label: View, act: () => unknown, props?: Props) => Tag} A button, after which the page is drawn. */
export const action = (label, act, props) =>
	button(
		label,
		() => {
			act();
			redraw();
		},
		props,
	);

/** @type {(label: string, chosen: (file: File) => unknown) => Tag} A button that asks for a file. */
export function chooser(label, chosen) {
	const onchange = (/** @type {Event} */ event) => {
		const field = /** @type {HTMLInputElement} */ (event.target);
		const file = field.files?.[0];
		field.value = ""; // so that the same file, mended, can be chosen again
		if (file) chosen(file);
		redraw();
	};
	return h("label.button.chooser", {}, label, h("input", { type: "file", onchange }));
}

/** @type {(sentence: string, title: string) => View} Fills its `{title}`, which keeps its own direction. */
export const titled = (sentence, title) => withTags(sentence, { title: written(title) });

/** @type {(title: string, question: View, label: string, act: () => unknown) => void} */
export function confirmFirst(title, question, label, act) {
	const onclick = () => {
		closeDialog();
		act();
	};
	openDialog(title, () => [
		h("p", {}, question),
		h(
			"div.row",
			{},
			submitButton(tr("Cancel"), { onclick: closeDialog }),
			h("button.danger", { onclick }, label),
		),
	]);
}

/** @type {(kind: "lesson" | "list", act: () => unknown) => void} Asks first, if `act` would lose work. */
export function replacingUnsaved(kind, act) {
	const draft = desk.unsaved[kind];
	if (!draft) act();
	else {
		const question = titled(tr("Your changes to “{title}” are not saved."), draft.title);
		confirmFirst(tr("Discard your changes?"), question, tr("Discard them"), act);
	}
}

/** @type {(title: string, ...buttons: View[]) => Tag} */
export const deskBar = (title, ...buttons) => h("header.bar.toolbar", {}, h("b", {}, title), buttons);
