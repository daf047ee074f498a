"""One light pass over all nodes, which counts them and draws the samples; and the model that is fitted on those."""

from dataclasses import replace

import numpy as np

from ....connector.database import Database
from ....connector.executor import LocalExecutor
from ....connector.identity import Recognition, recognition_of
from ....connector.read.preflight import SAMPLE, measure_subgraph, needed_memory
from ....connector.read.pull import no_node, pull
from ....connector.read.ranges import IdRange, State, Surveyed, id_ranges, survey
from ....connector.read.surroundings import pull_with_neighbours
from ....core.compiled import Ints
from ....core.errors import InputError
from ....core.flags import flag
from ....core.graph.coding import ValueCoder, index_values
from ....core.graph.raw import fingerprints_of
from ....core.progress import progress
from ....core.sampling import sample_of
from ....core.sizes import parse_size
from ....core.terms.terminology import Terminology
from ....solvers.predict.scopes import MOST_INDEXED, SAMPLED_TEXTS
from ...jobs.names import name_of
from ...jobs.selection import selection_of
from ...model.kept import KeptModel, model_of
from ...model.parts import outside_in
from ...options import Job
from ...solve.figures import Figures
from ...solve.run import solve_dataset
from ...solve.task import dataset_of
from ..changes import check_ownership
from .blocks import OUTSIDE_FIELDS, outside_of

SURVEY_BLOCK = 50_000
CHECKED_PREDICTIONS = 2_000  # For the safety stop.
SHARE_OF_BLANKS = 0.25  # Of a sample that is too small for all known nodes. Blanks only add words and thresholds.
FEWEST_NODES = 20
NEIGHBOUR_BYTES = 150  # For each link of a sampled node: its other end, which is mostly outside the sample.


class Sample:
    """The nodes with the lowest draws so far. They are those that `sample_of` would pick from all at once."""

    def __init__(self, size: int, seed: int) -> None:
        self.size = size
        self.seed = seed
        self.total = 0
        self._ids = self._fingerprints = np.zeros(0, np.int64)

    def add(self, ids: Ints, fingerprints: Ints) -> None:
        self.total += len(ids)
        self._ids, self._fingerprints = np.append(self._ids, ids), np.append(self._fingerprints, fingerprints)
        if len(self._ids) > 2 * self.size:
            kept = sample_of(self._fingerprints, self.size, self.seed)
            self._ids, self._fingerprints = self._ids[kept], self._fingerprints[kept]

    def ids(self, most: int | None = None) -> Ints:
        size = self.size if most is None else min(most, self.size)
        return np.sort(self._ids[sample_of(self._fingerprints, size, self.seed)])


class Census:
    """Raises InputError if there is no node, or if the result properties hold other data."""

    def __init__(self, database: Database, job: Job) -> None:
        selection = selection_of(job)
        self.known = Sample(MOST_INDEXED, job.seed)  # With the nodes that have decisions.
        self.blank = Sample(SAMPLED_TEXTS, job.seed)
        self.predicted = Sample(CHECKED_PREDICTIONS, job.seed)
        self.decided = np.zeros(0, np.int64)
        recognition = recognition_of(database, selection)
        blocks = id_ranges(database, selection.node_slots(), SURVEY_BLOCK)
        with LocalExecutor(database).sharing((recognition, job)) as map_blocks:
            for done, (_, found) in enumerate(map_blocks(_survey_block, blocks)):
                progress("Drawing a sample", done, len(blocks))
                if len(foreign := found.ids[found.are(State.FOREIGN)]):
                    check_ownership(pull(database, selection, True, np.sort(foreign[:1_000])), job)
                self._add(found)
        self.nodes = self.known.total + self.blank.total
        if not self.nodes:
            raise no_node()
        some = np.union1d(self.known.ids(SAMPLE), self.blank.ids(SAMPLE))
        self.recognition = recognition_of(database, selection, some)
        count, links, column_bytes = measure_subgraph(database, selection, some)
        graph_bytes = needed_memory(selection, count, links, column_bytes) - needed_memory(selection, 0, 0)
        self.node_bytes = (graph_bytes + 2 * links * NEIGHBOUR_BYTES) / count

    def _add(self, found: Surveyed) -> None:
        fingerprints = fingerprints_of(found.names)
        is_known = found.are(State.KNOWN | State.DECIDED)
        for sample, chosen in (
            (self.known, is_known),
            (self.blank, ~is_known),
            (self.predicted, found.are(State.PREDICTED)),
        ):
            sample.add(found.ids[chosen], fingerprints[chosen])
        self.decided = np.append(self.decided, found.ids[found.are(State.DECIDED)])

    def ids_to_fit_on(self, model_memory: str) -> Ints:
        room = int((parse_size(model_memory) or 0) / self.node_bytes)
        if room < min(FEWEST_NODES, self.nodes):
            raise InputError(f"{model_memory} holds only {room} of these nodes. Raise {flag('model_memory')}.")
        blanks = self.blank.ids(max(room - self.known.total, int(SHARE_OF_BLANKS * room)))
        return np.union1d(self.known.ids(room - len(blanks)), blanks)


def _survey_block(database: Database, shared: tuple[Recognition, Job], block: IdRange) -> Surveyed:
    recognition, job = shared
    return survey(database, recognition, name_of(job), job.missing, block)


def fit_on_sample(database: Database, job: Job, census: Census, terminology: Terminology) -> tuple[KeptModel, Figures]:
    """The figures are those of a run on the sample alone."""
    ids = census.ids_to_fit_on(job.model_memory)
    pulled, neighbours = pull_with_neighbours(database, census.recognition, ids, OUTSIDE_FIELDS)
    check_ownership(pulled, job)
    dataset = dataset_of(pulled.raw, job, terminology)
    if not dataset.is_list and len(dataset.known.codes):
        raise InputError(
            f"Only keyword lists can be streamed, and these are single values. Is {flag('separator')} missing? If not, "
            f"leave out {flag('stream')}."
        )
    if len(neighbours.ids):
        coder = ValueCoder(index_values(dataset, len(dataset.values), job.exact_values), job.separator, job.missing)
        outside = outside_of(neighbours, coder)
        dataset = replace(dataset, outside=outside_in(outside, coder.model_codes(), len(dataset.values)))
        del coder
    del pulled, neighbours
    run = solve_dataset(dataset, job, keeps_model=True)
    return model_of(run), run.figures
