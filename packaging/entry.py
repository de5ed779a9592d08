"""Where both programs of the bundle start."""

import sys
from pathlib import Path

from solver_core.support.processes import serve_if_asked

if __name__ == "__main__":
    # Each child process is this same program, with other arguments.
    serve_if_asked()
    from solver_core.cli import main

    is_gui = Path(sys.executable).stem == "lpgr-gui"
    sys.exit(main(["gui"] * is_gui + sys.argv[1:]))
