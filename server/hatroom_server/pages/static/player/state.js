// What the player's screens are drawn from, and how each message about the game changes it.

import { setClock } from "../shared/clock.js";
import { written } from "../shared/dom.js";
import { keepInTab } from "../shared/memory.js";
import { announce, closeDialog, notify, refocus } from "../shared/screen.js";
import { onLanguage, tr } from "../shared/words.js";

export const state = {
	room: "",
	/** @type {"connecting" | "code" | "name" | "taken" | "reclaim" | "pending" | "declined" | "returning" | "replaced" | "game"} */
	screen: "connecting",
	/** Why the code or the name was refused. */
	problem: "",
	/** A name that was entered before the room had answered. */
	earlyName: "",
	/** The name that "Is that you?" asks about. */
	takenName: "",
	/** @type {string | null} The name on offer. It stays through a reconnection. */ madeUp: null,
	/** @type {number | null} The number that the host sees, while the request is in the queue. */ request:
		null,
	/** @type {Wire.RoomInfo | null} */ info: null,
	/** @type {Wire.Stage | null} */ stage: null,
	/** @type {Wire.Team | null} */ team: null,
	/** @type {"" | "team" | "seat"} A move within this stage, until they have played a round in the new seat. */
	moved: "",
	/** @type {Wire.Waiting | Wire.Huddle | Wire.Deal | Wire.Reveal | Wire.Finished | null} */ phase: null,
	/** @type {Wire.Reveal | null} The latest, for as long as it belongs on the screen. */ reveal: null,
	/** @type {Wire.Accepted | null} */ accepted: null,
	/** @type {Wire.Guess | null} A guess that the server has not yet stored. */ pending: null,
	/** @type {Wire.Asking | null} The lesson's question that is on show. */ question: null,
	/** @type {Wire.Answered | null} This player's answer to it, as the server has it. */ answered: null,
	/** @type {Wire.Chat[]} */ chat: [],
	unread: 0,
	/** @type {"question" | "main" | "plan" | "chat"} */ tab: "main",
};

export const drafts = keepInTab("drafts", {
	code: "",
	name: "",
	chat: "",
	/** The number of the table in the classroom. */
	sitsAt: "",
	/** The game and plan that the table was begun for. */
	tableFor: "",
	/** @type {string[][]} A row for each seat: a colour's number, "pass", or "" for not yet chosen. */
	table: [],
	bySeat: false,
	/** The room and asking that the next two belong to. */
	answerFor: "",
	number: "",
	/** @type {Wire.Answer | null} An answer that the server has not yet stored. */ unsent: null,
});

onLanguage((reworded) => Object.assign(state, { problem: reworded(state.problem), madeUp: null }));

const CHAT_LINES = 200;
/** The last phase received on this connection. `state.phase` outlasts a reconnection, so that nothing flickers. */
let latest = "";
/** The stage of the last `team` message. Another team in a new stage is a new draw, and not a move. */
let seatedIn = 0;

/** @param {Wire.Message} message */
export function update(message) {
	switch (message.type) {
		case "joined":
			latest = "";
			break;
		case "stage": {
			const hint = message.hints[state.stage?.hints.length ?? -1];
			if (hint && message.stage === state.stage?.stage) notify(written(hint));
			if (message.stage !== state.stage?.stage) state.tab = "main";
			state.stage = message;
			break;
		}
		case "team":
			if (seatedIn !== state.stage?.stage) state.moved = "";
			else if (state.team) noteMove(state.team, message);
			seatedIn = state.stage?.stage ?? 0;
			state.team = message;
			break;
		case "chat":
			state.chat = [...state.chat.slice(1 - CHAT_LINES), message];
			if (state.tab !== "chat") state.unread++;
			break;
		case "chat_log":
			state.chat = message.lines;
			state.unread = Math.min(state.unread, message.lines.length);
			break;
		case "clock":
			setClock(message.seconds, message.paused);
			break;
		case "accepted":
			accept(message);
			break;
		case "question":
			showQuestion(message.question);
			break;
		case "answered":
			noteAnswer(message);
			break;
		case "waiting":
		case "huddle":
		case "deal":
		case "reveal":
		case "finished":
			enter(message);
	}
}

