// What a page keeps across a reload: in the tab's history entry, which works where storage is refused
// and keeps two tabs apart, and in local storage, which outlives the tab.

/** Whether this is the phone on the host's page of a rehearsal. No other page may be put in a frame. */
export const FRAMED = window.parent !== window;
/** That phone is a device of its own, so it neither takes nor changes a seat that this browser has. */
const PREFIX = FRAMED ? "hatroom.phone." : "hatroom.";

/** @type {(key: string) => Record<string, unknown>} */
export function recall(key) {
	try {
		return history.state?.[key] ?? JSON.parse(localStorage.getItem(PREFIX + key) ?? "") ?? {};
	} catch {
		return {};
	}
}

/** @type {Map<string, object>} What local storage would not take. */
const unstored = new Map();

/** @type {(key: string) => object} What any tab wrote last, or this tab's own where storage is refused. */
export function recallShared(key) {
	try {
		return unstored.get(key) ?? JSON.parse(localStorage.getItem(PREFIX + key) ?? "") ?? {};
	} catch {
		return recall(key);
	}
}

/** @param {(key: string) => void} written Called when another tab has remembered something. */
export function onShared(written) {
	addEventListener("storage", ({ key }) => key && written(key.replace(PREFIX, "")));
}

/** @type {(key: string, value: object) => void} */
export function remember(key, value) {
	unstored.set(key, value);
	for (const keep of [
		() => history.replaceState({ [key]: value }, ""),
		() => {
			localStorage.setItem(PREFIX + key, JSON.stringify(value));
			unstored.delete(key);
		},
		// Storage that is full would give the older value back after a reload.
		() => unstored.has(key) && localStorage.removeItem(PREFIX + key),
	]) {
		try {
			keep();
		} catch {
			// The other place may work, and the game goes on without either.
		}
	}
}

/** @type {<T extends object>(key: string, drafts: T) => T} Fills `drafts` as this tab last left them. */
export function keepInTab(key, drafts) {
	const kept = FRAMED ? PREFIX + key : key;
	try {
		Object.assign(drafts, JSON.parse(sessionStorage.getItem(kept) ?? "{}"));
		// A phone may discard a hidden tab without another word.
		for (const event of ["pagehide", "visibilitychange"]) {
			addEventListener(event, () => sessionStorage.setItem(kept, JSON.stringify(drafts)));
		}
	} catch {
		// Storage is refused, so drafts last only as long as the page.
	}
	return drafts;
}

/** @returns {string} The `?language=` of this page's address, which its later addresses keep. */
export const languageQuery = () =>
	location.search.match(/[?&](language=[\w-]+)/)?.[1]?.replace(/^/, "?") ?? "";

/** @returns {string} That, or the same for a language from the switch, whose cookie another server lacks. */
export function chosenLanguageQuery() {
	const tag = document.documentElement.lang.slice(0, 2);
	try {
		const switched = new RegExp(`hatroom\\.\\w+=${tag}`).test(document.cookie);
		return languageQuery() || (switched ? `?language=${tag}` : "");
	} catch {
		return languageQuery();
	}
}

/** @param {string} address Replaces the page's own, without loading it. */
export const setAddress = (address) => history.replaceState(history.state, "", address + languageQuery());

/** Reads what follows `#` in the address, and takes it out of the address bar. */
export function takeFragment() {
	const fields = new URLSearchParams(location.hash.slice(1));
	setAddress(location.pathname);
	return fields;
}
