import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from happygraph.core.features import concatenate_features, first_fault, pack_features


@given(st.lists(st.lists(st.booleans(), max_size=4), min_size=1, max_size=4), st.randoms())
def test_vectors_keep_their_nodes_through_chunks_and_reordering(chunks, random):
    numbers = iter(range(100))
    cells = [[[next(numbers), 0.5] if present else None for present in chunk] for chunk in [[True], *chunks]]
    flat = [cell for chunk in cells for cell in chunk]
    order = np.array(random.sample(range(len(flat)), len(flat)))
    features = concatenate_features([pack_features(chunk) for chunk in cells])[order]
    assert first_fault(features) is None
    assert features.vectors(np.flatnonzero(features.lengths)).tolist() == [flat[row] for row in order if flat[row]]


def test_a_column_is_numbers_if_nearly_all_its_cells_are():
    assert pack_features([1, 2.5, "3", None, float("nan")] * 5 + ["n/a"]).is_numbers
    assert not pack_features(["007", "010", True]).is_numbers
    assert first_fault(pack_features([1, float("inf")]))[0] == 1


def test_numbers_stay_numbers_among_many_placeholders():
    assert pack_features(["1.5", "NA", "2.5", "n/a", "NA"]).is_numbers
    assert not pack_features(["NA", "DE", "1", "NA"]).is_numbers
