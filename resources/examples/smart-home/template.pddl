(define (problem smart-home)
  (:domain home)
  (:objects
    ada - person
    bedroom hall lounge kitchen garden street - room
    front-door back-door - door
    kettle - appliance
    mug - cup
    letter rubbish - thing)
  (:init
    (in ada bedroom) (at letter bedroom) (at mug lounge) (at rubbish kitchen)
    (stands kettle kitchen)
    (next bedroom hall) (next hall bedroom) (next hall lounge) (next lounge hall)
    (next hall kitchen) (next kitchen hall) (next lounge kitchen) (next kitchen lounge)
    (joins front-door hall street) (joins front-door street hall)
    (joins back-door kitchen garden) (joins back-door garden kitchen))
  (:goal (and <HYPOTHESIS>)))
