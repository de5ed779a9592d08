; An agent walks between neighbouring cells. A link may run one way only.
(define (domain walk)
  (:requirements :strips :typing)
  (:types cell)
  (:predicates (at ?here - cell) (link ?from ?to - cell))
  (:action move
    :parameters (?from ?to - cell)
    :precondition (and (at ?from) (link ?from ?to))
    :effect (and (not (at ?from)) (at ?to))))
