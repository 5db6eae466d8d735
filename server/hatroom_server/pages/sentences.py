"""Takes the English out of a page's script, so that the page carries its words in one language only."""

import ast
import hashlib
import re
from base64 import urlsafe_b64encode
from dataclasses import dataclass

from hatroom_server.pages.tight import STRING
from hatroom_words import Language
from hatroom_words.languages import CONTEXT_END, Translation

_CALL = re.compile(rf"(?<![\w$.])(?:(tr|phrase)\(\s*|(trc|trn)\(\s*({STRING}),\s*)({STRING})(?=\s*[,)])")


@dataclass(frozen=True)
class Sentence:
    entry: str
    """Its key in a catalogue."""
    english: str
    plural: str | None = None

    def translated(self, spoken: Language) -> Translation:
        found = spoken.translations.get(self.entry)
        if self.plural is None:
            return found if isinstance(found, str) else self.english
        # English goes by the number itself, since in French 0 is `one` too.
        return found if isinstance(found, dict) else {"1": self.english, "other": self.plural}


def take_out(script: str) -> tuple[str, dict[str, Sentence]]:
    """The script with a short key in place of each sentence, and the sentences by those keys."""
    sentences: dict[str, Sentence] = {}

    def keyed(call: re.Match[str]) -> str:
        function = call[1] or call[2]
        first, last = ast.literal_eval(call[3] or '""'), ast.literal_eval(call[4])
        if function == "trn":
            sentence, arguments = Sentence(first, first, last), '"{}",""'
        elif function == "trc":
            sentence, arguments = Sentence(first + CONTEXT_END + last, last), '"","{}"'
        else:
            sentence, arguments = Sentence(last, last), '"{}"'
        key = _key(sentence)
        if sentences.setdefault(CONTEXT_END + key if function == "trc" else key, sentence) != sentence:
            # Not translated: only programmers read its errors.
            raise ValueError(f"Two sentences have the key {key}; reword {sentence.english!r}.")
        return f"{function}({arguments.format(key)}"

    return _CALL.sub(keyed, script), sentences


def _key(sentence: Sentence) -> str:
    """From its text and not its place, since a page that outlives an update may ask for another language."""
    digest = hashlib.sha256(f"{sentence.entry}{sentence.plural}".encode()).digest()
    return urlsafe_b64encode(digest).decode()[:5]
