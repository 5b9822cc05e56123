Isl  The lambda calculus in continuation style, after section 6.2 of Raskovsky's thesis.
-- The same language as lambda-direct.isl. Here an argument is a closure in W, and the equations
-- say when it is run.

Syn
e : Exp.  o : Opr.  i : Ide.  n : Num.

e ::= i | n | e1 o e2 | e1 e2 | Lam i . e | Lam Val i . e
    | Let i = e1 In e2 | Let Val i = e1 In e2
o ::= + | - | * | / | = | # | < | <= | > | >= | /\ | \/

Brackets e ( )
Left \/
Left /\
Left = # < <= > >=
Left + -
Left * /

Sem
e : E = [N + T + F + {Err}].   -- values
k : K = [E -> A].              -- continuations
w : W = [K -> A].              -- expression closures
f : F = [W -> W].              -- functions
p : U = [Ide -> W].            -- environments
n : N.  t : T.

ENV = U.
ANS = A.
REG = E.
TEM = F.
THU = W.

E : [Exp -> U -> W].
E[|i|] p k = p[|i|] k.
E[|n|] p k = k (Number[|n|]).
E[|e1 o e2|] p k = E[|e1|] p (Lam e. E[|e2|] p (Lam e'. k (O[|o|] e e'))).
E[|e1 e2|] p k = E[|e1|] p (Lam e. Apply e (E[|e2|] p) k).
E[|Lam i . e|] p k = k (Lam w. E[|e|] (p[w/[|i|]])).
E[|Lam Val i . e|] p k = k (Lam w k'. w (Lam e. E[|e|] (p[Unit e/[|i|]]) k')).
E[|Let i = e1 In e2|] p = E[|e2|] (p[E[|e1|] p/[|i|]]).
E[|Let Val i = e1 In e2|] p k = E[|e1|] p (Lam e. E[|e2|] (p[Unit e/[|i|]]) k).

Unit : [E -> W].
Unit e k = k e.

Apply : [E -> W -> W].
Apply e w1 k = e?F -> (e|F) w1 k, e?T -> k (Lam w2. e|T -> w1, w2), k Err.

O : [Opr -> E -> E -> E].
O[|+|] = Numbers (Lam n n'. n + n').
O[|-|] = Numbers (Lam n n'. n - n').
O[|*|] = Numbers Times.
O[|/|] = Numbers (Lam n n'. n' = 0 -> Err, Div n n').
O[|=|] = Numbers (Lam n n'. n Eq n').
O[|#|] = Numbers (Lam n n'. n Ne n').
O[|<|] = Numbers (Lam n n'. n Ls n').
O[|<=|] = Numbers (Lam n n'. n Le n').
O[|>|] = Numbers (Lam n n'. n Gr n').
O[|>=|] = Numbers (Lam n n'. n Ge n').
O[|/\|] = Truths (Lam t t'. t -> t', FALSE).
O[|\/|] = Truths (Lam t t'. t -> TRUE, t').

Numbers : [[N -> N -> E] -> E -> E -> E].
Numbers g e e' = e?N -> (e'?N -> g (e|N) (e'|N), Err), Err.

Truths : [[T -> T -> E] -> E -> E -> E].
Truths g e e' = e?T -> (e'?T -> g (e|T) (e'|T), Err), Err.
End
