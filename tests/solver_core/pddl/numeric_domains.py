"""Small tasks with numbers, of the kinds that students and the planning competitions write.

Each has its declarations and actions, its objects, its initial state, goals, a trace and a metric.
"""

from tests.properties.brute_force import parse
from tests.properties.counters import CounterCase


class _Larger(CounterCase):
    most_states = 500


def case(domain, objects, initial, goals, trace="", metric=""):
    (whole,) = parse(f"(define (domain numbers) {domain})")
    metric = metric and f"(:metric {metric})"
    (problem,) = parse(
        f"(define (problem some) (:domain numbers) (:objects {objects}) (:init {initial})"
        f" (:goal (and <HYPOTHESIS>)) {metric})"
    )
    return _Larger(whole, problem, parse(goals), parse(trace), 0)


def action(name, parameters, needs, effects):
    return (
        f"(:action {name} :parameters ({parameters})"
        f" :precondition (and {needs}) :effect (and {effects}))"
    )


def values(function, **numbers):
    return " ".join(f"(= ({function} {name}) {number})" for name, number in numbers.items())


JUGS = (
    "(:types jug) (:functions (water ?j - jug) (size ?j - jug))"
    + action("fill", "?j - jug", "", "(assign (water ?j) (size ?j))")
    + action("empty", "?j - jug", "(> (water ?j) 0)", "(assign (water ?j) 0)")
    + action(
        "pour",
        "?a ?b - jug",
        "",
        """(when (<= (+ (water ?a) (water ?b)) (size ?b))
             (and (increase (water ?b) (water ?a)) (assign (water ?a) 0)))
           (when (> (+ (water ?a) (water ?b)) (size ?b))
             (and (decrease (water ?a) (- (size ?b) (water ?b))) (assign (water ?b) (size ?b))))""",
    )
)
DIALS = (
    "(:types dial) (:functions (value ?d - dial) (top))"
    + action("up", "?d - dial", "(<= (+ (value ?d) 1) (top))", "(increase (value ?d) 1)")
    + action("down", "?d - dial", "(>= (value ?d) 1)", "(decrease (value ?d) 1)")
)
FARMS = (
    "(:types farm) (:functions (hands ?f - farm) (spent))"
    + action(
        "walk",
        "?a ?b - farm",
        "(not (= ?a ?b)) (>= (hands ?a) 1)",
        "(decrease (hands ?a) 1) (increase (hands ?b) 1) (increase (spent) 1)",
    )
    + action(
        "ride",
        "?a ?b - farm",
        "(not (= ?a ?b)) (>= (hands ?a) 4)",
        "(decrease (hands ?a) 4) (increase (hands ?b) 2) (increase (spent) 1.5)",
    )
)
FLIGHTS = (
    """(:types city person)
    (:predicates (over ?c - city) (in ?p - person ?c - city) (aboard ?p - person))
    (:functions (fuel) (tank) (miles ?a ?b - city) (seated) (spent-fuel))"""
    + action(
        "board",
        "?p - person ?c - city",
        "(over ?c) (in ?p ?c)",
        "(not (in ?p ?c)) (aboard ?p) (increase (seated) 1)",
    )
    + action(
        "leave",
        "?p - person ?c - city",
        "(over ?c) (aboard ?p)",
        "(in ?p ?c) (not (aboard ?p)) (decrease (seated) 1)",
    )
    + "".join(
        action(
            name,
            "?a ?b - city",
            f"(over ?a) (>= (fuel) (* (miles ?a ?b) {burn})) (<= (seated) {seats})",
            f"""(not (over ?a)) (over ?b) (decrease (fuel) (* (miles ?a ?b) {burn}))
            (increase (spent-fuel) (* (miles ?a ?b) {burn}))""",
        )
        for name, burn, seats in (("fly", 4, 9), ("race", 8, 1))
    )
    + action("refuel", "", "(> (tank) (fuel))", "(assign (fuel) (tank))")
)
ROVER = (
    "(:types spot) (:predicates (at ?s - spot) (sunny ?s - spot) (seen ?s - spot))"
    "(:functions (energy) (memory) (spent-charges))"
    + action(
        "go",
        "?a ?b - spot",
        "(at ?a) (>= (energy) 8)",
        "(not (at ?a)) (at ?b) (decrease (energy) 8)",
    )
    + action(
        "photo",
        "?s - spot",
        "(at ?s) (not (seen ?s)) (>= (energy) 4) (>= (memory) 0.7)",
        "(seen ?s) (decrease (energy) 4) (decrease (memory) 0.7)",
    )
    + action(
        "bask",
        "?s - spot",
        "(at ?s) (sunny ?s) (<= (energy) 12)",
        "(increase (energy) 20) (increase (spent-charges) 1)",
    )
)
MINE = (
    "(:types gem) (:predicates (buried ?g - gem) (lamp)) (:functions (bag) (bank) (worth ?g - gem))"
    + action("dig", "?g - gem", "(buried ?g)", "(not (buried ?g)) (increase (bag) (worth ?g))")
    + action("deposit", "", "", "(increase (bank) (bag)) (assign (bag) 0)")
    + action("buy", "", "(>= (bank) 7.5)", "(lamp) (decrease (bank) 7.5)")
)
LIFT = (
    "(:types floor) (:predicates (at ?f - floor)) "
    "(:functions (height) (number ?f - floor) (steps))"
    + action(
        "ride",
        "?a ?b - floor",
        "(at ?a) (= (* (- (number ?a) (number ?b)) (- (number ?a) (number ?b))) 1)",
        "(not (at ?a)) (at ?b) (increase (height) (- (number ?b) (number ?a)))(increase (steps) 1)",
    )
)
DOUGH = (
    "(:predicates (baked)) (:functions (volume))"
    + action("mix", "", "", "(assign (volume) 1.5)")
    + action("rise", "", "(< (volume) 10)", "(scale-up (volume) 2)")
    + action("knock", "", "(> (volume) 4)", "(scale-down (volume) 4)")
    + action("salt", "", "(not (baked))", "(baked) (decrease (volume) 0)")
)

