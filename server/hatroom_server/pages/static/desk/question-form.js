// The part of the lesson form that edits a stage's questions.

import { numberField } from "../host/number-field.js";
import { group } from "../host/settings.js";
import { h } from "../shared/dom.js";
import { field, input, select, tick } from "../shared/forms.js";
import { redraw } from "../shared/screen.js";
import { tr } from "../shared/words.js";
import { action, confirmFirst, titled } from "./parts.js";
import { questionDraft } from "./question-draft.js";

/** @typedef {import("./question-draft.js").QuestionDraft} QuestionDraft */

/** The server's limits. */
const MOST_QUESTIONS = 4;
const MOST_CHOICES = 6;
const MOST = 1e9;

let unfolded = false;

/** @param {boolean} open */
export function unfoldQuestions(open) {
	unfolded = open;
}

/** @param {QuestionDraft[]} questions */
export function questionFields(questions) {
	const ontoggle = (/** @type {Event} */ event) => {
		unfoldQuestions(/** @type {HTMLDetailsElement} */ (event.target).open);
		redraw();
	};
	const add = () => questions.push({ ...questionDraft({ text: "", unit: "%" }), kind: "choices" });
	return h(
		"details.folded.questions",
		{ open: unfolded, ontoggle },
		h("summary", {}, tr("Questions for the class ({count})", { count: questions.length })),
		questions.map((question, at) =>
			group(tr("Question {n}", { n: at + 1 }), fields(question), deeds(questions, at)),
		),
		h("div.deeds", {}, action(tr("Add a question"), add, { disabled: questions.length >= MOST_QUESTIONS })),
	);
}

/** A browser cannot point at a field that is folded away. @param {Event} event */
function oninvalid(event) {
	/** @type {Element} */ (event.target).closest("details")?.setAttribute("open", "");
}

/** @type {(question: QuestionDraft) => View} */
function fields(question) {
	/** @typedef {Exclude<keyof QuestionDraft, "choices" | "again">} Name */
	/** @type {(label: string, name: Name, props: Props, tag?: string) => Tag} */
	const typed = (label, name, props, tag) =>
		field(
			label,
			input(question[name], (text) => (question[name] = text), { ...props, oninvalid }, tag),
		);
	/** @type {(label: string, name: Name, low: number, required: boolean) => Tag} */
	const numeric = (label, name, low, required) =>
		numberField(
			label,
			question[name],
			(value) => (question[name] = value),
			{ low, high: MOST },
			{ required, oninvalid },
		);
	/** @type {(label: string, name: Name, ...options: string[][]) => Tag} */
	const picked = (label, name, ...options) =>
		field(
			label,
			select(question[name], (value) => (question[name] = value), options),
		);
	return [
		typed(tr("What the class is asked"), "text", { maxlength: 200 }),
		h(
			"div.row",
			{},
			picked(tr("Kind of answer"), "kind", ["choices", tr("A choice")], ["number", tr("A number")]),
			picked(tr("When"), "when", ["before", tr("Before the stage")], ["after", tr("After the stage")]),
		),
		question.kind === "choices"
			? choiceFields(question)
			: h(
					"div.row",
					{},
					numeric(tr("Lowest"), "low", -MOST, true),
					numeric(tr("Highest"), "high", -MOST, true),
					typed(tr("Unit"), "unit", { maxlength: 20 }),
					numeric(tr("Right answer"), "answer", -MOST, false),
					numeric(tr("Give or take"), "within", 0, false),
				),
		picked(
			tr("After the stage, show the answers beside"),
			"compare",
			["", tr("Nothing")],
			["teams-won", tr("How often the teams won")],
			["bots-won", tr("How often the bots won")],
			["guesses-right", tr("How many guesses were right")],
			["in-sync", tr("How often the teams were in sync")],
		),
		typed(tr("Explanation, shown with the right answer"), "explain", { rows: 2, maxlength: 600 }, "textarea"),
		tick(tr("Ask again when the game is over"), question.again, (again) => (question.again = again)),
	];
}

/** @type {(question: QuestionDraft) => View} */
function choiceFields({ choices }) {
	const row = (/** @type {(typeof choices)[number]} */ choice, /** @type {number} */ at) => {
		const mark = (/** @type {boolean} */ right) => {
			for (const each of choices) each.right = right && each === choice;
		};
		return h(
			"div.hint-row",
			{},
			field(
				tr("Choice {n}", { n: at + 1 }),
				input(choice.text, (text) => (choice.text = text), { maxlength: 80 }),
			),
			tick(tr("Right answer"), choice.right, mark),
			action(tr("Remove"), () => choices.splice(at, 1), {
				"data-quiet": true,
				"aria-label": tr("Remove choice {n}", { n: at + 1 }),
				disabled: choices.length <= 2,
			}),
		);
	};
	const add = () => choices.push({ text: "", right: false });
	return [
		choices.map(row),
		h("div.deeds", {}, action(tr("Add a choice"), add, { disabled: choices.length >= MOST_CHOICES })),
	];
}

/** @type {(questions: QuestionDraft[], at: number) => Tag} */
function deeds(questions, at) {
	const move = (/** @type {number} */ by) => questions.splice(at + by, 0, ...questions.splice(at, 1));
	const title = questions[at]?.text.trim();
	const drop = () => questions.splice(at, 1);
	const remove = () =>
		title
			? confirmFirst(tr("Remove this question"), titled(tr("Remove “{title}”?"), title), tr("Remove"), drop)
			: drop();
	return h(
		"div.deeds",
		{},
		action(tr("Ask earlier"), () => move(-1), { disabled: at === 0 }),
		action(tr("Ask later"), () => move(1), { disabled: at === questions.length - 1 }),
		action(tr("Remove this question"), remove),
	);
}
