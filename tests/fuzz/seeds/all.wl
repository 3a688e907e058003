(* definitions *) f[x_, y_] := x^3 - a x y; m = {{a, 1}, {1, Subscript[b, 1]}};
Reduce[ForAll[x, x > 0, D[f[x, 2], x] + Sqrt[a] Abs[b] != Det[m]] && Element[{a, b}, Reals], {a, b}, Reals]
Resolve[Exists[{t}, 0 <= t <= Pi/2, Sin[t] + Cos[2 t] == y || !(y > 1.5*^2)], Reals]
Minimize[{x + y, x^2 + y^2 <= 1}, {x, y}]; FindInstance[x > Root[#^3 - 3 #1 + 1 &, 2], x]; Solve[m.{x, y} == {1, 2}, {x, y}]
