"""Where both programs of the bundle start."""

import multiprocessing
import sys
from pathlib import Path

if __name__ == "__main__":
    # The solver process is this same program, started with other arguments.
    multiprocessing.freeze_support()
    from solver_core.cli import main
    from solver_core.pddl.child import serve_if_asked

    serve_if_asked()

    is_gui = Path(sys.executable).stem == "lpgr-gui"
    sys.exit(main(["gui"] * is_gui + sys.argv[1:]))
