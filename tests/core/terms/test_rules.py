"""The thesaurus, exclusions and the vocabulary, as users meet them."""

from pathlib import Path

import pytest

from happygraph import InputError, solve
from support.commands import cli
from support.evidence import titled
from support.graphs import homophilous, network, papers_of_one_field, write_tables

SKOS = "@prefix s: <http://www.w3.org/2004/02/skos/core#> .\n"
NATURE = f"""{SKOS}
<o> a s:Concept; s:prefLabel "Owls"@en, "Eulen"@de; s:altLabel "Strigiformes"@en .
<p> a s:Concept; s:prefLabel "Poisons"@en, "Gift"@de; s:altLabel "toxin"@en, "agent"@en .
<s> a s:Concept; s:prefLabel "Spies"@en, "Spione"@de; s:altLabel "agent"@en ."""


def file(text, name="terms.txt"):
    Path(name).write_text(text)
    return Path(name)


def predicted(result):
    return {value for own in result.predictions.values() for value in own}


def test_synonyms_pool_their_evidence_and_the_preferred_term_is_written():
    known = {1: ["owl"], 2: ["Strix"], 3: ["hooters"], 4: ["bats"], 5: ["bats"]}
    graph = network([(0, node) for node in known], known)
    assert solve(graph, top=1).predictions == {0: ["bats"]}
    result = solve(graph, top=1, thesaurus=file("Strigiformes;owls;strix;hooter"))
    assert result.predictions == {0: ["Strigiformes"]}
    assert list(result.to_pandas().set_index("id")["value"][[1, 2]]) == [["owl"], ["Strix"]]


def test_any_synonym_in_a_text_is_a_mention_and_no_new_phrase():
    graph = titled({0: "The hooters of it", 1: "Alpha", 2: "Beta"}, {1: ["owls"], 2: ["IT"]})
    thesaurus = file("label,replace by\nhooter,owls\nit,computing")
    result = solve(graph, text="title", new_values=True, thesaurus=thesaurus)
    assert (result.confirmations, result.new_values) == ({0: ["owls"]}, {0: []})


def test_a_term_that_no_node_has_is_offered_only_with_new_values():
    graph = titled({0: "Hooters and bats", 1: "Bats"}, {1: ["bats"]})
    options = {"text": "title", "thesaurus": file("owls;hooters")}
    assert solve(graph, **options).predictions == {0: ["bats"]}
    assert "owls" in solve(graph, new_values=True, **options).new_values[0]


def test_the_thesaurus_joins_single_values_for_any_algorithm():
    graph = network([(0, 1), (0, 2), (0, 3)], {1: "HR", 2: "People", 3: "Arts"})
    thesaurus = file("Personnel;hr;people;art")
    assert solve(graph, thesaurus=thesaurus, algorithm="greedy", objective="soft").predictions == {0: "Personnel"}
    with pytest.raises(InputError, match="drops 'hr', but greedy cannot leave a value out"):
        solve(graph, thesaurus=file("label,replace by\nhr,"), algorithm="greedy")


@pytest.mark.parametrize("how", ["exclude", "exclude_from", "thesaurus"])
def test_an_excluded_value_is_never_predicted_in_any_form_and_its_papers_stay_known(how):
    titles = {0: "Hidden Markov models (HMM) of barn-owls and moss", 1: "An HMM", 2: "Barn owl", 3: "HMMs of moss"}
    graph = titled(titles, {1: ["HMM"], 2: ["moss", "ferns"]}, [(0, 1), (0, 2), (1, 3)])
    values = ["hidden markov model", "Barn Owls"]
    given = {
        "exclude": values,
        "exclude_from": file("\n".join(values), "list.txt"),
        "thesaurus": file("label\treplace by\n" + "\t\n".join(values)),
    }
    options = {"text": "title", "new_values": True, "top": 100}
    forms = {"hmm", "hmms", "hidden markov models", "barn-owls", "barn owl"}
    assert len(forms & set(map(str.lower, predicted(solve(graph, **options))))) == 2
    result = solve(graph, **options, **{how: given[how]})
    assert not forms & set(map(str.lower, predicted(result)))
    assert (result.known, set(result.predictions), {"moss", "ferns"} < predicted(result)) == (2, {0, 3}, True)


def test_the_next_best_takes_an_excluded_value_s_place_and_the_expected_accuracy_knows():
    graph, truth = papers_of_one_field()
    result = solve(graph, text="title", exclude="ornithology")
    assert "ornithology" not in predicted(result)
    assert set(map(len, result.predictions.values())) == {5}
    right = sum(value in truth[node] for node, own in result.predictions.items() for value in own) / 1_500
    assert result.accuracy.expected == pytest.approx(right, abs=0.03)


def test_an_excluded_single_value_leaves_its_rivals_no_surer():
    graph, truth = homophilous()
    result = solve(graph, exclude="Topic 0")
    assert set(result.predictions.values()) == {"topic 1", "topic 2", "topic 3"}
    right = sum(value == truth[node] for node, value in result.predictions.items())
    assert sum(result.confidence.values()) == pytest.approx(right, rel=0.1)


