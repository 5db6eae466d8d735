// The host's side of the conversation: signing in, opening a room, or getting back into one.

import { shown, updateBoard } from "../board/board.js";
import { desk, setTeacher } from "../desk/state.js";
import { onShared, recall, recallShared, remember, takeFragment } from "../shared/memory.js";
import { closeDialog, notify, redraw } from "../shared/screen.js";
import { errorText, follow, roomCode, Socket, TEMPORARY } from "../shared/socket.js";
import { onLanguage, tr } from "../shared/words.js";

/** The server's limit on a frame. */
const MOST_BYTES = 64 * 1024;

export const host = {
	/** @type {"connecting" | "setup" | "sign-in" | "desk" | "room" | "replaced"} */
	screen: "connecting",
	/** As it is typed. It is never stored. */
	key: "",
	/** @type {{type: string, tell: (heard?: Wire.Message) => void} | null} Who waits for an answer or an error. */
	awaited: null,
	/** Why the form was refused. */
	problem: "",
	/** Why the game waits for the server's disk. No board comes until that is over. */
	stalled: "",
	/** @type {Wire.Catalogue | null} */ catalogue: null,
	/** @type {{room?: string, token?: string, since?: number}} The room last hosted, and under which sign-in. */
	last: lastRoom(),
	/** @type {Wire.RosterRead | null} What the server made of the pasted class list. */
	rosterRead: null,
	/** A single-use code, once the host has asked for one. */
	handoff: "",
	/** @type {Wire.ChatLine[] | null} The teams' chat, once the host has asked for it. */
	chat: null,
	/** The code of the last error. */
	refusal: "",
};

/** A teacher's new tab starts at the desk. */
function lastRoom() {
	const last = desk.teacher.token ? (history.state?.host ?? {}) : recall("host");
	if (!last.since || last.since === desk.teacher.since) return last;
	// Signing out cannot reach a closed tab's history, or an entry that Back leads to.
	history.replaceState(null, "");
	return {};
}

/** @type {Wire.Command | null} The way in that is being tried in place of a token. */
let attempt = null;
/** @type {(() => void) | undefined} What to do once the attempt has led into a room. */
let onEntering;
/** It is in the language from before a switch, and stays on show until the next comes. */
let catalogueIsStale = false;

/** @returns {Wire.Command | null} */
function greeting() {
	const { room, token } = host.last;
	host.awaited?.tell(); // what was asked on the last connection gets no answer on this one
	if (attempt) return attempt;
	const undecided = host.screen === "connecting" || host.screen === "room";
	if (room && token && undecided) return { type: "resume", room, token };
	if (undecided) host.screen = screenOutsideRooms();
	return host.screen === "desk" ? { type: "sign_in", key: desk.teacher.token } : { type: "catalogue" };
}

const screenOutsideRooms = () => (desk.teacher.token ? "desk" : desk.teacher.known ? "sign-in" : "setup");

function forgetRoom() {
	host.last = {};
	remember("host", {});
}

/** @param {Wire.SignedIn} message */
function signedIn({ token, name }) {
	attempt = null;
	host.problem = "";
	if (!token) {
		host.screen = "setup"; // the server's shared key has no desk
		socket.send({ type: "catalogue" });
		return;
	}
	Object.assign(host, { screen: "desk", key: "" });
	if (token !== desk.teacher.token) {
		forgetRoom();
		setTeacher({ token, name });
	}
	socket.send({ type: "catalogue" });
	for (const type of /** @type {const} */ (["lists", "lessons", "games"])) socket.send({ type, key: token });
}

/** @param {string} why Shown on the sign-in form. */
export function signOut(why) {
	attempt = null;
	forgetRoom();
	Object.assign(host, { rosterRead: null, handoff: "", chat: null });
	setTeacher({});
	leaveFor("sign-in");
	host.problem = why;
}

/** @type {Blob[]} Of the download that is under way. */
let fileParts = [];

export const socket = new Socket(greeting, (message) => {
	updateBoard(message);
	const { awaited } = host;
	if (awaited && (message.type === awaited.type || (message.type === "error" && !endsTheSession(message)))) {
		awaited.tell(message);
		if (["error", "roster_read", "signed_out"].includes(message.type)) return;
	}
	switch (message.type) {
		case "signed_in":
			signedIn(message);
			break;
		case "signed_out":
			signOut(tr("You have been signed out."));
			break;
		case "games":
			desk.games = message.games;
			break;
		case "lists":
			desk.lists = message.lists;
			break;
		case "lessons":
			desk.lessons = message.lessons;
			break;
		case "created":
		case "joined":
			if (host.screen === "desk") closeDialog();
			attempt = null;
			Object.assign(host, {
				screen: "room",
				problem: "",
				last: { room: message.room, token: message.token, since: desk.teacher.since },
			});
			remember("host", host.last);
			if (!host.catalogue || catalogueIsStale) socket.send({ type: "catalogue" });
			onEntering?.();
			onEntering = undefined;
			break;
		case "board":
			host.stalled = "";
			break;
		case "catalogue":
			[host.catalogue, catalogueIsStale] = [message, false];
			break;
		case "roster_read":
			// A refusal offers no columns, and the host must be able to take back the choice that led to it.
			if (message.fault) message.columns = host.rosterRead?.columns ?? [];
			host.rosterRead = message;
			break;
		case "chat_history":
			host.chat = message.lines;
			break;
		case "handoff":
			host.handoff = message.code;
			break;
		case "file_part":
			if (!message.offset) fileParts = [];
			fileParts.push(decoded(message.base64));
			notify(tr("Preparing the file…"));
			break;
		case "file":
			if (message.offset) notify("");
			save(message, message.offset ? fileParts : []);
			fileParts = [];
			break;
		case "moved":
			if (attempt?.type === "redeem") {
				follow(message, `host#${new URLSearchParams({ room: attempt.room, code: attempt.code })}`);
			} else lockedOut();
			break;
		case "error":
			refused(message);
	}
});

