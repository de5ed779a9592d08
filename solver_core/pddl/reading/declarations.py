"""The types, objects, predicates and functions that the two files declare."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from solver_core.pddl.lifted import Action, Objects
from solver_core.pddl.reading.lisp import Form, types_in
from solver_core.support.errors import excerpt, suggestion
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import Types, typed_list, written
from solver_core.tasks.syntax.text import uncommented_pddl
from solver_core.tasks.vocabulary import Argument, Vocabulary

_LISTED = 3


class Declarations:
    """`notes` tells of whatever is legal, but is more likely a slip than meant."""

    def __init__(self, domain: Form, problem: Form, texts: Sequence[str]) -> None:
        self.notes: list[str] = []
        self._texts = texts
        self._ancestors = self._read_types(domain)
        self._typed = len(self._ancestors) > 1
        self._undeclared = self._adopt_types(domain, problem)
        self._names = Vocabulary({}, {}, frozenset(), frozenset(self._ancestors))
        self._untyped: set[str] = set()
        self.members = self._read_objects(
            [*domain.children(":constants"), *problem.children(":objects")]
        )
        self.predicates = self._signatures(domain.children(":predicates"), "predicate")
        self.predicates["="] = (("object",), ("object",))
        self.functions = self._signatures(domain.children(":functions"), "function")

    def note_misfits(self, initial: Mapping[str, set[Objects]], wanted: Iterable[str]) -> None:
        """Tell of objects that facts use, but that the actions, which want other types, can't."""
        for name, signature in self.predicates.items():
            columns = zip(*initial.get(name, ()), strict=True)
            for at, (kinds, column) in enumerate(zip(signature, columns, strict=False)):
                if misfits := set(column).difference(*(self.members[kind] for kind in kinds)):
                    row = min(row for row in initial[name] if row[at] in misfits)
                    for kind, section in self._undeclared.items():
                        if row[at] in self.members[kind]:
                            raise section.error(
                                f"unknown type {excerpt(kind)}. In {Atom(name, row)}, "
                                f"'{row[at]}' should be of type {' or '.join(kinds)}."
                            )
                    having = "no type" if row[at] in self._untyped else "another type"
                    self.notes.append(
                        f"In {Atom(name, row)}, '{row[at]}' should be of type "
                        f"{' or '.join(kinds)}, but it has {having}."
                    )
                    return
        kinds = tuple(set(wanted))
        if kinds and (idle := self._untyped.difference(*(self.members[kind] for kind in kinds))):
            self.notes.append(f"No type is given for {_listed(idle)}, so no action can take them.")

    def arguments(
        self, initial: Mapping[str, set[Objects]], actions: Iterable[Action]
    ) -> dict[tuple[str, int], Argument]:
        """Each typed argument of a predicate. Planners ignore these types, and so may the files."""
        beyond: dict[tuple[str, int], set[str]] = defaultdict(set)
        for action in actions:
            for effect in action.effects:
                variables = dict(action.parameters + effect.variables)
                for atom in effect.literals:
                    for at, term in enumerate(atom.args):
                        found = self._objects(variables[term]) if term in variables else {term}
                        beyond[atom.name, at] |= found
        return {
            (name, at): Argument(
                kinds, self._objects(kinds).union(beyond[name, at], (r[at] for r in initial[name]))
            )
            for name, signature in self.predicates.items()
            for at, kinds in enumerate(signature)
            if "object" not in kinds
        }

    def _objects(self, kinds: Types) -> frozenset[str]:
        return frozenset().union(*(self.members[kind] for kind in kinds))

    def _adopt_types(self, domain: Form, problem: Form) -> dict[str, Form]:
        """The types that only the problem uses, each with where. A likely typo isn't one."""
        found = {
            kind: section
            for section in problem.children(":objects")
            for _, kinds in _names(section, "an object")
            for kind in kinds
            if kind not in self._ancestors
        }
        if found:
            # Where the domain uses a type, its place among the others can't be guessed.
            sections = (s for s in domain.children() if s.head not in (":predicates", ":functions"))
            used = {kind for section in sections for kind in types_in(section)}
            declared = self._ancestors.keys() - {"object"}
            found = {
                k: s for k, s in found.items() if k not in used and not suggestion(k, declared)
            }
        if found:
            self._ancestors |= {kind: {kind, "object"} for kind in found}
            subject = "types, so each is" if len(found) > 1 else "type, so it is"
            self.notes.append(
                f"The problem uses {_listed(found)}, but the domain declares no such {subject} "
                "taken as a kind of 'object'."
            )
        return found

    def _read_types(self, domain: Form) -> dict[str, set[str]]:
        parents: dict[str, set[str]] = {"object": set()}
        for section in domain.children(":types"):
            for name, kinds in _names(section, "a type"):
                parents.setdefault(name, set()).update(kinds)
        for name in sorted(set().union(*parents.values()) - parents.keys()):
            others = (kind for kind, above in parents.items() if name not in above)
            if hint := suggestion(name, others):
                self.notes.append(f"The type '{name}' is declared only as a parent.{hint}")
            parents[name] = set()
        ancestors = {}
        for name in parents:
            found = {name, "object"}
            while more := set().union(*(parents[kind] for kind in found)) - found:
                found |= more
            ancestors[name] = found
        return ancestors

    def _read_objects(self, sections: list[Form]) -> dict[str, frozenset[str]]:
        """An object that is declared more than once has each of its types."""
        declared: dict[str, list[Types]] = defaultdict(list)
        members: dict[str, set[str]] = {kind: set() for kind in self._ancestors}
        for section in sections:
            for name, kinds in _names(section, "an object"):
                declared[name].append(kinds)
                for kind in kinds or ("object",):
                    if kind not in members:
                        raise section.error(str(self._names.type_fault(kind)))
                    for ancestor in self._ancestors[kind]:
                        members[ancestor].add(name)
        if self._typed:
            self._untyped = {name for name, kinds in declared.items() if not any(kinds)}
        self._note_repeats({name: kinds for name, kinds in declared.items() if kinds[1:]})
        return {kind: frozenset(names) for kind, names in members.items()}

    def _note_repeats(self, repeated: dict[str, list[Types]]) -> None:
        if not repeated:
            return
        code = uncommented_pddl("\n".join(self._texts))
        lists = re.findall(r"(?i)\(\s*:(?:objects|constants)((?:[^()]|\([^()]*\))*)", code)
        spellings = defaultdict(set)
        for word in re.sub(r"\s-\s*\S+", " ", " ".join(lists)).split():
            spellings[word.lower()].add(word)
        if cased := [name for name in repeated if len(spellings[name]) > 1]:
            more = f" So are {len(cased) - 1:,} more such names." if cased[1:] else ""
            self.notes.append(
                f"PDDL ignores letter case, so {_listed(spellings[cased[0]])} are one object.{more}"
            )
        for name, declarations in repeated.items():
            kinds = {kind for kinds in declarations for kind in kinds}
            if kinds and not any(kinds <= self._ancestors[kind] for kind in kinds):
                self.notes.append(
                    f"The object '{name}' is declared twice, so it has the types {_listed(kinds)}."
                )
                return

    def _signatures(self, sections: list[Form], kind: str) -> dict[str, tuple[Types, ...]]:
        found: dict[str, tuple[Types, ...]] = {}
        for section in sections:
            for entry, result in typed_list(section[1:], section):
                if not isinstance(entry, Form) or not entry.head:
                    raise section.error(f"{excerpt(written(entry))} is no {kind} in brackets.")
                if result not in ((), ("number",), ("int",), ("float",)):
                    raise entry.error(f"object fluents ('{entry.head}') are not supported.")
                signature = tuple(self._parameters(entry))
                if len(found.setdefault(entry.head, signature)) != len(signature):
                    raise entry.error(f"the {kind} '{entry.head}' is declared twice, differently.")
        return found

    def _parameters(self, entry: Form) -> Iterator[Types]:
        for name, kinds in typed_list(entry[1:], entry):
            if not isinstance(name, str) or not name.startswith("?"):
                cause = "is no variable. Is a '?', a ' - ' or a ')' missing?"
                raise entry.error(f"{excerpt(written(name))} {cause}")
            # Planners ignore these types, so published domains get away with unknown ones.
            if fault := next(filter(None, map(self._names.type_fault, kinds)), None):
                self.notes.append(f"{entry.error(fault)} It is taken as any object.")
            loose = fault or not kinds or not self._undeclared.keys().isdisjoint(kinds)
            yield ("object",) if loose else kinds


def _names(section: Form, what: str) -> Iterator[tuple[str, Types]]:
    for name, kinds in typed_list(section[1:], section):
        if not isinstance(name, str):
            raise name.error(f"{what} must be a name, not a list. Is a ')' missing?")
        if name.startswith("?"):
            raise section.error(f"{what} must be a name, not the variable {excerpt(name)}.")
        yield name, kinds


def _listed(names: Iterable[str]) -> str:
    quoted = [f"'{name}'" for name in sorted(names)]
    if len(quoted) > _LISTED + 1:
        quoted[_LISTED:] = [f"{len(quoted) - _LISTED:,} more"]
    return " and ".join(filter(None, [", ".join(quoted[:-1]), quoted[-1]]))
