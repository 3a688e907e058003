import csv
import io
import json
import os
from pathlib import Path

import pytest

from harness import HOPELESS, json_lines, run

COUNT = 60


@pytest.fixture(autouse=True)
def files() -> None:
    for number in range(COUNT):
        path = Path(f"work/{number % 3}/{number}.thom")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"exists x. x = {number} and a = x^2")
    Path("work/notes.txt").write_text("not a query")


def test_each_file_gets_its_own_answer_and_a_second_run_resumes() -> None:
    expected = {f"work/{number % 3}/{number}.thom": f"a = {number**2}" for number in range(COUNT)}
    for cached in (False, True):
        lines = json_lines("batch", "--jobs", 8, "work")
        assert {line["file"]: line["answer"] for line in lines} == expected
        assert [line["cached"] for line in lines] == [cached] * COUNT


def test_failures_get_their_lines() -> None:
    Path("work/hard.thom").write_text(f"{HOPELESS}; 1 < 2")
    Path(os.fsdecode(b"work/caf\xe9.thom")).write_text("x >")
    lines = json_lines("batch", "--timeout", 1, "work", status=3)
    statuses = {(line["file"], line["query"]): line["status"] for line in lines if line["file"].count("/") == 1}
    assert statuses == {
        ("work/hard.thom", 1): "timeout",
        ("work/hard.thom", 2): "ok",
        ("work/caf\ufffd.thom", 1): "error",
    }
    assert len(lines) == COUNT + 3


def test_shards_cover_the_files_once() -> None:
    shards = [json_lines("batch", "--shard", f"{i}/7", "--db", f"{i}.db", "work") for i in range(1, 8)]
    assert sorted(line["file"] for shard in shards for line in shard) == sorted(map(str, Path("work").glob("*/*")))
    run("db", "merge", *Path().glob("?.db"))
    assert f"{COUNT} answered ({COUNT} from the cache)" in run("batch", "work").stderr


def test_other_questions() -> None:
    assert [line["answer"] for line in json_lines("batch", "--ask", "solve", "work/1/7.thom")] == ["a = 49"]


def test_the_format_that_is_asked_for_is_added() -> None:
    line = json.loads(run("batch", "--to", "latex", "-e", "exists x. x^2 = a").stdout)
    assert (line["answer"], line["latex"]) == ("a >= 0", run("--to", "latex", "-e", "a >= 0").stdout.strip())


def test_a_typo_costs_one_query() -> None:
    lines = json_lines("batch", "--jobs", 1, "-e", "1 < 2; x > ; 2 < 1; let f = ", status=1)
    outcomes = {line["query"]: line["answer"] for line in lines}
    assert outcomes == {1: "true", 2: None, 3: "false", None: None}


def test_a_folder_without_queries_is_an_error() -> None:
    Path("empty").mkdir()
    assert "empty: no .thom" in run("batch", "empty", status=1).stderr


def test_csv_has_labels_and_no_formulas() -> None:
    Path("=1+1.thom").write_text('# Roots, "real" ones\nexists x. x^2 = a;\n-x > 1; x^2 < 1;\n# @broken\nx >')
    printed = run("batch", "--to", "csv", "--ask", "reduce", "--jobs", 1, "=1+1.thom", status=1).stdout
    rows = list(csv.DictReader(io.StringIO(printed)))
    assert {row["file"] for row in rows} == {"'=1+1.thom"}
    assert [(row["label"], row["status"], row["answer"]) for row in rows] == [
        ('Roots, "real" ones', "ok", "a >= 0"),
        ("'-x > 1", "ok", "x < -1"),
        ("x^2 < 1", "ok", "'-1 < x < 1"),
        ("'@broken", "error", ""),
    ]
