import numpy as np

from happygraph.core.columns import KINDS, TEXT, VALUES, Column, NodeColumns
from happygraph.pipeline.options import Options, columns_of, names_of

TAGS = Column(VALUES, "tags")
TITLE = Column(TEXT, "title")


def test_chunks_are_packed_joined_and_reordered_together():
    chunks = [{TAGS: [["a", "b"], ["c", "d"]], TITLE: [" One\n line ", None]}, {TAGS: [None], TITLE: [["x", 7]]}]
    columns = NodeColumns.concatenate([NodeColumns.pack_chunk(chunk) for chunk in chunks]).take(np.array([2, 0, 1]))
    assert columns[TAGS].tolist() == [None, ["a", "b"], ["c", "d"]]
    assert [texts.short.tolist() for texts in columns.of(TEXT)] == [["x ; 7", "One line", ""]]


def test_each_kind_is_named_by_an_option():
    assert {kind.option for kind in KINDS} <= set(names_of(Options))
    assert columns_of(Options(property="tags", text=["title", "title"])) == (TAGS, TITLE)
