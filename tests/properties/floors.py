"""Random small floors, on which most places only lead to others."""

_DOMAIN = """(define (domain floor) (:requirements :adl :action-costs) (:types place agent thing)
 (:predicates (at ?x - agent ?p - place) (link ?a ?b - place) (open ?p - place) (free)
  (lies ?t - thing ?p - place) (held ?t - thing) (shelf ?p - place) (switch ?p ?door - place)
  (marks ?p - place) (seen ?p - place) (clear ?p - place))
 (:functions (total-cost) - number (toll ?a ?b - place) - number)
 (:action move :parameters (?x - agent ?a ?b - place)
  :precondition (and (at ?x ?a) (link ?a ?b) (open ?b) {needs})
  :effect (and (not (at ?x ?a)) (at ?x ?b) {effects} (when (marks ?b) (seen ?b))
   (increase (total-cost) (toll ?a ?b))))
 (:action press :parameters (?x - agent ?p ?door - place)
  :precondition (and (at ?x ?p) (switch ?p ?door))
  :effect (and (open ?door) (increase (total-cost) 1)))
 (:action lift :parameters (?x - agent ?t - thing ?p - place)
  :precondition (and (at ?x ?p) (lies ?t ?p) (free))
  :effect (and (held ?t) (not (lies ?t ?p)) (not (free)) (increase (total-cost) 1)))
 (:action put :parameters (?x - agent ?t - thing ?p - place)
  :precondition (and (at ?x ?p) (held ?t) (shelf ?p))
  :effect (and (lies ?t ?p) (free) (not (held ?t)) (increase (total-cost) 1))))"""


def floor(rng):
    """A domain and a problem: a ring road with short cuts, some of it one way."""
    agents, things = rng.choice([("x", ""), ("xy", ""), ("x", "s"), ("xy", ""), ("x", "st")])
    places = [f"p{number}" for number in range(rng.randint(7, 11))]
    costs, (door, switch, mark) = rng.choice([[1], [0, 1, 2], [1, 2, 5]]), rng.sample(places, 3)
    links = list(zip(places, [*places[1:], places[0]], strict=True))
    links += [(b, a) for a, b in links if rng.random() < 0.6] + [tuple(rng.sample(places, 2))]
    shelves = rng.choice([places, rng.sample(places, 2)])
    shut = rng.choice([door, None])
    facts = [
        f"(link {a} {b}) (= (toll {a} {b}) {rng.choice(costs)})" for a, b in sorted(set(links))
    ]
    facts += [f"(open {place})" for place in places if place != shut]
    facts += [f"(shelf {place})" for place in shelves]
    starts = dict(zip(rng.sample(places, 2), agents, strict=False))
    facts += [f"(at {agent} {place})" for place, agent in starts.items()]
    facts += [f"(clear {place})" for place in places if place not in starts]
    facts += [f"(lies {thing} {rng.choice(shelves)})" for thing in things]
    facts += ["(free)", f"(switch {switch} {door})", rng.choice([f"(marks {mark})", ""])]
    kinds = {"place": places, "agent": agents, "thing": things}
    objects = (f"{name} - {kind}" for kind, names in kinds.items() for name in names)
    problem = f"""(define (problem one) (:domain floor) (:objects {" ".join(objects)})
        (:init {" ".join(facts)} (= (total-cost) 0))
        (:goal (and <HYPOTHESIS>)) (:metric minimize (total-cost)))"""
    needs, effects = rng.choice([("", ""), ("(clear ?b)", "(clear ?a) (not (clear ?b))")])
    return _DOMAIN.format(needs=needs, effects=effects), problem
