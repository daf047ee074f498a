"""From a dataset and options to what an algorithm is given."""

from collections.abc import Sequence
from itertools import repeat
from pathlib import Path

import numpy as np

from ...core.columns import DOCUMENT_TYPE, FEATURES
from ...core.compiled import Ints, Mask
from ...core.errors import InputError
from ...core.flags import flag
from ...core.graph.building import build_dataset
from ...core.graph.dataset import Dataset
from ...core.graph.labels import Labels
from ...core.graph.raw import RawGraph
from ...core.heap import trim_heap
from ...core.progress import progress
from ...core.results import leaking_feature, result_names
from ...core.terms.terminology import Terminology
from ...core.text.notices import is_notice
from ...formats.vocabularies.registry import read_terminology
from ...solvers.algorithms import Algorithm, find_algorithm
from ...solvers.objectives import Objective
from ...solvers.task import Task
from ...solvers.text.corpus import Corpus
from ...solvers.text.mentions import index_names
from ..options import TERM_FILES, Options
from .decisions import with_decisions


def algorithm_of(options: Options) -> Algorithm:
    """Check that the options go together. This is cheap, so callers do it before they read anything."""
    algorithm = find_algorithm(options.algorithm, options.objective)
    if options.min_confidence and not algorithm.learns:
        raise InputError(
            f"{options.algorithm} gives no confidence. Leave out {flag('min_confidence')}, or use predict."
        )
    for name in "features", "new_values", "balanced", "vocabulary", "exclude", "exclude_from":
        if getattr(options, name) and not algorithm.learns:
            raise InputError(f"{options.algorithm} cannot use {flag(name)}. Leave that out, or use predict.")
    for option in "features", "text":
        for name in {options.property, *result_names(options.property)}.intersection(getattr(options, option)):
            raise leaking_feature(name, option)
    return algorithm


def objective_of(options: Options) -> Objective:
    return Objective(options.objective or algorithm_of(options).objectives[0], options.rho, options.q)


def terminology_of(options: Options) -> Terminology:
    files = {name: Path(path) for name in TERM_FILES if (path := getattr(options, name))}
    terminology = read_terminology(**files, excluded=options.exclude)
    if terminology.excluded and not algorithm_of(options).learns:
        raise InputError(
            f"{options.thesaurus} drops {terminology.excluded[0]!r:.60}, but {options.algorithm} cannot leave a value "
            "out. Give it a replacement, or use predict."
        )
    return terminology


def dataset_of(raw: RawGraph, options: Options, terminology: Terminology | None = None) -> Dataset:
    terminology = terminology_of(options) if terminology is None else terminology
    sort_values = not algorithm_of(options).ranks
    return build_dataset(raw, options.separator, options.exact_values, options.missing, terminology, sort_values)


def build_task(
    dataset: Dataset,
    options: Options,
    scheduled: bool = False,
    earlier: Ints | None = None,
    further_values: Sequence[str] = (),
    interruptible: bool = False,
    min_values: int = 0,
) -> Task:
    """A `scheduled` search is limited by work unless told otherwise, so that it repeats.

    With `min_values`, shorter known lists are topped up, and no list need be known if the texts can offer values.
    """
    decisions = dataset.decisions
    has_values = len(dataset.known.codes) or (decisions and decisions.spellings)
    if not has_values and not (min_values and (options.new_values or options.vocabulary)):
        raise InputError(
            f"None of the {len(dataset.ids):,} nodes has a value of {options.property!r}, so there is "
            f"nothing to learn from. Give some nodes a value, or check {flag('property')}."
        )
    if options.new_values and dataset.vocabulary is None:
        raise InputError(f"{flag('new_values')} takes phrases from the nodes' text. Name that with {flag('text')}.")
    for name in "new_values", "balanced":
        if getattr(options, name) and not dataset.is_list:
            raise InputError(
                f"{flag(name)} is for lists of keywords, and these are single values. Is {flag('separator')} missing?"
            )
    return assemble_task(dataset, options, scheduled, earlier, further_values, interruptible, min_values)


def assemble_task(
    dataset: Dataset,
    options: Options,
    scheduled: bool = False,
    earlier: Ints | None = None,
    further_values: Sequence[str] = (),
    interruptible: bool = False,
    min_values: int = 0,
) -> Task:
    """The same without the checks, for nodes that a model is to judge."""
    decisions = dataset.decisions
    known = dataset.known.filled_with(decisions.accepted) if decisions else dataset.known
    algorithm = algorithm_of(options)
    default_limit = None if options.time_limit or options.work_limit else algorithm.default_limit
    sizes = dataset.known.sizes()
    task = Task(
        sharded=dataset.sharded,
        known=known,
        objective=objective_of(options),
        fingerprints=dataset.fingerprints,
        is_list=dataset.is_list,
        top=options.top,
        corpus=_corpus(dataset),
        features=dataset.columns.of(FEATURES),
        new_values=options.new_values and not options.vocabulary,
        balanced=options.balanced,
        values=dataset.values,
        abbreviations=dataset.names.abbreviations if dataset.names else {},
        rules=dataset.rules,
        is_skipped=_blank_notices(dataset, known) if options.balanced else None,
        min_values=max(min_values, 1),
        is_unfinished=(sizes > 0) & (sizes < min_values) if min_values > 1 else None,
        seed=options.seed,
        time_limit=options.time_limit or (None if scheduled else default_limit),
        work_limit=options.work_limit or (default_limit if scheduled else None),
        earlier=earlier,
        further_values=further_values,
        outside=dataset.outside,
        interruptible=interruptible,
    )
    return with_decisions(task, decisions, algorithm) if decisions else task


def _corpus(dataset: Dataset) -> Corpus | None:
    if dataset.vocabulary is None or dataset.names is None:
        return None
    progress("Reading the texts")
    trim_heap()
    name_index = index_names(dataset.names, dataset.vocabulary.language)
    return Corpus(dataset.vocabulary, name_index, len(dataset.values), dataset.sharded.shards)


def _blank_notices(dataset: Dataset, known: Labels) -> Mask:
    is_marked = ~known.present()
    blanks = np.flatnonzero(is_marked)
    types = dataset.columns[DOCUMENT_TYPE][blanks] if DOCUMENT_TYPE in dataset.columns else repeat(None)
    is_marked[blanks] = list(map(is_notice, dataset.titles_of(blanks), types))
    return is_marked
