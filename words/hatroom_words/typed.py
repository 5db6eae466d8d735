"""Reads digits and signs as any language's keyboard types them."""

import unicodedata

_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_ARABIC = str.maketrans("\u066b\u060c\u061b\u066a\u061f", ".,;%?")
_CJK = str.maketrans("\u3002\u3001\u3000", "., ")
_SIGNS = _FULL_WIDTH | _ARABIC | _CJK


def plain_typed(typed: str) -> str:
    """With ASCII digits and signs, and no full-width letters. For keys, commands and numbers, not names.

    Each letter stays one letter. NFKC is left to the caller, as it would make the French key ² a 2.
    """
    return "".join(str(unicodedata.decimal(letter, letter)) for letter in typed.translate(_SIGNS))
