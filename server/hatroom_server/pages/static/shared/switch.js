// The switch between languages. It changes the words in place, so the seat and all that was typed stay.

import { button, h } from "./dom.js";
import { FRAMED, languageQuery } from "./memory.js";
import { closeDialog, notify, openDialog } from "./screen.js";
import { notSent, ROOT } from "./socket.js";
import { language, speak, tr } from "./words.js";

/** @type {Record<string, string>} Each language's name in itself, by its tag. */
const SHIPPED = JSON.parse(document.getElementById("languages")?.textContent ?? "{}");
const GLOBE = "M2 12a10 10 0 0 0 20 0 10 10 0 0 0-20 0h20M12 2c-6 5-6 15 0 20 6-5 6-15 0-20";
const YEAR_SECONDS = 365 * 24 * 3600;
const PATIENCE_MS = 10_000;

/** The tag last pressed, until its words have come. */
let wanted = "";

/**
 * Puts the switch at the end of a screen's bar, or in its corner if it has none.
 * @type {(page: "player" | "host" | "projector" | "league", screen: () => View) => () => View}
 */
export const withSwitch = (page, screen) => () => {
	const label = tr("Language");
	const globe = h(
		"button.globe",
		{ type: "button", "aria-label": label, title: label, onclick: () => openDialog(label, () => menu(page)) },
		h("svg", { viewBox: "0 0 24 24", "aria-hidden": true }, h("path", { d: GLOBE })),
	);
	const view = screen();
	const bar = barOf(view);
	bar?.children.push(globe);
	return [view, !bar && h("aside.corner", { "aria-label": label }, globe)];
};

/** @type {(view: View) => Tag | undefined} */
function barOf(view) {
	if (Array.isArray(view)) return view.map(barOf).find(Boolean);
	return view && typeof view === "object" && view.selector.startsWith("header.bar") ? view : undefined;
}

/** @param {string} page */
const menu = (page) =>
	h(
		"div.languages",
		{},
		Object.entries(SHIPPED).map(([tag, name]) => {
			const spoken = language().startsWith(tag);
			return button(name, () => choose(page, tag), {
				lang: tag,
				dir: "auto",
				autofocus: spoken,
				"aria-pressed": wanted ? tag === wanted : spoken,
			});
		}),
	);

/** @type {(page: string, tag: string) => Promise<void>} */
async function choose(page, tag) {
	wanted = tag;
	notify("");
	const request = new AbortController();
	setTimeout(() => request.abort(), PATIENCE_MS);
	const words = await fetch(`${ROOT}words/${page}?language=${tag}`, { signal: request.signal })
		.then((response) => response.json())
		.catch(() => null);
	if (wanted !== tag) return;
	wanted = "";
	// A filter may answer with JSON of its own.
	if (!words?.translations) return notify(notSent());
	// On a slow network another dialog may have been opened meanwhile.
	if (document.querySelector(".languages")) closeDialog();
	keep(FRAMED ? "phone" : page, tag);
	speak(words);
}

/**
 * In a cookie, since the server must know the language before it sends the page. Where those are refused,
 * or the address names a language and would win, in the address.
 * @type {(reader: string, tag: string) => void}
 */
function keep(reader, tag) {
	const choice = `hatroom.${reader}=${tag}`;
	try {
		// biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store is missing on plain http
		document.cookie = `${choice};path=${new URL(ROOT).pathname};max-age=${YEAR_SECONDS};samesite=lax`;
		if (document.cookie.includes(choice) && !languageQuery()) return;
	} catch {
		// The address is left.
	}
	history.replaceState(history.state, "", `?language=${tag}`);
}
