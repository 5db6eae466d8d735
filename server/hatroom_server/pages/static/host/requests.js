// Those who wait for the host's word. No row ever moves, so a tap lands on the request that it was meant for.

import { shown } from "../board/board.js";
import { button, h, named } from "../shared/dom.js";
import { plain } from "../shared/numbers.js";
import { openDialog, redraw } from "../shared/screen.js";
import { matches } from "../shared/search.js";
import { tr, trn } from "../shared/words.js";
import { scroller, searchField } from "./lists.js";
import { applyAndClose, socket } from "./session.js";

const MOST_BESIDE_THE_BOARD = 3;
/** A request that has just appeared ignores taps this long, since they were aimed at what was there before. */
const SETTLE_MS = 600;
/** How long a request that has gone keeps its place beside the board. */
const LINGER_MS = 1500;

/** @type {{asked: Wire.Request, ready: boolean, gone: boolean, free: boolean}[]} The rows beside the board. */
let slots = [];

/** @param {Wire.HostButton} control */
export const isAboutRequests = ({ name }) => name === "admit-all" || name === "decline-all";

/** @param {Wire.Request} asked Any other name may be rude, and the host's screen may be projected. */
const isVouchedFor = ({ listed, player }) => listed || player !== null;

/** @type {(board: Wire.Board, asked: Wire.Request) => Wire.Request | undefined} Numbers begin again at a restart. */
const stillWaiting = ({ requests }, { request, name, player }) =>
	requests.find((each) => each.request === request && each.name === name && each.player === player);

/** @type {(board: Wire.Board, asked: Wire.Request) => [string, boolean]} The words, and whether they warn. */
function situation({ requests }, asked) {
	const { name, player, online, listed } = asked;
	if (online) return [tr("Careful: this player is online"), true];
	if (isVouchedFor(asked) && requests.some((each) => each !== asked && each.name === name))
		return [tr("Several ask: check the number"), true];
	if (player !== null) return [tr("Wants their seat back, now offline"), false];
	return [listed ? tr("On the class list") : tr("New player"), false];
}

/** @type {(board: Wire.Board, asked: Wire.Request, ready?: boolean) => Tag} */
function row(board, asked, ready = true) {
	const { request, name, player } = asked;
	const waiting = stillWaiting(board, asked);
	const [words, warns] = waiting ? situation(board, waiting) : [tr("No longer waiting"), false];
	const enabled = ready && Boolean(waiting);
	/** @type {(label: string, type: "admit" | "decline") => Tag} */
	const answer = (label, type) =>
		button(label, () => enabled && socket.ask({ type, request }), { "aria-disabled": !enabled });
	return h(
		"li.request",
		{ key: request, "data-gone": !waiting },
		h("b.ticket-number", {}, request),
		h("div.who", {}, named(name), h("small", { "data-warns": warns, title: words }, words)),
		h(
			"div.answers",
			{},
			answer(player === null ? tr("Admit") : tr("Hand over"), "admit"),
			answer(tr("Decline"), "decline"),
		),
	);
}

/** @type {(wait: number, change: () => void) => void} */
function redrawAfter(wait, change) {
	setTimeout(() => {
		change();
		redraw();
	}, wait);
}

/** @param {Wire.Board} board */
function fillSlots(board) {
	for (const slot of slots) {
		if (slot.gone || stillWaiting(board, slot.asked)) continue;
		slot.gone = true;
		redrawAfter(LINGER_MS, () => (slot.free = true));
	}
	for (const asked of board.requests.filter(isVouchedFor)) {
		if (slots.some((slot) => !slot.gone && slot.asked.request === asked.request)) continue;
		const free = slots.findIndex((slot) => slot.free);
		if (free < 0 && slots.length >= MOST_BESIDE_THE_BOARD) break;
		const slot = { asked, ready: false, gone: false, free: false };
		slots[free < 0 ? slots.length : free] = slot;
		redrawAfter(SETTLE_MS, () => (slot.ready = true));
	}
	slots = slots.filter((_, at) => slots.slice(at).some((slot) => !slot.free));
}

/** @param {Wire.Board} board A count of all, and the first few whose names are safe to show. */
export function requestsPanel(board) {
	fillSlots(board);
	const count = board.requests.length;
	if (!count && !slots.length) return null;
	return h(
		"section.requests",
		{ "aria-label": tr("Waiting to get in") },
		h(
			"div",
			{},
			h("h2", { "aria-live": "polite" }, trn("{n} waiting", "{n} waiting", count)),
			button(tr("Open the list"), openRequests),
		),
		h(
			"ul",
			{},
			slots.map(({ asked, ready, gone }) => row(board, asked, ready && !gone)),
		),
	);
}

/** The list stays as it was opened until the host searches it or asks for the newcomers. */
function openRequests() {
	let held = shown.board?.requests ?? [];
	let sought = "";
	const refresh = (typed = sought) => {
		[held, sought] = [shown.board?.requests ?? [], typed];
		redraw();
	};
	openDialog(tr("Waiting to get in"), () => {
		const { board } = shown;
		if (!board) return null;
		const isSought = (/** @type {Wire.Request} */ { request, name }) =>
			/^\d+$/.test(plain(sought)) ? request === Number(plain(sought)) : matches(name, sought);
		const rows = held.filter(isSought);
		const onShow = rows.flatMap((asked) => stillWaiting(board, asked)?.request ?? []);
		const unseen = board.requests.filter(isSought).length - onShow.length;
		/** @type {(name: string, label: string, type: "admit" | "decline") => Tag} Only for those on show. */
		const answerAll = (name, label, type) => {
			const offered = board.buttons.find((each) => each.name === name)?.command?.requests;
			const requests = onShow.filter((each) => Array.isArray(offered) && offered.includes(each));
			const send = requests.length === board.requests.length ? applyAndClose : socket.ask.bind(socket);
			return button(label, () => requests.length && send({ type, requests }), {
				"aria-disabled": !requests.length,
			});
		};
		return [
			h(
				"div.row",
				{},
				searchField(tr("Find a name or number"), sought, refresh),
				button(tr("Show new ({n})", { n: unseen }), () => refresh(), { "aria-disabled": !unseen }),
			),
			scroller(
				tr("List of requests"),
				rows.map((asked) => row(board, asked)),
				tr("Nobody to show."),
			),
			h(
				"div.row",
				{},
				answerAll("admit-all", tr("Admit all"), "admit"),
				answerAll("decline-all", tr("Decline all"), "decline"),
			),
			h(
				"small",
				{},
				tr("Both act on this list only. A seat in use, or that several ask for, needs a tap of its own."),
			),
		];
	});
}
