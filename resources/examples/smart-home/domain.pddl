; The home's sensors read only `in`, `open` and `boiling`. Nothing sees an action, or where a thing is.
(define (domain home)
  (:requirements :strips :typing :negative-preconditions)
  (:types person room door thing appliance - object cup - thing)
  (:predicates
    (in ?p - person ?r - room) (open ?d - door) (boiling ?a - appliance)
    (at ?t - thing ?r - room) (has ?p - person ?t - thing) (full ?c - cup)
    (next ?from ?to - room) (joins ?d - door ?from ?to - room) (stands ?a - appliance ?r - room))
  (:action walk
    :parameters (?p - person ?from ?to - room)
    :precondition (and (in ?p ?from) (next ?from ?to))
    :effect (and (not (in ?p ?from)) (in ?p ?to)))
  (:action unlatch
    :parameters (?p - person ?d - door ?from ?to - room)
    :precondition (and (in ?p ?from) (joins ?d ?from ?to) (not (open ?d)))
    :effect (open ?d))
  (:action pass
    :parameters (?p - person ?d - door ?from ?to - room)
    :precondition (and (in ?p ?from) (joins ?d ?from ?to) (open ?d))
    :effect (and (not (in ?p ?from)) (in ?p ?to)))
  (:action take
    :parameters (?p - person ?t - thing ?r - room)
    :precondition (and (in ?p ?r) (at ?t ?r))
    :effect (and (not (at ?t ?r)) (has ?p ?t)))
  (:action put
    :parameters (?p - person ?t - thing ?r - room)
    :precondition (and (in ?p ?r) (has ?p ?t))
    :effect (and (not (has ?p ?t)) (at ?t ?r)))
  (:action boil
    :parameters (?p - person ?a - appliance ?r - room)
    :precondition (and (in ?p ?r) (stands ?a ?r) (not (boiling ?a)))
    :effect (boiling ?a))
  (:action pour
    :parameters (?p - person ?a - appliance ?c - cup ?r - room)
    :precondition (and (in ?p ?r) (stands ?a ?r) (boiling ?a) (has ?p ?c))
    :effect (and (not (boiling ?a)) (full ?c))))
