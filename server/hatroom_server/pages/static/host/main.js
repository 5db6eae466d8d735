// The host's page: the desk or the set-up form, and then the board with its controls round it.

import { boardView, shown } from "../board/board.js";
import { fitAll } from "../board/fit.js";
import { deskScreen } from "../desk/home.js";
import { signInScreen } from "../desk/sign-in.js";
import { desk } from "../desk/state.js";
import { button, h } from "../shared/dom.js";
import { mascots } from "../shared/figures.js";
import { submitButton } from "../shared/forms.js";
import { heading, show } from "../shared/screen.js";
import { withSwitch } from "../shared/switch.js";
import { PRODUCT, tr } from "../shared/words.js";
import { controls, plainButton } from "./controls.js";
import { insightLine } from "./insight.js";
import { people } from "./people.js";
import { phone } from "./phone.js";
import { requestsPanel } from "./requests.js";
import { host, leaveFor } from "./session.js";
import { setupScreen } from "./setup.js";
import { openLinks, toolbar } from "./toolbar.js";

/** @param {Wire.Board} board */
const causes = ({ unreached }) =>
	h(
		"div.unreached",
		{ role: "status" },
		h("h3", {}, tr("No other device has reached this server")),
		h(
			"ul",
			{},
			unreached.map((cause) => h("li", {}, cause)),
		),
		button(tr("Try another address"), openLinks),
	);

show(withSwitch("host", currentScreen), fitAll);

/** @returns {View} */
function currentScreen() {
	const { board } = shown;
	document.title = tr("Hosting {code} · {product}", { code: board?.room ?? "", product: PRODUCT });
	if (host.screen === "sign-in") return signInScreen();
	if (host.screen === "desk" && host.catalogue && desk.games) {
		document.title = tr("Your desk · {product}", { product: PRODUCT });
		return deskScreen();
	}
	if (host.screen === "setup" && host.catalogue) return setupScreen();
	if (host.screen === "replaced") {
		const back = submitButton(tr("Host here"), { onclick: () => leaveFor("connecting") });
		return h(
			"main.entry",
			{ key: "replaced" },
			mascots(),
			heading(tr("Too many host screens are open, so this one was closed")),
			back,
		);
	}
	if (!board || host.screen === "setup") return h("main.entry", {}, mascots(), heading(tr("Connecting…")));
	const warning = host.stalled || board.notice;
	return [
		toolbar(board),
		h(
			"main.hosting",
			{ "data-rehearsal": board.stage.rehearsal },
			h(
				"div.middle",
				{},
				warning &&
					h(
						"div.warning",
						{},
						h("p", { role: "status" }, warning),
						!host.stalled && board.cures.map(plainButton),
					),
				boardView(board),
				insightLine(board),
				controls(board),
			),
			phone(board),
			h("div.side", {}, requestsPanel(board), people(board, board.unreached.length > 0 && causes(board))),
		),
	];
}
