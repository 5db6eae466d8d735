"""Takes the comments and the padding out of scripts and style sheets, and changes nothing that they do.

rjsmin and rcssmin would do, but we found no wheels of them for Windows or macOS, where a teacher's first
start would then have to build them.
"""

import re
from collections.abc import Iterator

STRING = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"""
_TOKEN = re.compile(
    rf"(?P<gap>(?:\s|//[^\n]*|/\*.*?\*/)+)|{STRING}|`(?:[^`\\]|\\.)*`|[\w$#]+|\+\+|--|.", re.DOTALL
)
_PATTERN = re.compile(r"/(?:[^/\\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/\w*")
_BEFORE_A_PATTERN = {*"(,=:[!&|?{;>", "return", ""}
_WORD = re.compile(r"[\w$#]")
_WOULD_JOIN = {"++", "--", "//", "/*", "<!", "</"}
_STYLE_PADDING = re.compile(rf"({STRING})|;?\s*(\}})\s*|\s*([{{;,>])\s*|([:(])\s+|\s+(\))|\s+")


def tight_script(source: str) -> str:
    """For code that ends its statements with semicolons, as Biome sees to. A block still ends its line."""
    kept: list[str] = []
    for gap, token in _tokens(source):
        last = kept[-1] if kept else ""
        if (last == "," and token in ")}") or (last == ";" and token == "}"):
            kept.pop()
        elif gap and (last[-1:] + token[0] in _WOULD_JOIN or _is_word_after_word(last, token)):
            kept.append(" ")
        elif "\n" in gap and last == "}" and _WORD.match(token):
            kept.append("\n")
        kept.append(token)
    return "".join(kept)


def tight_style(source: str) -> str:
    bare = re.sub(rf"({STRING})|/\*.*?\*/", lambda found: found[1] or "", source, flags=re.DOTALL)
    return _STYLE_PADDING.sub(lambda found: next(filter(None, found.groups()), " "), bare).strip()


def _is_word_after_word(last: str, token: str) -> bool:
    """A word straight after a pattern would be read as its flags."""
    ends_in_a_word = _WORD.match(last[-1:]) or (len(last) > 1 and last[0] == "/")
    return bool(ends_in_a_word and _WORD.match(token))


def _tokens(source: str) -> Iterator[tuple[str, str]]:
    """Each token, after the spaces and comments that stand before it."""
    at, gap, last = 0, "", ""
    while found := _TOKEN.match(source, at):
        if found["gap"]:
            gap = found[0]
        else:
            if found[0] == "/" and last in _BEFORE_A_PATTERN:
                found = _PATTERN.match(source, at) or found
            yield gap, found[0]
            gap, last = "", found[0]
        at = found.end()
