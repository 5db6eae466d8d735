// The projector and the rehearsal's phone keep languages of their own. Until they have one, they take the host's.

import { chosenLanguageQuery } from "../shared/memory.js";

/** @param {"projector" | "phone"} reader @returns {string} The query for its address. */
export function offeredLanguage(reader) {
	try {
		if (document.cookie.includes(`hatroom.${reader}=`)) return "";
	} catch {
		// Cookies are refused, so it has kept no choice.
	}
	return chosenLanguageQuery();
}
