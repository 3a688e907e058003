import re

from harness import ROOT


def test_the_fronts_reach_the_engines_only_through_the_api() -> None:
    sources = [path for front in ("cli", "python") for path in (ROOT / front).rglob("*.?pp")]
    assert sources
    assert [
        path.name for path in sources if re.search(r'#include "(projection|lifting|tarski)/', path.read_text())
    ] == []
