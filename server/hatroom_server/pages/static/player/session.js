// The player's side of the conversation: getting in, getting back in, and making a guess arrive.

import { setClock } from "../shared/clock.js";
import { FRAMED, setAddress } from "../shared/memory.js";
import { readWhole } from "../shared/numbers.js";
import { closeDialog, notify, redraw } from "../shared/screen.js";
import { errorText, follow, ROOT, roomCode, roomInAddress, Socket, TEMPORARY } from "../shared/socket.js";
import { tr } from "../shared/words.js";
import {
	claim,
	claimedByAnotherTab,
	forgetIdentity,
	identity,
	mayBeAnothers,
	noteUse,
	onOtherTab,
	setIdentity,
} from "./identity.js";
import { drafts, leaveGame, showQuestion, state, update } from "./state.js";

/** @type {Wire.Join | null} The last one sent, until this tab has a seat. */
let asked = null;
/** The ticket and token that this tab last greeted with. */
let used = identity();
/** Whether the server has let this tab in, to play or to wait, since the player last asked for that. */
let wasIn = false;
/** Whether the last greeting was a `join`. */
let joining = false;
let timesCrowdedOut = 0;
let madeUpWasTaken = false;
let lookingAgain = false;
let retry = 0;
/** How long a newcomer waits for the room's answer before being asked for a name anyway. */
const ASK_ANYWAY_MS = 1000;
const LOOK_AGAIN_MS = 10_000;
/** On a slow network these come late, for an earlier guess, answer or chat. The pending guess has had no answer. */
const FROM_BEFORE_THE_DEAL = ["round-closed", "wrong-phase", "question-closed"];
/** The screens on which a newcomer is deciding something. News of the room leaves them up. */
const DECIDING = ["name", "taken", "reclaim", "declined", "returning"];

/** Whether another tab got in while this one was still on its way. With a `join` out, the server decides. */
const outrun = () => DECIDING.includes(state.screen) && !joining && claimedByAnotherTab() && !mayBeAnothers();

/** @returns {Wire.Command | null} */
function greeting() {
	const { room, screen } = state;
	if (!room) return null;
	// A forgotten tab that finds the network again must not take the seat from the one in use.
	if (wasIn ? claimedByAnotherTab() : outrun()) {
		queueMicrotask(standDown);
		return null;
	}
	used = identity();
	lookingAgain = joining = false;
	const { token, name, ticket, unique = false, reclaim = false, table = null } = used;
	if (token && screen !== "returning") return { type: "resume", room, token };
	if (token || !name || !ticket) return { type: "look", room };
	asked = { type: "join", room, name, ticket, unique, reclaim, table };
	joining = true;
	return asked;
}

export const socket = new Socket(greeting, (message) => {
	if (message.type === "error") return refused(message);
	if (message.type === "moved") return follow(message, state.room);
	if (["room", "pending", "joined"].includes(message.type)) {
		setAddress(ROOT + state.room + (FRAMED ? "/phone" : ""));
	}
	if (message.type === "room") roomFound(message);
	if (message.type === "pending") {
		Object.assign(state, { screen: "pending", request: message.request });
		wasIn = true;
		claim();
	}
	if (message.type === "joined") {
		Object.assign(state, { screen: "game", problem: "" });
		[asked, wasIn, timesCrowdedOut] = [null, true, 0];
		claim({ token: message.token });
		dropStaleQuestion();
	}
	update(message);
	if (message === state.phase && used.ticket === identity().ticket) {
		const name = message.type === "waiting" ? message.name : state.team?.seats[state.team.seat]?.name;
		noteUse(name, message.type === "finished" && !message.questions);
	}
	if (message.type === "deal" || message.type === "question") sendPending();
});

/** A question that is still on show is sent again. Until that is known it stays, so that typing can go on. */
async function dropStaleQuestion() {
	const { question } = state;
	if (!question || !(await socket.caughtUp()) || state.question !== question) return;
	showQuestion(null);
	redraw();
}

/** @param {Wire.RoomInfo} info */
function roomFound(info) {
	const name = state.earlyName;
	// A list that changed by itself would slide another name under a finger.
	if (lookingAgain && state.info?.names.length) info.names = state.info.names;
	Object.assign(state, { info, earlyName: "", madeUp: info.made_up && (state.madeUp ?? info.made_up) });
	if (!DECIDING.includes(state.screen)) state.screen = "name";
	// Someone who has not yet seen the class list should pick from it, and not join under another spelling.
	const fits = info.names.length ? info.names.includes(name) : !info.made_up;
	if (name && fits && !info.ask_table) join(name);
}

/** @param {Wire.Error} error */
function refused(error) {
	const text = errorText(error);
	if (error.code === "already-joined") return; // a second tap on Join
	if (error.code === "replaced") {
		standDown();
	} else if (TEMPORARY.includes(error.code)) {
		clearTimeout(retry);
		if (state.screen === "pending") return askAgainLater();
		notify(text);
		retry = setTimeout(sendPending, 1500);
	} else if (error.code === "no-such-room") {
		askForCode(text);
	} else if (error.code === "bad-token") {
		drafts.name = used.name ?? drafts.name;
		// Another tab may have heard this first, and begun again.
		if (used.ticket === identity().ticket) forgetIdentity();
		enterAt("name", tr("This device no longer has a seat here. It may have moved to another device."));
	} else if (asked) {
		joinRefused(asked, error.code, text);
	} else {
		if (error.code === "bad-answer") drafts.unsent = null;
		if (!FROM_BEFORE_THE_DEAL.includes(error.code)) state.pending = null;
		notify(text);
	}
}

