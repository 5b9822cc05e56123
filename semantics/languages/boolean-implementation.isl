Isl  Boolean expressions in implementation form, after section 7.1 of Raskovsky's thesis.
-- An expression picks one of two continuations, so the code is only tests and jumps.

Syn
p : Prog.  b : Bex.  i : Ide.

p ::= b | i := b ; p
b ::= True | False | i | b1 /\ b2 | b1 \/ b2 | b1 -> b2 , b3

Brackets b ( )
Right ->
Left \/
Left /\

Sem
s : S = [Ide -> T].   -- states
c : C = [S -> A].     -- command continuations
k : K = [T -> C].     -- expression continuations
t : T.

STA = S.
ANS = A.
REG = T.

P : [Prog -> C].
P[|b|] = Value[|b|] (Lam t. Print t ; Stop).
P[|i := b ; p|] = Value[|b|] (Lam t s. P[|p|] (s[t/[|i|]])).

Value : [Bex -> K -> C].
Value[|b|] k = B[|b|] (k TRUE) (k FALSE).

B : [Bex -> C -> C -> C].
B[|True|] c c' = c.
B[|False|] c c' = c'.
B[|i|] c c' s = s[|i|] -> c s, c' s.
B[|b1 /\ b2|] c c' = B[|b1|] (B[|b2|] c c') c'.
B[|b1 \/ b2|] c c' = B[|b1|] c (B[|b2|] c c').
B[|b1 -> b2 , b3|] c c' = B[|b1|] (B[|b2|] c c') (B[|b3|] c c').
End
