import csv
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph import InputError
from happygraph.formats.vocabularies.registry import read_terminology


def read(text, option="thesaurus", encoding="utf-8"):
    Path("terms.txt").write_bytes(text.encode(encoding))
    return read_terminology(**{option: Path("terms.txt")})


@pytest.mark.parametrize(
    "text",
    [
        "label\treplace by\nowl\tstrigiformes\nbarn owl, common\tstrigiformes\n",
        'Label,Replace by\r\nowl,strigiformes\r\n"barn owl, common",strigiformes\r\n\r\n',
        "replace by;label\nstrigiformes;owl\nstrigiformes;barn owl, common",
        "strigiformes;owl;barn owl, common\n",
        'strigiformes, owl,"barn owl, common",,\n',
        "strigiformes\towl\t\nstrigiformes\tbarn owl, common\nbats\n",
        '"strigiformes;owl;barn owl, common"\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_both_formats_are_told_by_content(text, encoding):
    assert read(text, encoding=encoding).synonyms == {"owl": "strigiformes", "barn owl, common": "strigiformes"}


WORDS = st.text('abc\u00e9\u8a9e ,;"', min_size=1, max_size=8).map(lambda text: " ".join(f"x{text}x".split()))


@given(st.dictionaries(WORDS, WORDS.map("y".__add__), min_size=1), st.sampled_from(",;\t"))
def test_a_table_gives_back_what_was_written(synonyms, delimiter):
    with Path("terms.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=delimiter).writerows([("label", "replace by"), *synonyms.items()])
    assert read_terminology(Path("terms.csv")).synonyms == synonyms


def test_chains_are_followed_and_an_empty_replacement_drops():
    found = read("label,replace by\na1,b1\nB1,gpu\ngpu,GPU\nstudy,\nstudies,study\npaper\n")
    assert found.synonyms == {"a1": "GPU", "B1": "GPU", "gpu": "GPU"}
    assert found.excluded == ["study", "studies", "paper"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "label,replace by\nx,a\na,b\nb,c\nc,A\n",
            "line 5: the replacements run in a circle, from 'a' to 'b' to 'c' to 'a'",
        ),
        ("owl;strix\nstrix;owl\n", "line 2: the replacements run in a circle"),
        (
            "label,replace by\nowl,bird\nOwl,bat\n",
            "line 3: 'Owl' is replaced by 'bat', but on line 2 it is replaced by",
        ),
        ("label,replace by\nowl,bird\nowl,\n", "line 3: 'owl' is dropped"),
        ("bird;owl\nbat;owl\n", "line 2: 'owl' is replaced by 'bat'"),
        ("label,replace by\nowl, barn,bird\n", "line 2: 3 cells for 2 columns"),
        ("label,replace by\nowl\tbird\n", "line 2: this row has another delimiter"),
        ("label\treplace by\nowl,bird\n", "line 2: this row has another delimiter"),
        ("label\treplace by\nowl   bird\n", "line 2: this row has another delimiter"),
        ("label,replace by\n,bird\n", "line 2: the label is empty"),
        ("label,replacement\nowl,bird\n", "line 1: this looks like a header"),
        ("owl\nbat\n", "one term on each line.*--exclude-from"),
        ("%PDF-1.4", "is a PDF"),
    ],
)
def test_a_fault_gets_its_line_and_the_way_out(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("owls\n\n1,2-diol\nDiabetes, Type 2\n", ["owls", "1,2-diol", "Diabetes, Type 2"]),
        ("owls;bats\nmoss\tfern\n", ["owls", "bats", "moss", "fern"]),
        ("owls, bats, moss", ["owls", "bats", "moss"]),
        ('owls,bats\n"Diabetes, Type 2",\n', ["owls", "bats", "Diabetes, Type 2"]),
        ("", []),
    ],
)
def test_excluded_values_stand_one_or_several_on_a_line(text, values):
    assert read(text, "exclude_from").excluded == values


def test_the_digest_follows_what_the_files_say():
    assert read("a1;b1\n").digest == read("label,replace by\r\nb1,a1").digest != read("a1;c1\n").digest
