// HTTP long-polling, with as much of a WebSocket's interface as socket.js uses.
//
// One request always waits at the server; a newer one, made to send, takes its place. Each repeats the
// commands that the server has not confirmed, and says which messages have arrived. So whichever request
// is lost, the next one makes up for it, and the heartbeat ensures that there is a next one.

const MOST_REQUESTS = 4;
const MOST_FAILURES = 3;
const RETRY_MS = 200;
/**
 * The server answers a request as soon as a newer one arrives. One that is still out after this is lost,
 * or holds the last of the six connections that a browser allows all its tabs.
 */
const ABORT_OLDER_MS = 1000;
/** The server answers within 20 s. */
const TIMEOUT_MS = 30_000;
/** At up to three bytes each, these stay within the server's limit on a request. */
const MOST_CHARACTERS = 20_000;
const GONE = 410;
const GOODBYE = 1000;
/** @type {RequestInit} Without credentials it takes a new connection, and leaves the open one to a reload. */
const WHILE_UNLOADING = { keepalive: true, credentials: "omit" };

export class Polling {
	/** @type {(() => void) | null} */
	onopen = null;
	/** @type {((event: {data: string}) => void) | null} */
	onmessage = null;
	/** @type {(() => void) | null} */
	onclose = null;

	#url;
	/** @type {Wire.Head["channel"]} A secret, which is why it is in the body and not in the address. */
	#channel;
	/** @type {string[]} */
	#unconfirmed = [];
	#confirmed = 0;
	#have = 0;
	#failures = 0;
	/** @type {Map<number, AbortController>} */
	#requests = new Map();
	#newest = 0;
	#due = false;
	#ended = false;

	/** @param {string} url */
	constructor(url) {
		this.#url = url;
		this.#askSoon();
	}

	/** @param {string} frame */
	send(frame) {
		this.#unconfirmed.push(frame);
		this.#askSoon();
	}

	close() {
		// Without a goodbye, the server would take some seconds to notice that this player has left.
		// And a `resume` that a proxy still holds could arrive later, and take the seat from our next link.
		if (this.#channel && !this.#ended) this.#post({ closed: GOODBYE }, [], WHILE_UNLOADING).catch(() => {});
		this.#end();
	}

	#end() {
		if (this.#ended) return;
		this.#ended = true;
		for (const request of this.#requests.values()) request.abort();
		this.onclose?.();
	}

	/** In a microtask, so that commands which are sent together share a request. */
	#askSoon() {
		this.#due = true;
		queueMicrotask(() => this.#askIfDue());
	}

	async #askIfDue() {
		if (!this.#due || this.#ended || this.#requests.size >= MOST_REQUESTS) return;
		this.#due = false;
		const request = new AbortController();
		const timeout = setTimeout(() => request.abort(), TIMEOUT_MS);
		const older = this.#requests.get(this.#newest);
		if (older) setTimeout(() => older.abort(), ABORT_OLDER_MS);
		const number = ++this.#newest;
		this.#requests.set(number, request);
		const answer = await this.#ask(request.signal).catch(() => null);
		clearTimeout(timeout);
		try {
			if (answer === GONE) this.#end();
			else if (answer) this.#take(answer);
			// If an older one fails, no matter: the newest has taken over its work.
			else if (number === this.#newest) await this.#failed();
		} finally {
			this.#requests.delete(number);
			this.#due ||= number === this.#newest;
			queueMicrotask(() => this.#askIfDue());
		}
	}

	async #failed() {
		if (!this.#channel || ++this.#failures > MOST_FAILURES) this.close();
		else await new Promise((resume) => setTimeout(resume, RETRY_MS));
	}

	/** @param {{head: Required<Wire.Head>, frames: string[]}} answer */
	#take({ head, frames }) {
		if (this.#ended) return;
		this.#failures = 0;
		if (!this.#channel) {
			this.#channel = head.channel;
			this.onopen?.();
		}
		this.#confirmed += this.#unconfirmed.splice(0, head.have - this.#confirmed).length;
		for (const data of frames.slice(this.#have - head.first)) {
			this.#have++;
			this.onmessage?.({ data });
		}
		if (head.closed) this.#end();
	}

	/**
	 * @param {AbortSignal} signal
	 * @returns {Promise<{head: Required<Wire.Head>, frames: string[]} | typeof GONE | null>}
	 */
	async #ask(signal) {
		const response = await this.#post({}, firstFew(this.#unconfirmed), { signal });
		if (response.status === GONE) return GONE;
		const [line = "", ...frames] = (await response.text()).split("\n");
		const head = JSON.parse(line);
		const whole = frames.pop() === "";
		// A filter may answer with a page of its own, or with JSON.
		const ours = head.channel && head.channel === (this.#channel ?? head.channel);
		return whole && ours && head.first <= this.#have ? { head, frames } : null;
	}

	/** @type {(more: Partial<Wire.Head>, frames: string[], options: RequestInit) => Promise<Response>} */
	#post(more, frames, options) {
		const head = { channel: this.#channel, first: this.#confirmed, have: this.#have, ...more };
		const body = [JSON.stringify(head), ...frames, ""].join("\n");
		// Under the page's own policy of no referrer, some browsers would give the origin as "null".
		return fetch(this.#url, { method: "POST", body, referrerPolicy: "origin", ...options });
	}
}

/** @param {string[]} frames As many as one request may carry, and at least one. */
function firstFew(frames) {
	let size = 0;
	return frames.filter((frame, index) => {
		size += frame.length + 1;
		return !index || size <= MOST_CHARACTERS;
	});
}
