// The form for a lesson: its stages with their odds, and the chosen stage's words and settings.

import { numberField } from "../host/number-field.js";
import { tooLarge } from "../host/session.js";
import { foldedFields, group, settingsFields } from "../host/settings.js";
import { h, meter } from "../shared/dom.js";
import { field, form, input, problem, submitButton } from "../shared/forms.js";
import { heading, notify, redraw } from "../shared/screen.js";
import { percent, tr, withoutMarks } from "../shared/words.js";
import { draftOf, gamesOf, lessonOf } from "./lesson-draft.js";
import { action, chooser, confirmFirst, goTo, replacingUnsaved, titled } from "./parts.js";
import { questionFault } from "./question-draft.js";
import { questionFields, unfoldQuestions } from "./question-form.js";
import { answerTo, key, request, upload } from "./requests.js";
import { choice } from "./start.js";
import { desk, setUnsaved } from "./state.js";

/** The server's limits. */
const MOST_STAGES = 30;
const MOST_HINTS = 12;
const MINUTES = { low: 0.1, high: 600 };
/** The odds are asked for once typing has paused this long. */
const ODDS_MS = 300;
const RETRY_MS = 8000;

/** @type {import("./state.js").LessonDraft} */
let draft = { id: null, title: "", stages: [] };
/** The draft as it was at the last draw, as JSON. */
let drawn = "";
let chosen = 0;
let fault = "";
let saving = false;
/** `asked` is the games as JSON. While `stale`, `stages` are those of an earlier draft. */
const odds = { asked: "", stale: true, fault: "", timer: 0, stages: /** @type {Wire.StageOdds[]} */ ([]) };

/** @param {typeof draft} opened */
export function openLesson(opened) {
	unfoldQuestions(false);
	[draft, drawn, chosen, fault] = [opened, JSON.stringify(opened), 0, ""];
	Object.assign(odds, { asked: "", stages: [] });
	goTo("lesson");
}

/** @type {(offer: import("./start.js").Offer, copy: boolean) => void} */
export const editLesson = ({ id, built_in }, copy) =>
	replacingUnsaved("lesson", async () => {
		const found = await answerTo({ type: "read_lesson", key: key(), id, built_in }, "lesson");
		if (!found) return;
		const opened = draftOf(found.lesson, copy ? null : found.id);
		if (copy) opened.title = withoutMarks(tr("Copy of {title}", { title: opened.title })).slice(0, 80);
		setUnsaved("lesson", undefined);
		openLesson(opened);
	});

/** @param {File} file It becomes a new lesson. A file that is refused changes nothing. */
export async function loadLesson(file) {
	const failed = await upload(file);
	const read = failed ? null : await request({ type: "read_upload", key: key(), kind: "lesson" }, "lesson");
	if (read?.answer) {
		const opened = draftOf(read.answer.lesson, null);
		replacingUnsaved("lesson", () => {
			setUnsaved("lesson", opened);
			openLesson(opened);
		});
	} else if (desk.view === "lesson") fault = failed || read?.fault || "";
	else notify(failed || read?.fault || "");
	redraw();
}

/** @param {Wire.Command} command Sets `fault`, and shows the stage that is at fault. */
function canSend(command) {
	const untitled = draft.stages.findIndex(({ title }) => !title.trim());
	const faults = draft.stages.map(({ questions }) =>
		questions.map((question, at) => questionFault(question, at + 1)).find(Boolean),
	);
	const faulty = faults.findIndex(Boolean);
	if (untitled >= 0) [chosen, fault] = [untitled, tr("Stage {n} needs a title.", { n: untitled + 1 })];
	else if (faulty >= 0) {
		[chosen, fault] = [faulty, faults[faulty] ?? ""];
		unfoldQuestions(true);
	} else
		fault = tooLarge(command) ? tr("That lesson is too long to send. Shorten it, or split it in two.") : "";
	return !fault;
}

async function save() {
	const [sent, id] = [
		JSON.stringify(draft),
		desk.lessons.some(({ id }) => id === draft.id) ? draft.id : null,
	];
	/** @type {Wire.Command} */
	const command = { type: "save_lesson", key: key(), id, lesson: lessonOf(draft) };
	if (saving || !canSend(command)) return;
	saving = true;
	const { answer, fault: refusal } = await request(command, "lesson");
	if (answer) await request({ type: "lessons", key: key() }, "lessons");
	[saving, fault] = [false, refusal];
	if (!answer) return;
	choice.lesson = `kept:${answer.id}`;
	notify(titled(tr("“{title}” is kept."), draft.title));
	if (sent !== JSON.stringify(draft))
		draft.id = answer.id; // typing went on meanwhile
	else {
		setUnsaved("lesson", undefined);
		goTo("home");
	}
}

async function download() {
	/** @type {Wire.Command} */
	const command = { type: "lesson_file", key: key(), lesson: lessonOf(draft) };
	if (canSend(command)) fault = (await request(command, "file")).fault;
}

/** Stores a draft that has changed, and asks for the odds if its games have. */
function followChanges() {
	const now = JSON.stringify(draft);
	if (now !== drawn) setUnsaved("lesson", draft);
	drawn = now;
	const lesson = gamesOf(draft);
	const asked = JSON.stringify(lesson);
	if (asked === odds.asked) return;
	clearTimeout(odds.timer);
	const ask = async () => {
		const { answer, fault, lost } = await request({ type: "lesson_odds", key: key(), lesson }, "lesson_odds");
		if (lost && asked === odds.asked && desk.view === "lesson") odds.timer = setTimeout(ask, RETRY_MS);
		if (asked === odds.asked)
			Object.assign(odds, { fault, stale: !answer, stages: answer?.stages ?? odds.stages });
	};
	Object.assign(odds, { asked, stale: true, fault: "", timer: setTimeout(ask, ODDS_MS) });
}

