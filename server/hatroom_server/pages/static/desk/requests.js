// Asks the server one thing at a time, and uploads files.

import { host, socket } from "../host/session.js";
import { notify, redraw } from "../shared/screen.js";
import { errorText, notSent } from "../shared/socket.js";
import { tr } from "../shared/words.js";
import { desk } from "./state.js";

/** The server's limits on a file, and on a part of one. */
const MOST_MIB = 4;
const PART_BYTES = 45_000;
/** After so many parts the rest are paced, to stay within the server's limit on commands. */
const QUICK_PARTS = 8;
const PART_MS = 220;

/** For a command that came too fast. */
const MOST_TRIES = 3;
const RETRY_MS = 2000;

const pause = (/** @type {number} */ ms) => new Promise((done) => setTimeout(done, ms));

/** @type {(command: Wire.Command, type: string) => Promise<Wire.Message | undefined>} Nothing, if the link is lost. */
async function exchange(command, type) {
	const heard = await new Promise((tell) => {
		host.awaited = { type, tell };
		// An export may come after its pong, so only a failure ends the wait.
		socket.ask(command).then((taken) => taken || tell(undefined));
	});
	host.awaited = null;
	return heard;
}

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** A room's host needs none. */
export const key = () => (host.screen === "room" ? "" : (desk.teacher.token ?? ""));

/**
 * @template {Wire.Message["type"]} T
 * @param {Wire.Command} command
 * @param {T} type Of the answer.
 * @returns {Promise<{answer?: Extract<Wire.Message, {type: T}>, fault: string, lost?: boolean}>}
 */
export function request(command, type) {
	const asked = queue.then(async () => {
		let heard = await exchange(command, type);
		for (
			let tries = 1;
			tries < MOST_TRIES && heard?.type === "error" && heard.code === "rate-limited";
			tries++
		) {
			await pause(RETRY_MS);
			heard = await exchange(command, type);
		}
		setTimeout(redraw); // once the caller has acted on the answer
		if (heard?.type === "error") return { fault: errorText(heard) };
		if (!heard) return { fault: notSent(), lost: true };
		return { answer: /** @type {Extract<Wire.Message, {type: T}>} */ (heard), fault: "" };
	});
	queue = asked;
	return asked;
}

/**
 * As `request`, but a refusal is shown as a notice.
 * @template {Wire.Message["type"]} T
 * @param {Wire.Command} command
 * @param {T} type
 */
export async function answerTo(command, type) {
	const { answer, fault } = await request(command, type);
	if (fault) notify(fault);
	return answer;
}

export const sizeLimit = () => tr("Up to {n} MB.", { n: MOST_MIB });

/** @param {File} file @returns {Promise<string>} Why it failed, if it did. */
export async function upload(file) {
	const { name, size } = file;
	if (size > MOST_MIB * 2 ** 20)
		return tr("{file} is larger than {n} MB. Save only the sheet that you need.", {
			file: name,
			n: MOST_MIB,
		});
	const content = await file.arrayBuffer().catch(() => null);
	if (!content) return tr("{file} cannot be opened. Choose the file again.", { file: name });
	for (let offset = 0; ; offset += PART_BYTES) {
		const bytes = new Uint8Array(content.slice(offset, offset + PART_BYTES));
		const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
		const part = { key: key(), file_name: name.slice(-255), size, offset, base64 };
		const { fault } = await request({ type: "upload", ...part }, "uploaded");
		if (fault || offset + PART_BYTES >= size) return fault;
		if (offset >= QUICK_PARTS * PART_BYTES) await pause(PART_MS);
	}
}
