"""Looks a sentence up in the reader's language, and fills its named places.

Give these a whole sentence as a literal, since the catalogue is gathered by reading the source. A whole
number in a place is written as the language writes it (1,000), so pass a port or a line's number as text.
"""

from collections.abc import Sequence

from hatroom_words.direction import isolated
from hatroom_words.formats import listing, number
from hatroom_words.languages import CONTEXT_END, language


def tr(english: str, /, **places: object) -> str:
    """As in `tr("Round {round} is closed.", round=3)`."""
    return _filled(_translated(english, english), places)


def trc(context: str, english: str, /, **places: object) -> str:
    """For a short text whose English has two meanings, as in `trc("button", "Pass")`."""
    return _filled(_translated(f"{context}{CONTEXT_END}{english}", english), places)


def trn(one: str, many: str, n: int, /, **places: object) -> str:
    """As in `trn("{n} team won.", "{n} teams won.", 3)`. The count is the place `n`."""
    spoken = language()
    forms = spoken.translations.get(one)
    text = forms[spoken.locale.plural_form(n)] if isinstance(forms, dict) else one if n == 1 else many
    return _filled(text, places | {"n": n})


def first_few(names: Sequence[str], most: int) -> str:
    """Such as "a, b and c" or "a, b and 5 more"."""
    if len(names) <= most:
        return listing(names)
    # Translators: the last item of a list, as in "a, b and 5 more".
    return listing([*names[: most - 1], trn("{n} more", "{n} more", len(names) - most + 1)])


def as_sentence(words: str) -> str:
    # Translators: puts your language's full stop after a label or a list.
    return tr("{words}.", words=words)


def labelled(title: str, text: str) -> str:
    """French has a space before its colon, and Chinese and Japanese have a wide one."""
    return tr("{title}: {text}", title=title, text=text)


def phrase(english: str, /) -> str:
    """Puts a text of a table into the catalogue, and returns it as it is. Give it to `tr` to show it."""
    return english


def _translated(key: str, english: str) -> str:
    found = language().translations.get(key)
    return found if isinstance(found, str) else english


def _filled(text: str, places: dict[str, object]) -> str:
    if not places:
        return text
    shown = {name: isolated(number(it) if type(it) is int else str(it)) for name, it in places.items()}
    return text.format_map(shown)
