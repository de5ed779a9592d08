(define (problem word-towers)
  (:domain crane)
  (:objects a e l n p t - block)
  (:init
    (idle)
    (free n) (rests n p) (grounded p)
    (free t) (rests t l) (rests l a) (grounded a)
    (free e) (grounded e))
  (:goal (and <HYPOTHESIS>)))
