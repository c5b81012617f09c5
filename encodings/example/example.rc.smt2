; Subject "example", model rc, definition semantics.
; item 1: "x"
; item 2: "y"
; item 3: "z"
; The least total weight of mistakes is the score. Variables not listed here are auxiliary.
; x1: 1 is preferred to 2 (if false, the reverse)
; x2: 1 is preferred to 3 (if false, the reverse)
; x3: 2 is preferred to 3 (if false, the reverse)
; x4: the choice of 1 from {1,2} is a mistake
; x5: the choice of 3 from {1,3} is a mistake
; x6: the choice of 2 from {2,3} is a mistake
; x8: the choice of 1 from {1,2,3} is a mistake
(declare-const x1 Bool)
(declare-const x2 Bool)
(declare-const x3 Bool)
(declare-const x4 Bool)
(declare-const x5 Bool)
(declare-const x6 Bool)
(declare-const x7 Bool)
(declare-const x8 Bool)
(assert (or (not x1) (not x3) x2))
(assert (or (not x2) x3 x1))
(assert (or x4 x1))
(assert (or x5 (not x2)))
(assert (or x6 x3))
(assert (or (not x7) x1))
(assert (or (not x7) x2))
(assert (or (not x1) (not x2) x7))
(assert (or x8 x7))
(assert-soft (not x4) :weight 1 :id mistakes)
(assert-soft (not x5) :weight 1 :id mistakes)
(assert-soft (not x6) :weight 1 :id mistakes)
(assert-soft (not x8) :weight 1 :id mistakes)
(check-sat)
(get-objectives)
