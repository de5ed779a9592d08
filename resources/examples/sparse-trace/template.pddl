; Cell cX_Y is in column X and row Y. S is the start, and # a wall.
;   A.......B
;   .###.###.
;   .###.###.
;   .###S###.
;   ####.####
;   ###...###
(define (problem sparse-trace)
  (:domain walk)
  (:objects
    c0_0 c1_0 c2_0 c3_0 c4_0 c5_0 c6_0 c7_0 c8_0 c0_1 c4_1 c8_1 c0_2 c4_2 c8_2 c0_3 c4_3 c8_3
    c4_4 c3_5 c4_5 c5_5 - cell)
  (:init
    (at c4_3)
    (link c0_0 c1_0) (link c0_0 c0_1) (link c1_0 c2_0) (link c1_0 c0_0) (link c2_0 c3_0)
    (link c2_0 c1_0) (link c3_0 c4_0) (link c3_0 c2_0) (link c4_0 c5_0) (link c4_0 c3_0)
    (link c4_0 c4_1) (link c5_0 c6_0) (link c5_0 c4_0) (link c6_0 c7_0) (link c6_0 c5_0)
    (link c7_0 c8_0) (link c7_0 c6_0) (link c8_0 c7_0) (link c8_0 c8_1) (link c0_1 c0_2)
    (link c0_1 c0_0) (link c4_1 c4_2) (link c4_1 c4_0) (link c8_1 c8_2) (link c8_1 c8_0)
    (link c0_2 c0_3) (link c0_2 c0_1) (link c4_2 c4_3) (link c4_2 c4_1) (link c8_2 c8_3)
    (link c8_2 c8_1) (link c0_3 c0_2) (link c4_3 c4_4) (link c4_3 c4_2) (link c8_3 c8_2)
    (link c4_4 c4_5) (link c4_4 c4_3) (link c3_5 c4_5) (link c4_5 c5_5) (link c4_5 c3_5)
    (link c4_5 c4_4) (link c5_5 c4_5))
  (:goal (and <HYPOTHESIS>)))
