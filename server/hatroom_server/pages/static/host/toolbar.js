// The bar above the board: the room's links, its results, and ending the game.

import { shown } from "../board/board.js";
import { openGradebook } from "../desk/gradebook.js";
import { desk } from "../desk/state.js";
import { button, h } from "../shared/dom.js";
import { field, form, input, select, submitButton } from "../shared/forms.js";
import { notify, openDialog, redraw } from "../shared/screen.js";
import { brokerText, ROOT } from "../shared/socket.js";
import { phrase, tr } from "../shared/words.js";
import { openChat } from "./chat.js";
import { plainButton } from "./controls.js";
import { offeredLanguage } from "./languages.js";
import { isAboutPeople } from "./people.js";
import { isAboutRemoving } from "./removing.js";
import { isAboutRequests } from "./requests.js";
import { applyAndClose, host, leaveFor, socket } from "./session.js";

const PASTE_FIELD = { required: true, maxlength: 512, inputmode: "url", spellcheck: "false", dir: "ltr" };
const FORMATS = /** @type {const} */ ([
	["html", phrase("Report (HTML)")],
	["xlsx", phrase("Excel workbook")],
	["csv", phrase("CSV")],
	["json", phrase("JSON")],
]);

/** @param {Wire.HostButton} control */
const standsElsewhere = (control) =>
	control.key || isAboutPeople(control) || isAboutRemoving(control) || isAboutRequests(control);

/** @param {Wire.Board} board */
export const toolbar = ({ room, broker, actions, buttons, phase }) =>
	h(
		"header.bar.toolbar",
		{},
		h("b", {}, tr("Room {code}", { code: room })),
		broker && h("span.broker", { role: "status", "data-state": broker }, brokerText(broker)),
		phase !== "lobby" &&
			button(tr("Chat"), openChat, { key: "chat", disabled: !actions.includes("read_chat") }),
		projectorLink(room),
		button(tr("Links"), openLinks),
		button(tr("Download"), openDownloads, { disabled: !actions.includes("export") }),
		buttons.filter((each) => !standsElsewhere(each)).map(plainButton),
		desk.teacher.token
			? button(tr("Desk"), () => leaveFor("desk"), { key: "desk" })
			: !actions.includes("end") && button(tr("New game"), () => leaveFor("setup")),
	);

/** @param {string} room Drawn again as it is pressed, since a projector may have chosen its language meanwhile. */
function projectorLink(room) {
	const href = `${ROOT}${room}/projector${offeredLanguage("projector")}`;
	return h("a.button", { href, target: "_blank", onpointerdown: redraw, onclick: redraw }, tr("Projector"));
}

/** A download of more takes long enough to seem lost. */
const QUICK_ROWS = 5000;

/** @param {Wire.Export["format"]} format */
function download(format) {
	const { board } = shown;
	if (board && board.revealed * board.players.length > QUICK_ROWS) notify(tr("Preparing the file…"));
	return applyAndClose({ type: "export", format, parts: true });
}

export function openDownloads() {
	openDialog(tr("Download"), () => [
		FORMATS.map(([format, label]) => button(tr(label), () => download(format))),
		shown.board?.questions_asked ? button(tr("Answers"), () => download("answers")) : null,
		button(tr("Gradebook"), openGradebook),
	]);
}

let pasted = "";

export function openLinks() {
	host.handoff = "";
	pasted = shown.board?.address ?? "";
	openDialog(tr("Links"), () => shown.board && links(shown.board));
}

/** @param {Wire.Board} board */
function links({ room, link, links, address }) {
	const choose = (/** @type {string} */ chosen) => {
		if (shown.board) shown.board.link = chosen; // or the list would jump back until the server answers
		socket.ask({ type: "link", link: chosen });
	};
	const hostLink = new URL(`host#room=${room}&code=${host.handoff}`, link).href;
	const selectAll = (/** @type {Event} */ event) => /** @type {HTMLInputElement} */ (event.target).select();
	return [
		field(
			tr("Join link in the QR code"),
			select(
				link,
				choose,
				links.map((each) => [each, each]),
				{ dir: "ltr" },
			),
			tr("If phones cannot open the link, try another address."),
		),
		form(
			() => applyAndClose({ type: "address", url: pasted }),
			field(
				tr("Public address"),
				input(pasted, (typed) => (pasted = typed), PASTE_FIELD),
				tr("Paste the address of a tunnel or proxy that leads to this server."),
			),
			h(
				"div.row",
				{},
				submitButton(tr("Use this address")),
				address && button(tr("Forget it"), () => applyAndClose({ type: "address", url: null })),
			),
		),
		button(tr("Show a host link for another device"), () => socket.ask({ type: "handoff" })),
		h("small", {}, tr("Turn the projector away first: whoever opens it within a minute controls the room.")),
		host.handoff &&
			field(
				tr("Host link, good for one use"),
				input(hostLink, () => {}, { readonly: true, dir: "ltr", onfocus: selectAll }),
			),
	];
}
