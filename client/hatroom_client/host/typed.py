"""Reads what a host types: a setting's value, or a path, which a terminal quotes if it is dragged in."""

import math
import os
import re
import shlex
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from hatroom_client.terminal.keyboards import search_key
from hatroom_client.terminal.words import inert
from hatroom_protocol.settings import SETTINGS, Setting, off_words
from hatroom_words import plain_typed, tr, trc

_SWITCH = {"on": True, "yes": True, "true": True, "off": False, "no": False, "false": False}
_OFF = {"off", "none", "no", *(setting.off for setting in SETTINGS.values())}
_FILE_URL = re.compile(r"file:(?://([^/]*))?(/.*)", re.IGNORECASE)
_POWERSHELL_CALL = re.compile(r"""& +(['"].*)""")
_QUOTED = re.compile(r"""(['"])(.*)\1""")
_DRIVE = re.compile(r"^/([A-Za-z]):?(?=/)")


def typed_value(setting: Setting, typed: str) -> object:
    """The value meant. Whatever makes no sense is left for `Settings` to refuse."""
    word = plain_typed(typed).lower()
    if setting.kind == "switch":
        own = {trc("switch", "on"): True, trc("switch", "off"): False, tr("yes"): True, tr("no"): False}
        return ({search_key(name): it for name, it in own.items()} | _SWITCH).get(search_key(word), word)
    if setting.off and search_key(word) in {*_OFF, *map(search_key, (tr("no"), *off_words().values()))}:
        return None
    if setting.kind in ("whole", "number"):
        with suppress(ValueError, OverflowError):
            value = int(word) if setting.kind == "whole" else float(word.replace(",", "."))
            if value == 0 and setting.off and setting.low:  # 0 means off, unless it is a value itself
                return None
            return value if math.isfinite(value) else word
    return word


def typed_path(typed: str) -> Path:
    text = inert(typed).strip()
    # A real name may look quoted or escaped, so one that exists is taken as it stands.
    if not os.path.lexists(text):
        text = unquoted(text, windows=os.name == "nt")
    return Path(os.path.expanduser(text))  # noqa: PTH111 - Path's own raises for an unknown user


def unquoted(text: str, *, windows: bool) -> str:
    if call := _POWERSHELL_CALL.fullmatch(text):
        text = _from_powershell(call[1])
    else:
        text = _from_windows(text) if windows else _from_posix_shell(text)
    if url := _FILE_URL.fullmatch(text):
        server, path = url[1] or "localhost", unquote(url[2], errors="surrogateescape")
        text = f"//{server}{path}" if windows and server.lower() != "localhost" else path
    # A URL has a drive as /C:/, and Git Bash as /c/.
    return _DRIVE.sub(r"\1:", text) if windows else text


def _from_powershell(text: str) -> str:
    if not (quoted := _QUOTED.fullmatch(text)):
        return text
    return re.sub(r"(['‘’])\1" if quoted[1] == "'" else r"`(.)", r"\1", quoted[2])


def _from_windows(text: str) -> str:
    """On Windows a backslash separates folders, and no name can hold a double quote."""
    if text.startswith("'/"):  # Git Bash
        return _from_posix_shell(text)
    return _from_powershell(text) if text.startswith("'") else text.replace('"', "")


def _from_posix_shell(text: str) -> str:
    """Only a leading quote is taken for one, since people type O'Brien and spaces as they are."""
    if text.startswith(("'", '"')):
        with suppress(ValueError):
            [word] = shlex.split(text)
            return word
        text = text.strip("'\"")
    return re.sub(r"\\(.)", r"\1", text)
