// A number as people type it. The terminal's `player/numbers.py` reads the same forms.

import { number } from "./words.js";

/** @type {Record<string, string>} Other scripts' signs, as ours. */
const SIGNS = {
	"٫": ".",
	"。": ".",
	"،": ",",
	"٬": " ",
	"٪": "%",
	"−": "-",
	"⁄": "/",
	"、": ",",
	ー: "-",
	"・": "/",
};

/** @type {(typed: string, range: Pick<Wire.Asking, "low" | "high" | "unit">) => number | null} Null unless it is within the bounds. */
export function readNumber(typed, { low, high, unit }) {
	const perCent = unit !== null && plain(unit) === "%";
	let text = plain(typed);
	if (unit && !perCent) text = text.replace(plain(unit), "");
	const signed = text.includes("%");
	text = text.replace(/^%|%$/, "").trim();
	const sign = text.startsWith("-") ? -1 : 1;
	text = text.replace(/^[-+] ?/, "");
	const [, whole = 0, above, below] = text.match(/^(?:(\d+) )?(\d+) ?\/ ?(\d+)$/) ?? [];
	let readings = above ? [Number(whole) + Number(above) / Number(below)] : decimals(text);
	// To a question in per cent, 1/2 is 50, and 33 1/3 is itself.
	if (above && perCent && !whole && !signed) readings = [(100 * Number(above)) / Number(below)];
	else if (signed && !perCent && high <= 1) readings = readings.map((value) => value / 100);
	else if (signed && !perCent && (unit || high !== 100)) return null;
	return readings.map((value) => sign * value + 0).find((value) => value >= low && value <= high) ?? null;
}

/** @param {string} typed In any script's digits. */
export const readWhole = (typed) => Number(plain(typed));

/** @param {string} typed With our digits and signs, and single spaces. */
export const plain = (typed) =>
	typed
		.replace(/[¼-¾⅐-⅞]/g, " $&") // or 1½ would become 11/2
		.normalize("NFKC")
		.toLowerCase()
		.replace(/\p{Cf}/gu, "")
		.replace(/./g, (letter) => SIGNS[letter] ?? letter)
		.replace(/\p{Nd}/gu, digit)
		.replace(/\s+/g, " ")
		.trim();

/** @param {string} letter Unicode keeps each script's digits in a run from 0 to 9. */
function digit(letter) {
	const code = letter.codePointAt(0) ?? 0;
	let value = 0;
	while (/\p{Nd}/u.test(String.fromCodePoint(code - value - 1))) value++;
	return `${value % 10}`;
}

/** @param {string} text 1,500 has two readings, and that of the reader's language comes first. */
function decimals(text) {
	const simple = /^(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? [Number(text.replace(",", "."))] : [];
	const [, whole, between = "", part = ""] =
		text.match(/^([1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/) ?? [];
	const grouped = whole ? [Number(`${whole.replace(/\D/g, "")}.${part}`)] : [];
	return number(0.5).includes(between) ? [...simple, ...grouped] : [...grouped, ...simple];
}
