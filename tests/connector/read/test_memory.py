import pytest

from happygraph.connector.read.memory import available_memory

UNIT = "system.slice/happygraph.service"


@pytest.mark.parametrize(
    ("membership", "limits"),
    [
        (f"0::/{UNIT}", {f"{UNIT}/memory.max": 1000, "system.slice/memory.max": "max"}),
        (f"0::/{UNIT}", {f"{UNIT}/memory.max": "max", "system.slice/memory.max": 1000}),
        ("0::/", {"memory.max": 1000}),
        (f"5:cpu:/other\n4:memory:/{UNIT}\n0::/", {f"memory/{UNIT}/memory.limit_in_bytes": 1000}),
        ("4:memory:/docker/seen-only-by-the-host", {"memory/memory.limit_in_bytes": 1000}),
    ],
)
def test_the_tightest_limit_above_this_process_counts(tmp_path, membership, limits):
    files = {"proc/self/cgroup": membership, "sys/fs/cgroup/other/memory.max": 5}
    for name, text in (files | {f"sys/fs/cgroup/{name}": limit for name, limit in limits.items()}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert available_memory(tmp_path) == 1000


def test_without_control_groups_the_machine_s_memory_counts(tmp_path):
    assert available_memory(tmp_path) > 1e8
