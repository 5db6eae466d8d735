"""The chaos run's command line. A part stops at its first broken promise, and the run then exits 1."""

import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from .game import Script, play_part


@click.command(context_settings={"show_default": True})
@click.option(
    "--parts", type=click.IntRange(1), default=1, help="Games side by side, each on its own server."
)
@click.option("--players", type=click.IntRange(3, 2000), default=30, help="In each part.")
@click.option("--rounds", type=click.IntRange(1), default=125, help="In each part.")
@click.option("--kills", type=click.IntRange(0), default=125, help="In each part; one a round at most.")
@click.option("--hand-overs", type=click.IntRange(0), default=40, help="In each part; one a round at most.")
@click.option("--seed", default=1, help="The first part's. Fixes the guesses and faults, not their timing.")
@click.option("--patience", default=60.0, help="Seconds until a round counts as stuck.")
@click.option("--data", type=click.Path(path_type=Path), help="Keep each game here, in a folder seed-N.")
def main(
    parts: int,
    players: int,
    rounds: int,
    kills: int,
    hand_overs: int,
    seed: int,
    patience: float,
    data: Path | None,
) -> None:
    """Play through disconnects, repeats, stalls, seat hand-overs and kill -9s, on loopback."""
    if max(kills, hand_overs) > rounds:
        raise click.UsageError("--rounds must be at least --kills and --hand-overs.")
    began, total, failed = time.monotonic(), Counter[str](), False
    scripts = [Script(players, rounds, kills, hand_overs, seed + part, patience) for part in range(parts)]
    with TemporaryDirectory() as scratch, ProcessPoolExecutor(parts) as pool:
        folder = data or Path(scratch)
        seeds = {pool.submit(play_part, it, folder / f"seed-{it.seed}"): it.seed for it in scripts}
        for part in as_completed(seeds):
            tally, broken = part.result()
            total.update(tally)
            if broken:
                failed = True
                click.echo(f"FAILED: {broken} (seed {seeds[part]}, after {tally['kill -9s']} kills)")
    if failed:
        raise SystemExit(1)
    for what, count in sorted(total.items()):
        click.echo(f"{count:9,}  {what}")
    seconds = time.monotonic() - began
    click.echo(f"PASSED in {seconds:.0f} s: no accepted guess or seat lost, no score wrong, no round stuck.")


if __name__ == "__main__":
    main()
