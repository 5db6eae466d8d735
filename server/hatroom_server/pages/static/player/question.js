// A lesson's question: answering it, and then the class's answers.

import { answerBars, answerKey, bounds, findings, withUnit } from "../shared/answers.js";
import { button, h, withTags, written } from "../shared/dom.js";
import { field, form, input, submitButton } from "../shared/forms.js";
import { readNumber } from "../shared/numbers.js";
import { heading, onKey } from "../shared/screen.js";
import { tr } from "../shared/words.js";
import { isTyping } from "./guessing.js";
import { answer } from "./session.js";
import { drafts, state } from "./state.js";

/** What was in the field when it could not be read. */
let unread = "";

/** @type {(question: Wire.Asking) => View} */
export function questionPanel(question) {
	const { text, again, open, choices, tally } = question;
	return [
		heading(written(text)),
		open && again && h("p", {}, tr("You have played now. What do you say this time?")),
		open && (choices.length ? choiceButtons(question) : numberForm(question)),
		h("p.stored", { role: "status", "data-in": isIn(question) }, status(question)),
		tally && [answerBars(question), answerKey(question), findings(tally)],
	];
}

/** @param {Wire.Asking} question Whether the field holds something else than the answer that was given. */
function isEdited(question) {
	const given = drafts.unsent ?? state.answered;
	return question.open && drafts.number !== "" && readNumber(drafts.number, question) !== given?.number;
}

/** @param {Wire.Asking} question */
const isIn = (question) => question.open && state.answered !== null && !drafts.unsent && !isEdited(question);

/** @type {(question: Wire.Asking) => View} */
function status(question) {
	const { answered } = state;
	const said =
		answered && (question.choices[answered.choice ?? -1] ?? withUnit(answered.number ?? 0, question));
	const stored = said && h("b", {}, withTags(tr("Your answer: {answer}"), { answer: written(said) }));
	if (!question.open) return [stored, drafts.unsent && tr("Your last answer came too late to count.")];
	if (drafts.unsent) return tr("Sending…");
	if (isEdited(question)) return [stored, tr("Press Send when you are ready.")];
	return [stored, tr("You can change your answer until the host closes the question.")];
}

/** @param {Wire.Asking} question */
function choiceButtons({ text, choices }) {
	const chosen = (drafts.unsent ?? state.answered)?.choice;
	return h(
		"div.options",
		{ role: "group", "aria-label": text },
		choices.map((label, choice) =>
			button([h("kbd", { "aria-hidden": true }, choice + 1), written(label)], () => answer({ choice }), {
				"aria-pressed": choice === chosen,
				"aria-keyshortcuts": choice + 1,
			}),
		),
	);
}

/** @param {Wire.Asking} question */
function numberForm(question) {
	const refused = unread !== "" && unread === drafts.number;
	const send = () => {
		const number = readNumber(drafts.number, question);
		unread = number === null ? drafts.number : "";
		if (number !== null) answer({ number });
	};
	const typed = input(drafts.number, (text) => (drafts.number = text), {
		// A phone's keypad for numbers may have no minus sign.
		inputmode: question.low < 0 ? "text" : "decimal",
		enterkeyhint: "send",
		maxlength: 40,
		required: true,
		dir: "ltr",
		"aria-invalid": refused,
	});
	return [
		form(send, field(bounds(question), typed), submitButton(tr("Send"))),
		h("p.problem", { role: "alert" }, refused && tr("That is not a number in this range.")),
	];
}

onKey((key) => {
	const { question, screen } = state;
	const choice = "123456789".indexOf(key);
	const inView = document.querySelector(".options")?.clientHeight;
	if (screen !== "game" || !inView || !question?.choices[choice] || isTyping()) return false;
	answer({ choice });
	return true;
});
