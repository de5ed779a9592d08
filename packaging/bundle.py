"""Build the desktop bundle, dist/lpgr, for the system that this runs on: ./run bundle"""

import os
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
# Their terms travel with their code. docs/install.md says what they mean for the bundle.
LICENSED = (
    *("fast-downward.translate", "up-fast-downward", "pulp", "highspy", "numpy", "pillow"),
    *("locket", "platformdirs", "psutil", "pyqtgraph", "PySide6-Essentials"),
)


def main() -> int:
    BUILD.mkdir(exist_ok=True)
    draw_icon(BUILD / "lpgr.png")
    folders = ["--distpath", str(DIST), "--workpath", str(BUILD / "bundle")]
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *folders]
    if status := subprocess.run([*command, str(HERE / "lpgr.spec")]).returncode:
        return status
    bundle = DIST / "lpgr"
    copy_licences(bundle / "licences")
    if sys.platform == "linux":
        for file in (
            HERE / "lpgr.desktop",
            HERE / "install-desktop-entry",
            ROOT / "resources/icons/lpgr.svg",
        ):
            shutil.copy(file, bundle)
        # Debugging symbols are nineteen twentieths of the planner.
        if shutil.which("strip"):
            subprocess.run(["strip", *bundle.rglob("bin/downward")], check=True)
    print(f"The bundle is {bundle}")
    return 0


def draw_icon(path: Path) -> None:
    """PyInstaller makes the Windows and macOS icons from a PNG."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from PySide6.QtGui import QGuiApplication, QIcon

    application = QGuiApplication([])
    QIcon(str(ROOT / "resources/icons/lpgr.svg")).pixmap(512).save(str(path))
    application.shutdown()


def copy_licences(folder: Path) -> None:
    for name in LICENSED:
        (folder / name).mkdir(parents=True, exist_ok=True)
        for file in metadata.files(name) or ():
            if "LICEN" in file.name.upper() or file.name == "METADATA":
                shutil.copy(str(file.locate()), folder / name)


if __name__ == "__main__":
    sys.exit(main())
