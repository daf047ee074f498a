from pathlib import Path

import pytest

from happygraph.formats.output import whole_file


def test_a_failed_write_leaves_the_old_file_and_nothing_else():
    (path := Path("out.csv")).write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(path) as file:
        file.write("half")
        raise KeyboardInterrupt
    assert (path.read_text(), list(Path().iterdir())) == ("old", [path])
