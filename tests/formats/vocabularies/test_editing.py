from pathlib import Path

import pytest

from happygraph import InputError
from happygraph.formats.decoding import InputFile
from happygraph.formats.vocabularies.editing import change_replacement
from happygraph.formats.vocabularies.thesaurus import read_thesaurus

PATH = Path("thesaurus.txt")


@pytest.mark.parametrize(
    "content",
    [
        b"label,replace by\nowls,birds\n",
        "id\treplace by\tlabel\r\n1\tbirds\towls\r\n".encode("utf-16"),
        b"birds;owls\n",
        b"birds,owls\n",
    ],
)
def test_a_line_is_added_in_the_file_s_own_form_and_taken_out_again(content):
    PATH.write_bytes(content)
    change_replacement(PATH, "bats, 1,2-é", "mammals")
    assert read_thesaurus(InputFile(PATH)) == ({"owls": "birds", "bats, 1,2-é": "mammals"}, [])
    change_replacement(PATH, "bats, 1,2-é", "mammals", undo=True)
    assert PATH.read_bytes() == content


@pytest.mark.parametrize(
    ("label", "term", "words"), [("birds", "owls", "thesaurus.txt.*circle"), ("x", "", "--exclude")]
)
def test_a_line_that_would_spoil_it_is_refused(label, term, words):
    PATH.write_text("birds;owls")
    with pytest.raises(InputError, match=words):
        change_replacement(PATH, label, term)
    assert PATH.read_text() == "birds;owls"
