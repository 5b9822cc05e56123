Isl  Arithmetic expressions in standard form, after section 7.2 of Raskovsky's thesis.
-- The left operand is always evaluated first.

Syn
p : Prog.  e : Exp.  o : Opr.  i : Ide.  n : Num.

p ::= e | i := e ; p
e ::= i | n | e1 o e2
o ::= + | - | * | /

Brackets e ( )
Left + -
Left * /

Sem
s : S = [Ide -> N].   -- states
n : N.

STA = S.
REG = N.

P : [Prog -> S -> S].
P[|e|] = E[|e|] @ Lam n. Print n.
P[|i := e ; p|] = E[|e|] @ Lam n s. P[|p|] (s[n/[|i|]]).

E : [Exp -> S -> N].
E[|i|] s = s[|i|].
E[|n|] s = Number[|n|].
E[|e1 o e2|] = E[|e1|] @ Lam n. E[|e2|] @ Lam n' s. O[|o|] n n'.

O : [Opr -> N -> N -> N].
O[|+|] n n' = n + n'.
O[|-|] n n' = n - n'.
O[|*|] = Times.
O[|/|] = Div.
End