def test_excluding_every_value_predicts_nothing():
    for value in ["owls"], "owls":
        assert solve(network([(0, 1), (1, 2)], {0: value, 2: value}), exclude="owls").predictions == {}


def test_only_terms_are_predicted_and_those_that_no_node_has_are_found_in_the_text():
    titles = {0: "The toxins of the moss", 1: "A gift for an agent, on owls", 2: "On the moss", 3: "On the owls"}
    graph = titled(titles, {2: ["moss", "ferns"], 3: ["Eulen", "moss"]}, [(0, 2), (1, 3)])
    for new_values in False, True:
        result = solve(graph, text="title", vocabulary=file(NATURE), new_values=new_values)
        assert {node: set(own) for node, own in result.predictions.items()} == {0: {"Poisons", "Owls"}, 1: {"Owls"}}
        assert (result.predictions[0][0], result.new_values[0]) == ("Poisons", ["Poisons"])
        assert result.confirmations == {0: ["Poisons"], 1: ["Owls"]}
        assert (result.known, result.counts["outside_vocabulary"]) == (2, 2)


def test_a_vocabulary_that_shares_nothing_with_the_known_values_works_and_warns():
    graph, _ = papers_of_one_field(100)
    graph.nodes[0]["title"] += " in strigiformes"
    result = solve(graph, text="title", vocabulary=file(NATURE), balanced=True)
    assert result.predictions == {0: ["Owls"]}
    assert any("Only 0% of the known values are terms" in warning for warning in result.warnings)


def test_labels_are_in_the_language_of_the_texts_or_else_of_the_known_values():
    graph = titled({0: "Das Gift und die Eule", 1: "Über die Eulen"}, {1: ["owls"]}, [(0, 1)])
    assert predicted(solve(graph, text="title", vocabulary=file(NATURE))) == {"Eulen", "Gift"}
    assert predicted(solve(graph, vocabulary=file(NATURE))) == {"Owls"}
    assert predicted(solve(network([(0, 1)], {1: ["eulen"]}), vocabulary=file(NATURE))) == {"Eulen"}


def test_two_terms_stay_two_though_they_are_forms_of_one_word():
    graph = network([(0, 1), (0, 2)], {1: ["art"], 2: ["arts"]})
    assert predicted(solve(graph, vocabulary=file("Art\nArts"))) == {"Art", "Arts"}


def test_a_number_stays_a_number():
    assert solve(network([(0, 1), (0, 2)], {1: 7, 2: 8}), vocabulary=file("7\n9")).predictions == {0: 7}


def test_a_file_of_terms_is_never_written_over():
    tables = write_tables(network([(0, 1)], {0: "owls"}))
    assert cli("solve", *tables, "--thesaurus", file("a1;b1"), "--output", "terms.txt").refused(2, "also an input")
    assert cli("solve", *tables, "--vocabulary", "absent.ttl").refused(2, "Cannot read", "absent.ttl")


def test_a_job_finds_its_files_beside_the_job_file_and_notices_a_change(db, monkeypatch):
    db.add(papers_of_one_field()[0])
    Path("jobs").mkdir()
    keys = 'label = "Paper"\ntext = "title"\nnew-values = true\nbalanced = true\nthesaurus = "terms.txt"'
    sync = "sync", "--config", file(keys, "jobs/papers.toml").resolve(), "--json"
    file("bird lore;ornithology", "jobs/terms.txt")
    assert cli(*sync).json["changes"]["written"] == 600
    again = cli(*sync)
    assert (again.json["changes"]["written"], "have changed" in again.err) == (0, False)

    before = db.column("attribute_predicted")
    groups = [f"{value}s of old;{value}" for value in {own[0] for own in before.values()} - {"bird lore"}]
    file("\n".join(["birding;ornithology", *groups]), "jobs/terms.txt")
    changed = cli(*sync)  # It changes nearly every prediction, which an unchanged job would stop for.
    assert (changed.code, "have changed since the last run" in changed.err) == (0, True)
    values = {value for own in db.column("attribute_predicted").values() for value in own}
    assert ("birding" in values, "bird lore" in values) == (True, False)
    assert cli(*sync).json["changes"]["written"] == 0

    monkeypatch.chdir("/")
    assert cli("explain", 0, "--json").json["candidates"][0]["value"] == db.column("attribute_predicted")[0][0]


def test_a_sync_marks_terms_that_no_node_has_and_repeats_without_writing(db):
    db.add(titled({0: "On the toxin", 1: "On the owls"}, {1: ["owls"]}, [(0, 1)]))
    sync = "sync", "--label", "Paper", "--text", "title", "--vocabulary", file(NATURE), "--json"
    assert cli(*sync).json["new"] == 1
    assert db.column("attribute_predicted_new") == {0: ["Poisons"]}
    assert cli(*sync).json["changes"]["written"] == 0
    Path("terms.txt").unlink()
    assert cli("clear", "--job", "Paper:attribute", "--yes").code == 0
