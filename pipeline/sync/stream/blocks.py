"""The work on one block, in any process. Each function reads and writes Neo4j itself, and returns only counts."""

from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ....connector.database import Database
from ....connector.executor import LocalExecutor
from ....connector.identity import Recognition
from ....connector.read.nodes import Neighbours, decided_in
from ....connector.read.pull import Pulled
from ....connector.read.ranges import IdRange, State, departed_slots, ids_in, split_by_links, survey
from ....connector.read.surroundings import pull_with_neighbours
from ....connector.write.lease import Permit
from ....connector.write.results import Rescored, clear_results, write_happiness, write_results
from ....core.columns import VALUES, Column
from ....core.compiled import Ints
from ....core.graph.adjacency import build_graph
from ....core.graph.building import count_without_abstract
from ....core.graph.coding import Met, ValueCoder
from ....core.graph.dataset import Outside
from ....core.graph.labels import BLANK
from ....core.progress import muted_progress
from ....core.results import RESULTS
from ....solvers.objectives import agreement
from ...jobs.names import name_of
from ...model.kept import KeptModel
from ...model.parts import judge_part, part_of
from ...options import Job
from ...solve.node_results import Cells, NodeResults
from ...solve.run import counts_of, node_counts
from ...solve.score import score
from ...solve.task import objective_of
from ..changes import Plan, StoredResults, check_ownership, has_moved
from ..writing import write_nodes

Tally = Counter[str]
OUTSIDE_FIELDS = "key", "decided"
SCORED_FIELDS = ("predicted",)


class Stream(NamedTuple):
    """What all blocks share."""

    job: Job
    recognition: Recognition
    kept: KeptModel
    has_same_options: bool  # If not, the earlier predictions are another question's answers and settle no ties.
    met: Met
    lease: dict[str, Any] | None = None  # The lease's parameters. Without them, nothing is written.

    def coder(self) -> ValueCoder:
        return ValueCoder(self.kept.value_index, self.job.separator, self.job.missing, self.met)


class Judged(NamedTuple):
    pulled: Pulled
    by_node: NodeResults
    plan: Plan
    offered: int


def outside_of(neighbours: Neighbours, coder: ValueCoder) -> Outside:
    """Accepted values count as known, where a node has none of its own."""
    known = coder.known(neighbours.fields["value"])
    if any(cells := neighbours.fields["decided"]):
        standing = [[text for text in yes if text not in no] for yes, no in map(decided_in, cells)]
        known = known.filled_with(coder.ranked(standing))
    return Outside(neighbours.fingerprints, known._replace(value_count=len(coder.values)))


def judge(database: Database, stream: Stream, ids: Ints) -> Judged | None:
    """Predict for these nodes, unless all are gone. Their happiness leaves out the blanks of other blocks."""
    pulled, neighbours = pull_with_neighbours(database, stream.recognition, ids, OUTSIDE_FIELDS)
    if not len(pulled.ids):
        return None
    check_ownership(pulled, stream.job)
    coder = stream.coder()
    dataset = part_of(stream.kept, pulled.raw, coder)
    stored = [pulled.stored["predicted"][row] for row in dataset.source_rows.tolist()]
    earlier = coder.ranked(stored) if stream.has_same_options and any(stored) else None
    part = judge_part(stream.kept, replace(dataset, outside=outside_of(neighbours, coder)), coder, earlier=earlier)
    agreement = score(part.dataset, part.ranked, None).agreement
    by_node = part.by_node(stream.job, agreement.happiness(), agreement.happy(dataset.sharded, part.task.objective))
    results = StoredResults(pulled, part.dataset, stream.job)
    plan = results.plan(by_node, with_happiness=False)
    is_for_later = by_node.is_known & ~results.marked  # All that these get is a score.
    return Judged(pulled, by_node, plan._replace(write=plan.write[~is_for_later[plan.write]]), part.offered)


@muted_progress()
def predict_block(database: Database, stream: Stream, block: IdRange) -> Tally:
    """The first pass: fill the blanks, and clear the predictions of nodes that have got a value."""
    job = stream.job
    found = survey(database, stream.recognition, name_of(job), job.missing, block)
    ids = found.ids[~found.are(State.KNOWN) | found.are(State.PREDICTED | State.DECIDED)]
    parts = split_by_links(database, stream.recognition.selection, ids)
    return sum((_predict(database, stream, part) for part in parts), Counter())


