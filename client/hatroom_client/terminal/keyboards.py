"""Reads keys and words from any keyboard: an Arabic layout's caps, names without accents, and yes or no."""

import unicodedata

from hatroom_protocol.text import name_key
from hatroom_words import plain_typed, tr

# The keys that the Arabic layouts of Windows, macOS and Linux agree on, by the Latin letter on each cap.
# G and H are left out: on Windows, B types their two letters, one after the other.
_ARABIC_CAPS = dict(zip("ضصثقفغعهخحشسيبتنم", "qwertyuiopasdfjkl", strict=True))


def plain_key(key: str) -> str:
    """The key as it is named on the screen, where no text is being typed."""
    return _ARABIC_CAPS.get(key) or plain_typed(key)


def search_key(name: str) -> str:
    """Without case or accents, so that `zoe` finds Zoë."""
    return "".join(c for c in unicodedata.normalize("NFD", name_key(name)) if not unicodedata.combining(c))


def yes_no_keys() -> tuple[str, str]:
    """The initials of the reader's two words, or digits where those are not on a Latin keyboard."""
    yes, no = tr("yes")[:1].lower(), tr("no")[:1].lower()
    return (yes, no) if (yes + no).isascii() and yes != no else ("1", "2")


def yes_or_no(typed: str) -> bool | None:
    """A word or its key, in English or the reader's language. `None` if it is neither."""
    yes, no = yes_no_keys()
    known = {"y": True, "yes": True, "n": False, "no": False, yes: True, no: False}
    known |= {search_key(tr("yes")): True, search_key(tr("no")): False}
    return known.get(search_key(plain_typed(typed)))


def with_yes_no(question: str, *, by_default: bool) -> str:
    """Such as `Go on? [Y/n] `. A digit has no capital, so then the default follows in brackets."""
    yes, no = yes_no_keys()
    if yes.isalpha():
        return f"{question} [{yes.upper()}/{no}] " if by_default else f"{question} [{yes}/{no.upper()}] "
    words = {True: tr("yes"), False: tr("no")}
    return f"{question} [{yes} {words[True]} / {no} {words[False]}] ({words[by_default]}) "
