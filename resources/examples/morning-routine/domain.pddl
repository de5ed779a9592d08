; Costs are minutes.
(define (domain kitchen)
  (:requirements :strips :typing :negative-preconditions :action-costs)
  (:types room item)
  (:constants stove pantry fridge - room tea beans oats bread milk - item)
  (:predicates
    (in ?r - room) (kept ?i - item ?r - room) (have ?i - item) (water-hot) (beans-ground)
    (tea-made) (coffee-made) (porridge-made) (toast-made))
  (:functions (total-cost) - number)
  (:action go
    :parameters (?from ?to - room)
    :precondition (and (in ?from) (not (= ?from ?to)))
    :effect (and (not (in ?from)) (in ?to) (increase (total-cost) 1)))
  (:action fetch
    :parameters (?i - item ?r - room)
    :precondition (and (in ?r) (kept ?i ?r))
    :effect (and (not (kept ?i ?r)) (have ?i) (increase (total-cost) 1)))
  (:action boil-water
    :parameters ()
    :precondition (and (in stove) (not (water-hot)))
    :effect (and (water-hot) (increase (total-cost) 3)))
  (:action grind
    :parameters ()
    :precondition (have beans)
    :effect (and (not (have beans)) (beans-ground) (increase (total-cost) 2)))
  (:action brew-tea
    :parameters ()
    :precondition (and (in stove) (water-hot) (have tea))
    :effect (and (not (water-hot)) (not (have tea)) (tea-made) (increase (total-cost) 3)))
  (:action brew-coffee
    :parameters ()
    :precondition (and (in stove) (water-hot) (beans-ground) (have milk))
    :effect (and (not (water-hot)) (not (beans-ground)) (not (have milk)) (coffee-made)
                 (increase (total-cost) 2)))
  (:action cook-porridge
    :parameters ()
    :precondition (and (in stove) (have oats) (have milk))
    :effect (and (not (have oats)) (not (have milk)) (porridge-made) (increase (total-cost) 5)))
  (:action make-toast
    :parameters ()
    :precondition (and (in stove) (have bread))
    :effect (and (not (have bread)) (toast-made) (increase (total-cost) 2))))
