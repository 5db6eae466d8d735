// The player's page: chooses the screen, and draws the bar above it.

import { clock } from "../shared/clock.js";
import { h, named } from "../shared/dom.js";
import { roundTitle } from "../shared/lineup.js";
import { helpWith, show } from "../shared/screen.js";
import { withSwitch } from "../shared/switch.js";
import { PRODUCT, phrase, tr } from "../shared/words.js";
import { betweenScreen } from "./between.js";
import { codeScreen, connecting, nameScreen, reclaimScreen, returningScreen, takenScreen } from "./entry.js";
import { guessingScreen } from "./guessing.js";
import { questionPanel } from "./question.js";
import { resultPanel } from "./reveal.js";
import { state } from "./state.js";
import { declinedScreen, pendingScreen, replacedScreen, stayOn, waitingScreen, waysOut } from "./waiting.js";

const BEFORE_THE_GAME = {
	connecting,
	code: codeScreen,
	name: nameScreen,
	taken: takenScreen,
	reclaim: reclaimScreen,
	returning: returningScreen,
	pending: pendingScreen,
	declined: declinedScreen,
	replaced: replacedScreen,
};

/** @type {(who: View, when: View) => Tag} */
const bar = (who, when) => h("header.bar", {}, h("div.who", {}, who), h("b", {}, when), clock());

helpWith([
	phrase("Use the same Wi-Fi as the host, not mobile data."),
	phrase("Turn off any VPN or Private Relay."),
	phrase("Ask the host if the game is on, and check the link."),
]);
show(withSwitch("player", () => [rehearsalMark(), currentScreen()]));

function rehearsalMark() {
	const words = tr("Rehearsal, with a simulated class");
	const known = state.screen === "game" ? state.stage : state.info;
	return known?.rehearsal && h("aside.rehearsal", { "aria-label": tr("Rehearsal") }, words);
}

/** @returns {View} */
function currentScreen() {
	const { screen, stage, team, phase, room, question } = state;
	document.title = room ? `${room} · ${PRODUCT}` : PRODUCT;
	if (screen !== "game") return BEFORE_THE_GAME[screen]();
	if (!stage || !phase) return connecting();
	const seatless = bar(PRODUCT, tr("Room {code}", { code: room }));
	if (question && !team)
		return [seatless, h("main.scroll.question-panel", { tabindex: 0 }, questionPanel(question))];
	if (phase.type === "waiting") return [seatless, waitingScreen(phase, stage)];
	if (!team) {
		if (phase.type !== "finished") return connecting();
		return [seatless, h("main.entry", {}, stayOn(), resultPanel(stage, null), waysOut())];
	}
	const when =
		"round" in phase
			? roundTitle(stage, phase.round)
			: phase.type === "huddle"
				? tr("Huddle")
				: tr("Game over");
	return [
		bar([named(team.seats[team.seat]?.name ?? ""), h("small", {}, named(team.name))], when),
		phase.type === "deal" ? guessingScreen(phase, stage, team) : betweenScreen(stage, team),
	];
}
