from pathlib import Path

from happygraph.connector.connection import find_connection


def test_aura_s_download_works_as_it_is_and_flags_win(monkeypatch):
    lines = [
        "# Wait 60 seconds",
        "NEO4J_URI=neo4j+s://aura.example",
        "NEO4J_PASSWORD=a${b}-_c",
        "AURA_INSTANCENAME=My one",
    ]
    Path("aura.txt").write_bytes("\r\n".join(lines).encode("utf-8-sig"))
    monkeypatch.setenv("NEO4J_URI", "bolt://from-the-environment.example")
    monkeypatch.setenv("NEO4J_DATABASE", "papers")
    found = find_connection("aura.txt", username="ada")
    assert list(vars(found).values()) == ["neo4j+s://aura.example", "ada", "a${b}-_c", "papers"]
    assert "a${b}" not in repr(found)
