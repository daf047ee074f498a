import hashlib
import json
import stat
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import happygraph
from happygraph import InputError, Model
from happygraph.formats.archive import fields_of
from happygraph.pipeline.model.files import MODEL_FILE
from happygraph.pipeline.options import Options
from support.commands import ROOT, cli
from support.graphs import homophilous, papers_of_one_field, papers_with_own_phrases, write_tables

EXPORT = ROOT / "examples/savedrecs.txt"


@pytest.fixture(scope="module")
def model():
    return happygraph.fit(EXPORT, new_values=True, balanced=True)


@pytest.mark.parametrize(
    "options",
    [{}, {"new_values": True}, {"new_values": True, "balanced": True, "exclude": "ornithology"}, {"features": "venue"}],
)
def test_a_saved_model_gives_a_paper_without_links_what_solve_gives_it(options):
    graph, _ = papers_of_one_field(200)
    graph.remove_edges_from(list(graph.edges(range(0, 40, 2))))
    graph.add_nodes_from((node, {"venue": f"v{node % 3}"}) for node in range(1, 200, 2))
    solved = happygraph.solve(graph, text="title", **options)
    happygraph.fit(graph, text="title", **options).save("model.npz")
    loaded = Model.load("model.npz")
    for node in range(0, 40, 2):
        found = loaded.suggest(graph.nodes[node]["title"])
        assert [each.value for each in found] == solved.predictions[node]
        assert [each.confidence for each in found] == pytest.approx(solved.confidence[node], abs=2e-3)
        assert [each.value for each in found if each.confirmed] == solved.confirmations[node]


def test_a_phrase_of_words_that_the_model_has_never_met_is_found():
    fitted = happygraph.fit(papers_with_own_phrases(200)[0], text="title", new_values=True, top=2)
    found = fitted.suggest("We report on snowy owls, as seen by nobody in a study of topic 1")
    assert {(each.value, each.new) for each in found} == {("snowy owls", True), ("topic 1", False)}


def test_single_values_are_suggested_too():
    graph, truth = homophilous(300)
    graph.add_nodes_from(
        (node, {"title": ["owls", "moss", "rye", "tin"][int(topic[-1])]}) for node, topic in truth.items()
    )
    assert [each.value for each in happygraph.fit(graph, text="title").suggest("On rye")] == ["topic 2"]


@settings(max_examples=50)
@given(title=st.text(), abstract=st.none() | st.text() | st.just(float("nan")))
def test_any_text_gets_an_answer(model, title, abstract):
    assert all(0 < each.confidence <= 1 for each in model.suggest(title, abstract))


def test_the_commands_save_a_model_and_suggest_by_it():
    assert cli("solve", EXPORT, "--save-model", "model.npz").code == 0
    arguments = "suggest", "Arms that learn", "We study <i>motion planning</i>.", "--model", "model.npz"
    best = cli(*arguments, "--json").json["suggestions"][0]
    assert (best["value"], best["confirmed"], best["new"]) == ("motion planning", True, False)
    assert "motion planning" in cli(*arguments).out
    assert cli("suggest", " ", "--model", "model.npz").refused(2, "title is empty")
    assert cli("suggest", "Owls", "--model", "absent.npz").refused(2, "Cannot read absent.npz")
    assert cli("suggest", "Owls", "--model", EXPORT).refused(2, "is not a happygraph model")
    assert cli("solve", *write_tables(homophilous(50)[0]), "--save-model", "other.npz").refused(2, "--text")


def test_the_file_is_its_owner_s_alone_and_holds_no_pickle(model):
    Path("model.npz").touch(0o644)
    model.save("model.npz")
    assert stat.S_IMODE(Path("model.npz").stat().st_mode) == 0o600
    with np.load("model.npz", allow_pickle=False) as arrays:
        assert {type(arrays[name]) for name in arrays if name != "contents.json"} == {np.ndarray}
    assert [path.name for path in Path().iterdir()] == ["model.npz"]


@settings(max_examples=40)
@given(place=st.floats(0, 1, exclude_max=True), bit=st.integers(0, 7), is_cut=st.booleans())
def test_a_damaged_file_is_refused_or_gives_the_same_answers(model, place, bit, is_cut):
    model.save("model.npz")
    data = bytearray(Path("model.npz").read_bytes())
    data[int(place * len(data))] ^= 1 << bit
    Path("model.npz").write_bytes(data[: int(place * len(data))] if is_cut else data)
    try:
        loaded = Model.load("model.npz")
    except InputError as error:
        assert "damaged" in str(error)
    else:
        assert loaded.suggest("Motion planning") == model.suggest("Motion planning")


def test_another_format_version_and_an_unlisted_class_are_refused():
    for version, record, message in (2, None, "format version 1"), (1, {"class": "Popen", "fields": {}}, "damaged"):
        with zipfile.ZipFile("model.npz", "w") as archive:
            contents = {"kind": "happygraph model", "format_version": version, "record": record}
            archive.writestr("contents.json", json.dumps(contents))
        with pytest.raises(InputError, match=message):
            Model.load("model.npz")


def test_the_fields_of_a_model_change_only_with_its_format_version():
    layout = sorted((kind.__name__, fields_of(kind)) for kind in MODEL_FILE.classes if kind is not Options)
    assert hashlib.sha256(repr(layout).encode()).hexdigest()[:8] == {1: "7961e611"}[MODEL_FILE.version]


def test_a_model_does_not_grow_with_the_nodes(monkeypatch):
    for name in "scopes.MOST_INDEXED", "scopes.SAMPLED_TEXTS", "phrases.statistics.MOST_TEXTS", "effort.STEP_BUDGET":
        monkeypatch.setattr(f"happygraph.solvers.predict.{name}", 100)
    sizes = []
    for count in 400, 4_000:
        happygraph.fit(papers_of_one_field(count)[0], text="title", new_values=True).save("model.npz")
        sizes.append(Path("model.npz").stat().st_size)
    assert sizes[1] < 1.1 * sizes[0]
