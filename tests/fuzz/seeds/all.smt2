(set-info :source "a ""b""") (define-sort S (T) T) (declare-const x (S Real)) (declare-fun |b c| () Bool) ; why
(define-fun f ((t Real) (c Bool)) Real (ite c (/ 1 t) (- (^ t 2) 0.5))) (define-const k Real (min x -1 (abs x)))
(push 2) (assert (! (xor |b c| (distinct x k 3)) :named n)) (pop 1) (get-qe (=> (<= 0 x 1) (= true false)))
(assert (let ((y (* 2 (f x |b c|)))) (forall ((z Real)) (exists ((c Bool)) (or (not c) (> (f z c) (+ y (as x Real))))))))
(check-sat) (reset-assertions) (exit)
