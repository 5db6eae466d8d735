"""What a host chooses for a stage. Each setting is declared here and nowhere else.

Its flag, its key in lesson files, its field on the host's page, its entry in the terminal's menus and its row
in the manual are all made from `SETTINGS`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal, Self, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    SerializerFunctionWrapHandler,
    create_model,
    field_validator,
    model_serializer,
    model_validator,
)
from pydantic.fields import FieldInfo

from hatroom_protocol.limits import MAX_COLORS, MAX_ROUNDS, MAX_SECONDS, MAX_TEAM_SIZE, MIN_TEAM_SIZE
from hatroom_strategies import RULES, Game, parse_weights
from hatroom_words import labelled, listing, number, phrase, tr, trc

Kind = Literal["switch", "whole", "number", "choice", "text"]
Changes = Literal["with-stage", "between-rounds", "any-time"]


def off_words() -> dict[str, str]:
    """What a setting's `off` is called in the reader's language. Either may be typed."""
    return {"off": trc("switch", "off"), "fair": trc("hats", "fair"), "unlimited": trc("rounds", "unlimited")}


@dataclass(frozen=True)
class Setting:
    """`label`, `help` and `blank` are phrases: give them to `tr`."""

    label: str
    help: str
    changes: Changes = "any-time"
    """`with-stage` is for what a score depends on, and `between-rounds` for what teams see of a round."""
    low: float | None = None
    high: float | None = None
    choices: Callable[[], Mapping[str, tuple[str, str]]] | None = None
    """Each value's title and meaning, in the reader's language."""
    off: str | None = None
    """The word that is typed for `None`, since neither TOML nor a flag has a null."""
    blank: str | None = None
    """What an empty field on the page means."""
    flags: tuple[str, ...] = ()
    """By default `--its-name`, or `--no-its-name` for a switch that starts on."""

    # Filled in from the field.
    name: str = ""
    kind: Kind = "text"
    default: Any = None

    def starts_as(self, default: object) -> Any:
        """The field of `Settings` that holds this setting."""
        strict = self.low is not None or isinstance(default, bool)  # else JSON's `true` would count as 1
        field: Any = Field(default, ge=self.low, le=self.high, strict=strict or None, description=self.help)
        field.metadata += [self, AfterValidator(self._chosen)] if self.choices else [self]
        return field

    def shown(self, value: Any) -> str:
        """The label and this value, in the reader's language."""
        match value:
            case None:
                words = off_words().get(self.off or "", self.off)
            case bool():
                words = trc("switch", "on") if value else trc("switch", "off")
            case tuple():
                words = ",".join(map(str, value))
            case int() | float():
                words = number(value)
            case _:
                words = self.choices().get(value, [value])[0] if self.choices else value
        return labelled(tr(self.label), str(words))

    def _chosen(self, value: str) -> str:
        if self.choices and value not in self.choices():
            raise ValueError(tr("must be one of {choices}", choices=listing(self.choices(), "commas")))
        return value


