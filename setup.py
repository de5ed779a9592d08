"""Every package is found. "resources" is too common a name to install, so it gets another."""

from setuptools import find_packages, setup

setup(
    packages=[*find_packages(include=["solver_core*", "lpgr_gui*"]), "lpgr_resources"],
    package_dir={
        "solver_core": "solver_core",
        "lpgr_gui": "lpgr_gui",
        "lpgr_resources": "resources",
    },
)
