Isl  A lazy language with pairs in a sum, recursive values and a recursive environment.
Syn
e : Exp.  d : Dec.  i : Ide.  n : Num.
e ::= i | n | nil | e1 :: e2 | head e | tail e | sum e | e1 - e2 | e1 e2 | \ i . e
    | if e1 then e2 else e3 | rec i . e | letrec d in e
d ::= i = e | d1 and d2
Brackets e ( )
Left and
Right ::
Left -
Right head tail sum
Sem
v : V = [N + Pair + F + {Nil}].
Pair = [V . V].
F = [V -> V].
p : U = [Ide -> V].
ENV = U.
E : [Exp -> U -> V].
E[|i|] p = p[|i|].
E[|n|] p = Number[|n|].
E[|nil|] p = Nil.
E[|e1 :: e2|] p = <E[|e1|] p, E[|e2|] p>.
E[|head e|] p = (E[|e|] p|Pair)^1.
E[|tail e|] p = (E[|e|] p|Pair)^2.
E[|sum e|] p = Sum (E[|e|] p).
E[|e1 - e2|] p = E[|e1|] p|N - E[|e2|] p|N.
E[|e1 e2|] p = (E[|e1|] p|F) (E[|e2|] p).
E[|\ i . e|] p = Lam v. E[|e|] (p[v/[|i|]]).
E[|if e1 then e2 else e3|] p = E[|e1|] p Ne 0 -> E[|e2|] p, E[|e3|] p.
E[|rec i . e|] p = Fix (Lam v. E[|e|] (p[v/[|i|]])).
E[|letrec d in e|] p = E[|e|] (Fix (Lam p'. D[|d|] p' p)).
D : [Dec -> U -> U -> U].
D[|i = e|] p' p = p[E[|e|] p'/[|i|]].
D[|d1 and d2|] p' p = D[|d2|] p' (D[|d1|] p' p).
Sum : [V -> N].
Sum v = v = Nil -> 0, (Lam <v1, v2>. v1|N + Sum v2) (v|Pair).
End
-- run: sum ((rec down. \n. if n then n :: down (n - 1) else nil) 4)
-- prints: 10
-- run: letrec even = \n. if n then odd (n - one) else 1 and odd = \n. if n then even (n - 1) else 0 and one = 1 in odd 7
-- prints: 1
-- run: head (tail (1 :: nil))
-- prints: Runtime error: a value is not in Pair on line 1
-- run: letrec a = b in (\x. 3) a :: a
-- prints: Runtime error: `b` is not defined on line 1
