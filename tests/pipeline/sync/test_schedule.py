import time
from datetime import datetime
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from happygraph import InputError
from happygraph.core.durations import parse_duration
from happygraph.pipeline.sync.schedule import Schedule


@given(st.integers(1, 99), st.integers(0, 59), st.integers(0, 59))
def test_durations_add_up(hours, minutes, seconds):
    assert parse_duration(f"{hours}h {minutes}m{seconds}s") == 3600 * hours + 60 * minutes + seconds


def test_schedules_say_when_the_next_run_is():
    noon = datetime(2030, 5, 5, 12).timestamp()
    assert datetime.fromtimestamp(Schedule("0 3 * * *").after(None, noon)) == datetime(2030, 5, 6, 3)
    assert [Schedule("15m").after(last, noon) for last in (None, noon - 60, noon - 9999)] == [noon, noon + 840, noon]


@pytest.mark.parametrize("text", ["often", "0 3 * *", "0 0 31 2 *", "0s", 15])
def test_a_bad_schedule_is_refused(text):
    with pytest.raises(InputError, match="cron expression"):
        Schedule(text)


@pytest.fixture
def berlin(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        yield
    time.tzset()


@pytest.mark.parametrize("day", ["2030-10-26", "2030-03-30"])
@pytest.mark.parametrize(
    ("expression", "gaps"), [("*/15 * * * *", {0.25}), ("0 * * * *", {1}), ("30 2 * * *", {23.5, 24, 25})]
)
def test_a_change_of_the_clocks_neither_skips_nor_repeats_a_run(berlin, day, expression, gaps):
    times = [datetime.fromisoformat(day).timestamp()]
    while times[-1] < times[0] + 4 * 86_400:
        times.append(Schedule(expression).after(None, times[-1] + 1))
    assert {(later - earlier) / 3_600 for earlier, later in pairwise(times[1:])} <= gaps
