// Who has found the plan: one line under the board, and the evidence when it is asked for.

import { shown } from "../board/board.js";
import { foundMark } from "../board/found.js";
import { byName } from "../board/lobby.js";
import { andMore, button, h, named } from "../shared/dom.js";
import { openDialog } from "../shared/screen.js";
import { matches } from "../shared/search.js";
import { tr } from "../shared/words.js";
import { scroller, searchField } from "./lists.js";

const MOST_NAMES = 12;
const MOST_ROWS = 100;
const SEARCH_FROM = 16;

/** @param {Wire.Board} board */
export function insightLine({ insight, cue }) {
	if (!insight || shown.debrief) return null;
	return h(
		"div.insight",
		{ "data-found": insight.found > 0 },
		h(
			"p",
			{ role: "status" },
			insight.found > 0 && foundMark(),
			h("b", {}, insight.headline),
			" ",
			// Advice to go on would lead past a question that is due, and the debrief gives its answer away.
			!(cue && insight.move === "move-on") && insight.advice,
		),
		button(tr("Evidence"), openInsight),
	);
}

function openInsight() {
	let sought = "";
	openDialog(tr("Who found the plan?"), () => {
		const { insight, standings = [] } = shown.board ?? {};
		if (!insight) return h("p", {}, tr("No round has been revealed yet."));
		const names = new Map(standings.map(({ team, name }) => [team, name]));
		const rows = insight.findings.flatMap((finding) => {
			const teams = finding.teams
				.map((team) => names.get(team) ?? "")
				.filter((name) => matches(name, sought));
			return teams.length ? [row(finding, teams.sort(byName))] : [];
		});
		return [
			h("p", {}, h("b", {}, insight.headline)),
			standings.length >= SEARCH_FROM && searchField(tr("Find a team"), sought, (typed) => (sought = typed)),
			scroller(tr("List of teams"), rows.slice(0, MOST_ROWS)),
			rows.length > MOST_ROWS && h("small", {}, andMore(rows.length - MOST_ROWS)),
		];
	});
}

/** @type {(finding: Wire.Finding, teams: string[]) => Tag} */
const row = ({ verdict, label, evidence, plan }, teams) =>
	h(
		"li.finding",
		{},
		h(
			"h3",
			{},
			teams.slice(0, MOST_NAMES).map(named),
			teams.length > MOST_NAMES && h("span", {}, andMore(teams.length - MOST_NAMES)),
		),
		h("p", {}, verdict === "optimal" && foundMark(), h("b", {}, label)),
		h("p", {}, evidence),
		plan && h("p.fits", {}, plan),
	);
