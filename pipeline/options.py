"""Every option, once. The flags, the job file's keys and the Python arguments are all made from these fields.

This module imports nothing heavy, so that `--help` is quick.
"""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import Field, dataclass, field, fields
from datetime import timedelta
from typing import TYPE_CHECKING, Any, NamedTuple

from ..core.durations import parse_duration
from ..core.errors import InputError
from ..core.flags import flag_of
from ..core.sizes import parse_size

if TYPE_CHECKING:
    from ..core.columns import Column

OBJECTIVES = "mhv", "mhe", "soft", "hard"
TERM_FILES = "thesaurus", "vocabulary", "exclude_from"
MODEL_OPTIONS = "refit_every", "changed_at", "model_folder", "stream", "model_memory"
COMPLETE_OPTIONS = (
    *("top", "min_confidence", "new_values", "balanced", "exclude", *TERM_FILES),
    *("format", "encoding", "skip_broken", "decisions"),
)


class Rule(NamedTuple):
    kind: type
    expected: str
    holds: Callable[[Any], bool] = lambda _: True


NAME = Rule(str, "a text that is not empty", lambda text: bool(text.strip()) and "\0" not in text)
FILE = Rule(str, "the path of a file", NAME.holds)
NAMES = Rule(tuple, "a name or a list of names", lambda names: all(isinstance(n, str) and NAME.holds(n) for n in names))
VALUES = Rule(tuple, "a value or a list of values", NAMES.holds)
FOLDER = Rule(str, "the path of a folder", NAME.holds)
DURATION = Rule(str, "a time such as 12h or 7d", lambda text: parse_duration(text) is not None)
SIZE = Rule(str, "a size such as 500MB or 4GB", lambda text: parse_size(text) is not None)
SWITCH = Rule(bool, "true or false")
COUNT = Rule(int, "a whole number from 1 to a billion", lambda number: 1 <= number <= 10**9)
PLACES = Rule(int, "a whole number from 1 to 100", lambda number: 1 <= number <= 100)
POSITIVE = Rule(float, "a number above 0, up to a billion", lambda number: 0 < number <= 1e9)


def option(default: Any, rule: Rule, metavar: str, text: str) -> Any:
    return field(default=default, metadata={"rule": rule, "metavar": metavar, "help": text})


def as_flags(options: Mapping[str, Any]) -> list[str]:
    """
    >>> as_flags({"text": ["a", "b"], "top": 3, "balanced": False})
    ['--text', 'a', '--text', 'b', '--top', '3', '--no-balanced']
    """
    words = []
    for name, value in options.items():
        if isinstance(value, bool):
            words.append(flag_of(name if value else f"no_{name}"))
        else:
            listed = value if isinstance(value, list | tuple) else [value]
            words += [word for each in listed for word in (flag_of(name), str(each))]
    return words


class OptionError(InputError):
    """Its message names the Python argument. The commands and the job file each name the option their own way."""

    def __init__(self, name: str, problem: str) -> None:
        super().__init__(f"{name} {problem}")
        self.name = name
        self.problem = problem

    def __reduce__(self) -> tuple[Any, ...]:
        return OptionError, (self.name, self.problem)


def checked(name: str, value: Any, rule: Rule) -> Any:
    """Return the value in the rule's type, or raise if it breaks the rule."""
    if type(value).__module__ == "numpy":
        value = value.tolist()
    if rule is VALUES:  # A job file or a program may give -1 as a number.
        value = tuple(map(str, value if isinstance(value, list | tuple) else [value]))
    elif rule is DURATION and isinstance(value, timedelta):
        value = f"{value.days}d{value.seconds}s"
    elif rule in (FILE, FOLDER) and isinstance(value, str | os.PathLike) and NAME.holds(str(value)):
        value = os.path.abspath(os.path.expanduser(value))  # noqa: PTH100, PTH111  A job's record is read from anywhere.
    elif rule.kind is tuple and isinstance(value, str | list):
        value = (value,) if isinstance(value, str) else tuple(value)
    elif rule.kind is float and type(value) is int and abs(value) < 2**64:
        value = float(value)
    if not isinstance(value, rule.kind) or isinstance(value, bool) != (rule.kind is bool) or not rule.holds(value):
        raise OptionError(name, f"is {value!r:.60}, but must be {rule.expected}.")
    return value


@dataclass(frozen=True, kw_only=True)
class Checked:
    """Checks each field against its rule when it is made."""

    def __post_init__(self) -> None:
        for spec in fields(self):
            value = getattr(self, spec.name)
            if value is not None or spec.default is not None:
                object.__setattr__(self, spec.name, checked(spec.name, value, spec.metadata["rule"]))


