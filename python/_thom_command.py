"""The command `thom`. It stands outside the package, whose import would take longer than most queries do."""

import os
import sys


def main() -> None:
    folder = os.path.join(os.path.dirname(os.path.realpath(__file__)), "thom", "bin")
    # The program goes by the name under which it was called, such as z3. For the variable, see thom/_program.py.
    os.execve(os.path.join(folder, "thom"), sys.argv, os.environ | {"LD_ORIGIN_PATH": folder})
