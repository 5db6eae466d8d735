"""The browser pages: what the game's port answers to plain HTTP."""

from hatroom_server.pages.languages import asked_language, chosen_tag, language_headers
from hatroom_server.pages.routes import Page, respond

__all__ = ["Page", "asked_language", "chosen_tag", "language_headers", "respond"]
