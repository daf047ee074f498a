"""Loading an export into a small database and into a large one."""

import json
import tempfile
from argparse import Namespace
from pathlib import Path

import large
import numpy as np
from commands import COMMAND, run_command
from measure import Measured, median_of, row, table
from papers import paper_chunks

from happygraph.connector.database import Database
from happygraph.connector.server.local import LocalServer

NEW = 10_000
REFERENCES = 20  # Of a new paper. Half name stored ones.
# As if `load` had stored them. Each of the papers that come later is already cited by three.
ADD_REFERENCES = """MATCH (n:Paper) CALL (n) {
  WITH n, toInteger(substring(n.id, 1)) AS number
  SET n.year = 1990 + number % 30,
      n.cited_references = [(n)-->(m) | m.id] + [later IN [number / 3] WHERE number < 90000 | 'W' + later]
} IN TRANSACTIONS OF 20000 ROWS"""


def _write_export(path: Path, first: int, count: int, stored: int) -> None:
    dice = np.random.default_rng(first)
    with path.open("w") as file:
        for chunk in paper_chunks(dice.integers(200, size=count), first=10**7 + first):
            for number, paper in enumerate(chunk, first):
                cited = [f"p{each}" for each in dice.integers(stored, size=REFERENCES // 2)]
                cited += [f"W{each}" for each in dice.integers(10**7, 10**8, REFERENCES // 2)]
                work = {"id": f"W{number}", "doi": f"10.5555/{number}", "publication_year": 2024}
                print(json.dumps(paper | work | {"referenced_works": cited}), file=file)


def load_into(server: LocalServer, database: Database, stored: int, repeats: int) -> Measured:
    with database.driver.session() as session:
        session.run(ADD_REFERENCES).consume()
    with tempfile.TemporaryDirectory() as scratch:

        def load(first: int, count: int) -> Measured:
            _write_export(path := Path(scratch, "works.jsonl"), first, count, stored)
            return run_command(COMMAND, "load", path, "--env-file", server.env_file, "--json")

        indexing = load(10**6, 10)
        run = median_of([load(turn * NEW, NEW) for turn in range(repeats)])
    row(f"{stored:,}", run, f"{run.quality['relationships']:,}", indexing)
    return run


def load_more(options: Namespace) -> None:
    table(
        f"load of {NEW:,} OpenAlex works", "stored papers", "time, peak", "links made", "indexing the stored ones, once"
    )
    for stored in options.nodes // 10, options.nodes:
        with large.loaded(stored) as (server, database):
            load_into(server, database, stored, options.repeats)
