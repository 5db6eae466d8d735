// The teams' chat. It is fetched only while the host has it open, since their screen may be projected.

import { shown } from "../board/board.js";
import { byName } from "../board/lobby.js";
import { button, h, named } from "../shared/dom.js";
import { select } from "../shared/forms.js";
import { openDialog, redraw } from "../shared/screen.js";
import { tr } from "../shared/words.js";
import { scroller } from "./lists.js";
import { host, socket } from "./session.js";

/** The least time between two fetches. */
const REFRESH_MS = 1000;

/** @param {Wire.BoardPlayer} who */
export const muteButton = ({ player, muted }) =>
	button(muted ? tr("Unmute") : tr("Mute"), () => socket.ask({ type: "mute", player, muted: !muted }));

export function openChat() {
	/** @type {Wire.Board | null} Whatever changes the chat, on any host's screen, also brings a new board. */
	let fetchedFor = null;
	let resting = false;
	let team = "";
	/** @type {number | null} The last line that the list was scrolled to. */
	let reached = null;
	host.chat = null;

	async function keepFresh() {
		if (resting || fetchedFor === shown.board) return;
		resting = true;
		fetchedFor = socket.send({ type: "read_chat" }) && host.chat ? shown.board : null;
		await new Promise((done) => setTimeout(done, REFRESH_MS));
		resting = false;
		redraw();
	}

	function goToNewest() {
		reached = Math.max(-1, ...(host.chat ?? []).map(({ line }) => line));
		redraw();
		queueMicrotask(() => {
			const list = document.querySelector(".scroller");
			if (list) list.scrollTop = list.scrollHeight;
		});
	}

	openDialog(tr("Team chat"), () => {
		keepFresh();
		if (host.chat && reached === null) goToNewest();
		const players = new Map(shown.board?.players.map((each) => [each.player, each]));
		const lines = (host.chat ?? []).filter((line) => !team || line.team === team);
		const teams = [...new Set(host.chat?.map((line) => line.team))].sort(byName);
		// The list does not follow by itself, or a new line would slide under a tap on Delete.
		const unread = lines.filter(({ line }) => line > (reached ?? -1)).length;
		const chooseTeam = (/** @type {string} */ chosen) => {
			team = chosen;
			goToNewest();
		};
		return [
			h(
				"div.row",
				{},
				select(team, chooseTeam, [["", tr("All teams")], ...teams.map((name) => [name, name, "auto"])], {
					"aria-label": tr("Whose chat"),
				}),
				button(tr("Newest ({n})", { n: unread }), goToNewest),
			),
			scroller(
				tr("Lines of chat"),
				lines.map((line) => lineRow(line, players.get(line.player))),
				host.chat ? tr("Nobody has written anything.") : tr("Connecting…"),
			),
			h("small", {}, tr("A deleted line leaves the team's screens. The JSON download keeps it, marked.")),
		];
	});
}

/** @type {(line: Wire.ChatLine, author: Wire.BoardPlayer | undefined) => Tag} */
const lineRow = ({ line, name, team, text, deleted }, author) =>
	h(
		"li.line",
		{ key: line },
		h(
			"div.who",
			{},
			h("div", {}, named(name), h("small", {}, named(team))),
			h(deleted ? "del" : "p", { dir: "auto" }, text),
		),
		h(
			"div.answers",
			{},
			button(
				deleted ? tr("Deleted") : tr("Delete"),
				() => deleted || socket.ask({ type: "delete_line", line }),
				{
					"aria-disabled": deleted,
				},
			),
			author && !author.removed ? muteButton(author) : button(tr("Removed"), () => {}, { disabled: true }),
		),
	);
