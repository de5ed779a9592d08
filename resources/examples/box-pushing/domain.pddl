; A porter pushes boxes in a straight line, and can't pull them.
(define (domain warehouse)
  (:requirements :strips :typing)
  (:types cell box)
  (:predicates
    (at ?here - cell) (stands ?b - box ?c - cell) (no-box ?c - cell)
    (link ?from ?to - cell) (in-line ?a ?b ?c - cell))
  (:action move
    :parameters (?from ?to - cell)
    :precondition (and (at ?from) (link ?from ?to) (no-box ?to))
    :effect (and (not (at ?from)) (at ?to)))
  (:action push
    :parameters (?b - box ?from ?via ?to - cell)
    :precondition (and (at ?from) (stands ?b ?via) (no-box ?to) (in-line ?from ?via ?to))
    :effect (and (not (at ?from)) (at ?via)
                 (not (stands ?b ?via)) (stands ?b ?to)
                 (not (no-box ?to)) (no-box ?via))))
