// Pieces of the game that phones and the projector both draw: a team in its hats, and a stage's brief.

import { h, named, written } from "./dom.js";
import { figure, mark, swatch } from "./figures.js";
import { percent, phrase, tr, trc, widthOf } from "./words.js";

/** @type {Record<string, string>} Where a guess came from, if that is worth a remark. */
const SOURCES = { delegated: phrase("by strategy"), "stand-in": phrase("plan stood in") };

/** @param {string} verdict */
export const markWord = (verdict) =>
	({
		right: trc("a guess", "right"),
		wrong: trc("a guess", "wrong"),
		pass: trc("a guess", "passed"),
		missing: tr("no guess"),
	})[verdict] ?? verdict;

/** @type {(color: Wire.HatColor | undefined) => View} */
export const colorWord = (color) => color && h("span.color", {}, swatch(color), color.label);

/** @param {Wire.HatColor[]} colors */
export const isFair = (colors) => colors.every((color) => color.chance === colors[0]?.chance);

/** @param {{name: string}[]} people */
export const longest = (people) => Math.max(0, ...people.map(({ name }) => widthOf(name)));

/**
 * A team side by side. Without `hats` all are hidden; with `marks` each seat shows what it said.
 * @param {Wire.Stage} stage
 * @param {Wire.Seat[]} seats
 * @param {{own?: number, hats?: (number | null)[], guesses?: (number | null)[], marks?: string[],
 *   sources?: string[], won?: boolean}} round
 */
export function lineup({ colors, wanted }, seats, { own, hats, guesses, marks, sources, won }) {
	const places = seats.map((seat, at) => {
		const color = colors[hats?.[at] ?? -1];
		const guess = colors[guesses?.[at] ?? -1];
		const verdict = marks?.[at];
		const source = SOURCES[sources?.[at] ?? ""];
		return h(
			"li",
			{ "data-own": at === own, "--n": Math.min(at, 6) },
			figure(seat, color, won === undefined ? undefined : won ? "glad" : "sad"),
			named(at === own ? tr("You") : seat.name),
			hats && h("span.wears", {}, color ? color.label : tr("hidden")),
			verdict &&
				h(
					"span.said",
					{ "data-mark": verdict },
					mark(verdict),
					h("span", {}, guess ? tr("said {color}", { color: guess.label }) : markWord(verdict)),
					guess && h("span.unseen", {}, `: ${markWord(verdict)}`),
				),
			source && h("small", {}, tr(source)),
		);
	});
	// Full names from a class list get two lines, and then all do, so that the rows below stay level.
	const long = longest(seats) > 10;
	return h(
		"ul.lineup",
		{
			"data-long": long,
			"data-crowd": seats.length > 4,
			"data-said": Boolean(marks),
			"data-wanted": wanted,
		},
		places,
	);
}

/** @param {Wire.Stage} stage The colours in play, with their chances where those differ. */
export function legend({ colors }) {
	const fair = isFair(colors);
	return h(
		"p.legend",
		{},
		colors.map((color) => h("span", {}, colorWord(color), !fair && ` ${percent(color.chance)}`)),
	);
}

/** @param {Wire.Stage} stage */
export const hints = (stage) =>
	stage.hints.map((hint, at) =>
		h("p.hint", {}, h("b", {}, tr("Hint {n}", { n: at + 1 })), " ", written(hint)),
	);

/** @type {(stage: Wire.Stage, round: number) => string} Rounds are counted from the stage's first. */
export function roundTitle({ first_round, last_round }, round) {
	const n = round - first_round + 1;
	return last_round
		? tr("Round {n} of {total}", { n, total: last_round - first_round + 1 })
		: tr("Round {n}", { n });
}
