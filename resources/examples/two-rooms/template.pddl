; Cell cX_Y is in column X and row Y. S is the start, and # a wall.
;   A...#...B
;   ....#....
;   ....#....
;   ##.###.##
;   .........
;   ....S....
(define (problem two-rooms)
  (:domain walk)
  (:objects
    c0_0 c1_0 c2_0 c3_0 c5_0 c6_0 c7_0 c8_0 c0_1 c1_1 c2_1 c3_1 c5_1 c6_1 c7_1 c8_1 c0_2 c1_2
    c2_2 c3_2 c5_2 c6_2 c7_2 c8_2 c2_3 c6_3 c0_4 c1_4 c2_4 c3_4 c4_4 c5_4 c6_4 c7_4 c8_4 c0_5
    c1_5 c2_5 c3_5 c4_5 c5_5 c6_5 c7_5 c8_5 - cell)
  (:init
    (at c4_5)
    (link c0_0 c1_0) (link c0_0 c0_1) (link c1_0 c2_0) (link c1_0 c0_0) (link c1_0 c1_1)
    (link c2_0 c3_0) (link c2_0 c1_0) (link c2_0 c2_1) (link c3_0 c2_0) (link c3_0 c3_1)
    (link c5_0 c6_0) (link c5_0 c5_1) (link c6_0 c7_0) (link c6_0 c5_0) (link c6_0 c6_1)
    (link c7_0 c8_0) (link c7_0 c6_0) (link c7_0 c7_1) (link c8_0 c7_0) (link c8_0 c8_1)
    (link c0_1 c1_1) (link c0_1 c0_2) (link c0_1 c0_0) (link c1_1 c2_1) (link c1_1 c0_1)
    (link c1_1 c1_2) (link c1_1 c1_0) (link c2_1 c3_1) (link c2_1 c1_1) (link c2_1 c2_2)
    (link c2_1 c2_0) (link c3_1 c2_1) (link c3_1 c3_2) (link c3_1 c3_0) (link c5_1 c6_1)
    (link c5_1 c5_2) (link c5_1 c5_0) (link c6_1 c7_1) (link c6_1 c5_1) (link c6_1 c6_2)
    (link c6_1 c6_0) (link c7_1 c8_1) (link c7_1 c6_1) (link c7_1 c7_2) (link c7_1 c7_0)
    (link c8_1 c7_1) (link c8_1 c8_2) (link c8_1 c8_0) (link c0_2 c1_2) (link c0_2 c0_1)
    (link c1_2 c2_2) (link c1_2 c0_2) (link c1_2 c1_1) (link c2_2 c3_2) (link c2_2 c1_2)
    (link c2_2 c2_3) (link c2_2 c2_1) (link c3_2 c2_2) (link c3_2 c3_1) (link c5_2 c6_2)
    (link c5_2 c5_1) (link c6_2 c7_2) (link c6_2 c5_2) (link c6_2 c6_3) (link c6_2 c6_1)
    (link c7_2 c8_2) (link c7_2 c6_2) (link c7_2 c7_1) (link c8_2 c7_2) (link c8_2 c8_1)
    (link c2_3 c2_4) (link c2_3 c2_2) (link c6_3 c6_4) (link c6_3 c6_2) (link c0_4 c1_4)
    (link c0_4 c0_5) (link c1_4 c2_4) (link c1_4 c0_4) (link c1_4 c1_5) (link c2_4 c3_4)
    (link c2_4 c1_4) (link c2_4 c2_5) (link c2_4 c2_3) (link c3_4 c4_4) (link c3_4 c2_4)
    (link c3_4 c3_5) (link c4_4 c5_4) (link c4_4 c3_4) (link c4_4 c4_5) (link c5_4 c6_4)
    (link c5_4 c4_4) (link c5_4 c5_5) (link c6_4 c7_4) (link c6_4 c5_4) (link c6_4 c6_5)
    (link c6_4 c6_3) (link c7_4 c8_4) (link c7_4 c6_4) (link c7_4 c7_5) (link c8_4 c7_4)
    (link c8_4 c8_5) (link c0_5 c1_5) (link c0_5 c0_4) (link c1_5 c2_5) (link c1_5 c0_5)
    (link c1_5 c1_4) (link c2_5 c3_5) (link c2_5 c1_5) (link c2_5 c2_4) (link c3_5 c4_5)
    (link c3_5 c2_5) (link c3_5 c3_4) (link c4_5 c5_5) (link c4_5 c3_5) (link c4_5 c4_4)
    (link c5_5 c6_5) (link c5_5 c4_5) (link c5_5 c5_4) (link c6_5 c7_5) (link c6_5 c5_5)
    (link c6_5 c6_4) (link c7_5 c8_5) (link c7_5 c6_5) (link c7_5 c7_4) (link c8_5 c7_5)
    (link c8_5 c8_4))
  (:goal (and <HYPOTHESIS>)))
