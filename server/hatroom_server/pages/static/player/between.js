// Between rounds: the team or its result, the plan, the chat and any question. A phone shows one at a time.

import { button, h, named, written } from "../shared/dom.js";
import { form, input, submitButton } from "../shared/forms.js";
import { hints, legend, lineup } from "../shared/lineup.js";
import { heading, redraw } from "../shared/screen.js";
import { tr } from "../shared/words.js";
import { planPanel } from "./plan.js";
import { questionPanel } from "./question.js";
import { resultPanel } from "./reveal.js";
import { socket } from "./session.js";
import { drafts, moveText, state } from "./state.js";
import { stayOn, waysOut } from "./waiting.js";

/** @type {(stage: Wire.Stage, team: Wire.Team) => View} */
export function betweenScreen(stage, team) {
	const { phase, reveal, tab, unread, question } = state;
	const huddle = phase?.type === "huddle";
	const titles = {
		question: tr("Question"),
		main: huddle ? tr("Team") : tr("Result"),
		plan: tr("Plan"),
		chat: tr("Chat"),
	};
	/** @type {(name: typeof tab, view: View, key?: string) => Tag} */
	const panel = (name, view, key) =>
		h(
			`section.scroll.${name}-panel`,
			{ key, "data-shown": name === tab, "aria-label": titles[name], tabindex: 0 },
			view,
		);
	/** @type {(name: typeof tab, badge?: View) => Tag} */
	const tabButton = (name, badge) =>
		button([titles[name], badge], () => open(name), { "aria-current": name === tab });
	return [
		h(
			"main.between",
			{ "data-asked": question !== null },
			(tab === "plan" || tab === "chat") && h("h1.unseen.narrow", {}, titles[tab]),
			question && panel("question", questionPanel(question), `${question.asking} ${question.open}`),
			panel(
				"main",
				huddle ? teamPanel(stage, team) : [stayOn(), resultPanel(stage, team), waysOut()],
				`${huddle} ${reveal?.round}`,
			),
			panel("plan", planPanel(stage, team)),
			panel("chat", chatPanel(stage, team)),
		),
		h(
			"nav.narrow",
			{ "aria-label": tr("Views") },
			question && tabButton("question"),
			tabButton("main"),
			tabButton("plan"),
			tabButton("chat", unread > 0 && [" ", h("span.badge", {}, tr("{n} new", { n: unread }))]),
		),
	];
}

/** @param {typeof state.tab} tab */
function open(tab) {
	state.tab = tab;
	if (tab === "chat") state.unread = 0;
	redraw();
}

/** @type {(stage: Wire.Stage, team: Wire.Team) => View} */
const teamPanel = (stage, team) => [
	heading(stage.title ? written(stage.title) : tr("Huddle")),
	state.moved && h("p.hint", {}, moveText(team)),
	h("p", { dir: "auto" }, stage.say ?? tr("Agree on a plan now. Once the hats are on, nobody may talk.")),
	h("div.card", {}, h("b", {}, stage.goal), legend(stage)),
	lineup(stage, team.seats, { own: team.seat }),
	hints(stage),
];

/** @type {(stage: Wire.Stage, team: Wire.Team) => View} */
function chatPanel({ settings }, team) {
	const own = team.seats[team.seat]?.name;
	const lines = state.chat.map(({ name, text }) =>
		h("p", { "data-own": name === own }, named(name), h("span", { dir: "auto" }, text)),
	);
	const closed = !settings.chat
		? tr("The host has turned chat off.")
		: team.muted && tr("The host has turned your chat off. You can still read your team's.");
	const draft = input(drafts.chat, (text) => (drafts.chat = text), {
		"aria-label": tr("Message to your team"),
		placeholder: tr("Message to your team"),
		maxlength: 280,
		enterkeyhint: "send",
	});
	return [
		h("h2", {}, tr("Chat")),
		// The outer box is laid out from its end, which keeps the latest line in view without a script.
		h("div.log", { role: "log", tabindex: 0, "aria-label": tr("Chat") }, h("div", {}, lines)),
		h("small", { "aria-live": "polite" }, closed || tr("Your team and the host can read this chat.")),
		!closed && form(sendChat, draft, submitButton(tr("Send"))),
	];
}

async function sendChat() {
	const text = drafts.chat.trim();
	drafts.chat = "";
	if (text && !(await socket.ask({ type: "chat", text }))) drafts.chat ||= text;
	redraw();
}
