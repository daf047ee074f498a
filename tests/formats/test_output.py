from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.formats.output import cell_text, column_text, whole_file


def test_a_failed_write_leaves_the_old_file_and_nothing_else():
    (path := Path("out.csv")).write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(path) as file:
        file.write("half")
        raise KeyboardInterrupt
    assert (path.read_text(), list(Path().iterdir())) == ("old", [path])


ITEMS = st.text("a=+-@ \t\r;1.", max_size=4) | st.floats() | st.booleans() | st.none()


@given(st.lists(ITEMS, max_size=3) | st.lists(st.lists(ITEMS, max_size=3) | st.none(), max_size=3))
def test_each_cell_of_a_column_is_marked_as_it_would_be_alone(cells):
    assert column_text(cells) == list(map(cell_text, cells))
