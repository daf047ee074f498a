from dataclasses import replace

import numpy as np
import pytest

from happygraph import solve
from happygraph.pipeline.options import Options
from happygraph.pipeline.solve.accuracy import hide
from happygraph.pipeline.solve.evaluate import evaluate
from happygraph.pipeline.solve.task import build_task
from support.commands import cli
from support.graphs import dataset_of, homophilous, write_tables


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
    rows = {line.split()[0]: line.split()[1:] for line in out.splitlines()[2:]}
    assert rows["algorithm"] == ["accuracy", "macro-F1", "coverage", "happiness", "seconds"]
    assert float(rows["predict"][0][:-1]) > float(rows["commonest"][0][:-1]) + 30
    assert {"optimize", "greedy", "growth", "division", "community"} < rows.keys()
