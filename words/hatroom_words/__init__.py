"""Every word that a person reads comes through here, in the language of whoever reads it.

The English stands in the code, and `scripts/generate.py` gathers it into `catalogues/hatroom.pot`. The other
packages share this one, but it is no part of Hatroom's public interface.
"""

from hatroom_words.direction import columns_held, isolated, with_runs_isolated, without_marks
from hatroom_words.formats import listing, long_date, number, percent
from hatroom_words.languages import (
    ENGLISH,
    SHIPPED,
    Language,
    find_language,
    language,
    program_speaking,
    shipped_tag,
    speaking,
)
from hatroom_words.line_breaks import line_breaks
from hatroom_words.sentences import as_sentence, first_few, labelled, phrase, tr, trc, trn
from hatroom_words.typed import plain_typed

__all__ = [
    "ENGLISH",
    "SHIPPED",
    "Language",
    "as_sentence",
    "columns_held",
    "find_language",
    "first_few",
    "isolated",
    "labelled",
    "language",
    "line_breaks",
    "listing",
    "long_date",
    "number",
    "percent",
    "phrase",
    "plain_typed",
    "program_speaking",
    "shipped_tag",
    "speaking",
    "tr",
    "trc",
    "trn",
    "with_runs_isolated",
    "without_marks",
]
