// Screens describe their elements with `h`; `patch` changes only what differs, so focus, scrolling and
// half-typed text survive a redraw. Strings only ever become text nodes, never markup.

import { number, trn, withRunsIsolated } from "./words.js";

const SVG = "http://www.w3.org/2000/svg";
/** @type {WeakMap<Node, {key: string, props: Props}>} */
const drawn = new WeakMap();

/** @type {(selector: string, props?: Props, ...children: View[]) => Tag} `selector` is "tag.class.class". */
export const h = (selector, props = {}, ...children) => ({ selector, props, children });

/** @type {(view: View) => (Tag | string)[]} */
function flatten(view) {
	if (Array.isArray(view)) return view.flatMap(flatten);
	if (typeof view === "number") return [number(view)];
	return view ? [view] : [];
}

/** @type {(parent: Element, view: View, asWritten?: boolean) => void} `asWritten` is someone's own text. */
export function patch(parent, view, asWritten = false) {
	const old = new Map([...parent.childNodes].map((node) => [drawn.get(node)?.key, node]));
	const seen = new Map();
	const nodes = flatten(view).map((child) => {
		const text = typeof child === "string";
		const kind = text ? "" : `${child.selector}/${child.props.key}`;
		seen.set(kind, (seen.get(kind) ?? 0) + 1);
		const key = `${kind}/${seen.get(kind)}`;
		const node = old.get(key) ?? (text ? new Text() : create(child.selector, parent));
		if (!text) {
			const element = /** @type {HTMLElement} */ (node);
			const own = asWritten || child.props.dir === "auto" || element.localName === "bdi";
			patch(element, child.children, own); // first, since a select's value must be among its options
			assign(element, drawn.get(node)?.props ?? {}, child.props);
		} else {
			const shown = asWritten ? child : withRunsIsolated(child);
			if (node.nodeValue !== shown) node.nodeValue = shown;
		}
		drawn.set(node, { key, props: text ? {} : child.props });
		return node;
	});
	const kept = new Set(nodes);
	for (const node of [...parent.childNodes]) if (!kept.has(node)) node.remove();
	// Moving a node takes its focus away, so one that is already in place is left alone.
	let next = parent.firstChild;
	for (const node of nodes) {
		if (node === next) next = node.nextSibling;
		else parent.insertBefore(node, next);
	}
}

/** @type {(selector: string, parent: Element) => Element} */
function create(selector, parent) {
	const [tag = "", ...classes] = selector.split(".");
	const element =
		tag === "svg" || parent.namespaceURI === SVG
			? document.createElementNS(SVG, tag)
			: document.createElement(tag);
	if (classes.length) element.classList.add(...classes);
	return element;
}

/** @type {(element: HTMLElement, old: Props, props: Props) => void} */
function assign(element, old, props) {
	for (const name in { ...old, ...props }) {
		const value = props[name];
		if (name === "value" || name === "checked") {
			// The user changes these too, so they are compared with the element and not with the last draw.
			if (Reflect.get(element, name) !== value) Reflect.set(element, name, value);
		} else if (name === "key" || value === old[name]) continue;
		else if (name.startsWith("on")) Reflect.set(element, name, value);
		else if (name.startsWith("--")) element.style.setProperty(name, String(value ?? ""));
		else if (value == null || (value === false && !name.startsWith("aria-"))) element.removeAttribute(name);
		else element.setAttribute(name, String(value));
	}
}

/** @type {(label: View, onclick: (event: MouseEvent) => void, props?: Props) => Tag} */
export const button = (label, onclick, props) => h("button", { type: "button", onclick, ...props }, label);

/** @type {(text: string) => Tag} A name, which may run right to left without turning what is round it. */
export const named = (text) => h("bdi.name", {}, text);

/** @type {(text: View) => Tag} What a teacher or a student wrote, within a line. A block takes `dir: "auto"`. */
export const written = (text) => h("bdi", {}, text);

/** @type {(text: View) => Tag} A code, a link or a formula, which runs left to right in every language. */
export const leftToRight = (text) => h("bdi", { dir: "ltr" }, text);

/** @type {(sentence: string, tags: Record<string, Tag>) => View} Puts elements in a sentence's named places. */
export const withTags = (sentence, tags) =>
	sentence.split(/\{(\w+)\}/).map((part, at) => (at % 2 ? tags[part] : part));

/** @param {number} n How many were left out of a list. */
export const andMore = (n) => trn("and {n} more", "and {n} more", n);

/** @type {(part: number, bots?: boolean) => Tag} A bar that is filled so far, in the people's colour or the bots'. */
export const meter = (part, bots = false) => h("span.meter", { "--part": part, "data-bots": bots });