@dataclass(frozen=True, kw_only=True)
class Options(Checked):
    """What to fill in, and how."""

    property: str = option("attribute", NAME, "NAME", "The property or column to fill in.")
    weight: str | None = option(None, NAME, "NAME", "The links' weight property or column.")
    text: str | Sequence[str] = option((), NAMES, "NAME", "A text property to use as evidence. Repeatable.")
    features: str | Sequence[str] = option(
        (), NAMES, "NAME", "A number, category, list of tags or embedding to use as evidence. Repeatable."
    )
    new_values: bool = option(False, SWITCH, "", "Also offer phrases of a node's own text that no node has as a value.")
    balanced: bool = option(
        False, SWITCH, "", "Choose each list as a whole: no keyword beside its own parts, none overused, and no filler."
    )
    thesaurus: str | None = option(None, FILE, "FILE", "Synonyms, as VOSviewer's thesaurus or bibliometrix's list.")
    vocabulary: str | None = option(
        None, FILE, "FILE", "Predict only its terms: SKOS, MeSH XML, Annif's TSV or CSV, or one term a line."
    )
    exclude: str | Sequence[str] = option((), VALUES, "VALUE", "A value that is never predicted. Repeatable.")
    exclude_from: str | None = option(None, FILE, "FILE", "Values that are never predicted, one a line.")
    separator: str | None = option(
        None, Rule(str, "a text that is not empty", bool), "TEXT", "Splits a string into several values."
    )
    missing: str | Sequence[str] = option(
        (), VALUES, "VALUE", "A value that stands for none, such as NA or -1. Repeatable."
    )
    top: int = option(5, PLACES, "N", "How many values to predict where nodes have lists.")
    exact_values: bool = option(False, SWITCH, "", "Keep apart all spellings, such as Glyph, glyph and glyphs.")
    algorithm: str = option("predict", NAME, "NAME", "predict, optimize, exact, greedy, growth, division or community.")
    objective: str | None = option(
        None,
        Rule(str, "mhv, mhe, soft or hard", OBJECTIVES.__contains__),
        "NAME",
        "What counts as happy: mhv, mhe, soft or hard. [default: by algorithm]",
    )
    rho: float = option(
        0.5,
        Rule(float, "above 0 and at most 1", lambda rho: 0 < rho <= 1),
        "SHARE",
        "For soft: the share of neighbours that must agree.",
    )
    q: int = option(2, COUNT, "N", "For hard: how many neighbours must agree.")
    min_confidence: float | None = option(
        None,
        Rule(float, "from 0 to 1", lambda chance: 0 <= chance <= 1),
        "CHANCE",
        "Leave out predictions that are less sure than this.",
    )
    time_limit: float | None = option(
        None, POSITIVE, "SECONDS", "How long to search. [default: 10 for optimize, 60 for exact]"
    )
    work_limit: float | None = option(
        None, POSITIVE, "UNITS", "Limit a search by work, about a second a unit, so that it repeats exactly."
    )
    seed: int = option(
        0,
        Rule(int, "a whole number from 0 to 2**63", lambda seed: 0 <= seed < 2**63),
        "N",
        "The seed of all random choices.",
    )