/** Leaves nothing of one player's game for the next who uses this tab. */
export function leaveGame() {
	setClock(null, false);
	drafts.answerFor = "";
	showQuestion(null);
	Object.assign(state, {
		phase: null,
		team: null,
		reveal: null,
		pending: null,
		chat: [],
		unread: 0,
		moved: "",
	});
}

/** @param {Wire.Asking | null} question */
export function showQuestion(question) {
	const before = state.question;
	state.question = question;
	if (question?.asking !== before?.asking) state.answered = null;
	if (!question) {
		if (state.tab === "question") state.tab = "main";
		return;
	}
	const answerFor = `${state.room} ${question.asking}`;
	if (drafts.answerFor !== answerFor) Object.assign(drafts, { answerFor, number: "", unsent: null });
	// It comes again after a reconnection, and must not then take the screen from the chat.
	if (JSON.stringify(question) === JSON.stringify(before)) return;
	announce(question.open ? question.text : tr("The class's answers"));
	if (!question.open && state.tab === "chat") return;
	state.tab = "question";
	if (question.open) closeDialog();
	refocus();
}

/** @param {Wire.Answered} answered */
function noteAnswer(answered) {
	if (answered.asking !== state.question?.asking) return;
	state.answered = answered;
	// After two quick taps, the first acknowledgement is not yet the one awaited.
	const { choice = null, number = null } = drafts.unsent ?? {};
	if (choice === answered.choice && number === answered.number) drafts.unsent = null;
}

/** @type {(from: Wire.Team, to: Wire.Team) => void} */
function noteMove(from, to) {
	if (from.team !== to.team) {
		Object.assign(state, { moved: "team", tab: "main", unread: 0 });
		closeDialog(); // it would change the plan of a team that the player has not met
	} else if (from.seat !== to.seat) {
		state.moved ||= "seat";
	} else return;
	announce(moveText(to));
}

/** @param {Wire.Team} team */
export const moveText = ({ name }) =>
	state.moved === "team"
		? tr("You have moved to {team}, which has a plan of its own.", { team: name })
		: tr("Your seat in the team has changed, so check your part in the plan.");

/** @param {Wire.Accepted} accepted */
function accept(accepted) {
	const { pending } = state;
	state.accepted = accepted;
	// After two quick taps, the first answer is not yet the one awaited.
	if (pending?.strategy ? pending.strategy === accepted.strategy : pending?.color === accepted.color) {
		state.pending = null;
	}
}

/** @type {(phase: typeof state.phase) => string} */
const moment = (phase) => `${phase?.type} ${phase && "round" in phase && phase.round}`;

/** @param {NonNullable<typeof state.phase>} phase */
function enter(phase) {
	if (moment(phase) !== moment(state.phase)) {
		closeDialog();
		notify(""); // it would cover the hats
		state.pending = null;
		if (phase.type !== "huddle") state.tab = "main";
		announce(phase.type === "deal" ? spokenHats(phase) : "");
	}
	setClock(null, false);
	if (phase.type === "deal") showQuestion(null);
	if (phase.type === "waiting") state.team = null;
	if (phase.type === "reveal") state.moved = "";
	if (phase.type === "reveal") state.reveal = phase;
	else if (latest !== "reveal" || phase.type === "huddle") state.reveal = null;
	if (phase.type === "deal") {
		const { round, answered, guess = null, strategy = null, why = null } = phase;
		state.accepted = answered ? { type: "accepted", round, color: guess, strategy, why } : null;
	}
	state.phase = phase;
	latest = phase.type;
}

/** @param {Wire.Deal} deal The hats, for a screen reader. A large team's are counted on the page instead. */
function spokenHats({ hats }) {
	const worn = hats.map((hat, seat) => {
		const color = state.stage?.colors[hat ?? -1];
		return color
			? tr("{name} wears {color}.", { name: state.team?.seats[seat]?.name ?? "", color: color.label })
			: "";
	});
	return hats.length > 6 ? "" : worn.join(" ");
}
