"""Where both programs of the bundle start."""

import multiprocessing
import sys
from pathlib import Path

from solver_core.pddl.child import serve_if_asked

if __name__ == "__main__":
    # The translating child and the solver process are this same program, with other arguments.
    # The solver process never returns from freeze_support, and it translates too.
    serve_if_asked()
    multiprocessing.freeze_support()
    from solver_core.cli import main

    is_gui = Path(sys.executable).stem == "lpgr-gui"
    sys.exit(main(["gui"] * is_gui + sys.argv[1:]))
