"""`hatroom bot`: a first bot file for a student to change."""

from pathlib import Path

import click

from hatroom_cli.language_choice import writing_a_file
from hatroom_cli.printing import echo
from hatroom_words import tr, without_marks

# Not translated: Python.
_CODE = "def guess(view):\n    return 0\n"


@click.command("bot")
@click.argument("file", type=click.Path(path_type=Path), metavar="FILE.py")
def command(file: Path) -> None:
    """Write a starter bot to a new file, which says what a bot sees and how to try it.

    Name it after yourself, since a ranking shows the file's name.

    \b
    hatroom bot ada.py
    """
    if file.suffix.lower() != ".py":
        raise click.UsageError(tr("A bot's file must end in .py, as in ada.py."))
    try:
        with file.open("x", encoding="utf-8") as new, writing_a_file():
            new.write(_starter())
    except FileExistsError:
        raise click.ClickException(tr("{file} exists already. Choose another name.", file=file)) from None
    except OSError as error:
        what = tr("Cannot write {file} ({why}). Choose another place.", file=file, why=error.strerror)
        raise click.ClickException(what) from None
    echo(tr("Wrote {file}. Edit it, check its odds, and let it play:", file=file))
    # Not translated: commands.
    echo(f'  hatroom odds --strategy "{file}"\n  hatroom join LINK --bot "{file}"')


def _starter() -> str:
    fields = {
        "view.others": tr("The hats that you see, in seat order, such as (0, 1)."),
        "view.seat": tr("Your seat, counted from 0."),
        "view.game.colors": tr("How many colours of hat there are."),
        "view.game.rule.can_pass": tr("Whether you may pass, by returning None."),
    }
    lines = [
        tr("Return your guess of your own hat: 0 is red, 1 is blue, 2 is yellow."),
        "",
        *(f"{name:25}{meaning}" for name, meaning in fields.items()),
    ]
    # Editors warn of direction marks in source code, since they can disguise it.
    return "".join(f"# {without_marks(line)}".rstrip() + "\n" for line in lines) + "\n\n" + _CODE
