// Nobody can scroll a projector. A fitted box makes its contents as large as will go in, be they 3 teams or 100.

import { h } from "../shared/dom.js";

const LEAST = 0.35;
/** @type {WeakMap<Element, string>} What each box held when it was last measured. */
const measured = new WeakMap();

/** @type {(kind: string, most: number, ...children: View[]) => Tag} `most` is the greatest enlargement. */
export const fitted = (kind, most, ...children) => h("div.fit", { "data-most": most }, h(kind, {}, children));

/** To be called after each draw. */
export function fitAll() {
	const board = document.querySelector(".board");
	if (board instanceof HTMLElement) {
		const em = Math.min(board.clientWidth / 80, board.clientHeight / 45);
		document.body.style.setProperty("--em", `${em}px`);
	}
	for (const box of document.querySelectorAll(".fit")) {
		const contents = box.firstElementChild;
		if (!(box instanceof HTMLElement && contents instanceof HTMLElement)) continue;
		const holding = `${box.clientWidth} ${box.clientHeight} ${box.dataset.most} ${box.textContent}`;
		if (measured.get(box) === holding) continue;
		measured.set(box, holding);
		const fits = (/** @type {number} */ zoom) => {
			box.style.setProperty("--zoom", `${zoom}`);
			return contents.offsetHeight <= box.clientHeight && contents.scrollWidth <= box.clientWidth + 1;
		};
		let [low, high] = [LEAST, Number(box.dataset.most)];
		if (fits(high)) continue;
		while (high / low > 1.03) {
			const middle = Math.sqrt(low * high);
			if (fits(middle)) low = middle;
			else high = middle;
		}
		fits(low);
	}
}

addEventListener("resize", fitAll);