class Settings(BaseModel):
    """The game and its pace. Every field is optional."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    rule: str = Setting(
        phrase("Rule"),
        phrase("When a team wins."),
        "with-stage",
        choices=lambda: {name: (rule.title, rule.goal) for name, rule in RULES.items()},
    ).starts_as("all-right")
    colors: int = Setting(
        phrase("Colours"),
        phrase("How many colours of hat there are."),
        "with-stage",
        low=2,
        high=MAX_COLORS,
        flags=("--colors", "--colours"),
    ).starts_as(2)
    weights: tuple[int, ...] | None = Setting(
        phrase("Weights"),
        phrase("How often each colour comes: 7,3 or 0.7,0.3 or 70%,30%."),
        "with-stage",
        off="fair",
        blank=phrase("fair, or 7,3"),
    ).starts_as(None)
    team_size: int = Setting(
        phrase("Team size"),
        phrase("Seats in a team. Changing it draws new teams."),
        "with-stage",
        low=MIN_TEAM_SIZE,
        high=MAX_TEAM_SIZE,
    ).starts_as(3)
    rounds: int | None = Setting(
        phrase("Rounds"),
        phrase("How many this stage has. Unlimited, it goes on until you end it."),
        low=1,
        high=MAX_ROUNDS,
        off="unlimited",
        blank=phrase("no end"),
    ).starts_as(10)
    guess_seconds: float | None = Setting(
        phrase("Seconds to guess"),
        phrase("Counted from each new deal. Off, the round waits for everybody."),
        low=0.01,
        high=MAX_SECONDS,
        off="off",
        blank=phrase("no limit"),
    ).starts_as(None)
    pause_seconds: float | None = Setting(
        phrase("Seconds between rounds"),
        phrase("From a reveal to the next deal. Off, it waits for you."),
        low=0,
        high=MAX_SECONDS,
        off="off",
        blank=phrase("I deal"),
    ).starts_as(None)
    fill_with_bots: bool = Setting(
        phrase("Fill with bots"), phrase("Leftover players get bot teammates, not larger teams.")
    ).starts_as(False)
    stand_in: bool = Setting(
        phrase("Stand-in"), phrase("The team's plan guesses for a player who did not.")
    ).starts_as(False)
    discovery: bool = Setting(
        phrase("Discovery"), phrase("Hides the strategies that give the answer away."), "between-rounds"
    ).starts_as(False)
    show_odds: bool = Setting(
        phrase("Show odds"),
        phrase("A team sees the exact odds of its plan."),
        "between-rounds",
        flags=("--hide-odds",),
    ).starts_as(True)
    chat: bool = Setting(phrase("Team chat"), phrase("Teammates can write between rounds.")).starts_as(True)

    admission: str = Setting(
        phrase("Who gets in"),
        phrase("Taking over a seat always needs your word."),
        choices=lambda: {
            "open": (tr("Anyone"), tr("Anyone with the code gets in.")),
            "listed": (tr("Class list only"), tr("Only the names on the class list get in.")),
            "approved": (tr("Those I admit"), tr("Each player waits until you admit them.")),
        },
    ).starts_as("open")
    names: str = Setting(
        phrase("Names"),
        phrase("What players are called, unless they are on the class list."),
        choices=lambda: {
            "typed": (tr("Typed"), tr("Players type their names.")),
            "made-up": (tr("Made up"), tr("Players are given friendly names.")),
        },
    ).starts_as("typed")
    teams: str = Setting(
        phrase("Teams"),
        phrase("Who plays together. Once a stage has had a round, a change waits for the next stage."),
        choices=lambda: {
            "listed": (tr("As listed"), tr("The class list's teams, and the others at random.")),
            "random": (tr("At random"), tr("At random, whatever the class list says.")),
            "chosen": (tr("By table"), tr("Players say which table they sit at.")),
        },
    ).starts_as("listed")

    @field_validator("weights", mode="before", json_schema_input_type=str | list[float | str] | None)
    @classmethod
    def _whole_weights(cls, weights: object) -> tuple[int, ...] | None:
        if weights is None:
            return None
        if not isinstance(weights, str) and not (
            isinstance(weights, list | tuple) and all(type(weight) in (int, float, str) for weight in weights)
        ):
            raise ValueError(tr("must be a list of numbers, such as [7, 3]"))
        parsed = parse_weights(weights)
        if not 2 <= len(parsed) <= MAX_COLORS:
            raise ValueError(tr("needs one number for each of 2 to {most} colours", most=MAX_COLORS))
        return parsed

    @model_validator(mode="after")
    def _a_weight_for_each_color(self) -> Self:
        if self.weights is not None and "colors" not in self.model_fields_set:
            object.__setattr__(self, "colors", len(self.weights))
        if self.weights is not None and len(self.weights) != self.colors:
            mismatch = phrase("{weights} weights do not fit {colors} colours; give one for each")
            raise ValueError(tr(mismatch, weights=len(self.weights), colors=self.colors))
        return self

    def game(self, players: int | None = None) -> Game:
        """The game that a team of this many plays; by default a team of `team_size`."""
        return Game(self.rule, players or self.team_size, self.colors, self.weights)

    def changed(self, change: "SettingsChange") -> "Settings":
        """These settings with the fields that `change` names replaced."""
        fields = self.model_dump() | change.model_dump()
        if change.weights is not None:
            fields["colors"] = len(change.weights)
        elif fields["colors"] != self.colors:
            fields["weights"] = None
        return Settings.model_validate(fields)


class SettingsChange(Settings):
    """Some settings. Those left out stay as they are, and are left out of the JSON too."""

    @model_serializer(mode="wrap")
    def _named_fields(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {field: value for field, value in dump(self).items() if field in self.model_fields_set}


def _declared(name: str, field: FieldInfo) -> Setting:
    setting = next(entry for entry in field.metadata if isinstance(entry, Setting))
    kinds: dict[object, Kind] = {bool: "switch", int: "whole", float: "number"}
    held, *_ = get_args(field.annotation) or [field.annotation]
    kind = "choice" if setting.choices else kinds.get(held, "text")
    flag = ("--no-" if field.default is True else "--") + name.replace("_", "-")
    return replace(setting, name=name, kind=kind, default=field.default, flags=setting.flags or (flag,))


SETTINGS = {name: _declared(name, field) for name, field in Settings.model_fields.items()}

FIRST_SETTINGS = tuple(SETTINGS)[:12]
"""All that `stage.settings` may hold, since the first client refuses any other key. Add new ones last."""


@cache
def lenient_model(name: str, *settings: str) -> type[BaseModel]:
    """These settings with their types alone: a later server may have wider limits, or more rules."""
    fields: dict[str, Any] = {
        setting: (Settings.model_fields[setting].annotation, SETTINGS[setting].default)
        for setting in settings
    }
    config = ConfigDict(defer_build=True, json_schema_serialization_defaults_required=True)
    return create_model(name, __config__=config, **fields)
