"""Puts click's own complaints into the reader's language. click asks gettext, but ships no catalogue."""

import re

from hatroom_words import ENGLISH, language, phrase, tr

# Not translated: the keys are patterns for click's English. One that stands inside another comes first.
_COMPLAINTS = {
    r"(?<=: )(?P<value>'.*') is not a valid integer( range)?\.": phrase("{value} is not a whole number."),
    r"(?P<value>\S+) is not in the range (?P<low>\d+)<=x<=(?P<high>\d+)\.": phrase(
        "{value} is not between {low} and {high}."
    ),
    r"(?<=: )(?P<value>'.*') is not one of (?P<choices>.+)\.": phrase("{value} is not one of {choices}."),
    r"Directory (?P<name>'.*') is a file\.": phrase("{name} is a file, not a folder."),
    r"^Invalid value for (?P<name>.+?): (?P<why>.+)": phrase("Invalid value for {name}: {why}"),
    r"^No such option (?P<name>'.*?')\.": phrase("There is no option {name}."),
    r"^No such command (?P<name>'.*?')\.": phrase("There is no command {name}."),
    r"\(?Did you mean (one of: )?(?P<names>'.+')\?\)?$": phrase("Did you mean {names}?"),
    r"^Missing argument (?P<name>'.+?')\.( Choose from: .+)?": phrase("The argument {name} is missing."),
    r"^Missing command\.": phrase("The command is missing."),
    r"^Option (?P<name>'.+') requires an argument\.": phrase("The option {name} needs a value."),
    r"^Option (?P<name>'.+') does not take a value\.": phrase("The option {name} takes no value."),
    r"^Got unexpected extra arguments? \((?P<words>.*)\)": phrase("This was not expected: {words}."),
}


def translated(complaint: str) -> str:
    """What is not one of click's known sentences stays as it is."""
    if language() is ENGLISH:
        return complaint
    for pattern, words in _COMPLAINTS.items():
        if found := re.search(pattern, complaint):
            complaint = complaint[: found.start()] + tr(words, **found.groupdict()) + complaint[found.end() :]
    return complaint
