"""Rows of the tuning table are looked up by name, so the compiler cannot see a misspelt or a dead one."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ["runtime", "algebra", "lang", "projection", "lifting", "tarski", "db", "api", "cli"]


def test_the_table_has_just_the_rows_in_use():
    table = (ROOT / "runtime/tuning.def").read_text()
    code = "".join(path.read_text() for layer in LAYERS for path in (ROOT / layer).rglob("*.?pp"))
    kinds = {"": "ROW", "_count": "ROW", "_work": "EFFORT", "_pace": "PACE"}
    used = {(kinds[kind], name) for kind, name in re.findall(r'\btuned(\w*)<\s*"([^"]+)">', code)}
    assert used == set(re.findall(r'^(ROW|EFFORT|PACE)\("([^"]+)"', table, re.MULTILINE))
