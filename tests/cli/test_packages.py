"""What is installed does the main job outside the checkout."""

import re
import subprocess
from pathlib import Path

from harness import BINARY, ROOT, equivalent


def call(*command: object) -> str:
    return subprocess.check_output(list(map(str, command)), text=True)


def test_installing_and_the_library_example_of_the_manual(tmp_path: Path) -> None:
    call("cmake", "--install", BINARY.parent, "--prefix", tmp_path / "usr")
    assert call("usr/bin/thom", "-e", "exists x. x^2 = a") == "a >= 0\n"
    assert ".SH COMMANDS" in Path("usr/share/man/man1/thom.1").read_text()
    assert Path("usr/share/bash-completion/completions/thom").exists()
    assert [header.name for header in Path("usr/include").iterdir()] == ["thom.hpp"]

    page = (ROOT / "docs/library.md").read_text()
    for language, name in (("cmake", "CMakeLists.txt"), ("cpp", "main.cpp")):
        Path(name).write_text(re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)[0])
    call("cmake", "-S", ".", "-B", "out", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={tmp_path}/usr")
    call("cmake", "--build", "out")
    answer, error = call("out/example").split("\n", 1)
    assert equivalent(answer, "b^2 >= 4*c")
    assert error.startswith("<formula>:1:")


def test_a_program_that_was_compiled_against_the_first_release() -> None:
    Path("main.cpp").write_text("""
        #include <iostream>
        #include "thom_0_1.h"
        int main() {
          thom::Solver solver;
          thom::Options options;
          options.assume = "x > 0";
          std::cout << solver.minimize("x + 1/x", "true", {}, options).point.at(1).text;
          try { solver.qe("x >"); } catch (const thom::Error& error) { std::cout << ' ' << error.what()[0]; }
        }""")
    folder = BINARY.parent / "api"
    call("c++", "-std=c++17", f"-I{ROOT}/tests/cli", "main.cpp", f"-L{folder}", "-lthom", f"-Wl,-rpath,{folder}")
    assert call("./a.out") == "1 <"


def test_debian_package() -> None:
    call("cpack", "--config", BINARY.parent / "CPackConfig.cmake", "-B", Path.cwd())
    (package,) = Path().glob("thom_*.deb")
    for library in ("libflint", "libsqlite3", "libedit"):
        assert library in call("dpkg-deb", "--field", package, "Depends")
    call("dpkg-deb", "--extract", package, "unpacked")
    assert call("unpacked/usr/bin/thom", "-e", "exists x. x^2 = a") == "a >= 0\n"
