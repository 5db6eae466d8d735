// A field for a number. A browser's own drops what its locale does not expect, so that 2,5 may become 25.

import { field, input } from "../shared/forms.js";
import { readNumber } from "../shared/numbers.js";
import { redraw } from "../shared/screen.js";
import { number, tr } from "../shared/words.js";

/** @type {Record<string, number>} */
const STEPS = { ArrowUp: 1, ArrowDown: -1 };
const NO_TEXT_MATCHES = "(?!)";
const ANY = { low: -Infinity, high: Infinity, unit: null };

/** The field being typed in keeps its letters as they came, or "2," could never become "2,5". */
let typing = { label: "", typed: "", value: "" };

/**
 * `value`, and what `change` is given, are as `Number` reads them, unless what was typed is no number.
 * @param {string} label
 * @param {string} value
 * @param {(value: string) => void} change
 * @param {{low: number, high: number, whole?: boolean}} range
 * @param {Props} [props]
 */
export function numberField(label, value, change, { low, high, whole = false }, props) {
	const now = value.trim() ? Number(value) : Number.NaN;
	const fits = now >= low && now <= high && (!whole || Number.isInteger(now));
	const take = (/** @type {string} */ typed) => {
		const read = readNumber(typed, { low, high, unit: null }) ?? readNumber(typed, ANY);
		typing = { label, typed, value: `${read ?? typed.trim()}` };
		change(typing.value);
	};
	const onkeydown = (/** @type {KeyboardEvent} */ event) => {
		const step = STEPS[event.key];
		if (!step || event.isComposing) return;
		event.preventDefault();
		change(`${Math.min(Math.max(Number(((now || 0) + step).toFixed(9)), low), high)}`);
		redraw();
	};
	const asTyped = typing.label === label && typing.value === value;
	const shown = asTyped ? typing.typed : value.replace(".", number(0.5).charAt(1));
	// A browser refuses to send a form with such a field, and shows its title as the reason.
	const refusal = { pattern: NO_TEXT_MATCHES, title: rangeText(low, high, whole) };
	const control = input(shown, take, {
		role: "spinbutton",
		dir: "ltr",
		// A phone's keypad for numbers has no minus.
		inputmode: low < 0 ? null : whole ? "numeric" : "decimal",
		"aria-valuemin": low,
		"aria-valuemax": high,
		"aria-valuenow": fits ? now : null,
		onkeydown,
		...props,
		...(value && !fits ? refusal : {}),
	});
	return field(label, control);
}

/** @type {(low: number, high: number, whole: boolean) => string} */
const rangeText = (low, high, whole) =>
	whole
		? tr("A whole number from {low} to {high}", { low, high })
		: tr("A number from {low} to {high}", { low, high });
