; Heron's step for a square root keeps x*x >= a and does not increase x: no state breaks that.
(set-logic QF_NRA)
(declare-const a Real)
(declare-const x Real)
(declare-const next Real)
(assert (and (> a 0) (> x 0) (>= (* x x) a)))
(assert (= (* 2 x next) (+ (* x x) a)))
(assert (not (and (>= (* next next) a) (<= next x))))
(check-sat)
