// The page's link to the server. It notices a silent network by itself, reconnects, and greets again.
// It is a WebSocket where the network allows one, and long-polling where it does not.

import { chosenLanguageQuery } from "./memory.js";
import { Polling } from "./polling.js";
import { notify, redraw, showOffline } from "./screen.js";
import { language, onLanguage, phrase, tr } from "./words.js";

/** The server's own address, with any sub-path that a proxy gives it. */
export const ROOT = import.meta.url.slice(0, import.meta.url.lastIndexOf("static/"));
/** Refusals that are temporary: the same command is worth sending again. */
export const TEMPORARY = [
	"storage-failed",
	"room-unavailable",
	"server-full",
	"rate-limited",
	"internal-error",
];

/** Shown in place of the server's own message, which is worded for any client. @type {Record<string, string>} */
const ERRORS = {
	"no-such-room": phrase("No room has that code. Check the four letters on the host's screen."),
	"room-locked": phrase("This room is locked. Ask the host to unlock it."),
	"room-full": phrase("This room is full. Ask the host to open another."),
	"not-listed": phrase("That name is not on the class list. Pick yours, or ask the host."),
	"name-taken": phrase("Someone has taken that name. Pick another, or tell the host."),
	"bad-key": phrase("That is not this server's key. It was printed when the server started."),
	"bad-token": phrase("The room no longer knows this device. Join again."),
	"round-closed": phrase("Too late: that round has closed."),
	"rate-limited": phrase("Too much at once. Wait a moment."),
};

// Silence is counted in ticks, not in time: a hidden tab's timers run late, and that is no fault of the link.
const TICK_MS = 2000;
const PING_AT = 2;
const GIVE_UP_AT = 5;
/** Short, because a filter that swallows an upgrade gives no other sign. */
const UPGRADE_MS = 2500;
/** The server closes a connection that has rested for two minutes. */
const WARM_MS = 90_000;
const POLLED_KEY = "hatroom.polled";
/** A school day. After that the network may be another. */
const POLLED_MS = 12 * 3600 * 1000;

function polledLately() {
	try {
		return Math.abs(Date.now() - Number(localStorage.getItem(POLLED_KEY))) < POLLED_MS;
	} catch {
		return false;
	}
}

/** @param {boolean} polled */
function rememberPolled(polled) {
	try {
		if (polled) localStorage.setItem(POLLED_KEY, String(Date.now()));
		else localStorage.removeItem(POLLED_KEY);
	} catch {
		// Storage is refused, so the next load finds out for itself.
	}
}

export class Socket {
	/** @type {WebSocket | Polling | null} */
	#link = null;
	/** @type {WebSocket | Polling | null} The link from before a change of language, until the next is answered. */
	#former = null;
	#open = false;
	#pollFirst = polledLately();
	/** Once a WebSocket has worked it stays the first choice, since a later failure may be just a restart. */
	#socketHasWorked = false;
	/** @type {"first" | "second" | null} Which choice of transport is being tried, until a message arrives. */
	#trial = null;
	#upgradeTimer = 0;
	#stopped = false;
	#greeted = false;
	#silentTicks = 0;
	#failures = 0;
	#retry = 0;
	#offlineTimer = 0;
	/** @type {(((taken: boolean) => void) | null)[]} For each ping that is out, oldest first: who waits on it. */
	#pings = [];
	#clockSkew = Date.now() - performance.now();
	#greeting;
	#receive;

