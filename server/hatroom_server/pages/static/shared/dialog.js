// A modal dialog: the browser's own, or an imitation where there is none, as in Safari before 15.4.

import { h } from "./dom.js";

const NATIVE = "showModal" in document.createElement("dialog");

/** @type {(title: string, close: () => void, ...children: View[]) => Tag} */
export function dialog(title, close, ...children) {
	const named = { key: title, "aria-label": title };
	if (NATIVE) return h("dialog.dialog", { ...named, onclose: close }, children);
	const onkeydown = (/** @type {KeyboardEvent} */ event) => {
		if (event.key === "Escape" && !event.isComposing) close();
	};
	// Tab and Shift+Tab land on one of these on their way out, and are sent round to the other end.
	const edge = (/** @type {boolean} */ first) => h("div", { tabindex: 0, onfocus: () => focusEnd(first) });
	return h(
		"div.backdrop",
		{ key: title, tabindex: -1, onkeydown },
		edge(false),
		h("div.dialog", { ...named, role: "dialog", "aria-modal": true }, children),
		edge(true),
	);
}

/** To be called after each draw. @returns {Element | null} The dialog, if one was drawn. */
export function raiseDialog() {
	const drawn = document.querySelector(".dialog");
	if (!drawn) return null;
	if (!NATIVE) {
		if (!drawn.parentElement?.contains(document.activeElement)) focusEnd(true);
	} else if (drawn instanceof HTMLDialogElement && !drawn.open) drawn.showModal();
	return drawn;
}

/** @param {boolean} first */
function focusEnd(first) {
	const controls = document.querySelectorAll(
		".dialog :is(a, button, input, select, textarea):not(:disabled)",
	);
	const control = controls[first ? 0 : controls.length - 1];
	if (control instanceof HTMLElement) control.focus();
}
