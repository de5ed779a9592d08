(define (problem morning-routine)
  (:domain kitchen)
  (:init
    (in stove) (= (total-cost) 0)
    (kept tea pantry) (kept beans pantry) (kept oats pantry) (kept bread pantry) (kept milk fridge))
  (:goal (and <HYPOTHESIS>))
  (:metric minimize (total-cost)))
