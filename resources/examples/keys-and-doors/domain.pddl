; A door opens from the next cell, with the key that fits it.
(define (domain keys-and-doors)
  (:requirements :strips :typing)
  (:types cell key)
  (:predicates
    (at ?here - cell) (link ?from ?to - cell) (passable ?c - cell) (shut ?door - cell)
    (lies ?k - key ?c - cell) (has ?k - key) (fits ?k - key ?door - cell))
  (:action move
    :parameters (?from ?to - cell)
    :precondition (and (at ?from) (link ?from ?to) (passable ?to))
    :effect (and (not (at ?from)) (at ?to)))
  (:action take
    :parameters (?k - key ?here - cell)
    :precondition (and (at ?here) (lies ?k ?here))
    :effect (and (not (lies ?k ?here)) (has ?k)))
  (:action unlock
    :parameters (?door ?here - cell ?k - key)
    :precondition (and (at ?here) (link ?here ?door) (shut ?door) (has ?k) (fits ?k ?door))
    :effect (and (not (shut ?door)) (passable ?door))))
