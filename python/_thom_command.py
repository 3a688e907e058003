"""The command `thom`. It stands outside the package, whose import would take longer than most queries do."""

import os
import sys


def main() -> None:
    # The program goes by the name under which it was called, such as z3.
    os.execv(os.path.join(os.path.dirname(os.path.realpath(__file__)), "thom", "bin", "thom"), sys.argv)
