// Finding a name by what was typed.
import { plain } from "./numbers.js";

/** @type {Record<string, string>} Letters that people type for one another, and that Unicode keeps apart. */
const ALIKE = {
	ß: "ss",
	æ: "ae",
	œ: "oe",
	ø: "o",
	ł: "l",
	đ: "d",
	ı: "i",
	ς: "σ",
	ة: "ه",
	ى: "ي",
	ی: "ي",
	ک: "ك",
};
const KATAKANA_TO_HIRAGANA = -0x60;

/** @param {string} text Without spaces, since many write a Japanese or an Arabic name both with and without. */
const folded = (text) =>
	plain(text)
		.normalize("NFD")
		.replace(/[\p{M}\s\u0640]/gu, "")
		.replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) + KATAKANA_TO_HIRAGANA))
		.replace(/[^a-z]/g, (letter) => ALIKE[letter] ?? letter);

/** @type {(name: string, sought: string) => boolean} Despite case, accents, vowel signs, width and kind of kana. */
export const matches = (name, sought) => !sought || folded(name).includes(folded(sought));
