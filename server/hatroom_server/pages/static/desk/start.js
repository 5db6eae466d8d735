// Opens a room from the desk, for a class or as a rehearsal.

import { enter, host, tooLarge } from "../host/session.js";
import { h } from "../shared/dom.js";
import { field, form, problem, select, submitButton } from "../shared/forms.js";
import { openDialog } from "../shared/screen.js";
import { tr, trn } from "../shared/words.js";
import { action } from "./parts.js";
import { key, request } from "./requests.js";
import { desk } from "./state.js";

const FREE_PLAY = "free:";

/** What the dialog offers first: what was last saved or chosen in this tab. */
export const choice = { lesson: "", list: "" };

/** @typedef {Wire.LessonOffer & {value: string, id?: number, built_in?: string}} Offer */

/** @returns {Offer[]} The teacher's own come first. */
export const lessonOffers = () => [
	...desk.lessons.map((each) => ({ ...each, value: `kept:${each.id}` })),
	...Object.entries(host.catalogue?.lessons ?? {}).map(([built_in, each]) => ({
		...each,
		built_in,
		value: `ready:${built_in}`,
	})),
];

/** @param {Wire.LessonOffer} offer */
export const lengthOf = ({ stages, minutes }) =>
	minutes
		? trn("{n} stage, {minutes} min", "{n} stages, {minutes} min", stages, { minutes })
		: trn("{n} stage", "{n} stages", stages);

const chosenLesson = () =>
	choice.lesson === FREE_PLAY
		? undefined
		: (lessonOffers().find(({ value }) => value === choice.lesson) ?? lessonOffers()[0]);
const chosenList = () => desk.lists.find(({ id }) => `${id}` === choice.list);

/** @param {boolean} rehearsal */
async function start(rehearsal) {
	const [offer, list] = [chosenLesson(), rehearsal ? undefined : chosenList()];
	const kept =
		offer?.id === undefined
			? null
			: await request({ type: "read_lesson", key: key(), id: offer.id }, "lesson");
	const names = list && (await request({ type: "list", key: key(), id: list.id }, "list"));
	/** @type {Wire.Command} */
	const command = {
		type: "create",
		key: key(),
		lesson: /** @type {Wire.Lesson | undefined} */ (/** @type {unknown} */ (kept?.answer?.lesson)),
		built_in: offer?.built_in,
		roster: names?.answer?.roster,
		rehearsal,
	};
	host.problem = kept?.fault || names?.fault || "";
	if (tooLarge(command))
		host.problem = tr("That lesson and that list are too much to send together. Shorten one of them.");
	if (!host.problem) enter(command);
}

/** @type {(rehearsal: boolean, lesson?: string) => void} */
export function openStart(rehearsal, lesson = choice.lesson) {
	choice.lesson = lesson;
	host.problem = "";
	openDialog(rehearsal ? tr("Rehearse") : tr("Start a lesson"), () => {
		const offer = chosenLesson();
		const lessons = select(offer?.value ?? FREE_PLAY, (value) => (choice.lesson = value), [
			...lessonOffers().map(({ value, title }) => [value, title, "auto"]),
			[FREE_PLAY, tr("None: free play")],
		]);
		const lists = select(`${chosenList()?.id ?? ""}`, (id) => (choice.list = id), [
			["", tr("None: students type their names")],
			...desk.lists.map(({ id, title }) => [`${id}`, title, "auto"]),
		]);
		return form(
			() => start(rehearsal),
			field(
				tr("Lesson"),
				lessons,
				offer ? lengthOf(offer) : tr("Choose the game under Settings, in the room."),
			),
			rehearsal
				? h("p", {}, tr("A simulated class plays, and you see a student's phone beside the projector."))
				: field(tr("Class list"), lists),
			problem(host.problem),
			submitButton(rehearsal ? tr("Begin the rehearsal") : tr("Open the room"), { autofocus: true }),
			!rehearsal && action(tr("Rehearse it first"), () => openStart(true), { "data-quiet": true }),
		);
	});
}
