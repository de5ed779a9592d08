"""The manual's examples run, and its tables match the code."""

import argparse
import doctest
import re
import shlex
import shutil

import pytest

import solver_core
from solver_core import cli
from solver_core.support import limits
from tests.data import PLAIN, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    shutil.copytree(PLAIN, tmp_path / "hall")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("path", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_commands_print_what_the_page_shows(path, capsys):
    for session in blocks(path, "console"):
        for command, shown in re.findall(
            r"^\$ (?:\./run|lpgr) (.*)\n((?:(?!\$ ).*\n)*)", session, re.M
        ):
            status = cli.main(shlex.split(command))
            out, err = capsys.readouterr()
            assert status == (2 if shown.startswith("lpgr:") else 0), err
            flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            assert doctest.OutputChecker().check_output(
                shown or "...", err if status else out, flags
            ), out


@pytest.mark.parametrize("path", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.name)
def test_python_examples(path):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(path, "pycon")), {}, path.name, None, 0
    )
    assert doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples).failed == 0


@pytest.mark.parametrize("path", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", path.read_text("utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


def test_every_option_and_public_name_is_documented():
    (commands,) = [a for a in cli._parser()._actions if isinstance(a, argparse._SubParsersAction)]
    options = {o for p in commands.choices.values() for a in p._actions for o in a.option_strings}
    manual = "".join(
        p.read_text("utf-8") for p in PAGES if p.stem in ("command-line", "experiments")
    )
    assert [o for o in options - {"-h", "--help"} if o not in manual] == []
    assert [name for name in solver_core.__all__ if name not in page("python-api.md")] == []


def test_the_stated_limits_are_the_real_ones():
    for name, value in vars(limits).items():
        if name.isupper() and name != "MEGABYTE":
            stated = (
                f"{value // limits.MEGABYTE:,} MB" if name.endswith("BYTES") else f"{value:,.0f}"
            )
            assert f"| {stated} " in page("formats.md"), name


def test_the_architecture_page_names_every_folder():
    folders = [
        p.parent
        for p in (*ROOT.glob("solver_core/*/__init__.py"), *ROOT.glob("lpgr_gui/*/__init__.py"))
    ]
    assert [f.name for f in folders if f" {f.name}/ " not in page("architecture.md")] == []
