; A crane moves one block at a time.
(define (domain crane)
  (:requirements :strips :typing :equality)
  (:types block)
  (:predicates
    (rests ?top ?base - block) (grounded ?b - block) (free ?b - block) (lifted ?b - block) (idle))
  (:action lift
    :parameters (?b - block)
    :precondition (and (idle) (free ?b) (grounded ?b))
    :effect (and (lifted ?b) (not (idle)) (not (free ?b)) (not (grounded ?b))))
  (:action lift-off
    :parameters (?b ?base - block)
    :precondition (and (idle) (free ?b) (rests ?b ?base) (not (= ?b ?base)))
    :effect (and (lifted ?b) (free ?base) (not (idle)) (not (free ?b)) (not (rests ?b ?base))))
  (:action lower
    :parameters (?b - block)
    :precondition (lifted ?b)
    :effect (and (idle) (free ?b) (grounded ?b) (not (lifted ?b))))
  (:action lower-onto
    :parameters (?b ?base - block)
    :precondition (and (lifted ?b) (free ?base) (not (= ?b ?base)))
    :effect (and (idle) (free ?b) (rests ?b ?base) (not (lifted ?b)) (not (free ?base)))))
