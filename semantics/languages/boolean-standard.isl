Isl  Boolean expressions in standard form, after section 7.1 of Raskovsky's thesis.
-- An expression gives a truth value to its continuation, so the code computes each one.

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
P[|b|] = B[|b|] (Lam t. Print t ; Stop).
P[|i := b ; p|] = B[|b|] (Lam t s. P[|p|] (s[t/[|i|]])).

B : [Bex -> K -> C].
B[|True|] k = k TRUE.
B[|False|] k = k FALSE.
B[|i|] k s = k (s[|i|]) s.
B[|b1 /\ b2|] k = B[|b1|] (Lam t. t -> B[|b2|] k, k FALSE).
B[|b1 \/ b2|] k = B[|b1|] (Lam t. t -> k TRUE, B[|b2|] k).
B[|b1 -> b2 , b3|] k = B[|b1|] (Lam t. t -> B[|b2|] k, B[|b3|] k).
End
