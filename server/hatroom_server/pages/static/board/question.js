// A lesson's question: how many have answered, and then what the class said.

import { answerBars, answerKey, bounds, findings, longestLabel } from "../shared/answers.js";
import { h } from "../shared/dom.js";
import { heading } from "../shared/screen.js";
import { tr, widthOf } from "../shared/words.js";
import { fitted } from "./fit.js";
import { answeredSoFar } from "./round.js";

/** Under upright bars there is room for labels of so many letters. */
const UPRIGHT_LETTERS = 6;

/** @param {Wire.Asking} question */
export function questionTitle({ open, again }) {
	if (open) return again ? tr("The same question again") : tr("Question");
	return again ? tr("Before and after") : tr("The class's answers");
}

/** @param {Wire.BoardAsking} question */
export function questionView(question) {
	const { text, choices, tally } = question;
	const title = fitted("div.asked", tally ? 2.8 : 4.4, heading(h("bdi", {}, text)));
	if (tally) return h("div.scene.question", { key: "answers" }, title, results(question, tally));
	const offered = choices.map((choice) => h("li.card", { dir: "auto" }, choice));
	return h(
		"div.scene.question",
		{ key: "open", "--choices": Math.min(1 + widthOf(choices.join("")) / 250, 2.6) },
		title,
		choices.length ? fitted("ul.offered", 3, offered) : fitted("p.asked", 3, bounds(question)),
		h("div.column.silence", {}, answeredSoFar(question), h("p", {}, tr("Answer on your own screen."))),
	);
}

/** @type {(question: Wire.Asking, tally: Wire.Tally) => Tag} */
function results(question, tally) {
	const upright = !question.choices.length && longestLabel(question) <= UPRIGHT_LETTERS;
	const letters = widthOf([tally.happened?.words, ...tally.notes, tally.explain].join(""));
	return h(
		"div.told",
		// The words take width from the bars as they need it.
		{ "--words": Math.min(0.4 + letters / 1600, 0.85) },
		h(
			"div.column",
			{},
			upright ? answerBars(question, true) : fitted("div", 2.6, answerBars(question)),
			answerKey(question),
		),
		fitted("div.brief", 2.1, findings(tally)),
	);
}