	/**
	 * @param {() => Wire.Command | null} greeting The first command of each connection. It is given the language.
	 * @param {(message: Wire.Message) => void} receive The page is redrawn after it.
	 */
	constructor(greeting, receive) {
		this.#greeting = greeting;
		this.#receive = receive;
		setInterval(() => this.#tick(), TICK_MS);
		setInterval(() => this.#keepWarm(), WARM_MS);
		for (const event of ["online", "pageshow", "visibilitychange"])
			addEventListener(event, () => this.#wake());
		addEventListener("pagehide", () => this.#link instanceof Polling && this.#link.close());
		onLanguage(() => this.#handOver());
		this.dial();
	}

	/** A new link is sent the screen in the new language. The old one holds the place, so nobody sees a gap. */
	#handOver() {
		if (this.#stopped) return;
		this.#former ??= this.#detach();
		this.dial();
	}

	/** Whatever the old connection still says, its close above all, must not touch the next one. */
	#detach() {
		const link = this.#link;
		this.#link = null;
		return link && Object.assign(link, { onopen: null, onmessage: null, onclose: null });
	}

	/** Starts afresh on a new connection. */
	dial() {
		this.#connect("first");
	}

	/** @param {"first" | "second"} trial @returns {void} */
	#connect(trial) {
		this.stop();
		this.#stopped = false;
		this.#silentTicks = 0;
		this.#trial = trial;
		const link = this.#pollFirst === (trial === "first") ? new Polling(`${ROOT}poll`) : this.#upgrade();
		if (!link) return this.#lost();
		link.onopen = () => {
			this.#open = true;
			clearTimeout(this.#upgradeTimer);
			clearTimeout(this.#offlineTimer);
			this.#offlineTimer = 0;
			showOffline(false);
			this.greet();
		};
		link.onmessage = (/** @type {{data: string}} */ event) => this.#heard(JSON.parse(event.data));
		link.onclose = () => this.#lost();
		this.#link = link;
	}

	#upgrade() {
		try {
			const link = new WebSocket(`${ROOT.replace("http", "ws")}ws`);
			this.#upgradeTimer = setTimeout(() => this.#lost(), UPGRADE_MS);
			return link;
		} catch {
			return null; // a browser or its policy may forbid WebSockets outright
		}
	}

	stop() {
		this.#stopped = true;
		this.#open = false;
		clearTimeout(this.#upgradeTimer);
		clearTimeout(this.#retry);
		this.#detach()?.close();
		this.#forgetPings();
	}

	greet() {
		clearTimeout(this.#retry);
		const command = this.#greeting();
		if (!this.#link) this.dial();
		else if (command) this.send(Object.assign({ language: language() }, command));
		this.#greeted = !command;
	}

	/** @param {Wire.Command} command @returns {boolean} Whether it left. */
	send(command) {
		if (!this.#open) return false;
		this.#link?.send(JSON.stringify(command));
		return true;
	}

	/**
	 * The server answers in order, so a command was taken if no refusal comes before its own ping's pong.
	 * @param {Wire.Command} command
	 * @returns {Promise<boolean>}
	 */
	async ask(command) {
		if (this.send(command)) return new Promise((told) => this.#ping(told));
		notify(notSent());
		return false;
	}

	/** @returns {Promise<boolean>} True once all that the server had to say so far has been heard. */
	caughtUp() {
		return new Promise((told) => this.#ping(told) || told(false));
	}

	/** @param {((taken: boolean) => void) | null} told @returns {boolean} Whether it left. */
	#ping(told = null) {
		const left = this.send({ type: "ping" });
		if (left) this.#pings.push(told);
		return left;
	}

	#forgetPings() {
		for (const told of this.#pings.splice(0)) told?.(false);
	}

	/** @param {Wire.Message} message */
	#heard(message) {
		this.#silentTicks = 0;
		this.#former?.close();
		this.#former = null;
		if (this.#trial) this.#transportWorks();
		const temporary = message.type === "error" && TEMPORARY.includes(message.code);
		// A busy or stalled server may refuse a ping or hold its pong, and then pongs no longer match their pings.
		if (temporary) this.#forgetPings();
		else if (message.type === "error") this.#pings[0]?.(false);
		else this.#failures = 0;
		if (message.type === "pong") return this.#pings.shift()?.(true);
		if (!this.#greeted && temporary) this.#retry = setTimeout(() => this.greet(), TICK_MS);
		else this.#greeted = true;
		this.#receive(message);
		redraw();
	}

	#transportWorks() {
		const polled = this.#link instanceof Polling;
		this.#socketHasWorked ||= !polled;
		this.#pollFirst = !this.#socketHasWorked;
		// Stored only when the first choice failed. Renewed on every load, it would never expire and let a socket try.
		if (this.#trial === "second") rememberPolled(this.#pollFirst);
		this.#trial = null;
	}

	#lost() {
		if (this.#trial === "first") return this.#connect("second");
		this.stop();
		this.#stopped = false;
		// A link that is back at once is not worth a warning.
		this.#offlineTimer ||= setTimeout(showOffline, 800, true);
		// At random, so that a whole class does not reconnect in the same instant.
		const wait = Math.min(3000, 200 * 2 ** this.#failures++) * (0.5 + Math.random() / 2);
		this.#retry = setTimeout(() => this.dial(), wait);
	}

	#tick() {
		// `performance.now()` stops while a device sleeps, which leaves the countdown wrong. Reconnecting resets it.
		const skew = Date.now() - performance.now();
		const slept = Math.abs(skew - this.#clockSkew) > TICK_MS;
		this.#clockSkew = skew;
		if (!this.#link) return;
		if (slept) this.dial();
		else if (++this.#silentTicks >= GIVE_UP_AT) this.#lost();
		else if (this.#silentTicks === PING_AT) this.#ping();
	}

	/** Keeps the page's own connection open beside a socket, which saves a reload a round trip. */
	#keepWarm() {
		if (this.#open && !document.hidden) fetch(`${ROOT}healthz`).catch(() => {});
	}

	#wake() {
		if (this.#stopped || document.hidden) return;
		if (!this.#link) this.dial();
		else if (this.#ping()) this.#silentTicks = GIVE_UP_AT - 2;
	}
}

export const notSent = () => tr("That was not sent. Try again when the connection is back.");

/** @param {Wire.Error} error */
export const errorText = ({ code, message }) => (ERRORS[code] ? tr(ERRORS[code]) : message);

/** @param {string} state Of the server's link to its MQTT broker. */
export const brokerText = (state) =>
	({
		connecting: tr("Broker: connecting"),
		connected: tr("Broker: connected"),
		refused: tr("Broker: refused the login"),
		down: tr("Broker: down, retrying"),
	})[state] ?? tr("Broker: {state}", { state });

/** @type {(moved: Wire.Moved, path: string) => boolean} Goes to `path` on the other server, if it is one. */
export function follow({ url }, path) {
	const root = url.replace(/^ws(s?:\/\/.+\/)ws$/, "http$1");
	if (root === url || root === ROOT) return false;
	location.replace(root + path.replace(/#|$/, (end) => chosenLanguageQuery() + end));
	return true;
}

/** @param {string} typed A room code as the server spells it. */
export const roomCode = (typed) =>
	typed
		.normalize("NFKC")
		.replace(/[\s\p{Cf}]/gu, "")
		.toUpperCase();

export function roomInAddress() {
	const escaped = location.href.slice(ROOT.length).split(/[/?#]/)[0] ?? "";
	// Unlike decodeURIComponent, this does not throw at a stray per cent sign.
	return roomCode(new URLSearchParams(`code=${escaped}`).get("code") ?? "").slice(0, 40);
}