/** @type {(join: Wire.Join, code: string, text: string) => void} */
function joinRefused({ name, unique, reclaim }, code, text) {
	if (!identity().token) setIdentity({});
	if (code === "declined") return enterAt("declined", text);
	if (code !== "name-taken" || !unique) return enterAt(reclaim ? "reclaim" : "name", text);
	if (name !== (state.madeUp ?? state.info?.made_up)) {
		state.takenName = name;
		return enterAt("taken");
	}
	madeUpWasTaken = true;
	state.madeUp = null;
	enterAt("name", tr("Someone else was quicker to that name. Here is another."));
}

/** Too many were waiting, and the server dropped this request. */
function askAgainLater() {
	state.request = null;
	const wait = Math.min(20_000, 2000 * 2 ** timesCrowdedOut++) * (0.5 + Math.random() / 2);
	retry = setTimeout(() => state.screen === "pending" && socket.greet(), wait);
}

/** Coming back by itself would only throw the other screen out in turn. */
function standDown() {
	socket.stop();
	setClock(null, false);
	closeDialog();
	[asked, joining] = [null, false];
	state.screen = "replaced";
}

export function playHere() {
	wasIn = false;
	state.screen = "connecting";
	socket.dial();
	redraw();
}

/** @type {(screen: typeof state.screen, problem?: string) => void} Shows a screen of the way in. */
export function enterAt(screen, problem = "") {
	// Only closing a connection takes it out of a room, or out of the queue.
	const inside = wasIn;
	wasIn = joining = false;
	leaveGame();
	Object.assign(state, { screen, problem });
	if (inside) socket.dial();
	else socket.greet();
	redraw();
}

export function askForCode(problem = "") {
	drafts.code = problem && state.room;
	Object.assign(state, { room: "", info: null, madeUp: null, earlyName: "" });
	asked = null;
	enterAt("code", problem);
}

/** @param {string} code */
export function findRoom(code) {
	state.room = roomCode(code);
	state.problem = "";
	if (mayBeAnothers()) state.screen = "returning";
	else if (!identity().ticket) setIdentity(identity());
	socket.greet();
}

/** @type {(name: string, how?: {unique?: boolean, reclaim?: boolean}) => void} */
export function join(name, how = { unique: true }) {
	if (!state.info && !how.reclaim) {
		state.earlyName = name;
		return;
	}
	if (joining && name === asked?.name) return; // a second tap
	state.problem = "";
	if (identity().token) return playHere();
	const table = state.info?.ask_table && drafts.sitsAt ? readWhole(drafts.sitsAt) : null;
	setIdentity({ name, table, ...how });
	socket.greet();
}

/** A second clash is numbered, since in a large room every made-up name may be in use. */
export const joinAsMadeUp = () =>
	join(state.madeUp ?? state.info?.made_up ?? "", { unique: !madeUpWasTaken });

export function offerAnotherName() {
	Object.assign(state, { madeUp: null, problem: "" });
	socket.greet();
}

/** The ticket is kept, in case the host said yes in this very moment. */
export function stopWaiting() {
	if (!identity().token) setIdentity({});
	enterAt("name");
}

export function joinAsSomeoneElse() {
	// Another tab may have taken the seat into a new game since this screen was drawn.
	if ((identity().usedUntil ?? 0) > Date.now()) return playHere();
	drafts.name = drafts.chat = drafts.sitsAt = "";
	forgetIdentity();
	enterAt("name");
}

/** @param {{color: number | null} | {strategy: string}} answer */
export function guess(answer) {
	if (state.phase?.type !== "deal") return;
	state.pending = { type: "guess", round: state.phase.round, ...answer };
	sendPending();
	redraw();
}

/** @param {{choice: number} | {number: number}} given */
export function answer(given) {
	if (!state.question?.open) return;
	drafts.unsent = { type: "answer", asking: state.question.asking, ...given };
	sendPending();
	redraw();
}

function sendPending() {
	if (state.question?.open && drafts.unsent) socket.send(drafts.unsent);
	if (state.pending) socket.send(state.pending);
}

if (roomInAddress()) findRoom(roomInAddress());
else askForCode();

// Finding a way through a filter can take some seconds, which a newcomer may as well spend typing.
setTimeout(() => {
	if (state.screen !== "connecting" || identity().token || identity().name) return;
	state.screen = "name";
	redraw();
}, ASK_ANYWAY_MS);

// The game may start while a newcomer lingers, and then they have to name their table as they join.
setInterval(() => {
	if (state.screen !== "name" || !state.info || document.hidden || identity().name) return;
	lookingAgain = socket.send({ type: "look", room: state.room });
}, LOOK_AGAIN_MS);

// The server tells a tab that loses its seat. It cannot tell one that has none, or one that has another's.
onOtherTab(() => {
	if (wasIn ? identity().ticket !== used.ticket : outrun()) standDown();
});
