; Cell cX_Y is in column X and row Y. S is the start, and # a wall.
;   A..#.C.#..B
;   ...#...#...
;   #1###.###2#
;   ...........
;   .#.#...#.#.
;   i#...S...#b
(define (problem keys-and-doors)
  (:domain keys-and-doors)
  (:objects
    c0_0 c1_0 c2_0 c4_0 c5_0 c6_0 c8_0 c9_0 c10_0 c0_1 c1_1 c2_1 c4_1 c5_1 c6_1 c8_1 c9_1 c10_1
    c1_2 c5_2 c9_2 c0_3 c1_3 c2_3 c3_3 c4_3 c5_3 c6_3 c7_3 c8_3 c9_3 c10_3 c0_4 c2_4 c4_4 c5_4
    c6_4 c8_4 c10_4 c0_5 c2_5 c3_5 c4_5 c5_5 c6_5 c7_5 c8_5 c10_5 - cell
    brass iron - key)
  (:init
    (at c5_5)
    (lies brass c10_5) (lies iron c0_5) (fits brass c1_2) (fits iron c9_2) (shut c1_2)
    (shut c9_2) (passable c0_0) (passable c1_0) (passable c2_0) (passable c4_0) (passable c5_0)
    (passable c6_0) (passable c8_0) (passable c9_0) (passable c10_0) (passable c0_1)
    (passable c1_1) (passable c2_1) (passable c4_1) (passable c5_1) (passable c6_1)
    (passable c8_1) (passable c9_1) (passable c10_1) (passable c5_2) (passable c0_3)
    (passable c1_3) (passable c2_3) (passable c3_3) (passable c4_3) (passable c5_3)
    (passable c6_3) (passable c7_3) (passable c8_3) (passable c9_3) (passable c10_3)
    (passable c0_4) (passable c2_4) (passable c4_4) (passable c5_4) (passable c6_4)
    (passable c8_4) (passable c10_4) (passable c0_5) (passable c2_5) (passable c3_5)
    (passable c4_5) (passable c5_5) (passable c6_5) (passable c7_5) (passable c8_5)
    (passable c10_5) (link c0_0 c1_0) (link c0_0 c0_1) (link c1_0 c2_0) (link c1_0 c0_0)
    (link c1_0 c1_1) (link c2_0 c1_0) (link c2_0 c2_1) (link c4_0 c5_0) (link c4_0 c4_1)
    (link c5_0 c6_0) (link c5_0 c4_0) (link c5_0 c5_1) (link c6_0 c5_0) (link c6_0 c6_1)
    (link c8_0 c9_0) (link c8_0 c8_1) (link c9_0 c10_0) (link c9_0 c8_0) (link c9_0 c9_1)
    (link c10_0 c9_0) (link c10_0 c10_1) (link c0_1 c1_1) (link c0_1 c0_0) (link c1_1 c2_1)
    (link c1_1 c0_1) (link c1_1 c1_2) (link c1_1 c1_0) (link c2_1 c1_1) (link c2_1 c2_0)
    (link c4_1 c5_1) (link c4_1 c4_0) (link c5_1 c6_1) (link c5_1 c4_1) (link c5_1 c5_2)
    (link c5_1 c5_0) (link c6_1 c5_1) (link c6_1 c6_0) (link c8_1 c9_1) (link c8_1 c8_0)
    (link c9_1 c10_1) (link c9_1 c8_1) (link c9_1 c9_2) (link c9_1 c9_0) (link c10_1 c9_1)
    (link c10_1 c10_0) (link c1_2 c1_3) (link c1_2 c1_1) (link c5_2 c5_3) (link c5_2 c5_1)
    (link c9_2 c9_3) (link c9_2 c9_1) (link c0_3 c1_3) (link c0_3 c0_4) (link c1_3 c2_3)
    (link c1_3 c0_3) (link c1_3 c1_2) (link c2_3 c3_3) (link c2_3 c1_3) (link c2_3 c2_4)
    (link c3_3 c4_3) (link c3_3 c2_3) (link c4_3 c5_3) (link c4_3 c3_3) (link c4_3 c4_4)
    (link c5_3 c6_3) (link c5_3 c4_3) (link c5_3 c5_4) (link c5_3 c5_2) (link c6_3 c7_3)
    (link c6_3 c5_3) (link c6_3 c6_4) (link c7_3 c8_3) (link c7_3 c6_3) (link c8_3 c9_3)
    (link c8_3 c7_3) (link c8_3 c8_4) (link c9_3 c10_3) (link c9_3 c8_3) (link c9_3 c9_2)
    (link c10_3 c9_3) (link c10_3 c10_4) (link c0_4 c0_5) (link c0_4 c0_3) (link c2_4 c2_5)
    (link c2_4 c2_3) (link c4_4 c5_4) (link c4_4 c4_5) (link c4_4 c4_3) (link c5_4 c6_4)
    (link c5_4 c4_4) (link c5_4 c5_5) (link c5_4 c5_3) (link c6_4 c5_4) (link c6_4 c6_5)
    (link c6_4 c6_3) (link c8_4 c8_5) (link c8_4 c8_3) (link c10_4 c10_5) (link c10_4 c10_3)
    (link c0_5 c0_4) (link c2_5 c3_5) (link c2_5 c2_4) (link c3_5 c4_5) (link c3_5 c2_5)
    (link c4_5 c5_5) (link c4_5 c3_5) (link c4_5 c4_4) (link c5_5 c6_5) (link c5_5 c4_5)
    (link c5_5 c5_4) (link c6_5 c7_5) (link c6_5 c5_5) (link c6_5 c6_4) (link c7_5 c8_5)
    (link c7_5 c6_5) (link c8_5 c7_5) (link c8_5 c8_4) (link c10_5 c10_4))
  (:goal (and <HYPOTHESIS>)))
