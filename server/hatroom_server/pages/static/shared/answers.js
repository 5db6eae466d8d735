// The class's answers to a question, as a phone and the projector both draw them.

import { h, meter } from "./dom.js";
import { number, percent, tr, widthOf } from "./words.js";

/** A label of so many letters stands beside its bar, and a longer one above it. */
const SHORT = 14;

/** @param {Wire.Asking} question A unit in words stands once, in the key, and not at each of eleven bars. */
const wordUnit = ({ unit }) => (unit && unit !== "%" ? unit : "");

/** @type {(question: Wire.Asking, label: string) => string} */
const shortLabel = (question, label) => label.replace(wordUnit(question), "").trim();

/** @param {Wire.Asking} question */
export const longestLabel = (question) =>
	Math.max(...(question.tally?.bars ?? []).map(({ label }) => widthOf(shortLabel(question, label))));

/** @type {(value: number, question: Wire.Asking) => string} */
export function withUnit(value, { unit }) {
	if (unit === "%") return percent(value / 100, 3);
	return unit ? tr("{number} {unit}", { number: value, unit }) : number(value, 6);
}

/** @param {Wire.Asking} question */
export const bounds = (question) =>
	tr("A number from {low} to {high}", {
		low: withUnit(question.low, question),
		high: withUnit(question.high, question),
	});

/** @type {(sign: string, meaning: string) => Tag} */
const flag = (sign, meaning) => h("b.flag", { role: "img", "aria-label": meaning }, sign);
const rightFlag = () => flag("✓", tr("Right answer"));
const happenedFlag = () => flag("◆", tr("What happened"));

/** @type {(question: Wire.Asking, upright?: boolean) => View} `upright` stands the bars on a line of numbers. */
export function answerBars(question, upright = false) {
	if (!question.tally) return null;
	const { bars, answered, answered_before } = question.tally;
	// Lengths are shares, since the two askings may have had different numbers of answers.
	const shares = bars.map(({ count, before }) => ({
		now: count / (answered || 1),
		before: (before ?? 0) / (answered_before || 1),
	}));
	const longest = Math.max(...shares.flatMap(({ now, before }) => [now, before])) || 1;
	const twice = answered_before !== null;
	/** @type {(count: number, share: number, first: boolean) => Tag} */
	const stick = (count, share, first) =>
		h(
			"span.stick",
			{ "--part": share / longest, "data-before": first },
			twice && h("span.unseen", {}, first ? tr("Before") : tr("After"), " "),
			h("b", {}, count),
		);
	const digits = Math.max(...bars.map(({ count, before }) => number(Math.max(count, before ?? 0)).length));
	const letters = longestLabel(question);
	return h(
		upright ? "ol.bars.upright" : "ol.bars",
		{
			"data-crowded": digits > (twice ? 2 : 3),
			"data-short": !upright && letters <= SHORT,
			"--letters": letters,
			"--digits": digits,
		},
		bars.map(({ label, count, before, right, happened }, at) =>
			h(
				"li",
				{ "data-right": right, "data-happened": happened },
				h(
					"span.choice",
					{},
					h("bdi", {}, shortLabel(question, label)),
					h("span.flags", {}, right && rightFlag(), happened && happenedFlag()),
				),
				h(
					"span.sticks",
					{},
					twice && stick(before ?? 0, shares[at]?.before ?? 0, true),
					stick(count, shares[at]?.now ?? 0, false),
				),
			),
		),
	);
}

/** @param {Wire.Asking} question What the patterns and signs mean. A screen reader hears that at each bar. */
export function answerKey(question) {
	const { bars = [], answered_before = null } = question.tally ?? {};
	const entries = [
		wordUnit(question) && tr("Unit: {unit}", { unit: wordUnit(question) }),
		answered_before !== null && [h("span.stick", { "data-before": true }), tr("Before")],
		answered_before !== null && [h("span.stick"), tr("After")],
		bars.some(({ right }) => right) && [rightFlag(), tr("Right answer")],
		bars.some(({ happened }) => happened) && [happenedFlag(), tr("What happened")],
	].filter(Boolean);
	const spans = entries.map((entry) => h("span", {}, entry));
	return spans.length > 0 && h("p.answer-key", { "aria-hidden": true }, spans);
}

/** @type {(tally: Wire.Tally) => View} */
export const findings = ({ happened, notes, explain }) => [
	happened &&
		h(
			"div.card.happened",
			{},
			h("h2", {}, tr("What happened")),
			h("p", {}, happened.words),
			meter(happened.count / (happened.total || 1), true),
		),
	notes.length > 0 &&
		h(
			"ul.findings",
			{},
			notes.map((note) => h("li", {}, note)),
		),
	explain && h("p.hint", { dir: "auto" }, explain),
];
