// The projector's page. It only watches, so it needs no token.

import { boardView, shown, updateBoard } from "../board/board.js";
import { fitAll } from "../board/fit.js";
import { h } from "../shared/dom.js";
import { mascots } from "../shared/figures.js";
import { heading, onKey, show } from "../shared/screen.js";
import { errorText, follow, roomInAddress, Socket } from "../shared/socket.js";
import { withSwitch } from "../shared/switch.js";
import { PRODUCT, tr } from "../shared/words.js";

const room = roomInAddress();
let problem = "";

new Socket(
	() => ({ type: "watch", room }),
	(message) => {
		if (message.type === "moved") follow(message, `${room}/projector`);
		if (message.type === "error") shown.board = null;
		problem = message.type === "error" ? errorText(message) : "";
		updateBoard(message);
	},
);

function toggleFullScreen() {
	// A browser that refuses still has its own full-screen key.
	const change = document.fullscreenElement
		? document.exitFullscreen()
		: document.documentElement.requestFullscreen?.();
	change?.catch(() => {});
	return true;
}

onKey((key) => key === "f" && toggleFullScreen());
addEventListener("dblclick", toggleFullScreen);
document.title = `${room} · ${PRODUCT}`;

show(
	withSwitch("projector", () =>
		shown.board
			? h("main.projected", {}, boardView(shown.board))
			: h("main.entry", {}, mascots(), heading(problem || tr("Connecting…"))),
	),
	fitAll,
);