READ = {
    "jugs": case(
        JUGS,
        "small big - jug",
        values("water", small=0, big=0) + values("size", small=3, big=5),
        "(= (water big) 4) (= (water small) 1) (= (+ (water small) (water big)) 7)",
        "(fill big) (pour big small)",
    ),
    "dials": case(
        DIALS,
        "a b c - dial",
        values("value", a=0, b=0, c=0) + "(= (top) 4)",
        "(and (<= (+ (value a) 1) (value b)) (< (value b) (value c))) (> (value a) (value b))",
        "(up c)",
    ),
    "farms": case(
        FARMS,
        "a b c - farm",
        values("hands", a=7, b=0, c=1),
        "(>= (+ (hands a) (* 1.7 (hands b))) 10) (forall (?f - farm) (>= (hands ?f) 2))",
        "(walk a b)",
        "minimize (spent)",
    ),
    "flights": case(
        FLIGHTS,
        "x y - city ann bob - person",
        "(over x) (in ann x) (in bob x) (= (fuel) 3000) (= (tank) 6500) (= (seated) 0)"
        "(= (miles x y) 678) (= (miles y x) 678) (= (miles x x) 0)",
        "(and (in ann y) (in bob y)) (and (in ann y) (over x)) (aboard bob)",
        "(board ann x) (refuel)",
        "minimize (+ (* 4 (total-time)) (* 5 (spent-fuel)))",
    ),
    "rover": case(
        ROVER,
        "base hill - spot",
        "(at base) (sunny hill) (= (energy) 12) (= (memory) 1.5) (= (spent-charges) 0)",
        "(and (seen hill) (at base)) (seen base) (and (seen base) (seen hill))",
        "(go base hill)",
        "minimize (spent-charges)",
    ),
    "mine": case(
        MINE,
        "opal ruby jade - gem",
        "(buried opal) (buried ruby) (buried jade) (= (bag) 0) (= (bank) -1)"
        + values("worth", opal=2.5, ruby=5, jade=10),
        "(lamp) (>= (bank) 14) (and (lamp) (> (bank) 9))",
        "(dig opal)",
    ),
    "lift": case(
        LIFT,
        "cellar hall attic - floor",
        "(at hall) (= (height) 0) (= (steps) 0)" + values("number", cellar=-1, hall=0, attic=1),
        "(< (height) 0) (and (at attic) (<= (steps) 2)) (and (at attic) (> (steps) 4))",
        "(ride hall cellar)",
    ),
    "dough": case(DOUGH, "", "", "(= (volume) 12) (not (>= (volume) 2)) (baked)", "(rise)"),
}
