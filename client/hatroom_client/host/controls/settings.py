"""Changing the game (a new stage) and its options (the score stays), by menu or on one typed line."""

import re
from collections.abc import Collection

from pydantic import ValidationError

from hatroom_client.host.client import HostClient
from hatroom_client.host.typed import typed_value
from hatroom_client.host.words import not_changed
from hatroom_client.terminal.asking import Ask, Declined, Option
from hatroom_protocol import Settings, SettingsChange
from hatroom_protocol import commands as cmd
from hatroom_protocol.settings import SETTINGS, Setting
from hatroom_words import as_sentence, labelled, listing, number, plain_typed, tr

_ALL = {name.replace("_", "-"): setting for name, setting in SETTINGS.items()}
_OPTIONS = {word: it for word, it in _ALL.items() if it.changes != "with-stage"}
# A count, such as that of the rounds, can change at any time but is usually chosen with the stage.
_GAME = {word: it for word, it in _ALL.items() if it.changes == "with-stage" or it.kind == "whole"}
_OTHER_SPELLINGS = {flag[2:]: word for word, it in _ALL.items() for flag in it.flags if it.kind != "switch"}


async def change_stage(host: HostClient, ask: Ask) -> None:
    """Gathers changes until the host says go, so that they make one stage."""
    lobby = host.board.phase == "lobby"
    question = tr("The game:") if lobby else tr("A new stage, with a score of its own:")
    go = Option("go", tr("Done") if lobby else tr("Open this stage"))
    shuffle = [] if lobby else [Option("shuffle", tr("Open it with new teams"))]
    draft = host.board.stage.settings
    while (word := await ask.choose(question, [go, *_menu(_GAME, draft), *shuffle])) in _GAME:
        try:
            draft = draft.changed(await _new_value(ask, _GAME[word], draft))
        except Declined:
            pass
        except ValidationError as error:
            ask.tell(not_changed(error))
    change = SettingsChange(**{setting.name: getattr(draft, setting.name) for setting in _GAME.values()})
    await _open_stage(host, change, shuffle=word == "shuffle")


async def configure(host: HostClient, ask: Ask) -> None:
    settings = host.board.stage.settings
    word = await ask.choose(tr("Change which option? The score stays."), _menu(_OPTIONS, settings))
    await _configure(host, ask, await _new_value(ask, _OPTIONS[word], settings))


async def change_stage_to(host: HostClient, ask: Ask, typed: str) -> None:
    """As `colors 3 rule pass`; `go` alone keeps the game as it is, and `shuffle` draws new teams."""
    pairs = " ".join(word for word in typed.split() if word.lower() not in ("go", "shuffle"))
    await _open_stage(host, _pairs(ask, pairs, _ALL), shuffle="shuffle" in typed.lower().split())


async def configure_to(host: HostClient, ask: Ask, typed: str) -> None:
    await _configure(host, ask, _pairs(ask, typed, _OPTIONS))


async def _open_stage(host: HostClient, change: SettingsChange, *, shuffle: bool) -> None:
    command = cmd.ChangeStage(settings=change, shuffle=shuffle)
    await host.order(command, lambda now: now.phase not in ("reveal", "finished"))


async def _configure(host: HostClient, ask: Ask, change: SettingsChange) -> None:
    await host.order(cmd.Configure(settings=change))
    ask.tell(
        " ".join(
            as_sentence(_label(it, change)) for it in _ALL.values() if it.name in change.model_fields_set
        )
    )


def _menu(words: Collection[str], settings: Settings) -> list[Option]:
    return [Option(word, _label(_ALL[word], settings), _detail(_ALL[word])) for word in words]


def _label(setting: Setting, settings: Settings) -> str:
    return setting.shown(getattr(settings, setting.name))


def _detail(setting: Setting) -> str:
    sentences = [tr(setting.help)]
    if setting.low is not None and setting.high is not None:
        sentences.append(tr("From {low} to {high}.", low=number(setting.low), high=number(setting.high)))
    if setting.off:
        sentences.append(tr("Or type {word}.", word=setting.off))
    return " ".join(sentences)


async def _new_value(ask: Ask, setting: Setting, settings: Settings) -> SettingsChange:
    if setting.kind == "switch":
        return SettingsChange.model_validate({setting.name: not getattr(settings, setting.name)})
    if setting.choices:
        options = [Option(name, title, meaning) for name, (title, meaning) in setting.choices().items()]
        typed = await ask.choose(labelled(tr(setting.label), "").rstrip(), options)
    else:
        typed = await ask.text(tr("{setting}? {advice}", setting=tr(setting.label), advice=_detail(setting)))
    return SettingsChange.model_validate({setting.name: typed_value(setting, typed)})


def _pairs(ask: Ask, typed: str, known: Collection[str]) -> SettingsChange:
    parts = re.sub(r",\s+(?=\d)", ",", plain_typed(typed)).replace("=", " ").split()
    words = [word.lower().lstrip("-").replace("_", "-") for word in parts[::2]]
    words = [_OTHER_SPELLINGS.get(word, word) for word in words]
    if len(parts) % 2 or not all(word in known for word in words):
        names = listing(known, "commas")
        ask.tell(tr("Give each setting and then its value. The settings are {names}.", names=names))
        raise Declined
    chosen = zip((_ALL[word] for word in words), parts[1::2], strict=True)
    return SettingsChange.model_validate({it.name: typed_value(it, value) for it, value in chosen})
