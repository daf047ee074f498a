from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph.formats.output import cell_text, whole_file


def test_a_failed_write_leaves_the_old_file_and_nothing_else():
    (path := Path("out.csv")).write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(path) as file:
        file.write("half")
        raise KeyboardInterrupt
    assert (path.read_text(), list(Path().iterdir())) == ("old", [path])


@given(st.lists(st.text("a=+-@ \t\r;1.", max_size=4) | st.floats() | st.booleans() | st.none(), max_size=4))
def test_each_item_of_a_list_is_marked_as_it_would_be_alone(items):
    assert cell_text(items) == ";".join(map(cell_text, items))