@dataclass(frozen=True, kw_only=True)
class Job(Options):
    """One sync: which nodes to read from Neo4j, how to fill them in, and where the results go.

    Unless it is given a limit, a search takes the default of `time_limit` as its `work_limit`, so that it repeats.

    >>> Job(label="Paper", relationship="CITES", property="keywords").label
    ('Paper',)
    """

    name: str | None = option(
        None, NAME, "NAME", "The job's name, or its name in the job file. [default: LABEL:PREFIX]"
    )
    label: str | Sequence[str] = option((), NAMES, "LABEL", "The nodes to work on. Repeatable.")
    relationship: str | Sequence[str] = option(
        (), NAMES, "TYPE", "The relationships that link them. Repeatable. [default: all]"
    )
    where: str | None = option(None, NAME, "CYPHER", "A filter on the node n, such as 'n.year > 2000'.")
    key: str | None = option(None, NAME, "NAME", "The nodes' unique property. [default: from a constraint]")
    via: str | Sequence[str] = option(
        (), NAMES, "TYPE", "Link nodes that share a neighbour by this relationship. Repeatable."
    )
    via_max_degree: int = option(200, COUNT, "N", "Skip shared neighbours that have more nodes than this.")
    values_from: str | None = option(None, NAME, "TYPE:Label.name", "Take known values from linked nodes.")
    node_query: str | None = option(None, NAME, "CYPHER", "Your own query for the nodes. It returns node.")
    link_query: str | None = option(
        None, NAME, "CYPHER", "Your own query for the links. It returns source, target and optionally weight."
    )
    prefix: str | None = option(
        None, NAME, "NAME", "The start of the result properties' names. [default: the property]"
    )
    in_place: bool = option(False, SWITCH, "", "Also fill the blanks of the property itself.")
    refit_every: str | timedelta | None = option(  # noqa: RUF009  It gives a field, as all these calls do.
        None, DURATION, "AGE", "Keep the model this long, such as 7d, and until then fill in only what is new."
    )
    changed_at: str | None = option(
        None,
        NAME,
        "NAME",
        "For quick syncs: also take nodes whose timestamp in this property is after the last run.",
    )
    model_folder: str | None = option(
        None, FOLDER, "FOLDER", "Where the job's model is kept. [default: your cache folder]"
    )
    stream: bool = option(False, SWITCH, "", "For keyword lists with text: work block by block, in fixed memory.")
    model_memory: str = option(
        "400MB", SIZE, "SIZE", "For a streamed sync: the memory for the sample that is learnt from."
    )
    query_timeout: float = option(300.0, POSITIVE, "SECONDS", "The time-out of each query.")
    retry_seconds: float = option(
        120.0, POSITIVE, "SECONDS", "How long to retry after a lost connection or a deadlock."
    )
    lease_seconds: float = option(60.0, POSITIVE, "SECONDS", "How long the job stays locked after its run has died.")
    keep_runs: int = option(100, COUNT, "N", "How many run records to keep.")


@dataclass(frozen=True, kw_only=True)
class Login(Checked):
    uri: str | None = option(None, NAME, "URI", "Neo4j's address. [default: NEO4J_URI, or bolt://localhost:7687]")
    username: str | None = option(None, NAME, "NAME", "The account. [default: NEO4J_USERNAME, or neo4j]")
    password: str | None = option(
        None, Rule(str, "a text"), "TEXT", "Prefer NEO4J_PASSWORD: other users can see flags."
    )
    database: str | None = option(None, NAME, "NAME", "The database. [default: NEO4J_DATABASE, or the home database]")
    env_file: str | None = option(None, NAME, "FILE", "A file of NEO4J_ variables, such as Aura's download.")


@dataclass(frozen=True, kw_only=True)
class FileOptions(Checked):
    format: str | None = option(None, NAME, "NAME", "The files' format, such as wos or ris. [default: told by content]")
    nodes: str | None = option(None, NAME, "FILE", "The table of nodes and their known values.")
    id: str | None = option(None, NAME, "COLUMN", "The nodes' id column. [default: found by name]")
    source: str | None = option(None, NAME, "COLUMN", "The links' source column. [default: found by name]")
    target: str | None = option(None, NAME, "COLUMN", "The links' target column. [default: found by name]")
    cites: str | None = option(None, NAME, "COLUMN", "The file is a table of papers, and this column lists cited ids.")
    encoding: str | None = option(None, NAME, "NAME", "The code page of files that are not Unicode, such as cp1252.")
    skip_broken: bool = option(
        False, SWITCH, "", "Leave out and name the broken records of an export, and read the rest."
    )
    decisions: str | None = option(None, FILE, "FILE", "Accepted and rejected values, as a CSV of id,value,decision.")


def names_of(group: type[Checked]) -> list[str]:
    return [spec.name for spec in fields(group)]


def described(specs: Iterable[Field[Any]]) -> str:
    """Return the options as the lines of a docstring's `Args`."""
    lines = []
    for spec in specs:
        text = spec.metadata["help"].replace("Repeatable.", "One, or a list.")
        default = "" if spec.default in (None, ()) or spec.default is False else f" [default: {spec.default!r}]"
        lines.append(f"        {spec.name}: {text}{default}\n")
    return "".join(lines)


Job.__doc__ = f"{Job.__doc__}\n    Args:\n{described(fields(Job))}"


def columns_of(options: Options, split_by: str | None = None) -> tuple["Column", ...]:
    """Return the node columns that the options name."""
    from ..core.columns import KINDS, ORDER, Column

    named = {kind: getattr(options, kind.option) for kind in KINDS}
    listed = {kind: [names] if isinstance(names, str) else dict.fromkeys(names) for kind, names in named.items()}
    listed[ORDER] = [split_by] if split_by else []
    return tuple(Column(kind, name) for kind, names in listed.items() for name in names)


def evidence_of(options: Options, split_by: str | None = None) -> tuple["Column", ...]:
    """Return those columns, but for the values."""
    return tuple(column for column in columns_of(options, split_by) if column.kind.option != "property")
