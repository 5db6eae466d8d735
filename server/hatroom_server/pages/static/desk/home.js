// The desk's screens, and its home: one way to start, and the teacher's games, lessons and class lists.

import { enter, host, signOut, socket } from "../host/session.js";
import { openDownloads } from "../host/toolbar.js";
import { h, named, written } from "../shared/dom.js";
import { mascots } from "../shared/figures.js";
import { submitButton } from "../shared/forms.js";
import { heading, notify } from "../shared/screen.js";
import { dateAndTime, PRODUCT, tr, trn } from "../shared/words.js";
import { editList, listScreen, newList, openList, readInto } from "./class-list.js";
import { openGradebook, takeGradebookFile } from "./gradebook.js";
import { editLesson, lessonScreen, loadLesson, openLesson } from "./lesson-form.js";
import { action, chooser, confirmFirst, deskBar, goTo, replacingUnsaved, titled } from "./parts.js";
import { answerTo, key, request } from "./requests.js";
import { lengthOf, lessonOffers, openStart } from "./start.js";
import { desk, dropUnsaved, setUnsaved } from "./state.js";

const REFRESH_MS = 15_000;
const FIRST_PAST_GAMES = 5;
let showsAll = false;

/** @type {(title: string | string[], facts: (string | false)[], ...deeds: View[]) => Tag} */
function item(title, facts, ...deeds) {
	const parts = [title].flat();
	const name = parts.map((part, at) => [at > 0 && " · ", written(part)]);
	return h(
		"li.item",
		{},
		h("div", {}, h("span.name", {}, name), h("small", {}, facts.filter(Boolean).join(" · "))),
		h("div.deeds", { role: "group", "aria-label": parts.join(" · ") }, deeds),
	);
}

/** @type {(title: string, items: Tag[], ...after: View[]) => Tag} */
const shelf = (title, items, ...after) =>
	h(
		"section.shelf",
		{ "aria-label": title },
		h("h2", {}, title),
		items.length > 0 && h("ul", {}, items),
		after,
	);

/** @type {(question: View, command: Wire.Command, answer: "games" | "lists" | "lessons") => Tag} */
const deleteButton = (question, command, answer) =>
	action(tr("Delete"), () =>
		confirmFirst(tr("Delete for good?"), question, tr("Delete"), () => answerTo(command, answer)),
	);

/** @param {Wire.GameRow} game */
function gameItem({ room, title, created, finished, players, rounds, connected, rehearsal }) {
	/** @type {(label: string, then?: () => void) => Tag} */
	const reopen = (label, then) => action(label, () => enter({ type: "reopen", key: key(), room }, then));
	const question = connected
		? tr("People are playing in room {code} now. Deleting it sends them away, and its results are lost.", {
				code: room,
			})
		: tr("The names and results of room {code} will be lost.", { code: room });
	return item(
		[room, title ?? tr("Free play")],
		[
			rehearsal && tr("Rehearsal"),
			dateAndTime(created),
			trn("{n} player", "{n} players", players),
			trn("{n} round", "{n} rounds", rounds),
			connected > 0 && trn("{n} connected", "{n} connected", connected),
		],
		reopen(finished ? tr("Open") : tr("Go back in")),
		rounds > 0 && [
			finished && reopen(tr("Debrief"), () => socket.ask({ type: "debrief" })),
			reopen(tr("Download"), openDownloads),
			reopen(tr("Gradebook"), openGradebook),
		],
		deleteButton(question, { type: "delete_game", key: key(), room }, "games"),
	);
}

/** @param {import("./start.js").Offer} offer */
function lessonItem(offer) {
	const { id, title, value } = offer;
	const question = titled(tr("“{title}” will be lost. Games that were played with it stay."), title);
	return item(
		title,
		[lengthOf(offer), id === undefined && tr("comes with {product}", { product: PRODUCT })],
		action(tr("Start"), () => openStart(false, value)),
		id !== undefined && action(tr("Edit"), () => editLesson(offer, false)),
		action(id === undefined ? tr("Copy and edit") : tr("Copy"), () => editLesson(offer, true)),
		id !== undefined && deleteButton(question, { type: "delete_lesson", key: key(), id }, "lessons"),
	);
}

