Isl  The language that the tutorial starts from.

Syn
c : Com.  e : Exp.  b : Cnd.  i : Ide.  n : Num.

c ::= Skip | i := e | Write e | c1 ; c2 | If b Then c1 Else c2 | While b Do c
e ::= n | i | e1 + e2 | e1 % e2
b ::= e1 = e2 | e1 < e2

Brackets c { }
Brackets e ( )
Right ;
Right Do Else
Left +
Left %

Sem
s : S = [Ide -> N].
c : C = [S -> A].
p : U = [Ide -> N].

STA = S.
ANS = A.
ENV = U.

C : [Com -> U -> C -> C].
C[|Skip|] p c = c.
C[|i := e|] p c s = c (s[E[|e|] s/[|i|]]).
C[|Write e|] p c s = c (Print (E[|e|] s) s).
C[|c1 ; c2|] p c = C[|c1|] p (C[|c2|] p c).
C[|If b Then c1 Else c2|] p c = B[|b|] (C[|c1|] p c) (C[|c2|] p c).
C[|While b Do c|] p c = Fix (Lam c'. B[|b|] (C[|c|] p c') c).

B : [Cnd -> C -> C -> C].
B[|e1 = e2|] c c' s = E[|e1|] s Eq E[|e2|] s -> c s, c' s.
B[|e1 < e2|] c c' s = E[|e1|] s Ls E[|e2|] s -> c s, c' s.

E : [Exp -> S -> N].
E[|n|] s = Number[|n|].
E[|i|] s = s[|i|].
E[|e1 + e2|] s = E[|e1|] s + E[|e2|] s.
E[|e1 % e2|] s = Mod (E[|e1|] s) (E[|e2|] s).
End
