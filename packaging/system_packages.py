"""The system libraries that Qt needs on Linux: find those that are missing, and get them."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

MANAGERS = {
    "apt-get": ["install", "-y", "--no-install-recommends"],
    "dnf": ["install", "-y"],
    "zypper": ["--non-interactive", "install"],
    "pacman": ["-S", "--needed", "--noconfirm"],
}
# A library's package in Debian and in Arch. Fedora and openSUSE install by the library's own name.
PACKAGES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libgthread-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libz.so.1": ("zlib1g", "zlib"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}
FONTS = {
    "apt-get": "fonts-dejavu-core",
    "dnf": "dejavu-sans-fonts",
    "zypper": "dejavu-fonts",
    "pacman": "ttf-dejavu",
}


def provide_qt(environment: Path) -> None:
    if sys.platform != "linux":
        return
    libraries = missing_libraries(environment)
    wanted = {manager: packages_for(libraries, manager) for manager in MANAGERS}
    if not has_fonts():
        wanted = {manager: [*names, FONTS[manager]] for manager, names in wanted.items()}
    if any(wanted.values()):
        install(wanted, f"Qt lacks {', '.join(libraries) or 'fonts'}")


def missing_libraries(environment: Path) -> list[str]:
    qt = "lib*/python*/site-packages/PySide6/Qt"
    files = [*environment.glob(f"{qt}/plugins/platforms/libqxcb.so")]
    files += environment.glob(f"{qt}/lib/libQt6Widgets.so.6")
    if not files or not shutil.which("ldd"):
        return []
    report = subprocess.run(["ldd", *files], capture_output=True, text=True).stdout
    return sorted(set(re.findall(r"(\S+) => not found", report)))


def packages_for(libraries: list[str], manager: str) -> list[str]:
    if manager in ("dnf", "zypper"):
        return [f"{library}()(64bit)" for library in libraries]
    # Debian names the rest after the library, and in Arch they are all parts of libxcb.
    names = (PACKAGES.get(name, (name.lower().replace(".so.", ""), "libxcb")) for name in libraries)
    return sorted({pair[manager == "pacman"] for pair in names})


def has_fonts() -> bool:
    folders = map(Path, ("/usr/share/fonts", "/usr/local/share/fonts", "/run/current-system"))
    return any(next(folder.rglob("*.[ot]t[fc]"), None) for folder in folders)


def install(wanted: dict[str, list[str]], reason: str) -> None:
    """Install as root, or with a sudo that asks for no password. Otherwise print the command."""
    manager = next((name for name in wanted if shutil.which(name)), None)
    if manager is None:
        print(f"{reason}. Install that with your system's package manager.", file=sys.stderr)
        return
    steps = [[manager, "update"]] * (manager == "apt-get")
    steps.append([manager, *MANAGERS[manager], *wanted[manager]])
    prefix = [] if sys.platform != "win32" and os.geteuid() == 0 else ["sudo", "-n"]
    if not prefix or (shutil.which("sudo") and _run([*prefix, "true"], quiet=True)):
        print(f"{reason}. Installing {', '.join(wanted[manager])}.", file=sys.stderr)
        # A failed update may leave lists that are good enough, so only the last step counts.
        if [_run([*prefix, *step]) for step in steps][-1]:
            return
    command = " && ".join(f"sudo {shlex.join(step)}" for step in steps)
    sys.exit(f"{reason}. Run this, then try again:\n  {command}")


def _run(command: list[str], quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else sys.stderr
    environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    return not subprocess.run(command, stdout=output, stderr=output, env=environment).returncode
