"""`hatroom lesson`: checks and outlines a lesson, or copies one to change."""

from pathlib import Path

import click

from hatroom_cli.language_choice import writing_a_file
from hatroom_cli.printing import echo, echo_table
from hatroom_cli.program import refusing
from hatroom_words import tr


@click.command("lesson")
@click.argument("lesson", metavar="[NAME|FILE]", required=False)
@click.option(
    "--copy",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write the lesson's source to this new file, to change it.",
)
def command(lesson: str | None, copy: Path | None) -> None:
    """Check and outline a lesson, or copy one to change.

    Give a TOML file or the name of a built-in lesson: intro (the default), passing, programming or rainbow.
    """
    from hatroom_server.lessons import LessonError, built_in_lessons, copy_lesson, load_lesson, outline

    chosen = "intro" if lesson is None else lesson
    with refusing(LessonError):
        if copy is None:
            echo("\n".join(outline(load_lesson(chosen))))
            if lesson is None:
                echo("\n" + tr("The ready lessons:"))
                ready = built_in_lessons().items()
                # Not translated: commands.
                echo_table([(f"  hatroom lesson {name}", tr(it.title)) for name, it in ready], "<")
        else:
            with writing_a_file():
                copy_lesson(chosen, copy)
            echo(tr('Wrote {file}. Edit it, then check it with: hatroom lesson "{file}"', file=copy))
