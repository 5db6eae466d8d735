// The room as the class sees it: on the projector, and in the middle of the host's page.

import { clock, setClock } from "../shared/clock.js";
import { h, withTags, written } from "../shared/dom.js";
import { hat } from "../shared/figures.js";
import { roundTitle } from "../shared/lineup.js";
import { heading } from "../shared/screen.js";
import { PRODUCT, tr } from "../shared/words.js";
import { fitted } from "./fit.js";
import { lobbyView, shortLink } from "./lobby.js";
import { questionTitle, questionView } from "./question.js";
import { resultsView } from "./results.js";
import { guessingView, huddleView } from "./round.js";

/** @type {Record<string, (board: Wire.Board) => View>} */
const VIEWS = {
	lobby: lobbyView,
	huddle: huddleView,
	guessing: guessingView,
	reveal: resultsView,
	finished: resultsView,
};

export const shown = {
	/** @type {Wire.Board | null} */ board: null,
	/** @type {Wire.Debrief | null} */ debrief: null,
};

/** @param {Wire.Message} message */
export function updateBoard(message) {
	if (message.type === "board") {
		shown.board = message;
		setClock(message.seconds, message.paused);
	} else if (message.type === "debrief") shown.debrief = message.slide && message;
	// A slide that is still on show is sent again after these.
	else if (["watching", "joined", "created"].includes(message.type)) shown.debrief = null;
}

/** @param {Wire.LessonProgress} lesson */
export const stageOfLesson = ({ step, steps }) => tr("Stage {n} of {total}", { n: step, total: steps });

/** @param {Wire.Board} board */
export function boardView(board) {
	const { debrief } = shown;
	const { phase, stage, lesson, question } = board;
	const inLesson = lesson && stage.title && stageOfLesson(lesson);
	const moment = {
		lobby: lesson && written(lesson.title),
		huddle: inLesson ?? tr("Huddle"),
		guessing: roundTitle(stage, board.round),
		reveal: roundTitle(stage, board.round),
		finished: tr("Game over"),
	}[phase];
	const title = debrief
		? tr("Debrief {n} of {total}", { n: debrief.index + 1, total: debrief.count })
		: question
			? questionTitle(question)
			: moment;
	const playing = !debrief && (phase === "guessing" || phase === "reveal");
	const open = !debrief && phase !== "lobby" && phase !== "finished" && !board.locked;
	return h(
		"div.board",
		{},
		h(
			"div.frame",
			{ "data-wanted": stage.wanted },
			h(
				"div.strip",
				{},
				hat({ shape: "star", hex: "#ffc933" }),
				stage.rehearsal && h("span.rehearsal", {}, tr("Rehearsal")),
				h("b", {}, title ?? PRODUCT),
				h("span.title", {}, playing && written(stage.title)),
				(phase !== "guessing" || debrief) && clock(),
				open &&
					h(
						"span.address",
						{},
						withTags(tr("Join at {link}"), { link: h("b", { dir: "ltr" }, shortLink(board)) }),
					),
			),
			debrief?.slide ? slideView(debrief.slide) : scene(board),
		),
	);
}

/** @param {Wire.Board} board The huddle's view suits an unknown phase, since it needs no round. */
const scene = (board) =>
	board.question ? questionView(board.question) : (VIEWS[board.phase] ?? huddleView)(board);

/** @param {Wire.Slide} slide Of the debrief. */
function slideView({ key, title, paragraphs, svg, alt, lines }) {
	// As an image, a drawing can run no script and load nothing.
	const picture = svg
		? h("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt })
		: lines.length > 0 && fitted("pre", 1.6, lines.join("\n"));
	const text = paragraphs.map((paragraph) => h("p", {}, paragraph));
	return h(
		"div.scene.slide",
		{ key },
		heading(title),
		picture,
		text.length > 0 && fitted(picture ? "div.caption" : "div.brief", picture ? 1.6 : 2, text),
	);
}
