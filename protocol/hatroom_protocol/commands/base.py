"""What every command shares."""

from typing import Annotated, ClassVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from hatroom_protocol.board import Phase
from hatroom_protocol.text import room_code

BETWEEN_ROUNDS: tuple[Phase, ...] = ("huddle", "reveal")
IN_PLAY: tuple[Phase, ...] = ("huddle", "guessing", "reveal")
UNFINISHED: tuple[Phase, ...] = ("lobby", *IN_PLAY)
ALWAYS: tuple[Phase, ...] = (*UNFINISHED, "finished")
HATS_OFF: tuple[Phase, ...] = ("lobby", *BETWEEN_ROUNDS, "finished")

ListedName = Annotated[str, Field(max_length=60)]
Code = Annotated[str, Field(max_length=40), AfterValidator(room_code)]
Secret = Annotated[str, Field(max_length=512, repr=False)]


class Command(BaseModel):
    """Any frame from a client."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    type: str
    phases: ClassVar[tuple[Phase, ...]] = ALWAYS
    """When a room accepts it."""


def _any_tag(given: object) -> object:
    return given if given is None or isinstance(given, str) else ""


class InLanguage(Command):
    """A command that a socket may begin with."""

    language: Annotated[str | None, BeforeValidator(_any_tag)] = Field(None, exclude_if=lambda it: it is None)
    """A BCP 47 tag, which holds for this socket from now on. An unknown or malformed one is English."""
