Isl  Functions that take a handler, and continuations that a program can keep.
Syn
e : Exp.  i : Ide.  n : Num.
e ::= i | n | e1 + e2 | e1 e2 | fun i => e | raise e | try e1 with i => e2 | catch i in e | throw e1 to e2
Brackets e ( )
Left +
Sem
v : V = [N + F + K].
k : K = [V -> A].
F = [V -> K -> K -> A].
p : U = [Ide -> V].
ENV = U.
ANS = A.
E : [Exp -> U -> K -> K -> A].
E[|i|] p h k = k (p[|i|]).
E[|n|] p h k = k (Number[|n|]).
E[|e1 + e2|] p h k = E[|e1|] p h (Lam v. E[|e2|] p h (Lam v'. k (v|N + v'|N))).
E[|e1 e2|] p h k = E[|e1|] p h (Lam v. E[|e2|] p h (Lam v'. (v|F) v' h k)).
E[|fun i => e|] p h k = k ((Lam v. E[|e|] (p[v/[|i|]])) In F).
E[|raise e|] p h k = E[|e|] p h h.
E[|try e1 with i => e2|] p h k = E[|e1|] p (Lam v. E[|e2|] (p[v/[|i|]]) h k) k.
E[|catch i in e|] p h k = E[|e|] (p[k/[|i|]]) h k.
E[|throw e1 to e2|] p h k = E[|e1|] p h (Lam v. E[|e2|] p h (Lam v'. (v'|K) v)).
End
-- run: (fun f => 1 + (try 10 + f 5 with x => x + 100)) (fun y => raise y + 1)
-- prints: 107
-- run: 1 + (catch out in 10 + (fun y => throw y to out) 4)
-- prints: 5
-- run: (fun again => again (fun x => 7)) (catch c in fun v => throw v to c)
-- prints: 7
