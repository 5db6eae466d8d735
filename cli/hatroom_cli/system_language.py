"""The languages that the user has told their system they read."""

import os
import re
import sys
from itertools import takewhile
from pathlib import Path

_NO_LANGUAGE = ("C", "POSIX")


def system_languages() -> list[str]:
    """BCP 47 tags, the best first. The variables count as they do for gettext, on every system."""
    locale = os.environ.get("LC_ALL") or os.environ.get("LC_MESSAGES") or os.environ.get("LANG") or ""
    if locale in _NO_LANGUAGE:
        return []
    named = [_tag(name) for name in (*os.environ.get("LANGUAGE", "").split(":"), locale) if name]
    # A Mac's Terminal sets C.UTF-8, or nothing, where no locale matches both the language and the region.
    return list(takewhile(lambda tag: tag not in _NO_LANGUAGE, named)) or _display_languages()


def _tag(locale: str) -> str:
    """Such as `de-DE` for `de_DE.UTF-8@euro`."""
    return "C" if locale == "UTF-8" else re.split("[.@]", locale)[0].replace("_", "-")


def _display_languages() -> list[str]:
    read = {"win32": _of_windows, "darwin": _of_macos}.get(sys.platform)
    return read() if read else []


def _of_windows() -> list[str]:
    import ctypes
    import locale

    windows = getattr(ctypes, "windll")  # noqa: B009 - only Windows has it, so mypy does not know it here
    # The low ten bits are the language. Python's table lacks some regions, but has each language's first.
    first_region = windows.kernel32.GetUserDefaultUILanguage() & 0x3FF | 0x400
    return [_tag(locale.windows_locale.get(first_region, ""))]


def _of_macos() -> list[str]:
    """From the file that `defaults read -g AppleLanguages` reads, which spares starting a program."""
    import plistlib

    try:
        preferences = (Path.home() / "Library/Preferences/.GlobalPreferences.plist").read_bytes()
        return [_tag(name) for name in plistlib.loads(preferences)["AppleLanguages"]]
    except Exception:  # plistlib raises many kinds for a damaged file, and none is a reason not to start
        return []
