// What every page has round its view: redrawing, a dialog, a notice, and announcements for screen readers.

import { dialog, raiseDialog } from "./dialog.js";
import { button, h, patch } from "./dom.js";
import { FRAMED } from "./memory.js";
import { onLanguage, phrase, tr, trc, withoutMarks } from "./words.js";

// A browser can parse these modules and still be too old for the styles. Stopping leaves its message on show.
if (!CSS.supports("selector(:is(a))")) throw new Error("This browser is too old.");

/** How long the link is down before the page says what to try. */
const HELP_AFTER_MS = 6000;

/** @type {(() => View) | null} */
let view = null;
let afterDraw = () => {};
/** @type {{title: string, view: () => View, opener: Element | null} | null} */
let opened = null;
/** @type {View} */
let notice = "";
let noticeTimer = 0;
let spoken = "";
let offline = false;
let everOnline = false;
let helpTimer = 0;
let helping = false;
/** What to try when the link stays down. The player's page has other advice. */
let tips = [
	phrase(
		"Check that Hatroom is still running and its computer is awake. If you start it again, the game goes on.",
	),
	phrase("On another device, use the same network as that computer, with no VPN."),
	phrase("If that computer has changed network, open the address that Hatroom shows now."),
];
let drawDue = false;
let refocusDue = false;
/** @type {Element | null} */
let lastStart = null;

onLanguage(() => announce(""));

// Code or a link that is copied from a sentence would take marks of direction along, which Python refuses.
addEventListener("copy", (event) => {
	const selected = String(getSelection());
	const plain = withoutMarks(selected);
	if (plain === selected || !event.clipboardData) return;
	event.clipboardData.setData("text/plain", plain);
	event.preventDefault();
});

/** @type {(page: () => View, drawn?: () => void) => void} */
export function show(page, drawn = afterDraw) {
	view = page;
	afterDraw = drawn;
	redraw();
}

export function redraw() {
	if (!drawDue) queueMicrotask(draw);
	drawDue = true;
}

/** For what covers a screen and leaves it in the page. A field that is still in view keeps the focus. */
export function refocus() {
	refocusDue = true;
	redraw();
}

function draw() {
	drawDue = false;
	if (!view) return;
	const focused = document.activeElement;
	// An open dialog covers the page, so the notices move into it.
	const notices = h(
		"div.notices",
		{ role: "alert", "data-help": helping },
		offline ? offlineNotice() : notice && h("p", {}, notice),
	);
	patch(document.body, [
		view(),
		h("div.unseen", { role: "status" }, spoken),
		opened
			? dialog(
					opened.title,
					closeDialog,
					h("div.bar", {}, h("h2", {}, opened.title), button(trc("button", "Close"), closeDialog)),
					h("div.dialog-body", {}, opened.view()),
					notices,
				)
			: notices,
	]);
	// If the focused element has gone, the focus moves to the new screen, for keyboards and screen readers.
	const within = raiseDialog() ?? document;
	const start = within.querySelector("[autofocus]") ?? within.querySelector("[tabindex='-1']");
	const covered = refocusDue && !(focused?.matches("input") && focused.clientHeight);
	const focusLost = covered || !focused?.isConnected || (focused === document.body && start !== lastStart);
	refocusDue = false;
	// A frame must not take the keyboard from the host's controls round it.
	const mayFocus = !FRAMED || document.hasFocus();
	if (focusLost && mayFocus && start instanceof HTMLElement) start.focus({ preventScroll: true });
	lastStart = start;
	afterDraw();
}

function offlineNotice() {
	const trouble = everOnline
		? tr("Connection lost. Reconnecting…")
		: tr("Cannot reach the game. Still trying…");
	if (!helping) return h("p.offline", {}, trouble);
	// On a small screen it scrolls, so a keyboard must be able to reach it.
	return h(
		"div.help",
		{ tabindex: 0 },
		h("b", {}, trouble),
		h(
			"ul",
			{},
			tips.map((tip) => h("li", {}, tr(tip))),
		),
	);
}

/** @type {(title: string, view: () => View) => void} */
export function openDialog(title, view) {
	opened = { title, view, opener: opened?.opener ?? document.activeElement };
	notify("");
}

export function closeDialog() {
	const opener = opened?.opener;
	opened = null;
	redraw();
	queueMicrotask(() => opener instanceof HTMLElement && opener.focus());
}

/** @param {View} text Shown for a while, over the page, so that nothing moves. */
export function notify(text) {
	notice = text;
	clearTimeout(noticeTimer);
	if (text) noticeTimer = setTimeout(notify, 7000, "");
	redraw();
}

/** @param {string} text For screen readers only. */
export function announce(text) {
	spoken = text;
	redraw();
}

/** @param {string[]} advice Phrases, to show in place of the advice for a host. */
export function helpWith(advice) {
	tips = advice;
}

/** @param {boolean} lost */
export function showOffline(lost) {
	if (!lost) {
		clearTimeout(helpTimer);
		helping = false;
		everOnline = true;
	} else if (!offline) {
		helpTimer = setTimeout(() => {
			helping = true;
			redraw();
		}, HELP_AFTER_MS);
	}
	offline = lost;
	redraw();
}

/** @param {(key: string) => unknown} pressed For keys that no field or dialog is taking. True if it acted. */
export function onKey(pressed) {
	addEventListener("keydown", (event) => {
		const typing = event.target instanceof Element && event.target.matches("input, select, textarea");
		if (opened || typing || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
		// A keyboard for another script has the Latin letters and digits printed beside its own.
		const printed =
			/^(Process$|[\u0370-\uffff])/.test(event.key) && event.code.match(/^(?:Key|Digit)(.)/)?.[1];
		if (pressed((printed || event.key).toLowerCase())) event.preventDefault();
	});
}

/** @type {(text: View) => Tag} The screen's heading, where focus lands when the screen is new. */
export const heading = (text) => h("h1", { tabindex: -1 }, text);
