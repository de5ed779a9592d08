# PyInstaller's recipe: one folder with the programs lpgr and lpgr-gui. Run it through bundle.py.
import sys
from pathlib import Path

import pulp
from PyInstaller.utils.hooks import collect_submodules, copy_metadata

from solver_core.search.installed import planner_path

here = Path(SPECPATH)
root = here.parent
site = Path(pulp.__file__).resolve().parent.parent
cbc, planner = Path(pulp.PULP_CBC_CMD.pulp_cbc_path).resolve(), planner_path().resolve()

analysis = Analysis(
    [str(here / "entry.py")],
    pathex=[str(root)],
    # Each stays where its package keeps it, which is where the code looks.
    binaries=[(str(program), str(program.parent.relative_to(site))) for program in (cbc, planner)],
    datas=[(str(root / "resources"), "lpgr_resources"), *copy_metadata("lpgr")],
    # Recognizers, the window and what child processes run are found by name.
    hiddenimports=[*collect_submodules("solver_core"), "lpgr_gui.launch"],
    excludes=["dask", "distributed", "matplotlib", "pandas", "scipy", "tkinter", "unified_planning"],
)
modules = PYZ(analysis.pure)
programs = [
    EXE(
        modules,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=name == "lpgr",
        icon=None if sys.platform == "linux" else str(root / "build" / "lpgr.png"),
    )
    for name in ("lpgr-gui", "lpgr")
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="lpgr")
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="LPGR.app",
        icon=str(root / "build" / "lpgr.png"),
        info_plist={"NSHighResolutionCapable": True, "LSBackgroundOnly": False},
    )
