; Trucks deliver goods. Roads use up fuel, and a truck takes only so much weight.
(define (domain fuel-and-load)
  (:requirements :typing :numeric-fluents)
  (:types place mobile - object
          truck goods - mobile)
  (:predicates (at ?m - mobile ?p - place)
               (in ?g - goods ?t - truck)
               (road ?from ?to - place)
               (pump ?p - place))
  (:functions (fuel ?t - truck) (tank ?t - truck)
              (load ?t - truck) (capacity ?t - truck)
              (distance ?from ?to - place)
              (weight ?g - goods))

  (:action drive
    :parameters (?t - truck ?from ?to - place)
    :precondition (and (at ?t ?from) (road ?from ?to) (>= (fuel ?t) (distance ?from ?to)))
    :effect (and (at ?t ?to) (not (at ?t ?from)) (decrease (fuel ?t) (distance ?from ?to))))

  (:action refuel
    :parameters (?t - truck ?p - place)
    :precondition (and (at ?t ?p) (pump ?p) (< (fuel ?t) (tank ?t)))
    :effect (assign (fuel ?t) (tank ?t)))

  (:action pick-up
    :parameters (?g - goods ?t - truck ?p - place)
    :precondition (and (at ?g ?p) (at ?t ?p) (<= (+ (load ?t) (weight ?g)) (capacity ?t)))
    :effect (and (in ?g ?t) (not (at ?g ?p)) (increase (load ?t) (weight ?g))))

  (:action drop
    :parameters (?g - goods ?t - truck ?p - place)
    :precondition (and (in ?g ?t) (at ?t ?p))
    :effect (and (at ?g ?p) (not (in ?g ?t)) (decrease (load ?t) (weight ?g)))))
