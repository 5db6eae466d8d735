// The words of the pages, in the reader's language. These functions mean what they do in `hatroom_words`.
// Give them whole sentences as literals, since the catalogue is gathered by reading the source.

export const PRODUCT = "Hatroom";

/** @typedef {Record<string, string | Record<string, string>>} Translations */

/** @type {Translations} The server puts these in the page, and a short key for each in the script. */
let translations = JSON.parse(document.getElementById("translations")?.textContent ?? "{}");
export const language = () => document.documentElement.lang;
/** With the digits 0 to 9 in every language, as the server writes them. */
const locale = () => `${language()}-u-nu-latn`;
const CONTEXT_END = "\x04";

const RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc";
const NEEDS_NO_ISOLATE = new RegExp(`^([0-9]*|[${RIGHT_TO_LEFT}][${RIGHT_TO_LEFT} ]*)$`);
/** A name may end in a number, and a namesake's in "(2)". A share, a fraction or a decimal is the sentence's. */
const OWN_NUMBER = "( ?[0-9]+(?![0-9A-Za-z]|\\s?%|[.,/][0-9]))?( \\([0-9]+\\))?";
const RUN = new RegExp(
	`[${RIGHT_TO_LEFT}]([${RIGHT_TO_LEFT} 0-9\u200c\u200d]*[${RIGHT_TO_LEFT}])?${OWN_NUMBER}`,
	"g",
);

export const rightToLeft = () => document.dir === "rtl";

/** @param {string} text For a place in a right-to-left sentence. It runs as its first letter does. */
export const isolated = (text) =>
	rightToLeft() && !NEEDS_NO_ISOLATE.test(text) ? `\u2068${text}\u2069` : text;

/** @param {string} shown On a left-to-right page, an Arabic name would take the numbers after it along. */
export const withRunsIsolated = (shown) => (rightToLeft() ? shown : shown.replace(RUN, "\u2067$&\u2069"));

/** @param {string} text In Latin letters, of which a Chinese or Japanese one takes the room of two. */
export const widthOf = (text) => withoutMarks(text).replace(/[\u2e80-\ud7a3\uff01-\uff60]/g, "xx").length;

/** @param {string} text For wherever the marks would be drawn, counted or copied. */
export const withoutMarks = (text) => text.replace(/[\u061c\u200e\u200f\u2066-\u2069]/g, "");

/** @type {((reworded: (sentence: string) => string) => void)[]} */
const listeners = [];

/**
 * For whatever keeps words that were made earlier. `reworded` gives a kept sentence in the new language,
 * or "" if it had places or came from the server.
 * @param {(typeof listeners)[0]} changed
 */
export const onLanguage = (changed) => listeners.push(changed);

/** @param {{lang: string, dir: string, translations: Translations}} words As the server's `words/PAGE` has them. */
export function speak(words) {
	const before = translations;
	translations = { ...before, ...words.translations }; // a server that was updated may lack some
	Object.assign(document.documentElement, { lang: words.lang, dir: words.dir });
	const reworded = (/** @type {string} */ sentence) => {
		const key = Object.keys(before).find((each) => before[each] === sentence);
		return key ? tr(key) : "";
	};
	for (const changed of listeners) changed(reworded);
}

/** @typedef {Record<string, string | number>} Places */

/** @type {(english: string, places?: Places) => string} */
export const tr = (english, places) => filled(translated(english, english), places);

/** @type {(context: string, english: string, places?: Places) => string} For English with two meanings. */
export const trc = (context, english, places) =>
	filled(translated(context + CONTEXT_END + english, english), places);

/** @type {(one: string, many: string, n: number, places?: Places) => string} The count is the place `n`. */
export function trn(one, many, n, places) {
	const forms = translations[one];
	const text =
		typeof forms === "object" && (forms[n] ?? forms[new Intl.PluralRules(locale()).select(n)] ?? forms.other);
	return filled(text || (n === 1 ? one : many), { ...places, n });
}

/** @param {string} english Puts a text of a table into the catalogue. Give it to `tr` to show it. */
export const phrase = (english) => english;

/** @type {(key: string, english: string) => string} */
function translated(key, english) {
	const found = translations[key];
	return typeof found === "string" ? found : english;
}

/** @type {(text: string, places?: Places) => string} A place without a value is left for `withTags` in dom.js. */
const filled = (text, places = {}) =>
	text.replace(/\{(\w+)\}/g, (place, name) => {
		const value = places[name];
		return value == null ? place : isolated(typeof value === "number" ? number(value) : value);
	});

/** @param {number} value Such as 1,000 or 0.25, with at most `places` decimals. */
export function number(value, places = 3) {
	if (Number.isInteger(value) && value >= 0 && value < 1000) return String(value); // much faster than Intl
	return rounded(value, places).toLocaleString(locale(), {
		maximumFractionDigits: places,
		useGrouping: true,
	});
}

/** @param {number} share From 0 to 1. Never 0% for what can happen, nor 100% for what can fail. */
export function percent(share, places = 1) {
	const least = 10 ** (-places - 2);
	let [sign, shown] = ["", rounded(share, places + 2)];
	if (shown === 0 && share > 0) [sign, shown] = ["<", least];
	else if (shown === 1 && share < 1) [sign, shown] = [">", 1 - least];
	return sign + shown.toLocaleString(locale(), { style: "percent", maximumFractionDigits: places });
}

/** @param {number} seconds Since 1970. */
export const dateAndTime = (seconds) =>
	new Date(seconds * 1000).toLocaleString(locale(), { dateStyle: "medium", timeStyle: "short" });

/** @type {(things: string[], joinedBy?: "and" | "or" | "commas") => string} */
export function listing(things, joinedBy = "and") {
	const list = new Intl.ListFormat(locale(), joinedBy === "or" ? { type: "disjunction" } : {});
	const items = things.map(isolated);
	// What stands in the middle of a long list. CLDR's own styles have no commas in some languages.
	return joinedBy === "commas" ? items.join(list.format([..."||||"]).split("|")[2]) : list.format(items);
}

/** @type {(value: number, places: number) => number} Halves round up. Multiplying would make 1.005 into 100.49… */
function rounded(value, places) {
	const [digits, power] = value.toExponential().split("e");
	return Math.floor(Number(`${digits}e${Number(power) + places}`) + 0.5) / 10 ** places;
}
