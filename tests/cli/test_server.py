from pathlib import Path

from support.commands import cli


def test_the_server_refuses_a_folder_with_other_files():
    Path("neo4j.env").write_text("NEO4J_URI=mine")
    assert cli("server", "--data", ".", "--port", 0).refused(2, "other files")
    assert Path("neo4j.env").read_text() == "NEO4J_URI=mine"
