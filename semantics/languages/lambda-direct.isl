Isl  The lambda calculus in direct style, after section 6.1 of Raskovsky's thesis.
-- Lam and Let call by name; with Val they call by value. A truth value applied to two arguments
-- picks one. There is no state and no answer here, so only Strict forces an argument.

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
w : W = [N + T + F + {Err}].   -- values
f : F = [W -> W].              -- functions
p : U = [Ide -> W].            -- environments
n : N.  t : T.

ENV = U.
REG = W.
TEM = F.

E : [Exp -> U -> W].
E[|i|] p = p[|i|].
E[|n|] p = Number[|n|].
E[|e1 o e2|] p = Strict (Lam w. Strict (O[|o|] w) (E[|e2|] p)) (E[|e1|] p).
E[|e1 e2|] p = Apply (E[|e1|] p) (E[|e2|] p).
E[|Lam i . e|] p = Lam w. E[|e|] (p[w/[|i|]]).
E[|Lam Val i . e|] p = Strict (Lam w. E[|e|] (p[w/[|i|]])).
E[|Let i = e1 In e2|] p = E[|e2|] (p[E[|e1|] p/[|i|]]).
E[|Let Val i = e1 In e2|] p = Strict (Lam w. E[|e2|] (p[w/[|i|]])) (E[|e1|] p).

Apply : [W -> W -> W].
Apply w w1 = w?F -> (w|F) w1, w?T -> (Lam w2. w|T -> w1, w2), Err.

O : [Opr -> W -> W -> W].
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

Numbers : [[N -> N -> W] -> W -> W -> W].
Numbers g w w' = w?N -> (w'?N -> g (w|N) (w'|N), Err), Err.

Truths : [[T -> T -> W] -> W -> W -> W].
Truths g w w' = w?T -> (w'?T -> g (w|T) (w'|T), Err), Err.
End
