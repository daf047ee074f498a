from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from happygraph import solve
from happygraph.pipeline.options import Options
from happygraph.pipeline.solve.accuracy import hide
from happygraph.pipeline.solve.evaluate import evaluate
from happygraph.pipeline.solve.task import build_task
from support.commands import cli
from support.graphs import dataset_of, drifting, homophilous, write_tables


def test_evaluation_scores_what_a_run_without_the_hidden_values_predicts():
    graph, truth = homophilous(known_share=0.6, loyalty=0.5)
    dataset = dataset_of(graph)
    hidden = [dataset.ids[node] for node in np.flatnonzero(hide(build_task(dataset, Options()), 0.5)[1])]
    for node in hidden:
        del graph.nodes[node]["attribute"]
    predictions = solve(graph).predictions
    ours, baseline = evaluate(dataset, Options(), ["predict"], 0.5).scores
    assert ours.precision == pytest.approx(np.mean([predictions[node] == truth[node] for node in hidden]))
    assert ours.macro_f1 > 2 * baseline.macro_f1


def test_hidden_values_cannot_change_the_fit():
    dataset = dataset_of(homophilous(known_share=0.6)[0])
    hidden = hide(build_task(dataset, Options()), 0.5)[1][dataset.known.present()]
    scrambled = replace(dataset, known=dataset.known._replace(codes=np.where(hidden, 0, dataset.known.codes)))
    honest, other = (evaluate(each, Options(), ["predict", "growth"], 0.5).scores for each in (dataset, scrambled))
    assert [score.happiness for score in honest] == [score.happiness for score in other]
    assert honest[0].precision > other[0].precision + 0.2


def test_the_command_compares_the_algorithms_in_one_table():
    out = cli("evaluate", *write_tables(homophilous()[0]), "--work-limit", 0.05).out
    rows = {line.split()[0]: line.split()[1:] for line in out.splitlines()[2:] if line}
    assert rows["algorithm"] == ["accuracy", "macro-F1", "coverage", "happiness", "seconds"]
    assert float(rows["predict"][0][:-1]) > float(rows["commonest"][0][:-1]) + 30
    assert {"optimize", "greedy", "growth", "division", "community"} < rows.keys()
    assert rows["value"] == ["hidden", "predicted", "precision", "recall", "F1"]


def test_every_algorithm_is_scored_on_the_same_number_of_places():
    graph, truth = homophilous(known_share=0)
    lists = {node: [truth[node], f"tag {node % 9}"] for node in range(0, 600, 2)}
    nx.set_node_attributes(graph, lists, "attribute")
    ours, growth, _ = evaluate(dataset_of(graph), Options(top=4), ["predict", "growth"], 0.5).scores
    assert [score.precision * 4 for score in (ours, growth)] == pytest.approx([2 * ours.recall, 2 * growth.recall])
    assert growth.precision < ours.precision


def test_the_figures_for_each_value_add_up():
    found = evaluate(dataset_of(homophilous(known_share=0.6)[0]), Options(), ["predict"], 0.5)
    ours, baseline = found.scores
    assert sum(each.hidden for each in ours.values) == found.hidden
    assert sum(each.precision * each.predicted for each in ours.values) == pytest.approx(ours.recall * found.hidden)
    assert np.mean([each.f1 for each in ours.values]) == pytest.approx(ours.macro_f1)
    assert sorted(each.recall for each in baseline.values) == [0, 0, 0, 1]


@pytest.mark.parametrize(
    ("year", "split"),
    [(lambda paper: 3 + paper // 50, "11"), (lambda paper: f"{2000 + paper // 50}-01-31", "2008-01-31")],
)
def test_split_by_hides_the_latest_values(year, split):
    graph, _ = drifting(1_000)
    files = write_tables(graph)
    rows = [f"{paper},{value},{year(paper)}\n" for paper, value in graph.nodes("attribute", "")]
    Path("nodes.csv").write_text("id,attribute,year\n" + "".join(rows))
    found = cli("evaluate", *files, "--split-by", "year", "--algorithm", "growth", "--json").json
    assert (found["hidden"], found["split"], found["warnings"]) == (100, f"year from {split} on", [])
    assert "--split-by" in cli("evaluate", *files, "--algorithm", "growth").err


@pytest.mark.parametrize(
    ("year", "words"), [("2020", "do not differ"), ("01/02/2020", "year first"), ("Mar 2020", "year first")]
)
def test_split_by_refuses_what_gives_no_order(year, words):
    Path("papers.csv").write_text("id,title,topic,year\n" + "".join(f"{n},Owls,{n % 2},{year}\n" for n in range(9)))
    assert cli("evaluate", "papers.csv", "--split-by", "year").refused(2, words)


def test_split_by_reads_neo4j(db):
    db.add(homophilous(100, known_share=1)[0])
    db.run("MATCH (n:Paper) SET n.added = datetime('2020-01-01T00:00Z') + duration({days: n.id})")
    found = cli("evaluate", "--label", "Paper", "--split-by", "added", "--algorithm", "growth", "--json").json
    assert (found["hidden"], found["split"][:21]) == (20, "added from 2020-03-21")


def test_a_placeholder_does_not_turn_numbers_into_texts_but_another_text_is_refused():
    rows = "id,title,topic,week\n" + "".join(f"{n},Owls,{n % 2},{n}\n" for n in range(1, 13))
    Path("papers.csv").write_text(rows + "13,Owls,1,n/a\n")
    found = cli("evaluate", "papers.csv", "--split-by", "week", "--hide", 0.25, "--algorithm", "growth", "--json").json
    assert (found["hidden"], found["split"]) == (3, "week from 10 on")
    Path("papers.csv").write_text(rows + "13,Owls,1,soon\n")
    assert cli("evaluate", "papers.csv", "--split-by", "week").refused(2, "'soon' among numbers")
