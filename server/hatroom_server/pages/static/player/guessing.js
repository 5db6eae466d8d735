// The round: teammates in their hats above, and buttons that stay under the thumb below.

import { button, h } from "../shared/dom.js";
import { hat, mark } from "../shared/figures.js";
import { colorWord, hints, isFair, lineup } from "../shared/lineup.js";
import { closeDialog, heading, onKey, openDialog } from "../shared/screen.js";
import { number, percent, tr, trc } from "../shared/words.js";
import { lookupButton } from "./lookup.js";
import { menu } from "./plan.js";
import { guess } from "./session.js";
import { moveText, state } from "./state.js";

/** The keys for the colours in order: a keyboard's top row. */
const KEYS = [..."1234567890-="];
/** The terminal's, up to four colours. With more it uses digits from 0, which would collide with ours from 1. */
const INITIALS = [..."rbyg"];
/** Keys this close together are the rest of a chat line that the deal cut short, and not a guess. */
const TYPING_MS = 1000;
let typedAt = -TYPING_MS;

/** @type {(deal: Wire.Deal, stage: Wire.Stage, team: Wire.Team) => Tag} */
export function guessingScreen(deal, stage, team) {
	const { reveal } = state;
	return h(
		"main.guessing",
		{ key: deal.round },
		h(
			"section.scroll",
			{ tabindex: 0, "aria-label": tr("You see") },
			heading(tr("What colour is your hat?")),
			state.moved ? h("p.hint", {}, moveText(team)) : h("p.goal", {}, stage.goal),
			deal.hats.length > 4 && tally(deal, stage),
			lineup(stage, team.seats, { own: deal.seat, hats: deal.hats }),
			// With no pause between rounds, the reveal is gone before anyone can read it.
			reveal && stage.settings.pause_seconds !== null && h("small", {}, lastRound(reveal)),
			hints(stage),
			lookupButton(team.plan),
		),
		h("div.answer", {}, status(stage), choices(stage), delegation(team)),
	);
}

/** @param {Wire.Reveal} reveal */
function lastRound({ won, bots }) {
	if (won)
		return bots.won ? tr("Last round: you won, the bots won") : tr("Last round: you won, the bots lost");
	return bots.won ? tr("Last round: you lost, the bots won") : tr("Last round: you lost, the bots lost");
}

/** @type {(deal: Wire.Deal, stage: Wire.Stage) => Tag} */
const tally = ({ hats }, { colors }) =>
	h(
		"p.legend",
		{},
		h("b", {}, tr("You see")),
		colors.map((color, number) => {
			const seen = hats.filter((hat) => hat === number).length;
			return seen > 0 && h("span", {}, h("b", {}, seen), " ", colorWord(color));
		}),
	);

/** @param {Wire.Stage} stage */
function status({ colors }) {
	const { pending, accepted } = state;
	const color = colors[accepted?.color ?? -1];
	const stored = accepted && [
		h("b", {}, color ? tr("You say {color}.", { color: color.label }) : tr("You pass.")),
		" ",
		accepted.why ?? tr("Waiting for the reveal."),
	];
	return h(
		"p.status",
		{ role: "status", tabindex: accepted?.why ? 0 : null },
		h(
			"span",
			{},
			pending ? tr("Sending…") : (stored ?? tr("You can change your guess until the round closes.")),
		),
	);
}

/** @param {Wire.Stage} stage */
function choices({ colors, can_pass }) {
	const chosen = (state.pending ?? state.accepted)?.color;
	const fair = isFair(colors);
	/** @type {(color: number | null, key: string | undefined, ...label: View[]) => Tag} */
	const choice = (color, key, ...label) =>
		button([h("kbd", { "aria-hidden": true }, key), label], () => guess({ color }), {
			"aria-pressed": chosen === color,
			"aria-keyshortcuts": key,
		});
	const count = colors.length + Number(can_pass);
	return h(
		"div.choices",
		{
			role: "group",
			"aria-label": tr("What colour is your hat?"),
			"data-many": count > 4,
			"--across": count > 4 ? Math.ceil(count / Math.ceil(count / 5)) : count,
		},
		colors.map((color, number) =>
			choice(number, KEYS[number], hat(color), color.label, !fair && h("small", {}, percent(color.chance))),
		),
		can_pass && choice(null, "p", mark("pass"), trc("button", "Pass")),
	);
}

/** @param {Wire.Team} team */
function delegation({ plan, strategies }) {
	const offered = [
		{ name: "plan", title: tr("Our plan: {title}", { title: plan.title }), words: plan.words },
		...strategies.filter(({ name }) => name !== plan.name),
	];
	const pick = (/** @type {string} */ strategy) => {
		guess({ strategy });
		closeDialog();
	};
	return button(tr("Let a strategy guess"), () =>
		openDialog(tr("Let a strategy guess"), () => menu(offered, state.accepted?.strategy, pick)),
	);
}

export const isTyping = () => performance.now() - typedAt < TYPING_MS;

addEventListener("input", () => (typedAt = performance.now()));
onKey((key) => {
	const { stage, phase, screen } = state;
	const typing = isTyping();
	if (typing) typedAt = performance.now();
	if (screen !== "game" || phase?.type !== "deal" || !stage) return false;
	const byInitial = !typing && stage.colors.length <= INITIALS.length && INITIALS.includes(key);
	const color = (byInitial ? INITIALS : KEYS).indexOf(key);
	if (stage.colors[color]) guess({ color });
	else if (key === "p" && stage.can_pass) guess({ color: null });
	else return false;
	return true;
});
