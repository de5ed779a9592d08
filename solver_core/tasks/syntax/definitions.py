"""Telling a domain from a problem, before either is read."""

import re

from solver_core.support.errors import InputError
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.text import uncommented_pddl, unwrapped

_DEFINE = re.compile(r"\(\s*define\s*\(\s*(domain|problem)\b", re.IGNORECASE)


def check_kinds(domain: TextFile, problem: TextFile) -> None:
    """Raise `InputError` if either file says that it is the other kind."""
    (first, domain_line), (second, problem_line) = _kind(domain), _kind(problem)
    if (first, second) == ("problem", "domain"):
        cause = f"the domain and the problem are swapped: the domain is in {problem.name}."
        raise InputError(cause, domain.name, domain_line)
    if first == "problem":
        both = " Both files are problems." * (second == first)
        raise InputError(f"this is a problem, not a PDDL domain.{both}", domain.name, domain_line)
    if second == "domain":
        both = " Both files are domains." * (second == first)
        raise InputError(f"this is a domain, not a PDDL problem.{both}", problem.name, problem_line)


def _kind(file: TextFile) -> tuple[str | None, int | None]:
    code = uncommented_pddl(unwrapped(file).text)
    found = _DEFINE.search(code)
    return (found[1].lower(), code.count("\n", 0, found.start()) + 1) if found else (None, None)
