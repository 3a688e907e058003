"""thom plot."""

import xml.etree.ElementTree as ET
from pathlib import Path

from harness import output, run


def texts(svg: str) -> list[str]:
    return [element.text for element in ET.fromstring(svg).iter() if element.tag.endswith("text")]


def fills(svg: str) -> list[str]:
    return [element.get("fill") for element in ET.fromstring(svg).iter() if element.get("class") == "region"]


def test_several_sets_have_a_legend() -> None:
    svg = output("plot", "-e", "# <disc> & more\nx^2 + y^2 < 1; # of the disc\nx + y > 1", "-e", "y = x^3")
    assert texts(svg)[-3:] == ["<disc> & more", "x + y > 1", "y = x^3"] and len(set(fills(svg))) == 2


def test_slices() -> None:
    svg = output("plot", "-e", "x^2 + y^2 < a + b", "--at", "a=1,1/2", "--at", "b=2")
    assert texts(svg)[-2:] == ["a = 1, b = 2", "a = 1/2, b = 2"] and len(fills(svg)) == 2


def test_the_regions_of_a_count() -> None:
    svg = output("plot", "--for", "x", "-e", "assume q > 0; x^3 + p x + q = 0")
    assert texts(svg)[-3:] == ["1 solution", "2 solutions", "3 solutions"] and len(set(fills(svg))) == 2


def test_logarithmic_axes_and_pi() -> None:
    assert {"0.001", "1", "1000"} <= set(texts(output("plot", "--log", "xy", "-e", "0.001 < x < 1000 and 1 < y < 9")))
    assert fills(output("plot", "-e", "constant pi; pi (x^2 + y^2) < 1"))


def test_the_name_chooses_the_format() -> None:
    for name, start in (("a.png", b"\x89PNG"), ("a.PDF", b"%PDF"), ("a.svg", b"<svg")):
        run("plot", "-e", "x^2 + y^2 < 1", "-o", name)
        assert Path(name).read_bytes().startswith(start) and Path(name).stat().st_size > 2000
