"""Results in words."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..pipeline.options import as_flags
from .terminal import log, say, say_json, say_table

if TYPE_CHECKING:
    from ..pipeline.solve.evaluate import Evaluation
    from ..pipeline.solve.explain import Explanation
    from ..pipeline.solve.figures import Figures
    from ..pipeline.solve.node_results import NodeResults
    from ..pipeline.solve.run import Run

COUNTS = {
    "added_nodes": "ids that only the links name, added as blank nodes",
    "dropped_citations": "citations of ids that the table lacks, dropped",
    "missing_weights": "links without a weight, counted as 1",
    "self_links": "links from a node to itself, ignored",
    "merged_spellings": "spellings that count as a commoner one, and stay as they are written",
    "outside_vocabulary": "known values that the vocabulary lacks, kept but never predicted",
    "notices": "errata, editorials and other notices, left without keywords",
    "accepted_values": "accepted values, which stand first",
    "rejected_values": "rejected values, left out",
    "left_unfilled": "nodes that were rejected as a whole, left unfilled",
    "accepted_but_known": "nodes whose accepted values are unused, since they have a value of their own",
    "skipped_hubs": "shared neighbours above --via-max-degree, skipped",
    "nodes_without_key": "nodes without a unique key, matched by their labels, properties and neighbours (see --key)",
    "repeated_papers": "records that repeat a paper, merged with it",
    "deleted_papers": "papers that PubMed has deleted, left out",
    "broken_records": "broken records, skipped",
    "without_abstract": "blanks without an abstract (the last of their texts)",
    "stored_papers": "papers that the database already had",
}
REFERENCES = {
    "cited_by_id": "by id",
    "cited_by_doi": "by DOI",
    "cited_by_page": "by author, year, volume and page",
    "cited_by_title": "by title and year",
}
HAPPY = {
    "mhe": "links whose ends agree",
    "mhv": "nodes that agree with all their neighbours",
    "soft": "nodes that agree with enough neighbours",
    "hard": "nodes that agree with enough neighbours",
}
PREVIEW = 10
SHOWN_VALUES = 15


def percent(share: float | None) -> str:
    return "" if share is None else f"{share:.1%}"


def count_lines(counts: Mapping[str, int]) -> list[str]:
    lines = [f"Note       {COUNTS[name]}: {count:,}" for name, count in counts.items() if name in COUNTS]
    ways = [f"{counts[name]:,} {way}" for name, way in REFERENCES.items() if name in counts]
    if ways or "outside_references" in counts:
        doubtful = f", {counts['doubtful_references']:,} are doubtful" if "doubtful_references" in counts else ""
        lines.append(f"References matched: {'; '.join(ways) or 'none'}")
        lines.append(
            f"           no link: {counts.get('outside_references', 0):,} point outside the collection{doubtful}"
        )
    return lines


def show_loaded(loaded: dict[str, Any], login: Mapping[str, str]) -> None:
    say(
        "Loaded     {nodes:,} {label} nodes and {relationships:,} {relationship} links".format(**loaded),
        f"Properties {', '.join(loaded['properties'])}",
        *count_lines(loaded["counts"]),
    )
    if loaded["sync"]:
        options = {name: value for name, value in {**loaded["sync"], **login}.items() if name != "password"}
        say(
            "",
            "To fill in the blanks, unless a scheduled sync is going to, run:",
            f"    happygraph sync {shlex.join(as_flags(options))}",
        )


def result_lines(result: "Figures") -> Iterator[str]:
    kind = result.changes and result.changes.kind
    counts = f"{result.edges:,} links, {result.known:,} known"
    if kind == "quick":
        yield f"Quick sync {result.nodes:,} new or changed nodes, {counts}"
    else:
        yield f"Graph      {result.nodes:,} nodes, {counts}"
    if result.changes and kind == "refit":
        yield f"Refit      because {result.changes.refit_reason}"
    if result.changes and result.changes.sampled is not None:
        yield f"Streamed   with a model of {result.changes.sampled:,} known nodes"
    withheld = f", {result.withheld:,} below --min-confidence" if result.withheld else ""
    unreached = f", {result.unreached:,} unreached by any evidence" if result.unreached else ""
    yield f"Filled in  {result.predicted:,} with the algorithm {result.algorithm}{unreached}{withheld}"
    if result.confirmed_share is not None:
        yield f"Confirmed  {result.confirmed_share:.1%} of the predicted values are named in their node's text"
    if result.new is not None:
        yield f"New        {result.new:,} got a value that no node has yet"
    if accuracy := result.accuracy:
        yield (
            f"Accuracy   {accuracy.expected:.1%} of the predicted values should be right ({accuracy.low:.1%} to "
            f"{accuracy.high:.1%}); guessing the commonest gets {accuracy.baseline:.1%}"
        )
    happy = f"Happy      {result.value:,.12g} {HAPPY[result.objective]} ({result.objective})"
    if result.optimal:
        happy += ", proven optimal"
    elif result.upper_bound is not None:
        happy += f", bound {result.upper_bound:,.12g}, gap {result.gap:.2%}"
    if kind != "quick":
        yield happy
    if result.guarantee and not result.optimal:
        yield f"Guarantee  {result.guarantee}"
    if (changes := result.changes) and changes.dry_run:
        yield f"Dry run    would write {changes.written:,}, clear {changes.cleared:,}, leave {changes.unchanged:,}"
    elif changes:
        skipped = f", {changes.skipped:,} skipped because they changed meanwhile" if changes.skipped else ""
        yield (
            f"Job        {changes.job}: wrote scores or predictions on {changes.written:,} nodes; "
            f"{changes.cleared:,} cleared, {changes.unchanged:,} unchanged{skipped}"
        )
    yield from count_lines(result.counts)
    yield from (f"Hint       {hint}" for hint in result.hints)
    yield "Seconds    " + ", ".join(f"{stage} {seconds:.1f}" for stage, seconds in result.seconds.items())


def show_result(result: "Figures", as_json: bool = False, as_log: bool = False) -> None:
    if as_json:
        say_json(result.summary())
    elif as_log:
        line = "; ".join(" ".join(line.split()) for line in result_lines(result))
        log.info("%s", line, extra={"event": "succeeded", "facts": result.summary()})
    else:
        say(*result_lines(result))
    for warning in result.warnings:
        log.warning("%s", warning)


def show_completed(run: "Run", others: Sequence[Path], as_json: bool) -> None:
    result = run.figures
    say_json(result.summary()) if as_json else say(*_completed_lines(run, others))
    for warning in result.warnings:
        log.warning("%s", warning)


def _completed_lines(run: "Run", others: Sequence[Path]) -> Iterator[str]:
    result, by_node, _ = run
    additions = by_node.additions()
    topped_up = int((additions.present() & by_node.is_known).sum())
    left = result.unreached + result.withheld
    yield f"Papers     {result.nodes:,}, of which {result.known:,} had keywords; {result.edges:,} citations among them"
    yield (
        f"Filled in  {result.predicted:,}{f' and topped up {topped_up:,}' * bool(topped_up)}, with "
        f"{len(additions.codes):,} keywords{f'; for {left:,} more, none was likely enough' * bool(left)}"
    )
    if (accuracy := result.accuracy) and result.predicted:
        yield (
            f"Accuracy   about {accuracy.expected:.0%} of them should be just what the papers would have been given "
            f"({accuracy.low:.0%} to {accuracy.high:.0%})"
        )
    if result.confirmed_share is not None:
        yield f"Confirmed  {result.confirmed_share:.0%} of them are named in their paper's title or abstract"
    yield from count_lines({name: count for name, count in result.counts.items() if name in COUNTS})
    for copy in result.copies or ():
        yield f"Wrote      {copy.path}, with its {copy.keywords:,} additions listed in {Path(copy.listing).name}"
    yield from (f"Wrote      {path}" for path in others)


def show_preview(by_node: "NodeResults", heading: str) -> None:
    if rows := by_node.preview(PREVIEW):
        say("", heading)
        show_records(rows)


def show_records(records: list[dict[str, Any]]) -> None:
    """Show a table without the columns that are empty throughout."""
    header = [name for name in records[0] if any(record[name] is not None for record in records)]
    say_table(header, [[record[name] for name in header] for record in records])


def show_evaluation(evaluation: "Evaluation") -> None:
    which = f", those with {evaluation.split}" if evaluation.split else ""
    say(f"Hid {evaluation.hidden:,} of {evaluation.known:,} known values{which}. Nothing was written.", "")
    top = evaluation.top
    has_gaps = not top and any(score.coverage < 1 for score in evaluation.scores)
    show_records(
        [
            {
                "algorithm": score.algorithm,
                f"precision@{top}" if top else "accuracy": percent(score.precision if top else score.recall),
                "where predicted": percent(score.precision) if has_gaps else None,
                f"recall@{top}": percent(score.recall) if top else None,
                "macro-F1": percent(score.macro_f1),
                "coverage": percent(score.coverage),
                "happiness": percent(score.happiness),
                "seconds": score.seconds,
            }
            for score in evaluation.scores
        ]
    )
    first = evaluation.scores[0]
    cut = f" These are the commonest {SHOWN_VALUES}; --json has more." * (len(first.values) > SHOWN_VALUES)
    say("", f"Each value, by {first.algorithm}.{cut}", "")
    say_table(
        ["value", "hidden", "predicted", "precision", "recall", "F1"],
        [
            [each.value, each.hidden, each.predicted, *map(percent, (each.precision, each.recall, each.f1))]
            for each in first.values[:SHOWN_VALUES]
        ],
    )


def show_explanation(explanation: "Explanation") -> None:
    neighbours = f"{explanation.neighbours:,} neighbour{'s' * (explanation.neighbours != 1)}"
    if explanation.title:
        say(explanation.title)
    say(f"Node {explanation.node} has {neighbours}, {explanation.known_neighbours:,} known.")
    if explanation.known is not None:
        say(f"It is known as {explanation.known!r}. This is what would be predicted without that.")
    if explanation.accepted:
        say(f"You have accepted {'; '.join(map(str, explanation.accepted))}, which comes before any prediction.")
    if explanation.left_unfilled:
        say("You have rejected all that is not accepted, so it gets none of what follows.")
    if not explanation.candidates:
        say("It has no path to another known value, and no text or feature that helps, so it gets no prediction.")
    for candidate in explanation.candidates[:1] + [c for c in explanation.candidates[1:] if c.confidence >= 0.005]:
        say("", f"{candidate.confidence:6.1%}  {candidate.value}{' (new)' * candidate.new}")
        nodes = [f"{c.node} ({c.share:.0%}{', linked' * c.linked}) {c.title or ''}" for c in candidate.contributors]
        for label, lines in (
            ("because:", candidate.reasons),
            ("known nodes:", nodes),
            ("text:", [candidate.text or ""]),
        ):
            for place, line in enumerate(filter(None, lines)):
                say(f"        {'' if place else label:13}{line.rstrip()}")


def show_status(status: dict[str, Any]) -> None:
    if not status["jobs"]:
        say("No job has run on this database.")
    for job in status["jobs"]:
        say(f"{job['name']}: last success {job['last_success'] or 'never'}{', running now' * job['running']}")
    if status["runs"]:
        say("")
        columns = (
            "started",
            "seconds",
            "job",
            "kind",
            "outcome",
            "predicted",
            "written",
            "cleared",
            "expected_accuracy",
            "error",
        )
        runs = [run | {"seconds": _duration_of(run)} for run in status["runs"]]
        show_records([{name.removeprefix("expected_"): run.get(name) for name in columns} for run in runs])


def _duration_of(run: dict[str, Any]) -> int | None:
    try:
        return round((datetime.fromisoformat(run["finished"]) - datetime.fromisoformat(run["started"])).total_seconds())
    except (KeyError, TypeError, ValueError):  # It has not ended, or a newer format keeps times in another way.
        return None
