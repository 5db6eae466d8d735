// Form fields. Each shows a value that the page holds, and reports what the user makes of it.

import { h } from "./dom.js";
import { redraw } from "./screen.js";

/** @type {(change: (field: HTMLInputElement) => void) => (event: Event) => void} */
const changed = (change) => (event) => {
	change(/** @type {HTMLInputElement} */ (event.target));
	redraw();
};

/** @type {(submit: () => void, ...children: View[]) => Tag} */
export function form(submit, ...children) {
	const onsubmit = (/** @type {Event} */ event) => {
		event.preventDefault();
		submit();
		redraw();
	};
	return h("form", { onsubmit }, children);
}

/** @type {(label: View, props?: Props) => Tag} */
export const submitButton = (label, props) => h("button.main", props, label);

/** @type {(value: string, change: (value: string) => void, props?: Props, tag?: string) => Tag} */
export const input = (value, change, props, tag = "input") =>
	h(tag, {
		autocomplete: "off",
		// An empty field keeps the page's direction, for its placeholder.
		dir: props?.type === "number" || props?.inputmode ? "ltr" : value && tag !== "select" ? "auto" : null,
		...props,
		value,
		oninput: changed((field) => change(field.value)),
	});

/**
 * An option is its value, its text, and "auto" if that is someone's own text.
 * @type {(value: string, change: (value: string) => void, options: string[][], props?: Props) => Tag}
 */
export const select = (value, change, options, props) => ({
	...input(value, change, props, "select"),
	children: options.map(([value = "", text, dir]) => h("option", { value, dir }, text)),
});

/** @type {(label: View, control: Tag, help?: View) => Tag} */
export const field = (label, control, help) =>
	h("div.field", {}, h("label", {}, h("span", {}, label), control), help && h("small", {}, help));

/** @type {(label: View, checked: boolean, change: (checked: boolean) => void, props?: Props) => Tag} */
export const tick = (label, checked, change, props) =>
	h(
		"label.tick",
		{},
		h("input", { type: "checkbox", ...props, checked, onchange: changed((box) => change(box.checked)) }),
		h("span", {}, label),
	);

/** @type {(text: string) => Tag} What the server made of a form. Its place is kept, so nothing moves. */
export const problem = (text) => h("p.problem", { role: "alert" }, text);