/** @param {Wire.Error} error */
const endsTheSession = ({ code }) => code === "bad-key" || code === "replaced";

/** @param {Wire.Error} error */
function refused(error) {
	host.refusal = error.code;
	if (error.code === "replaced") {
		socket.stop();
		host.screen = "replaced";
	} else if (attempt?.type === "sign_in" && !TEMPORARY.includes(error.code)) {
		host.screen = "sign-in";
		host.problem = attempt.link
			? tr("That link has been used or has expired. Each link works once.")
			: tr("That key is not known here. Check it, or ask for a new one.");
		attempt = null;
	} else if (error.code === "bad-key" && host.screen === "desk") signOut(tr("You have been signed out."));
	else if (attempt?.type === "create" && error.code !== "rate-limited") {
		attempt = null;
		host.problem = errorText(error);
	} else if (attempt?.type === "reopen" && error.code !== "rate-limited") {
		attempt = null;
		notify(error.code === "no-such-room" ? tr("That game is gone.") : errorText(error));
		socket.greet();
	} else if (error.code === "bad-token" || error.code === "no-such-room") lockedOut();
	else if (error.code === "storage-failed" && shown.board) host.stalled ||= errorText(error);
	else if (error.code !== "would-reset-plan") notify(errorText(error)); // that one is put as a question
}

function lockedOut() {
	// If the link was opened twice, this browser still has the token from the first time, and resumes with it.
	const known = attempt?.type === "redeem" && attempt.room === host.last.room;
	if (!known) {
		host.screen = screenOutsideRooms();
		shown.board = null;
		host.problem = attempt
			? tr("That host link has been used or has expired. Ask the host's screen for a new one.")
			: tr("The room that was open here is gone. Set up a new game.");
		if (host.screen === "desk") notify(host.problem);
	}
	if (!attempt) forgetRoom();
	attempt = null;
	socket.greet();
}

/** @type {(command: Wire.Command) => boolean} */
export const tooLarge = (command) => new Blob([JSON.stringify(command)]).size > MOST_BYTES;

/** @param {Wire.Command[]} commands The dialog stays open, with what was typed, if one is refused. */
export async function applyAndClose(...commands) {
	for (const command of commands) if (!(await socket.ask(command))) return;
	closeDialog();
}

/** @type {(command: Wire.Command, then?: () => void) => void} Tries a `create`, `reopen` or `sign_in`. */
export function enter(command, then) {
	if (attempt || host.screen === "room") return; // a second click must not open a second room
	[attempt, onEntering] = [command, then];
	host.problem = "";
	socket.greet();
}

/** @param {"setup" | "sign-in" | "desk" | "connecting"} screen A socket stays in its room for good, so this takes a new one. */
export function leaveFor(screen) {
	Object.assign(host, { screen, problem: "" });
	shown.board = null;
	if (screen === "desk") {
		forgetRoom(); // so that a reload stays at the desk
		desk.games = null;
	}
	closeDialog();
	socket.dial();
	redraw();
}

/** @param {string} base64 */
const decoded = (base64) => new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]);

/** @type {(file: Wire.File, earlier: Blob[]) => void} */
function save({ name, media_type, base64 }, earlier) {
	const href = URL.createObjectURL(new Blob([...earlier, decoded(base64)], { type: media_type }));
	Object.assign(document.createElement("a"), { href, download: name }).click();
	setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function takeLink() {
	const fields = takeFragment();
	const [room, code] = [fields.get("room"), fields.get("code")];
	if (room && code) attempt = { type: "redeem", room: roomCode(room).slice(0, 40), code: code.slice(0, 512) };
	const link = fields.get("desk");
	if (link) attempt = { type: "sign_in", link: link.slice(0, 512) };
	return attempt;
}

onLanguage((reworded) => {
	catalogueIsStale = true;
	Object.assign(host, { problem: reworded(host.problem), stalled: reworded(host.stalled) });
});
onShared((key) => {
	if (key === "desk" && desk.teacher.token && !("token" in recallShared(key))) signOut("");
});
// A page that Back brings out of the browser's cache has heard nothing of other tabs meanwhile.
addEventListener("pageshow", ({ persisted }) => {
	const { token } = /** @type {typeof desk.teacher} */ (recallShared("desk"));
	if (persisted && token !== desk.teacher.token) location.reload();
});
takeLink();
addEventListener("hashchange", () => takeLink() && leaveFor("connecting"));
