// The league page: every room on the broker against its bots, for a hall's projector.

import { button, h } from "../shared/dom.js";
import { redraw, show } from "../shared/screen.js";
import { brokerText, errorText, Socket } from "../shared/socket.js";
import { withSwitch } from "../shared/switch.js";
import { listing, rightToLeft, tr, trn } from "../shared/words.js";
import { card, layOut } from "./cards.js";

const PAGE_MS = 10000;
const wide = matchMedia("(min-width: 60rem) and (orientation: landscape)");

/** @type {Wire.League | null} */
let league = null;
let problem = "";
let page = 0;
let pageCount = 1;
let paused = false;
let timer = 0;

/** @param {number} step */
function turn(step) {
	page = (page + step + pageCount) % pageCount;
	clearTimeout(timer);
	if (!paused) timer = setTimeout(turn, PAGE_MS, 1);
	redraw();
}

function pause() {
	paused = !paused;
	turn(0);
}

const pager = () =>
	h(
		"div.pager",
		{},
		button(tr("Page {n} of {total}", { n: page + 1, total: pageCount }), () => turn(1)),
		button(tr("Pause"), pause, { "aria-pressed": paused }),
	);

function view() {
	const { pages, columns, height } = layOut(league?.divisions ?? [], wide.matches);
	pageCount = pages.length;
	page %= pageCount;
	const broker = league?.broker ?? "connected";
	const waiting =
		problem ||
		(league?.broker === "connected"
			? tr("No rooms yet. Each one appears here as soon as it opens.")
			: tr("Connecting…"));
	return [
		h(
			"header.bar",
			{},
			h("h1", {}, tr("Hatroom league")),
			h("p.broker", { role: "status" }, broker !== "connected" && brokerText(broker)),
			league &&
				h(
					"p",
					{},
					listing(
						[
							trn("{n} room", "{n} rooms", league.rooms),
							trn("{n} server up", "{n} servers up", league.servers),
						],
						"commas",
					),
				),
		),
		league?.divisions.length
			? h(
					"main",
					{ "--columns": columns, "--height": height, "data-columns": columns },
					pages[page]?.map((cards) => h("div.column", {}, cards.map(card))),
				)
			: h("main.waiting", {}, h("p", {}, waiting)),
		h(
			"footer",
			{},
			h("p", {}, tr("Lead: a room's wins less its bots' wins on the same deals, for each 100 deals.")),
			pageCount > 1 && pager(),
		),
	];
}

new Socket(
	() => ({ type: "league" }),
	(message) => {
		if (message.type === "league") [league, problem] = [message, ""];
		else if (message.type === "error") {
			[league, problem] = [
				null,
				message.code === "nothing-to-do"
					? tr("This server is in no league. Start it with {flag}.", { flag: "--mqtt" })
					: errorText(message),
			];
		}
	},
);
addEventListener("keydown", ({ key }) => {
	if (key === "ArrowLeft" || key === "ArrowRight") turn((key === "ArrowLeft") === rightToLeft() ? 1 : -1);
});
wide.addEventListener("change", redraw);
show(withSwitch("league", view));
turn(0);
