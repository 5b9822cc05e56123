Isl  Arithmetic expressions in implementation form, after section 7.2 of Raskovsky's thesis.
-- The operand that needs more of the stack is evaluated first. Weights are in INT, so it is the
-- generator that compares them, and the compiled program that gains.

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
E[|e1 o e2|] =
  Weight[|e1|] Ls Weight[|e2|] ->
    (E[|e2|] @ Lam n'. E[|e1|] @ Lam n s. O[|o|] n n'),
    (E[|e1|] @ Lam n. E[|e2|] @ Lam n' s. O[|o|] n n').

-- The stack that an expression needs.
Weight : [Exp -> INT].
Weight[|e1 o e2|] = Combine (Weight[|e1|]) (Weight[|e2|]).
Weight[|e|] = 1.

Combine : [INT -> INT -> INT].
Combine w w' = w = w' -> w + 1, w Ls w' -> w', w.

O : [Opr -> N -> N -> N].
O[|+|] n n' = n + n'.
O[|-|] n n' = n - n'.
O[|*|] = Times.
O[|/|] = Div.
End
