"""The topics, and what servers read from each other on them. Others rely on these: add, never rename."""

from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from hatroom_protocol import limits
from hatroom_protocol.board import Phase
from hatroom_protocol.text import Name
from hatroom_server.errors import ServerError
from hatroom_server.public_url import checked_url

LIFE_SECONDS = 24 * 3600
"""A room that is untouched for this long leaves the broker."""
HEARTBEAT_SECONDS = 15.0
"""A server says this often that it is up, since a broker that crashes forgets every will."""
MAX_GAMES = 12
"""A room's totals are those of the last kinds of game that it played."""

RETAINED_LEAVES = ("standings", "totals", "phase", "server")
"""In the order of clearing. `server` goes last, so whatever an interruption leaves is found again."""
SUBSCRIPTIONS = (
    "hatroom/servers/+",
    "hatroom/rooms/+/server",
    "hatroom/rooms/+/phase",
    "hatroom/rooms/+/totals",
    "hatroom/rooms/+/rival",
)
SERVER_ID = "[0-9a-f]{12}"


def server_topic(server: str) -> str:
    return f"hatroom/servers/{server}"


def room_topic(code: str, leaf: str) -> str:
    return f"hatroom/rooms/{code}/{leaf}"


def room_of(topic: str) -> str:
    return topic.split("/")[2]


def echo_topic(client_id: str) -> str:
    return f"hatroom/echo/{client_id}"


def _base_url(url: str) -> str:
    try:
        return checked_url(url)
    except ServerError as error:
        raise ValueError(str(error)) from None


_ServerId = Annotated[str, Field(pattern=f"^{SERVER_ID}$")]
_Count = Annotated[int, Field(ge=0, le=10**12)]
_Moment = Annotated[float, Field(ge=0)]
_Weight = Annotated[int, Field(ge=1, le=10**6)]


class Payload(BaseModel):
    model_config = ConfigDict(frozen=True, strict=True, allow_inf_nan=False)

    def encoded(self) -> bytes:
        return self.model_dump_json().encode()


class Presence(Payload):
    """`hatroom/servers/ID`. The same with `online` false is the server's last will."""

    server: _ServerId
    name: Name | None
    url: Annotated[str, AfterValidator(_base_url)]
    online: bool
    started: _Moment
    heartbeat: bool = False
    """Is it said again every `HEARTBEAT_SECONDS`? The first released servers say it once."""
    question: bool = False
    """It comes from another server, which asks whether this one is still there."""

    def as_question(self) -> Self:
        """A server with no heartbeat puts its presence right when that is wrong, and so answers.

        Only `started` is wrong, so nobody drops it meanwhile. It is later than any true one, since an earlier
        one would be taken for a server with a copy of the data folder.
        """
        return self.model_copy(update={"question": True, "started": 1e10})

    def as_will(self) -> Self:
        return self.model_copy(update={"online": False})


class GameKind(Payload):
    """All that must be equal for two scores to be compared."""

    rule: Annotated[str, Field(pattern="^[a-z][a-z0-9_-]{0,39}$")]
    colors: Annotated[int, Field(ge=2, le=limits.MAX_COLORS)]
    weights: tuple[_Weight, ...] | None
    """In lowest terms; `None` is fair."""
    team_size: Annotated[int, Field(ge=1, le=limits.MAX_PLAYERS)]
    discovery: bool

    @model_validator(mode="after")
    def _a_weight_for_each_color(self) -> Self:
        if self.weights is not None and len(self.weights) != self.colors:
            raise ValueError("the weights do not fit the colours")  # Not translated: never shown.
        return self


class Total(Payload):
    """Summed over the teams that have a person in them, and over their rounds."""

    game: GameKind
    deals: Annotated[_Count, Field(ge=1)]
    wins: _Count
    bot_wins: _Count
    in_sync: _Count

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if max(self.wins, self.bot_wins, self.in_sync) > self.deals:
            raise ValueError("more wins than deals")  # Not translated: never shown.
        return self


class AboutRoom(Payload):
    room: str
    server: _ServerId


class Announcement(AboutRoom):
    """`hatroom/rooms/ROOM/server`: who has the room. On `rival`, who has another room with the same code."""

    expires: _Moment


class RoomPhase(AboutRoom):
    """`hatroom/rooms/ROOM/phase`."""

    phase: Phase
    stage: _Count
    round: _Count
    players: _Count
    teams: _Count
    game: GameKind
    playing: Annotated[tuple[GameKind, ...], Field(max_length=MAX_GAMES)]
    """That game at each size that its teams really have, since leftover players enlarge some."""


class Totals(AboutRoom):
    """`hatroom/rooms/ROOM/totals`: what the league is made from."""

    games: Annotated[tuple[Total, ...], Field(max_length=MAX_GAMES)]
