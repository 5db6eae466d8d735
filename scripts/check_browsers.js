// Fails if the pages use something that one of the oldest supported browsers lacks, by MDN's compatibility data.
// JavaScript has no types to go by, so a member's name is reported only if it is too new wherever it occurs.

import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parse } from "acorn";
import { full } from "acorn-walk";
import * as css from "css-tree";

const data = createRequire(import.meta.url)("@mdn/browser-compat-data");
const FOLDER = "server/hatroom_server/pages/static";
const OLDEST = {
	safari_ios: 15,
	safari: 15,
	chrome: 88,
	chrome_android: 88,
	firefox: 90,
	samsunginternet_android: 15,
};

/** What is too new and used all the same, with what an older browser does. */
const EXCUSED = {
	".showModal()": "dialog.js imitates the dialog",
	":backdrop": "dialog.js draws its own",
	":focus-visible": "draws its own focus ring",
	"accent-color": "ticks a box in its own colour",
	cursor: "has no pointer",
	"forced-color-adjust": "leaves a meter's colour to the system",
	hyphens: "uses the prefixed property beside it",
	"word-break: auto-phrase": "may break a Japanese line inside a word, as print does",
	resize: "keeps the class list's box at one size",
	"text-wrap": "breaks a heading's lines unevenly",
	translate: "shows hats without dropping them on",
	"width: fit-content": "makes a notice or a name's box as wide as it may be",
	"document.fullscreenElement": "leaves full screen to its own menu",
	"document.exitFullscreen": "as above",
	".exitFullscreen()": "as above",
	".requestFullscreen()": "as above",
};

/** The oldest browsers that lack a feature. One behind a prefix, a flag or another name is lacking. */
function lacking(feature) {
	const has = (browser, { version_added: since, version_removed: until, ...limits }) =>
		Number.parseFloat(String(since).replace("≤", "")) <= OLDEST[browser] &&
		!(Number.parseFloat(until) <= OLDEST[browser]) &&
		!(limits.prefix || limits.flags || limits.alternative_name);
	const support = feature?.__compat?.support;
	return Object.keys(support ? OLDEST : {}).filter(
		(browser) => ![support[browser]].flat().some((span) => has(browser, span)),
	);
}

/** Each name that a script can reach, with every feature that bears it. */
const members = new Map();
for (const [name, owner] of [data.api, data.javascript.builtins, data.javascript.builtins.Intl].flatMap(
	Object.entries,
)) {
	for (const [member, feature] of [[name, owner], ...Object.entries(owner)]) {
		const plain = member.replace(/_static$/, "");
		members.set(plain, [...(members.get(plain) ?? []), feature]);
	}
}

function* inScript(source) {
	const nodes = [];
	full(parse(source, { ecmaVersion: 2022, sourceType: "module" }), (node) => nodes.push(node));
	const { classes, regular_expressions: patterns, builtins } = data.javascript;
	const byName = (name) => members.get(name)?.sort((a, b) => lacking(a).length - lacking(b).length)[0];
	for (const node of nodes) {
		if (node.type === "StaticBlock") yield ["static {}", classes.static.initialization_blocks];
		if (node.left?.type === "PrivateIdentifier") yield ["#field in", classes.private_class_fields_in];
		if (/\(\?<[=!]/.test(node.regex?.pattern)) yield ["(?<=)", patterns.lookbehind_assertion];
		if (node.regex?.flags.includes("d")) yield ["/d", builtins.RegExp.hasIndices];
		if (node.type === "MemberExpression" && node.object.type === "Identifier") {
			const [owner, name] = [node.object.name, node.property.name];
			const api = data.api[owner] ?? data.api[owner[0].toUpperCase() + owner.slice(1)];
			const global = /^([A-Z]|(document|navigator|crypto|history|location|performance)$)/.test(owner);
			if (global && !node.computed)
				yield [`${owner}.${name}`, builtins[owner]?.[name] ?? api?.[`${name}_static`] ?? api?.[name]];
		}
		if (node.type === "CallExpression" || node.type === "NewExpression") {
			const { name, property, computed } = node.callee;
			if (name) yield [`${name}()`, data.api[name] ?? builtins[name] ?? data.api.Window[name]];
			else if (property?.type === "Identifier" && !computed)
				yield [`.${property.name}()`, byName(property.name)];
		}
	}
}

function inStyles(source) {
	const { properties, selectors, types, "at-rules": atRules } = data.css;
	const units = [
		[/^dv/, types.length.viewport_percentage_units_dynamic],
		[/^sv/, types.length.viewport_percentage_units_small],
		[/^lv/, types.length.viewport_percentage_units_large],
		[/^cq/, types.length.container_query_length_units],
	];
	const found = [];
	css.walk(css.parse(source, { parseCustomProperty: true }), function (node) {
		const { type, name, property, unit } = node;
		// What stands under @supports is asked for first.
		if (type === "Atrule" && name === "supports") return this.skip;
		if (type === "Atrule") found.push([`@${name}`, atRules[name]]);
		if (type === "Feature") found.push([`@media (${name})`, atRules.media[name.replace(/^(min|max)-/, "")]]);
		if (type === "FeatureRange") found.push(["@media (a < b)", atRules.media.range_syntax]);
		if (type === "Rule" && this.rule) found.push(["nesting", selectors.nesting]);
		if (type.startsWith("Pseudo")) found.push([`:${name}`, selectors[name]]);
		if (type === "Declaration") found.push([property, properties[property]]);
		if (type === "Function")
			found.push([`${name}()`, types[name] ?? types.color[name] ?? types.gradient[name]]);
		if (type === "Dimension")
			found.push([unit, units.find(([form]) => form.test(unit))?.[1] ?? types.length[unit]]);
		if (type === "Identifier" && this.declaration) {
			const values = properties[this.declaration.property];
			const inFlex = /^(start|end)$/.test(name) && values?.flex_context?.start_end;
			found.push([`${this.declaration.property}: ${name}`, values?.[name] ?? inFlex]);
		}
	});
	return found;
}

const faults = new Set();
const needed = new Set();
for (const file of readdirSync(FOLDER, { recursive: true })) {
	const features = file.endsWith(".js") ? inScript : file.endsWith(".css") ? inStyles : null;
	for (const [name, feature] of features?.(readFileSync(`${FOLDER}/${file}`, "utf8")) ?? []) {
		const browsers = lacking(feature).map((browser) => `${browser} ${OLDEST[browser]}`);
		if (!browsers.length) continue;
		// A property's excuse covers its values.
		const excuse = [name, name.split(": ")[0]].find((key) => key in EXCUSED);
		if (excuse) needed.add(excuse);
		else faults.add(`${file}: ${name} is not in ${browsers.join(", ")}`);
	}
}
for (const name in EXCUSED) if (!needed.has(name)) faults.add(`${name} no longer needs its excuse`);
for (const fault of faults) process.stderr.write(`${fault}\n`);
process.exitCode = faults.size ? 1 : 0;
