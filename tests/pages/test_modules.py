"""Joined modules do what a browser does with the same modules apart, or are refused."""

import re

import pytest

from hatroom_server.pages.documents import assets
from hatroom_server.pages.modules import UnknownSyntax, join
from hatroom_server.pages.tight import tight_script, tight_style

SOURCES = {
    "page/main.js": """// import { nothing } from "./missing.js";
import { Counter, later, name as theirs } from "./second.js";
const name = "main";
import {
\tlog,
\tname as firsts,
\twhere,
} from "../shared/first.js";
/**
 * export default `
 */
/** @type {string} */ const text = "export // not a comment /* nor this */";
log.push(name, theirs, text, new Counter().next(), typeof later, typeof hidden, typeof this, where);
log.push("a, b : c", log.length ? 0.5 : -1);
log.push('a, "b" : c');
log.push(`a, ${name} : c`);
log.push(/a, b : c/.source);
log.push(1 - -1, 1 + +"2", 8 / 2 / 2, / [/"] /.source, /a/ instanceof RegExp, [1, , ].length, firsts);
globalThis.outcome = log;
""",
    "page/second.js": """import { log } from "../shared/first.js";
const hidden = [1, 2];
export const name = ["second", hidden.length].join(", ");
log.push(hoisted());
export function hoisted() {
\treturn `${name} ran`;
}
export async function later() {
\tawait 0;
}
export class Counter {
\t#count = 0;
\tnext() {
\t\treturn ++this.#count;
\t}
}
""",
    "shared/first.js": """export const log = ["first ran"];
export const name = "first";
export const where = import.meta.url;
""",
}


@pytest.mark.asyncio(loop_scope="module")
async def test_joined_modules_keep_their_scopes_their_order_and_their_addresses(room):
    async def outcome(**script):
        page = await room.devices.new()
        await page.route("**/hats/KXQM/projector", lambda route: route.fulfill(content_type="text/html"))
        await page.route("**/hats/static/**", serve)
        await page.goto(f"{room.url}/hats/KXQM/projector")
        await page.add_script_tag(type="module", **script)
        return await (await page.wait_for_function("globalThis.outcome")).json_value()

    async def serve(route):
        source = SOURCES[route.request.url.partition("/static/")[2]]
        await route.fulfill(body=source, content_type="text/javascript")

    apart = await outcome(url="../static/page/main.js")
    assert apart[:3] == ["first ran", "second, 2 ran", "main"]
    joined = join("page/main.js", SOURCES.__getitem__, "../static/")
    assert await outcome(content=joined) == await outcome(content=tight_script(joined)) == apart


@pytest.mark.asyncio(loop_scope="module")
async def test_no_export_would_hide_a_global_of_the_browser_from_the_other_modules(room):
    sources = (text.decode() for name, text in assets().items() if name.endswith(".js"))
    names = re.findall(r"^export (?:async )?\w+ (\w+)", "\n".join(sources), re.MULTILINE)
    page = await room.devices.new()
    hidden = await page.evaluate("(all) => all.filter((name) => name in window)", names)
    assert set(hidden) == {"TEMPORARY", "toolbar"}  # relics that no page uses


def test_a_style_loses_only_its_padding():
    style = '/* a */\na :is(b, c) > d,\ne {\n\twidth: calc( 1em + 2px );\n\tcontent: "a, /* b */ ;}";\n}\n'
    assert tight_style(style) == 'a :is(b,c)>d,e{width:calc(1em + 2px);content:"a, /* b */ ;}"}'


@pytest.mark.parametrize(
    "source",
    [
        'import other from "./other.js";',
        'import * as other from "./other.js";',
        'import "./other.js";',
        'import { one } from "other";',
        "import { one } from './other.js';",
        'import { one } from "./other.js" with { type: "json" };',
        'import { "one" as two } from "./other.js";',
        'import { absent } from "./other.js";',
        'import { own } from "./main.js";\nexport const own = 1;',
        'const load = () => import("./other.js");',
        'const path = import.meta.resolve("./other.js");',
        'const text = "import.meta.url";',
        "export default 1;",
        "export let changing = 1;",
        "export var changing = 1;",
        "export const a = [1, 2], b = 2;",
        "export const a = 1,\n\tb = 2;",
        "export const a = {\n\tc: 1,\n}, b = 2;",
        "export const { a } = {};",
        "export function* numbers() {}",
        "const a = 1;\nexport { a };",
        'export * from "./other.js";',
        "/** @type {number} */ export const a = 1;",
        "const a = await 1;",
        "const text = `\n// kept\n`;",
        'const text = "a\\\n\tb";',
        "const $folder = 1;",
        "const one$1 = 1;",
    ],
)
def test_syntax_that_is_not_understood_is_refused_with_the_files_name(source):
    sources = {"main.js": source, "other.js": "export const one = 1;"}
    with pytest.raises(UnknownSyntax, match=r"main\.js"):
        join("main.js", sources.__getitem__, "static/")
