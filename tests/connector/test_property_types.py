"""Every type that Neo4j Community can store, made by the server itself so that the driver cannot soften it."""

from datetime import date

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st

import happygraph
from happygraph import cypher
from support.commands import cli
from support.proxy import Proxy

dates = st.dates(date(2, 1, 1), date(9998, 12, 31)).map(date.isoformat)
times = st.builds("{}.{:09}".format, st.times().map(lambda time: f"{time:%H:%M:%S}"), st.integers(0, 10**9 - 1))
offsets = st.sampled_from(["Z", "+01:00", "-09:30", "+14:00"])
zones = offsets | st.sampled_from(["[UTC]", "[Europe/Amsterdam]", "[America/St_Johns]", "[Etc/GMT+5]"])
angles = st.floats(-80, 80)
integers = st.integers(-(2**63), 2**63 - 1)
SCALARS = {
    "BOOLEAN": st.sampled_from(["true", "false"]),
    "INTEGER": integers.map(str),
    "FLOAT": st.floats(allow_nan=False).map(lambda number: f"toFloat('{number}')".replace("inf", "Infinity")),
    "STRING": st.text(st.characters(exclude_categories=["Cs"])).map(lambda text: cypher.string(f"x{text}")),
    "DATE": st.builds("date('{}')".format, dates),
    "LOCAL TIME": st.builds("localtime('{}')".format, times),
    "ZONED TIME": st.builds("time('{}{}')".format, times, offsets),
    "LOCAL DATETIME": st.builds("localdatetime('{}T{}')".format, dates, times),
    "ZONED DATETIME": st.builds("datetime('{}T{}{}')".format, dates, times, zones),
    "DURATION": st.builds("duration({{months: {}, days: {}, nanoseconds: {}}})".format, *[st.integers(-999, 999)] * 3),
    "POINT": st.builds("point({{x: {}, y: {}}})".format, angles, angles),
    "POINT 3D": st.builds("point({{latitude: {}, longitude: {}, height: 3}})".format, angles, angles),
}
TYPES = {
    **SCALARS,
    **{
        f"LIST<{name}>": st.lists(items, min_size=1, max_size=3).map(lambda each: f"[{', '.join(each)}]")
        for name, items in SCALARS.items()
    },
    "BYTES": st.just("$bytes"),
}
FEW = settings(max_examples=settings().max_examples // 20, phases=[Phase.explicit, Phase.generate])  # Each is 3 runs.
BEYOND_PYTHON = ["datetime('0001-01-01T00:00+01:00')", "date('+10000-01-01')", "[localdatetime('-0044-03-15T12:00')]"]
EXPORT = "MATCH (n) RETURN n.role, [k IN keys(n) | [k, valueType(n[k]), toStringList([] + n[k])]] ORDER BY n.role"
FILLED_RIGHT = """MATCH (known {role: 'known'}), (blank {role: 'blank'})
RETURN all(v IN [] + known.attribute WHERE v IN [] + blank.attribute)
       AND valueType(blank.attribute) = valueType(known.attribute)"""


def check_round_trip(db, value, key, unrelated):
    db.run("MATCH (n) DETACH DELETE n")
    db.run(
        f"CREATE (:Paper {{role: 'known', attribute: {value}}})-[:CITES]->(:Paper {{role: 'blank', id: {key}}}) "
        f"-[:CITES]->(:Paper {{role: 'keyless', other: {unrelated}}})",
        bytes=b"\x00\xff",
    )
    before = [(role, sorted(properties)) for role, properties in db.run(EXPORT)]
    job = happygraph.Job(label="Paper", key="id", in_place=True, exact_values=True)
    first = happygraph.sync(db.driver, job)
    assert (first.changes.written, first.changes.skipped, len(first.predictions)) == (3, 0, 2)
    assert db.run(FILLED_RIGHT) == [[True]]
    assert happygraph.sync(db.driver, job).changes.written == 0
    assert cli("clear", "--label", "Paper", "--yes").code == 0
    assert [(role, sorted(properties)) for role, properties in db.run(EXPORT)] == before


@pytest.mark.parametrize("kind", TYPES)
def test_each_type_works_as_the_value_the_key_and_an_unrelated_property(db, kind):
    @settings(FEW, max_examples=1 if "LIST" in kind else 2)
    @given(TYPES[kind], TYPES[kind], TYPES[kind])
    def check(value, key, unrelated):
        check_round_trip(db, value, key, unrelated)

    check()


@FEW
@given(*[st.one_of(*TYPES.values())] * 3)
@example(*["datetime('2020-01-01T00:00Z')"] * 3)
@example(*["datetime('2021-10-31T02:30+01:00[Europe/Berlin]')"] * 3)  # The hour that repeats.
@example("datetime('9999-12-31T23:59:59Z')", "0.0 / 0.0", "[0.0 / 0.0]")
@example("'A'", BEYOND_PYTHON[0], BEYOND_PYTHON[0])
@example("'A'", BEYOND_PYTHON[1], BEYOND_PYTHON[1])
@example("'A'", BEYOND_PYTHON[2], BEYOND_PYTHON[2])
def test_types_can_be_mixed(db, value, key, unrelated):
    check_round_trip(db, value, key, unrelated)


@pytest.mark.parametrize("value", BEYOND_PYTHON)
def test_a_value_that_python_cannot_hold_names_its_node(db, value):
    db.run(f"CREATE (:Paper {{id: 'p1', attribute: {value}}})-[:CITES]->(:Paper)")
    assert cli("sync", "--label", "Paper", "--key", "id").refused(2, "node 'p1'", "outside the years")


def test_an_unrelated_embedding_is_not_pulled_to_recognise_a_node(db):
    db.run("UNWIND range(1, 300) AS i CREATE (:Paper {attribute: i % 2, x: [j IN range(1, 1536) | rand()]})")
    with Proxy(db.connection.uri, lambda *_: None) as proxy:
        assert cli("sync", "--label", "Paper", "--uri", proxy.uri, "--json").json["changes"]["written"] == 300
    assert proxy.bytes_answered < 300 * 200
