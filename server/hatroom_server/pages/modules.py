"""Joins an ES module and all that it imports into one script.

Each module becomes a function that returns its exports, so it keeps its own scope, and the functions run
in the order in which a browser would evaluate the modules. The exports stand in the scope round them all,
which saves the imports, so none may have the name of a browser's global. This is no JavaScript parser. It
knows the few forms that the pages use, as Biome lays them out, and refuses every other.
"""

import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass

_NAME = r"[A-Za-z_$][\w$]*"
# Only a comment that starts its line: further along, `//` might be inside a string or a pattern.
_COMMENT = re.compile(r"^[ \t]*(?://[^\n]*|/\*.*?\*/)", re.MULTILINE | re.DOTALL)
_IMPORT = re.compile(r'^import \{([^}]*)\} from "(\.\.?/[^"]+\.js)";$', re.MULTILINE)
_BINDING = re.compile(rf"({_NAME})(?: as ({_NAME}))?")
_EXPORT = re.compile(
    rf"^export (?=const ({_NAME}) =|(?:async )?function ({_NAME})\(|class ({_NAME}) )", re.MULTILINE
)
_CONSTANT = re.compile(r"^export const .*(?:\n[ \t)\]}].*|\n$)*", re.MULTILINE)
_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}")
_OWN_ADDRESS = re.compile(r"\bimport\.meta\.url\b")


class UnknownSyntax(ValueError):
    """A module cannot be joined without the risk of changing what it does."""


@dataclass(frozen=True)
class _Module:
    imports: list[tuple[str, list[tuple[str, str]]]]
    """Each imported module's path, with the names taken from it: theirs, and the local one."""
    exports: list[str]
    body: str


def join(entry: str, read: Callable[[str], str], folder: str) -> str:
    """The text of one module script. `folder` is where the modules are served, relative to the page."""
    modules: dict[str, _Module] = {}

    # Not translated: only programmers read its errors.
    def visit(path: str, importers: tuple[str, ...]) -> _Module:
        if path in importers:
            raise UnknownSyntax(f"Modules import each other in a circle: {' > '.join((*importers, path))}")
        if path not in modules:
            module = _parse(path, read(path))
            for source, names in module.imports:
                offered = visit(source, (*importers, path)).exports
                if missing := [name for name, _ in names if name not in offered]:
                    raise UnknownSyntax(f"{path}: {source} does not export {', '.join(missing)}")
            modules[path] = module
        return modules[path]

    visit(entry, ())
    # The folder is resolved before any module runs, because the player's page changes its own address.
    start = f'const $folder = new URL("{folder}", location.href).href;\n'
    shared = _shared_names(modules)
    return start + "".join(_as_function(path, module, shared) for path, module in modules.items())


def without_comments(source: str) -> str:
    return _COMMENT.sub("", source)


def _shared_names(modules: dict[str, _Module]) -> dict[tuple[str, str], str]:
    """What the script calls each export that is imported: by its own name, if that is free."""
    imports = (each for module in modules.values() for each in module.imports)
    shared: dict[tuple[str, str], str] = {}
    for path, name in dict.fromkeys((path, name) for path, names in imports for name, _ in names):
        shared[path, name] = f"{name}${len(shared)}" if name in shared.values() else name
    return shared


def _as_function(path: str, module: _Module, shared: dict[tuple[str, str], str]) -> str:
    exports = [name for name in module.exports if (path, name) in shared]
    # Parameters, since a name that is imported under another may be hidden by the module's own.
    renamed = {
        local: shared[source, name]
        for source, names in module.imports
        for name, local in names
        if shared[source, name] != local
    }
    body = _OWN_ADDRESS.sub(f'$folder.concat("{path}")', module.body)
    function = f"({', '.join(renamed)}) => {{\n{body}\nreturn [{', '.join(exports)}];\n}}"
    results = ", ".join(shared[path, name] for name in exports)
    return f"const [{results}] = ({function})({', '.join(renamed.values())});\n"


def _parse(path: str, source: str) -> _Module:
    code = without_comments(source)
    imports = [
        (posixpath.normpath(posixpath.join(posixpath.dirname(path), relative)), _bindings(path, names))
        for names, relative in _IMPORT.findall(code)
    ]
    exports = ["".join(names) for names in _EXPORT.findall(code)]
    for statement in _CONSTANT.findall(code):
        if _declares_more(statement):  # Not translated: only programmers read its errors.
            raise UnknownSyntax(f"{path}: export one constant at a time: {statement.splitlines()[0]}")
    lines = _IMPORT.sub("", code).split("\n")
    for line in lines:
        if problem := _problem(line):
            raise UnknownSyntax(f"{path}: {problem}: {line.strip()}")
    return _Module(imports, exports, "\n".join(_EXPORT.sub("", line) for line in lines if line.strip()))


def _bindings(path: str, names: str) -> list[tuple[str, str]]:
    found = []
    for binding in filter(None, map(str.strip, names.split(","))):
        if not (match := _BINDING.fullmatch(binding)):  # Not translated: only programmers read its errors.
            raise UnknownSyntax(f"{path}: cannot import {binding}")
        found.append((match[1], match[2] or match[1]))
    return found


def _problem(line: str) -> str | None:  # Not translated: only programmers read its errors.
    code = _STRING.sub('""', _EXPORT.sub("", line))
    if code.count("`") % 2 or line.endswith("\\"):
        return "a string must end on its line, since comments and indents are dropped line by line"
    if any(_OWN_ADDRESS.search(string) for string in _STRING.findall(line)):
        return "import.meta.url would be replaced inside this string"
    if re.search(r"(?<![\w$.#])(import|export)\b", _OWN_ADDRESS.sub("", code)):
        return "only `import { … } from` and `export const`, `function` or `class` are understood"
    if re.match(r"(?!\s|.*\basync\b).*\bawait\b", code):
        return "a module cannot await at its top level"
    if re.search(r"\$(\d+|folder)\b", code):
        return "this name is taken by the joined script"
    return None


def _declares_more(statement: str) -> bool:
    """Whether a comma stands outside all brackets, as in `const a = 1, b = 2`."""
    code = re.sub(rf"{_STRING.pattern}|`[^`]*`", "", statement)
    while _BRACKETED.search(code):
        code = _BRACKETED.sub("", code)
    return "," in code