/** @type {(chance: number | null | undefined, fraction?: string | null) => string} */
function chanceText(chance, fraction) {
	if (odds.stale || chance === undefined) return "…";
	if (chance === null) return tr("not known");
	return fraction && fraction.length < 12 ? `${percent(chance)} (${fraction})` : percent(chance);
}

function oddsPanel() {
	const stage = odds.stages[chosen];
	const part = (/** @type {number | null | undefined} */ chance) => (odds.stale ? 0 : (chance ?? 0));
	const bots = { chance: chanceText(stage?.bots_chance, stage?.bots) };
	return h(
		"div.odds",
		{ role: "status" },
		h("b", {}, tr("A team's chance of winning a round")),
		odds.fault
			? h("p.problem", {}, odds.fault)
			: [
					h(
						"p",
						{},
						tr("Guessing at random: {chance}", { chance: chanceText(stage?.random_chance, stage?.random) }),
					),
					meter(part(stage?.random_chance)),
					h(
						"p",
						{},
						stage?.bots_proved === false
							? tr("The bots, at least: {chance}", bots)
							: tr("The bots, which nobody can beat: {chance}", bots),
					),
					meter(part(stage?.bots_chance), true),
				],
	);
}

/** @type {(stage: import("./state.js").StageDraft, at: number) => Tag} */
function stageButton({ title }, at) {
	const { random_chance, bots_chance } = odds.stages[at] ?? {};
	const chances = { random: chanceText(random_chance), bots: chanceText(bots_chance) };
	const label = [
		h("span.name", {}, titled(tr("{n}. {title}", { n: at + 1 }), title)),
		h("small", {}, tr("At random {random} · bots {bots}", chances)),
	];
	return h(
		"li",
		{},
		action(label, () => (chosen = at), { "aria-current": at === chosen }),
	);
}

function addStage() {
	const title = tr("Stage {n}", { n: draft.stages.length + 1 });
	draft.stages.splice(++chosen, 0, { title, say: "", minutes: "", hints: [], questions: [], edits: {} });
}

/** @param {number} by */
function moveStage(by) {
	draft.stages.splice(chosen + by, 0, ...draft.stages.splice(chosen, 1));
	chosen += by;
}

/** @param {string} title */
function removeStage(title) {
	const question = titled(
		tr("Remove “{title}”? Later stages lose the settings that they took from it."),
		title,
	);
	confirmFirst(tr("Remove this stage"), question, tr("Remove"), () => {
		draft.stages.splice(chosen, 1);
		chosen = Math.min(chosen, draft.stages.length - 1);
	});
}

/** @param {import("./state.js").StageDraft} stage */
function stageFields(stage) {
	const { edits, hints } = stage;
	const values = odds.stages[chosen]?.settings ?? {};
	/** @type {(text: string, change: (text: string) => void) => Tag} */
	const paragraph = (text, change) => input(text, change, { rows: 3, maxlength: 600 }, "textarea");
	return [
		oddsPanel(),
		group(
			tr("Stage {n}", { n: chosen + 1 }),
			h(
				"div.row",
				{},
				field(
					tr("Title of the stage"),
					input(stage.title, (typed) => (stage.title = typed), { required: true, maxlength: 80 }),
				),
				numberField(tr("Minutes, as a guide"), stage.minutes, (value) => (stage.minutes = value), MINUTES),
			),
			field(
				tr("What the class is told"),
				paragraph(stage.say, (typed) => (stage.say = typed)),
			),
			hints.map((hint, at) =>
				h(
					"div.hint-row",
					{},
					field(
						tr("Hint {n}", { n: at + 1 }),
						paragraph(hint, (typed) => (hints[at] = typed)),
					),
					action(tr("Remove"), () => hints.splice(at, 1), {
						"data-quiet": true,
						"aria-label": tr("Remove hint {n}", { n: at + 1 }),
					}),
				),
			),
			h(
				"div.deeds",
				{},
				action(tr("Add a hint"), () => hints.push(""), { disabled: hints.length >= MOST_HINTS }),
				action(tr("Move earlier"), () => moveStage(-1), { disabled: chosen === 0 }),
				action(tr("Move later"), () => moveStage(1), { disabled: chosen === draft.stages.length - 1 }),
				action(tr("Remove this stage"), () => removeStage(stage.title), {
					disabled: draft.stages.length < 2,
				}),
			),
		),
		questionFields(stage.questions),
		h("small", {}, tr("A setting holds until a later stage changes it.")),
		// Until the server has said what the stage inherits, the fields would show wrong values.
		(odds.stages.length > 0 || odds.fault) && [settingsFields(edits, values), foldedFields(edits, values)],
	];
}

export function lessonScreen() {
	followChanges();
	const stage = draft.stages[chosen];
	const title = input(draft.title, (typed) => (draft.title = typed), { required: true, maxlength: 80 });
	return h(
		"main.desk",
		{ key: "lesson" },
		heading(tr("Edit a lesson")),
		form(
			save,
			h(
				"div.beside",
				{},
				h(
					"div",
					{},
					field(tr("Title of the lesson"), title),
					h("ol.stage-list", { "aria-label": tr("Stages") }, draft.stages.map(stageButton)),
					h(
						"div.deeds",
						{},
						action(tr("Add a stage"), addStage, { disabled: draft.stages.length >= MOST_STAGES }),
					),
				),
				h("div.wider", {}, stage && stageFields(stage)),
			),
			h(
				"div.finish",
				{},
				problem(fault),
				chooser(tr("Load a TOML file"), loadLesson),
				action(tr("Download as TOML"), download),
				submitButton(tr("Keep this lesson")),
			),
		),
	);
}
