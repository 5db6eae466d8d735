// Before the game: how to get in, and who has.

import { andMore, h, leftToRight, named } from "../shared/dom.js";
import { face, mascots } from "../shared/figures.js";
import { heading } from "../shared/screen.js";
import { ROOT } from "../shared/socket.js";
import { listing, tr, trn } from "../shared/words.js";
import { fitted } from "./fit.js";

/** More names than this could not be read. The newest are shown, so that each arrival sees their own. */
const MOST_NAMES = 48;

/** With more people than this, a table shows only how many sit at it. */
const MOST_AT_TABLES = 90;

/** @type {(one: string, other: string) => number} In the page's alphabet. Table 2 comes before Table 10. */
export const byName = (one, other) =>
	one.localeCompare(other, document.documentElement.lang, { numeric: true });

/** @param {number} table */
export const tableName = (table) => tr("Table {number}", { number: table });

/** @param {Wire.Board} board A browser assumes http by itself. */
export const shortLink = ({ link }) => link.replace(/^http:\/\//, "");

/** @type {(players: number, bots: number) => string} */
export function headcount(players, bots) {
	const humans = trn("{n} player", "{n} players", players);
	return bots ? listing([humans, trn("{n} bot", "{n} bots", bots)]) : humans;
}

/** @param {Wire.BoardPlayer[]} here Who has chosen which table, and last those who have not. */
function tablesView(here) {
	const chosen = [...new Set(here.flatMap(({ table }) => table ?? []))].sort((one, other) => one - other);
	const cards = [...chosen, null].map((table) => {
		const names = here.filter((each) => each.table === table).map(({ name }) => named(name));
		return (
			names.length > 0 &&
			h(
				table === null ? "li.card.undecided" : "li.card",
				{ key: table },
				h("h2", {}, table === null ? tr("No table yet") : tableName(table)),
				h("div", {}, here.length > MOST_AT_TABLES ? headcount(names.length, 0) : names),
			)
		);
	});
	return fitted("ul.tables", 2.2, cards);
}

/** @param {Wire.BoardPlayer[]} here */
function namesView(here) {
	const chips = here
		.slice(-MOST_NAMES)
		.map(({ player, name }) => h("li", { key: player }, face({ name, bot: false }), named(name)));
	const more = here.length > MOST_NAMES && h("li.more", {}, andMore(here.length - MOST_NAMES));
	return fitted("ul.chips", 2.2, chips, more);
}

/** @param {Wire.Board} board */
export function lobbyView(board) {
	const { room, link, locked, bots, stage } = board;
	const here = board.players.filter((player) => player.online && !player.removed);
	const byTable = stage.more_settings.teams === "chosen";
	return h(
		"div.scene",
		{},
		h(
			"div.card.ticket",
			{ "data-locked": locked },
			h("p", {}, locked ? tr("The room is locked") : tr("Scan to join, or open the link")),
			// The query only makes the browser fetch the picture again when the host picks another link.
			h("img", {
				src: `${ROOT}${room}/qr.svg?${encodeURIComponent(link)}`,
				alt: tr("QR code of the join link"),
			}),
			fitted("p.link", 2, leftToRight(shortLink(board))),
			h("p.code", {}, h("span", {}, tr("Room code")), " ", h("b", {}, room)),
		),
		h(
			"div.column",
			{},
			heading(here.length + bots ? headcount(here.length, bots) : tr("Waiting for the first player…")),
			byTable && h("p.prompt", {}, tr("Choose your table's number on your device. Each table is a team.")),
			here.length ? (byTable ? tablesView : namesView)(here) : fitted("div", 2.4, mascots()),
			h("p.motto", {}, h("b", {}, tr("You can see every hat but your own.")), " ", stage.goal),
		),
	);
}
