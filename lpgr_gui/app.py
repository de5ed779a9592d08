"""The `lpgr-gui` program, which is `lpgr gui`."""

import sys

from solver_core import cli


def main() -> int:
    return cli.main(["gui", *sys.argv[1:]])
