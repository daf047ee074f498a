"""What is particular to each command's help."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from ... import cypher
from ...pipeline.options import Job, names_of
from ..flags import IDENTITY


class Page(NamedTuple):
    usual: tuple[str, ...]  # The parameters that lead the page.
    examples: tuple[str, ...]
    wording: Mapping[str, str] = {}  # Where a shared flag means something else here, or has another default.
    hidden: Collection[str] = ()  # Accepted, as they always were, but of no use here.
    lists: Mapping[str, Callable[[], Mapping[str, str]]] = {}  # Further sections, after the arguments.


ON_FILES = {
    "property": "The property or column to fill in. [default: keywords for exports; otherwise attribute]",
    "text": "A text property to use as evidence. Repeatable. [default: title and abstract for exports]",
}
ON_FILES_OR_A_JOB = ON_FILES | {
    "name": "The job's name. [default: that of --label, or of the job file, or the only job]"
}
FOR_AUTHORS = {
    "new_values": "Also offer phrases of a paper's own text. [default: on for authors' keywords]",
    "balanced": "Choose each list as a whole, without repeats or filler. [default: on for authors' keywords]",
}
FINDING_A_JOB = {
    "name": "The job's name, as status shows it. [default: the only job]",
    "label": "Find the job by its label. Repeatable.",
    "property": "Find the job by the property that it fills in.",
    "prefix": "Find the job by the prefix of its results.",
}
# `clear` takes all the flags of the sync that it undoes.
USED_BY_CLEAR = *IDENTITY, "node_query", "model_folder", "query_timeout", "retry_seconds", "lease_seconds"
PAPERS = "--label Paper --relationship CITES --property keywords --text title --text abstract"
FIRST_STEPS = (
    "complete savedrecs.txt --report report.html",
    "review savedrecs.txt",
    "load savedrecs.txt",
    "sync --help",
)

PAGES = {
    "complete": Page(
        ("output", "report", "keyword_map", "decisions", "force"),
        ("complete savedrecs.txt", "complete exports/ --output completed/ --map map.json --report report.html"),
        FOR_AUTHORS,
    ),
    "review": Page(
        ("decisions", "name", "no_browser"),
        ("review savedrecs.txt", "review --job Paper:keywords"),
        ON_FILES
        | {
            name: f"{text} Flags that complete lacks, such as --text, turn that off."
            for name, text in FOR_AUTHORS.items()
        }
        | FINDING_A_JOB
        | {"property": "The property to review. [default: keywords for exports; in Neo4j, that of the only job]"},
    ),
    "demo": Page((), ("demo --report report.html",)),
    "server": Page((), ("server --data neo4j-data",)),
    "load": Page(
        ("label", "relationship", "nodes", "config"),
        ("load savedrecs.txt", "load citations.csv --nodes papers.csv --label Paper --relationship CITES"),
        {
            "property": "The property that sync is to fill in. [default: keywords for exports; otherwise attribute]",
            "name": "Which job of --config. [default: its only one]",
        },
    ),
    "sync": Page(
        ("label", "relationship", "property", "text", "new_values", "balanced", "dry_run", "schedule", "refit_every"),
        (
            f"sync {PAPERS} --new-values --balanced --dry-run",
            "sync --label Person --property department",
            "sync --config happygraph.toml --schedule 1h --refit-every 7d",
        ),
        {
            "time_limit": "Limit a search by time, in place of work. Its result may then differ from run to run.",
            "work_limit": "How long to search, at about a second a unit. [default: 10 for optimize, 60 for exact]",
        },
    ),
    "solve": Page(
        ("nodes", "property", "text", "output", "report"),
        (
            "solve links.csv --nodes people.csv --property department --output filled.csv",
            "solve graph.col --algorithm optimize --objective soft --rho 0.8",
        ),
        ON_FILES,
    ),
    "evaluate": Page(
        ("algorithm", "hide", "split_by", "label", "property", "text"),
        ("evaluate savedrecs.txt --split-by year", "evaluate --label Person --property department"),
        ON_FILES_OR_A_JOB,
    ),
    "explain": Page(
        ("name", "property", "new_values", "balanced"),
        ("explain 'some words of the title' savedrecs.txt --new-values --balanced", "explain 10.1000/182"),
        ON_FILES_OR_A_JOB,
    ),
    "suggest": Page(("model", "name"), ("suggest 'Graph colouring with neural networks'",), FINDING_A_JOB),
    "accept": Page(("undo", "name"), ("accept 10.1000/182 'graph colouring' homophily",), FINDING_A_JOB),
    "reject": Page(("undo", "name"), ("reject 10.1000/182 analysis",), FINDING_A_JOB),
    "query": Page(
        ("limit", "csv", "own", "show", "node", "name"),
        ("query predictions --csv", "query --cypher 'MATCH (p:Paper) RETURN p.title, p.keywords_predicted LIMIT 5'"),
        FINDING_A_JOB,
        lists={"Ready queries": cypher.ready_queries},
    ),
    "status": Page(
        ("max_age", "limit", "prometheus"),
        ("status", "status --job Paper:keywords --max-age 26h"),
        FINDING_A_JOB | {"name": "The job's name. [default: all jobs]"},
    ),
    "clear": Page(
        ("name", "label", "property", "decisions", "yes"),
        ("clear --job Paper:keywords",),
        FINDING_A_JOB
        | {
            "name": "The job's name, as status shows it.",
            "property": "With --label: the property that the job fills in. [default: attribute]",
        },
        hidden=set(names_of(Job)) - set(USED_BY_CLEAR),
    ),
    "report": Page(
        ("output", "keyword_map", "name"),
        ("report savedrecs.txt --new-values --balanced", "report --job Paper:keywords --map map.json"),
        ON_FILES_OR_A_JOB,
    ),
}
