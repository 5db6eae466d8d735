"""The flags that `host`, `play`, `serve`, `desk` and `league` share, each set gathered into one argument."""

import os
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from hatroom_cli.program import refusing
from hatroom_words import tr

if TYPE_CHECKING:
    from hatroom_protocol.settings import Setting
    from hatroom_server import ServerConfig

Command = Callable[..., Any]

data_flag = click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Where games are stored.  [default: your data folder]",
)


def game_flags(command: Command) -> Command:
    """A flag for each of `SETTINGS`. Passes `settings`, a `SettingsChange` of those that were typed."""
    from pydantic import ValidationError

    from hatroom_protocol.refusal import first_fault
    from hatroom_protocol.settings import SETTINGS, SettingsChange

    @wraps(command)
    def gathered(**flags: Any) -> Any:
        from hatroom_client.host.typed import typed_value

        typed = {
            name: not setting.default if setting.kind == "switch" else typed_value(setting, text)
            for name, setting in SETTINGS.items()
            if (text := flags.pop(name)) is not None
        }
        try:
            settings = SettingsChange.model_validate(typed)
        except ValidationError as error:
            labels = {name: setting.flags[0] for name, setting in SETTINGS.items()}
            raise click.UsageError(first_fault(error, labels=labels)) from None
        return command(settings=settings, **flags)

    return with_options(gathered, tuple(map(_setting_flag, SETTINGS.values())))


# Not translated: `--help`.
def _setting_flag(setting: "Setting") -> Callable[[Command], Command]:
    if setting.kind == "switch":
        help = (
            f"Without this flag: {setting.help[0].lower()}{setting.help[1:]}"
            if setting.default
            else setting.help
        )
        return click.option(*setting.flags, setting.name, is_flag=True, default=None, help=help)
    values = list(setting.choices()) if setting.choices else []
    if setting.low is not None and setting.high is not None:
        values.append(f"{setting.low} to {setting.high}")
    values += [setting.off] if setting.off and values else []
    default = f"default: {setting.off if setting.default is None else setting.default}"
    help = f"{setting.help}  [{', '.join(values)}; {default}]" if values else f"{setting.help}  [{default}]"
    metavar = "N" if setting.kind in ("whole", "number") else setting.name.upper()
    return click.option(*setting.flags, setting.name, metavar=metavar, help=help)


_BROKER_FLAGS = (
    click.option("--mqtt", metavar="URL", help="The league's broker: mqtt://HOST:PORT or mqtts://HOST:PORT."),
    click.option("--mqtt-user", metavar="NAME", help="Also HATROOM_MQTT_USER."),
    click.option("--mqtt-password", metavar="P", help="Safer as HATROOM_MQTT_PASSWORD."),
    click.option("--mqtt-ca", metavar="FILE", help="The CA that signed the broker's certificate."),
)


def broker_flags(command: Command) -> Command:
    """Passes `broker`, a `Broker` or `None`."""

    @wraps(command)
    def gathered(**flags: Any) -> Any:
        url, user, password, ca = map(flags.pop, ("mqtt", "mqtt_user", "mqtt_password", "mqtt_ca"))
        if url is None:
            if user or password or ca or flags.get("league_name"):
                raise click.UsageError(tr("Name the broker too, as in --mqtt mqtt://HOST:1883."))
            return command(broker=None, **flags)
        from hatroom_server import Broker, ServerError

        user = user or os.environ.get("HATROOM_MQTT_USER")
        password = password or os.environ.get("HATROOM_MQTT_PASSWORD")
        with refusing(ServerError):
            broker = Broker(url, user=user, password=password, ca_file=ca)
        return command(broker=broker, **flags)

    return with_options(gathered, _BROKER_FLAGS)


def server_flags(*, bind: str) -> Callable[[Command], Command]:
    """Passes `config`, a `ServerConfig`, and turns a `ServerError` into one line."""
    options = (
        click.option("--bind", default=bind, show_default=True, metavar="ADDRESS", help="Where to listen."),
        click.option(
            "--port", type=click.IntRange(0, 65535), default=8765, metavar="P", help="[default: 8765]"
        ),
        data_flag,
        click.option("--key", envvar="HATROOM_KEY", metavar="K", help="Opens rooms; also HATROOM_KEY."),
        click.option("--public-url", metavar="URL", help="The address that players use, behind a proxy."),
        click.option("--seed", type=int, metavar="N", help="Repeatable teams and hats, for a demo."),
        click.option("--keep-days", type=int, metavar="N", help="Delete games not played for N days."),
    )
    name_flag = click.option("--league-name", metavar="NAME", help="What the league calls your rooms.")

    def decorate(command: Command) -> Command:
        @wraps(command)
        def gathered(*, data: Path | None, **flags: Any) -> Any:
            from hatroom_server import ServerConfig, ServerError, default_data_folder

            names = ("bind", "port", "key", "public_url", "seed", "broker", "league_name", "keep_days")
            given = {name: flags.pop(name) for name in names}
            folder = data or default_data_folder()
            with refusing(ServerError):
                config = ServerConfig(data=folder, **given)
                return command(config=config, **flags)

        return with_options(broker_flags(name_flag(gathered)), options)

    return decorate


def port_is_fixed(config: "ServerConfig") -> bool:
    """A proxy or a tunnel leads to one port, so a public URL asks for that port as --port does."""
    typed = click.get_current_context().get_parameter_source("port") is not ParameterSource.DEFAULT
    return typed or config.public_url is not None


def with_options(command: Command, options: tuple[Callable[[Command], Command], ...]) -> Command:
    for option in reversed(options):
        command = option(command)
    return command
