// A student's phone beside the board of a rehearsal: the player's own page, in a frame.

import { h } from "../shared/dom.js";
import { ROOT } from "../shared/socket.js";
import { tr } from "../shared/words.js";
import { offeredLanguage } from "./languages.js";

/** @type {Map<string, string>} By room. A frame whose address changed would load afresh, in mid-game. */
const addresses = new Map();

/** @param {string} room */
function addressIn(room) {
	if (!addresses.has(room)) addresses.set(room, `${ROOT}${room}/phone${offeredLanguage("phone")}`);
	return addresses.get(room);
}

/** @param {Wire.Board} board */
export const phone = ({ room, stage }) =>
	stage.rehearsal &&
	h(
		"section.phone",
		{ key: room, "aria-labelledby": "phone-title" },
		h("h2", { id: "phone-title" }, tr("A student's phone")),
		h("p", {}, tr("Join on it to play along, or just watch.")),
		h("iframe", { src: addressIn(room), title: tr("A student's phone") }),
	);
