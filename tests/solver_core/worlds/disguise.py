"""The same task under meaningless names, with everything declared in another order."""

import random
import re
import string
from dataclasses import replace

_KEYWORDS = {
    *("define", "domain", "problem", "and", "or", "not", "imply", "forall", "exists", "when"),
    *("either", "object", "number", "increase", "total-cost", "minimize", "-", "=", "<hypothesis>"),
}


def disguised(task, seed):
    """The task without goals or observations, and each new name's old one."""
    chance, names = random.Random(seed), {}

    def rename(word):
        if word in _KEYWORDS or word[0] in ":?" or re.fullmatch(r"[\d.]+", word):
            return word
        return names.setdefault(word, "".join(chance.choices(string.ascii_lowercase, k=9)))

    def written(node):
        if isinstance(node, str):
            return rename(node)
        head, *rest = node or [""]
        if head in (":init", ":predicates", "and"):
            chance.shuffle(rest)
        elif head in (":objects", ":constants"):
            rest = _shuffled_objects(rest, chance)
        elif head == "define":
            actions = [part for part in rest if part[0] == ":action"]
            rest = [p for p in rest if p[0] != ":action"] + chance.sample(actions, len(actions))
        return f"({' '.join(written(part) for part in (head, *rest) if part != '')})"

    domain, problem = (
        replace(f, text=written(_parsed(f.text))) for f in (task.domain, task.problem)
    )
    task = replace(task, domain=domain, problem=problem, goals=(), observations=())
    return task, {new: old for old, new in names.items()}


def roles(world, old_names=None):
    """All that a map says of the objects and facts, in the old names."""

    def old(text):
        return text and re.sub(r"[^\s()]+", lambda m: (old_names or {}).get(m[0], m[0]), text)

    def atom(fact):
        return old(str(world.variables[fact[0]][fact[1]]))

    found = world.layout
    return {
        "roles": {old(name): role for name, role in found.roles.items()},
        "positions": {atom(f): (old(p[0]), old(p[1]), p[2]) for f, p in found.positions.items()},
        "homes": {old(part): old(host) for part, host in found.homes.items()},
        "bases": set(map(old, found.bases)),
        "gauges": {atom(fact): old(level.gauge.owner) for fact, level in found.levels.items()},
        "badges": {atom(fact): old(badge.owner) for fact, badge in found.badges.items()},
        "implied": set(map(atom, found.implied)),
        "regions": {old(name): set(map(old, places)) for name, places in found.regions.items()},
        "roads": {(old(a), old(b)) for network in found.networks for a, b in network.roads},
        "chain": {tuple(map(old, order)) for order in (found.chain, found.chain[::-1])},
    }


def _parsed(text):
    stack = [[]]
    for token in re.findall(r"[()]|\??[^\s()?]+", re.sub(r";.*", "", text.lower())):
        if token == "(":
            stack.append([])
        elif token == ")":
            stack[-2].append(stack.pop())
        else:
            stack[-1].append(token)
    return stack[0][0]


def _shuffled_objects(words, chance):
    typed = re.findall(r"(.+?)(?: - (\S+)|$)", " ".join(words))
    objects = [
        [name, "-", kind] if kind else [name] for names, kind in typed for name in names.split()
    ]
    chance.shuffle(objects)
    return [word for entry in sorted(objects, key=len, reverse=True) for word in entry]
