; Cell cX_Y is in column X and row Y. S is the start, and # a wall.
;   A..##.....B
;   ...##.####.
;   #.###.####.
;   #.###.####.
;   ...........
;   ###.#.###.#
;   C...#S....#
(define (problem noisy-sensor)
  (:domain walk)
  (:objects
    c0_0 c1_0 c2_0 c5_0 c6_0 c7_0 c8_0 c9_0 c10_0 c0_1 c1_1 c2_1 c5_1 c10_1 c1_2 c5_2 c10_2
    c1_3 c5_3 c10_3 c0_4 c1_4 c2_4 c3_4 c4_4 c5_4 c6_4 c7_4 c8_4 c9_4 c10_4 c3_5 c5_5 c9_5 c0_6
    c1_6 c2_6 c3_6 c5_6 c6_6 c7_6 c8_6 c9_6 - cell)
  (:init
    (at c5_6)
    (link c0_0 c1_0) (link c0_0 c0_1) (link c1_0 c2_0) (link c1_0 c0_0) (link c1_0 c1_1)
    (link c2_0 c1_0) (link c2_0 c2_1) (link c5_0 c6_0) (link c5_0 c5_1) (link c6_0 c7_0)
    (link c6_0 c5_0) (link c7_0 c8_0) (link c8_0 c9_0) (link c8_0 c7_0) (link c9_0 c10_0)
    (link c9_0 c8_0) (link c10_0 c9_0) (link c10_0 c10_1) (link c0_1 c1_1) (link c0_1 c0_0)
    (link c1_1 c2_1) (link c1_1 c0_1) (link c1_1 c1_2) (link c1_1 c1_0) (link c2_1 c1_1)
    (link c2_1 c2_0) (link c5_1 c5_2) (link c5_1 c5_0) (link c10_1 c10_2) (link c10_1 c10_0)
    (link c1_2 c1_3) (link c1_2 c1_1) (link c5_2 c5_3) (link c5_2 c5_1) (link c10_2 c10_3)
    (link c10_2 c10_1) (link c1_3 c1_4) (link c1_3 c1_2) (link c5_3 c5_4) (link c5_3 c5_2)
    (link c10_3 c10_4) (link c10_3 c10_2) (link c0_4 c1_4) (link c1_4 c2_4) (link c1_4 c0_4)
    (link c1_4 c1_3) (link c2_4 c3_4) (link c2_4 c1_4) (link c3_4 c4_4) (link c3_4 c2_4)
    (link c3_4 c3_5) (link c4_4 c5_4) (link c4_4 c3_4) (link c5_4 c6_4) (link c5_4 c4_4)
    (link c5_4 c5_5) (link c5_4 c5_3) (link c6_4 c7_4) (link c6_4 c5_4) (link c7_4 c8_4)
    (link c7_4 c6_4) (link c8_4 c9_4) (link c8_4 c7_4) (link c9_4 c10_4) (link c9_4 c8_4)
    (link c9_4 c9_5) (link c10_4 c9_4) (link c10_4 c10_3) (link c3_5 c3_6) (link c3_5 c3_4)
    (link c5_5 c5_6) (link c5_5 c5_4) (link c9_5 c9_6) (link c9_5 c9_4) (link c0_6 c1_6)
    (link c1_6 c2_6) (link c1_6 c0_6) (link c2_6 c3_6) (link c2_6 c1_6) (link c3_6 c2_6)
    (link c3_6 c3_5) (link c5_6 c6_6) (link c5_6 c5_5) (link c6_6 c7_6) (link c6_6 c5_6)
    (link c7_6 c8_6) (link c7_6 c6_6) (link c8_6 c9_6) (link c8_6 c7_6) (link c9_6 c8_6)
    (link c9_6 c9_5))
  (:goal (and <HYPOTHESIS>)))
