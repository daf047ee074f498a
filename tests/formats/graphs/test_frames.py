from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

from happygraph import InputError, solve

LINKS = pd.DataFrame({"source": [0, 2], "target": [1, 3]})
NODES = pd.DataFrame({"id": [3, 2, 1, 0], "attribute": [None, "B", None, "A"]})
RIGHT = {1: "A", 3: "B"}
MATRIX = sparse.coo_array(([0.5] * 4, ([0, 1, 2, 3], [1, 0, 3, 2])))


@pytest.mark.parametrize(
    "nodes",
    [
        NODES.rename_axis("row"),
        NODES.assign(title=list("abcd")).set_index("title"),
        NODES.set_index("id").assign(key=range(4)),
        NODES.set_index("id").rename_axis("user").assign(name=list("abcd")),
        NODES.set_index("id").sort_index().reset_index(drop=True).assign(year=[0, 0, 1, 1]),
    ],
)
def test_the_ids_are_found_in_a_column_or_the_index(nodes):
    assert solve(LINKS, nodes=nodes).predictions == RIGHT


def test_row_numbers_are_not_taken_for_ids_that_a_column_may_hold():
    nodes = NODES.rename(columns={"id": "user"})
    with pytest.raises(InputError, match="id='user'"):
        solve(LINKS, nodes=nodes)
    assert solve(LINKS, nodes=nodes, id="user").predictions == RIGHT


@pytest.mark.parametrize(
    ("links", "nodes", "message"),
    [
        (LINKS, pd.concat([NODES, NODES[["id"]]], axis=1), "two columns"),
        (LINKS.assign(target=[[1], [3]]), NODES, "target holds lists"),
        (LINKS, NODES.assign(id=[3, 2, 1, None]).set_index("id"), "Row 3 of the frame of nodes has no id"),
    ],
)
def test_frames_without_clear_ids_are_refused(links, nodes, message):
    with pytest.raises(InputError, match=message):
        solve(links, nodes=nodes)


def test_columns_may_have_numbers_for_names_and_decimals_for_weights():
    links = pd.DataFrame([[0, 1, Decimal("1.5")], [2, 3, Decimal(2)]])
    result = solve(links, nodes=NODES, source=0, target=1, weight="2")
    assert (result.predictions, result.value) == (RIGHT, 3.5)


def test_lists_that_went_through_a_csv_file_are_lists_again():
    nodes = NODES.assign(attribute=["[]", "['b', 'c']", None, "['a']"])
    assert solve(LINKS, nodes=nodes, top=1).to_pandas().value.tolist()[1:] == [["b", "c"], ["a"], ["a"]]


@pytest.mark.parametrize("array", [pa.array, pl.Series, lambda cells: pa.chunked_array([cells])])
@pytest.mark.parametrize("values", [["A", None, "B", None], [["A"], None, ["B"], None]])
def test_a_matrix_takes_arrow_s_and_polars_arrays(array, values):
    assert solve(MATRIX, nodes=array(values), top=1).predictions == {1: values[0], 3: values[2]}


def test_rounding_does_not_make_a_matrix_asymmetric():
    rounded = MATRIX.copy()
    rounded.data[0] = np.nextafter(0.5, 1)
    assert solve(rounded, nodes=["A", None, "B", None]).value == pytest.approx(1)
