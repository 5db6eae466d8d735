"""Which language an HTTP request asks for: by its address, then by the page's switch, then by the browser."""

import re
from collections.abc import Mapping

from hatroom_words import Language, find_language, shipped_tag

_MOST_OFFERS = 40
_OFFER = re.compile(r"\s*([A-Za-z0-9-]{2,64})\s*(?:;\s*[qQ]=([01](?:\.[0-9]{0,3})?)\s*)?")
_IN_QUERY = re.compile(r"(?:^|&)language=([^&]*)")
_OTHER_READERS = ("host", "league", "phone", "projector")
"""The last part of a path that is not the player's. Each keeps its own choice, in a cookie of its own."""


def asked_language(path: str, query: str, headers: Mapping[str, str]) -> Language:
    """English if it asks for none that is shipped, whatever language the server itself speaks."""
    return find_language(chosen_tag(path, query, headers) or "", *_offers(headers.get("accept-language", "")))


def chosen_tag(path: str, query: str, headers: Mapping[str, str]) -> str | None:
    """The shipped language that a person has put before the browser's, if any."""
    last = path.rstrip("/").rpartition("/")[2].lower()
    cookie = re.compile(rf"(?:^|[;,] ?)hatroom\.{last if last in _OTHER_READERS else 'player'}=([\w-]*)")
    found = (_IN_QUERY.search(query), cookie.search(headers.get("cookie", "")))
    return next(filter(None, (shipped_tag(each[1]) for each in found if each)), None)


def language_headers(spoken: Language) -> dict[str, str]:  # Not translated: headers.
    """For an answer that holds words, so that no cache gives it to a reader of another language."""
    return {"Content-Language": spoken.tag, "Vary": "Accept-Encoding, Accept-Language, Cookie"}


def _offers(header: str) -> list[str]:
    """The tags of an Accept-Language, best first. One that is malformed, or has the weight 0, is left out."""
    offers = filter(None, map(_OFFER.fullmatch, header.split(",", _MOST_OFFERS)[:_MOST_OFFERS]))
    weighted = [(offer[1], float(offer[2] or 1)) for offer in offers]
    return [tag for tag, weight in sorted(weighted, key=lambda offer: -offer[1]) if 0 < weight <= 1]