/** @param {Wire.ListRow} list */
function listItem({ id, title, students, teams }) {
	const question = titled(tr("“{title}” will be lost. Games that were played with it stay."), title);
	return item(
		title,
		[trn("{n} student", "{n} students", students), teams > 0 && trn("{n} team", "{n} teams", teams)],
		action(tr("Edit"), () => editList(id)),
		deleteButton(question, { type: "delete_list", key: key(), id }, "lists"),
	);
}

function unsavedWork() {
	const { lesson, list } = desk.unsaved;
	/** @type {(kind: "lesson" | "list", title: string, what: string, resume: () => void) => Tag} */
	const row = (kind, title, what, resume) =>
		item(
			title || tr("No name yet"),
			[what],
			action(tr("Go on editing"), resume),
			action(tr("Discard"), () => replacingUnsaved(kind, () => setUnsaved(kind, undefined))),
		);
	const rows = [
		lesson && row("lesson", lesson.title, tr("This lesson is not saved yet."), () => openLesson(lesson)),
		list && row("list", list.title, tr("This class list is not saved yet."), () => openList(list)),
	];
	return (lesson || list) && h("ul.unsaved", {}, rows);
}

function homeScreen() {
	const running = desk.games?.filter(({ finished }) => !finished) ?? [];
	const past = desk.games?.filter(({ finished }) => finished) ?? [];
	const onShow = showsAll ? past : past.slice(0, FIRST_PAST_GAMES);
	return h(
		"main.desk",
		{ key: "home" },
		h(
			"div.opening",
			{},
			mascots(),
			h(
				"div.greeting",
				{},
				heading(tr("Your desk")),
				h("p", {}, tr("Students join from their phones with a code.")),
			),
			submitButton(tr("Start a lesson"), { onclick: () => openStart(false) }),
			action(tr("Rehearse"), () => openStart(true), { "data-quiet": true }),
		),
		unsavedWork(),
		running.length > 0 && shelf(tr("Running games"), running.map(gameItem)),
		past.length > 0 &&
			shelf(
				tr("Past games"),
				onShow.map(gameItem),
				onShow.length < past.length &&
					action(tr("Show all {n}", { n: past.length }), () => (showsAll = true), { "data-quiet": true }),
			),
		h(
			"div.shelves",
			{},
			shelf(
				tr("Lessons"),
				lessonOffers().map(lessonItem),
				h("div.deeds", {}, chooser(tr("Load a lesson file"), loadLesson)),
			),
			shelf(
				tr("Class lists"),
				desk.lists.map(listItem),
				h(
					"div.drop",
					{},
					h("p", {}, tr("Drop a spreadsheet or a list of names here.")),
					h(
						"div.deeds",
						{},
						chooser(tr("Choose a class list"), newList),
						action(tr("Type or paste one"), () => newList()),
					),
				),
			),
		),
	);
}

async function leave() {
	// If the server is out of reach the browser still forgets the token, which nobody else has.
	await request({ type: "sign_out", key: key() }, "signed_out");
	dropUnsaved();
	signOut("");
}

function askToLeave() {
	if (!desk.unsaved.lesson && !desk.unsaved.list) leave();
	else
		confirmFirst(
			tr("Sign out"),
			tr("You have work that is not saved. Signing out discards it."),
			tr("Sign out"),
			leave,
		);
}

export const deskScreen = () => [
	deskBar(
		PRODUCT,
		desk.teacher.name && h("span", {}, named(desk.teacher.name)),
		desk.view !== "home" && action(tr("Desk"), () => goTo("home")),
		action(tr("Sign out"), askToLeave),
	),
	{ home: homeScreen, list: listScreen, lesson: lessonScreen }[desk.view](),
];

setInterval(() => {
	if (host.screen === "desk" && desk.view === "home" && !document.hidden && !host.awaited)
		socket.send({ type: "games", key: key() });
}, REFRESH_MS);

// A file may be dropped anywhere. Left to itself, the browser would leave the page to show it.
addEventListener(
	"dragover",
	(event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
);
addEventListener("drop", (event) => {
	const [file, another] = event.dataTransfer?.files ?? [];
	if (!file) return;
	event.preventDefault();
	if (another) notify(tr("Drop one file at a time."));
	else if (host.screen !== "desk") takeGradebookFile(file);
	else if (desk.view === "lesson" || file.name.toLowerCase().endsWith(".toml")) loadLesson(file);
	else if (desk.view === "list") readInto(file);
	else newList(file);
});
