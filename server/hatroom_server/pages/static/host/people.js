// Who is in the room, and what the host can do about them.

import { shown } from "../board/board.js";
import { headcount, tableName } from "../board/lobby.js";
import { andMore, button, h, named } from "../shared/dom.js";
import { field, form, input, submitButton } from "../shared/forms.js";
import { openDialog } from "../shared/screen.js";
import { matches } from "../shared/search.js";
import { phrase, tr } from "../shared/words.js";
import { muteButton } from "./chat.js";
import { plainButton } from "./controls.js";
import { searchField } from "./lists.js";
import { askToErase, openRemoval } from "./removing.js";
import { applyAndClose, socket } from "./session.js";
import { openTeams } from "./teams.js";

const MOST_ROWS = 100;
const SEARCH_FROM = 12;
const STATES = {
	removed: phrase("removed"),
	offline: phrase("offline"),
	answered: phrase("answered"),
	thinking: phrase("thinking"),
	here: phrase("here"),
};
let sought = "";

/** @param {Wire.HostButton} control Whether it stands above the list of players, and not in the toolbar. */
export const isAboutPeople = ({ command }) => command?.type === "lock";

/** @param {Wire.BoardPlayer} player */
function stateOf({ removed, online, answered }) {
	if (removed) return "removed";
	if (answered) return "answered";
	if (!online) return "offline";
	return answered === null ? "here" : "thinking";
}

/** @param {Wire.Board} board @param {View} advice Shown where the missing players would be. */
export function people(board, advice) {
	const { players, bots, buttons, actions, phase } = board;
	const teams = new Map(board.standings.map(({ team, name }) => [team, name]));
	const searchable = players.length + board.absent.length >= SEARCH_FROM;
	if (!searchable) sought = "";
	const found = players.filter(({ name }) => matches(name, sought));
	const absent = board.absent.filter((name) => matches(name, sought));
	// Rows keep their places, so that a click lands on the player it was meant for. Of very many, the newest are shown.
	const rows = found.slice(-MOST_ROWS).map((player) => {
		const state = stateOf(player);
		const place = teams.get(player.team ?? -1) ?? (player.table === null ? "" : tableName(player.table));
		const label = [
			named(player.name),
			player.muted && h("span.state", {}, tr("muted")),
			h("small", {}, named(place)),
			h("span.state", { "data-state": state }, tr(STATES[state])),
		];
		return h(
			"li",
			{ key: player.player },
			button(label, () => openPlayer(player), { title: tr("Rename, move, mute or remove") }),
		);
	});
	const addBots = (/** @type {number} */ count) => () => socket.ask({ type: "add_bots", count });
	const present = players.filter((player) => !player.removed).length;
	return h(
		"section.people",
		{ "aria-label": tr("Players") },
		h("h2", {}, headcount(present, bots)),
		h(
			"div.row",
			{},
			buttons.filter(isAboutPeople).map(plainButton),
			button(tr("Add bot"), addBots(1), { disabled: !actions.includes("add_bots") }),
			phase === "lobby" && button(tr("Drop bot"), addBots(-1), { disabled: !bots }),
		),
		players.length > 1 &&
			h(
				"div.row",
				{},
				phase !== "lobby" &&
					button(tr("Arrange teams"), () => openTeams(null), { disabled: !actions.includes("move") }),
				button(tr("Remove several"), openRemoval, { disabled: !present }),
			),
		searchable && searchField(tr("Find a player"), sought, (typed) => (sought = typed)),
		h(
			"div.player-list",
			{ tabindex: 0, role: "group", "aria-label": tr("List of players") },
			advice,
			h("ul", {}, rows),
			found.length > MOST_ROWS && h("p", {}, andMore(found.length - MOST_ROWS)),
			absent.length > 0 && [
				h("h3", {}, tr("Not here yet ({n})", { n: absent.length })),
				absent.slice(0, MOST_ROWS).map(absentRow),
				absent.length > MOST_ROWS && h("p", {}, andMore(absent.length - MOST_ROWS)),
			],
		),
	);
}

/** @param {string} name On the class list. */
const absentRow = (name) =>
	h(
		"p",
		{},
		button(named(name), () => askToErase(name, { type: "erase", absent: name }), {
			title: tr("Erase this person…"),
		}),
	);

/** @param {Wire.BoardPlayer} who */
function openPlayer({ player, name }) {
	openDialog(tr("Player"), () => {
		const now = shown.board?.players.find((each) => each.player === player);
		if (!now) return h("p", {}, tr("This person has been erased."));
		const { removed, team } = now;
		const typed = input(name, (text) => (name = text), {
			required: true,
			maxlength: 40,
			autofocus: true,
		});
		return form(
			() => applyAndClose({ type: "rename", player, name }),
			field(tr("Name"), typed),
			h(
				"div.row",
				{},
				submitButton(tr("Rename")),
				button(removed ? tr("Let back in") : tr("Remove from the game"), () =>
					applyAndClose({ type: removed ? "readmit" : "remove", player }),
				),
			),
			!removed &&
				h(
					"div.row",
					{},
					team !== null &&
						button(tr("Move or swap"), () => openTeams(player), {
							disabled: !shown.board?.actions.includes("move"),
						}),
					muteButton(now),
				),
			button(tr("Erase this person…"), () => askToErase(now.name, { type: "erase", player }), {
				"data-quiet": true,
			}),
		);
	});
}
