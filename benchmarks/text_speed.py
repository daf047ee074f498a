"""Many generated papers from files, beside another release."""

import tempfile
from argparse import Namespace
from pathlib import Path

from commands import COMMAND, run_command
from measure import Measured, isolated, median_of, row, table, timed
from papers import write_papers


def _write(folder: Path, papers: int) -> tuple[float, list[str]]:
    return timed(lambda: write_papers(folder, papers))


def papers(options: Namespace) -> None:
    count = options.nodes // 10
    table(f"{count:,} papers with abstracts and keyword lists, from files", "command", "time, peak", "precision")
    with tempfile.TemporaryDirectory() as scratch:
        commands = {"solve": [COMMAND], "solve --new-values": [COMMAND, "--new-values"]}
        commands |= {f"{name} --balanced": [*words, "--balanced"] for name, words in commands.items()}
        commands |= {"the other release": [options.release]} if options.release else {}
        runs: dict[str, list[Measured]] = {name: [] for name in commands}
        for size, repeats in (2_000, 1), (count, options.repeats):  # The first compiles.
            arguments = [*isolated(_write, Path(scratch), size).quality, "--output", Path(scratch, "out.csv"), "--json"]
            for _ in range(repeats):
                for name, (command, *flags) in commands.items():
                    runs[name].append(run_command(command, "solve", *arguments, *flags))
        for name, (_, *found) in runs.items():
            row(name, median_of(found), f"{found[0].quality['accuracy']['expected']:.1%}")
