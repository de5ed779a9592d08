"""What kind an observation is, and its words where there is little room."""

from enum import Enum

from solver_core.reports.wording import count
from solver_core.tasks.groups import ungrouped
from solver_core.tasks.model import Atom, OneOf, Percept, Reading

_MOST_LISTED = 3


class PerceptKind(Enum):
    """Each has its sign, and its meaning for a tooltip."""

    ACTION = "●", ""
    FACT = "◆", "A fact: it held in some state, and takes no step."
    FALSE_FACT = "◇", "A false fact: in some state it didn't hold."
    STATE = "▣", "A whole state: the changing facts that aren't listed were false."
    ONE_OF = "⇉", "Alternatives: at least one of them was so."

    def __init__(self, sign: str, meaning: str) -> None:
        self.sign, self.meaning = sign, meaning


def kind_of(percept: Percept) -> PerceptKind:
    match member := ungrouped(percept):
        case OneOf():
            return PerceptKind.ONE_OF
        case Reading(whole=True):
            return PerceptKind.STATE
        case Reading():
            return (
                PerceptKind.FALSE_FACT
                if all(each.negated for each in member.literals)
                else PerceptKind.FACT
            )
    return PerceptKind.ACTION


def is_action(percept: Percept) -> bool:
    """Whether a step may be what was seen."""
    member = ungrouped(percept)
    if isinstance(member, OneOf):
        return any(isinstance(each, Atom) for each in member.alternatives)
    return isinstance(member, Atom)


def is_open(percept: Percept) -> bool:
    """Whether it has alternatives or an unknown argument."""
    member = ungrouped(percept)
    if isinstance(member, OneOf):
        return True
    atoms = (member,) if isinstance(member, Atom) else () if member.whole else member.literals
    return any(argument.startswith("?") for atom in atoms for argument in atom.args)


def short_words(percept: Percept, before: Percept | None = None) -> str:
    """A whole state is told by how it differs from one `before` it."""
    member, earlier = ungrouped(percept), before and ungrouped(before)
    if isinstance(member, OneOf):
        return " or ".join(map(short_words, member.alternatives))
    if isinstance(member, Atom):
        return member.words
    if not member.whole:
        return _listed(sorted(member.literals, key=lambda each: each.negated))
    if not (isinstance(earlier, Reading) and earlier.whole):
        return f"state of {count(len(member.literals), 'fact')}"
    now, then = set(member.literals), set(earlier.literals)
    news = sorted(now - then) or [each._replace(negated=True) for each in sorted(then - now)]
    news.sort(key=lambda each: -len(each.args))  # `on a b` tells more than `handempty`.
    return f"state: {_listed(news[:1])}{', …' * bool(news[1:])}" if news else "same state"


def _listed(literals: list[Atom]) -> str:
    if len(literals) > _MOST_LISTED:
        shown = [each for each in literals[:2] if not each.negated] or literals[:1]
        return f"{_listed(shown)}, +{len(literals) - len(shown)}"
    return Reading(tuple(literals)).words