def _predict(database: Database, stream: Stream, ids: Ints) -> Tally:
    job = stream.job
    if not (judged := judge(database, stream, ids)):
        return Counter()
    pulled, by_node, plan, _ = judged
    stale = pulled.ids[by_node.dataset.source_rows[plan.clear]]
    tally = _tally_of(judged) + Counter(planned=len(plan.write))
    if stream.lease is None:
        return tally + Counter(written=len(plan.write), cleared=len(stale))
    permit = Permit(database, stream.lease)
    skipped, excused = write_nodes(LocalExecutor(database), permit, pulled, by_node, plan.write, job.in_place, True)
    tally += Counter(written=len(plan.write) - len(skipped), skipped=len(skipped), excused=excused)
    return tally + Counter(cleared=clear_results(permit, stale))


def _tally_of(judged: Judged) -> Tally:
    by_node = judged.by_node
    counts = node_counts(by_node, judged.offered)
    tally = Counter({name: counts[name] or 0 for name in ("predicted", "unreached", "withheld", "confirmed", "new")})
    is_made = by_node.ranked != BLANK
    assert by_node.confirmed is not None
    tally.update(values=int(is_made.sum()), confirmed_values=int(by_node.confirmed[is_made].sum()))
    if real := by_node.real_predictions():
        count = int(is_made.sum()) - by_node.dataset.counts.get("accepted_values", 0)
        tally.update(own_values=count, confidence_millionths=round(1e6 * count * real.mean_confidence))
    notes = counts_of(by_node.dataset, by_node.task)
    notes["without_abstract"] = count_without_abstract(by_node.dataset.sharded, by_node.dataset.known)
    return tally + Counter(
        {name: count for name, count in notes.items() if name not in _counted_for_all(judged.pulled)}
    )


def _counted_for_all(pulled: Pulled) -> dict[str, int]:
    raw = pulled.raw
    return {**raw.counts, "self_links": int(np.count_nonzero(raw.sources == raw.targets))}


@muted_progress()
def score_block(database: Database, stream: Stream, block: IdRange) -> Tally:
    """The second pass: the happiness of all nodes, by what is stored on their neighbours."""
    selection = stream.recognition.selection
    parts = split_by_links(database, selection, ids_in(database, selection.node_slots(), block))
    return sum((_score(database, stream, part) for part in parts), Counter())


def _score(database: Database, stream: Stream, ids: Ints) -> Tally:
    job = stream.job
    selection = stream.recognition.selection
    bare = replace(selection, columns=(Column(VALUES, selection.property),), optional_columns=())
    pulled, neighbours = pull_with_neighbours(database, replace(stream.recognition, selection=bare), ids, SCORED_FIELDS)
    if not len(pulled.ids):
        return Counter()
    check_ownership(pulled, job)
    raw = pulled.raw
    coder = stream.coder()
    known = coder.known([*raw.columns.of(VALUES)[0].tolist(), *neighbours.fields["value"]])
    labels = known.filled_with(coder.ranked([*pulled.stored["predicted"], *neighbours.fields["predicted"]]))
    own = np.arange(len(pulled.ids))
    graph = build_graph(len(own) + raw.outside_count, raw.sources, raw.targets, raw.weights).take(own)
    agreeing = agreement(graph, labels._replace(value_count=len(coder.values)))
    objective = objective_of(job)
    scores = Rescored(pulled.ids, agreeing.happiness(), agreeing.happy(graph, objective))
    is_known = known.present()[own]
    tally = Counter(_counted_for_all(pulled))
    tally.update(nodes=len(own), known=int(is_known.sum()), arcs=len(graph.indices))
    tally.update(value_millionths=round(1e6 * agreeing.value(graph, objective)))
    unmarked = np.flatnonzero(is_known & np.equal(np.array(pulled.stored["job"], object), np.array(None)))
    return tally + _write_scores(database, stream, pulled, scores, unmarked)


def _write_scores(database: Database, stream: Stream, pulled: Pulled, scores: Rescored, unmarked: Ints) -> Tally:
    moved = scores.only(has_moved(pulled.stored, scores))
    if stream.lease is None:
        return Counter(written=len(unmarked) + len(moved.ids))

    def results(places: Ints) -> dict[str, Cells]:
        rows = unmarked[places]
        none: dict[str, Cells] = {name: [] for name in RESULTS if name not in ("job", "predicted_at")}
        return none | {"happiness": scores.happiness[rows].tolist(), "happy": scores.happy[rows].tolist()}

    permit = Permit(database, stream.lease)
    skipped = len(write_results(LocalExecutor(database), permit, pulled, unmarked, results))
    written = len(unmarked) - skipped + write_happiness(permit, moved)
    return Counter(planned=len(unmarked), written=written, skipped=skipped)


@muted_progress()
def clear_block(database: Database, stream: Stream, block: IdRange) -> Tally:
    """Remove the results of the nodes that have left the subgraph."""
    if stream.lease is None:
        return Counter(cleared=block.nodes)
    ids = ids_in(database, departed_slots(stream.recognition.selection), block, job=name_of(stream.job))
    return Counter(cleared=clear_results(Permit(database, stream.lease), ids))
