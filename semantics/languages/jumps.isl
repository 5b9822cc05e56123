Isl  Flow diagrams with jumps, blocks and switches, after chapter 5 of Raskovsky's thesis.
-- In continuation style. A label is a value like any other.

Syn
c : Com.  b : Block.  a : Arms.  e : Exp.  o : Opr.  i : Ide.  n : Num.

c ::= Dummy | i := e | Write e | c1 ; c2 | If e Then c1 Else c2 | While e Do c
    | Let i = e In c | Let i := e In c
    | Goto e | Begin b End | Switchon e Into a | Endcase
b ::= c | c ; b | i : b
a ::= Case n : c | Default : c | a1 ; a2
e ::= i | n | e1 o e2 | If e1 Then e2 Else e3 | Let i = e1 In e2
o ::= + | - | * | = | <

Brackets c { }
Brackets a { }
Brackets e ( )
Right ;
Right Do Else
Left = <
Left + -
Left *

Sem
s : S = [L -> E].              -- states
c : C = [S -> A].              -- command continuations
e : E = [T + N + C].           -- expression values
d : D = [E + L].               -- denotations
k : K = [E -> C].              -- expression continuations
p : U = [[Ide -> D] . C].      -- environments
l : L.  n : N.

NDC == Lam p. p^2.             -- where Endcase goes

ENV = U.
STA = S.
ANS = A.
LOC = L.
REG = D.

Program : [Com -> C].
Program[|c|] = C[|c|] (Empty[TRUE/[|"True"|]][FALSE/[|"False"|]]) Stop.

C : [Com -> U -> C -> C].
C[|Dummy|] p c = c.
C[|i := e|] p c = E[|e|] p (Lam e s. c (s[e/p[|i|]|L])).
C[|Write e|] p c = E[|e|] p (Lam e. Print e ; c).
C[|c1 ; c2|] p c = C[|c1|] p (C[|c2|] p c).
C[|If e Then c1 Else c2|] p c = E[|e|] p (Cond<C[|c1|] p c, C[|c2|] p c>).
C[|While e Do c|] p c = Fix (Lam c'. E[|e|] p (Cond<C[|c|] p c', c>)).
C[|Let i = e In c|] p c = E[|e|] p (Lam e. C[|c|] (p[e/[|i|]]) c).
C[|Let i := e In c|] p c = E[|e|] p (Lam e. New * Lam l s. C[|c|] (p[l/[|i|]]) c (s[e/l])).
C[|Goto e|] p c = E[|e|] p (Lam e. e|C).
C[|Begin b End|] p c = B[|b|] (Fix (Lam p'. Labels[|b|] p' p c)) c.
C[|Switchon e Into a|] p c =
  E[|e|] p (Lam e. Cases[|a|] (e|N) p' c (Otherwise[|a|] p' c c))
  Where p' = p[c/NDC].
C[|Endcase|] p c = p NDC.

-- A block as far as its first label.
B : [Block -> U -> C -> C].
B[|c|] = C[|c|].
B[|c ; b|] p c = C[|c|] p (B[|b|] p c).
B[|i : b|] p c = p[|i|]|C.

-- Adds a block's labels to p. They stand for code that runs in p'.
Labels : [Block -> U -> U -> C -> U].
Labels[|c|] p' p c = p.
Labels[|c ; b|] = Labels[|b|].
Labels[|i : b|] p' p c = Labels[|b|] p' (p[B[|b|] p' c/[|i|]]) c.

-- The arm for n, or else c'. No arm falls into the next.
Cases : [Arms -> N -> U -> C -> C -> C].
Cases[|Case n : c|] n p c c' = n = Number[|n|] -> C[|c|] p c, c'.
Cases[|Default : c|] n p c c' = c'.
Cases[|a1 ; a2|] n p c c' = Cases[|a1|] n p c (Cases[|a2|] n p c c').

-- The default arm, or else c'.
Otherwise : [Arms -> U -> C -> C -> C].
Otherwise[|Case n : c|] p c c' = c'.
Otherwise[|Default : c|] p c c' = C[|c|] p c.
Otherwise[|a1 ; a2|] p c c' = Otherwise[|a1|] p c (Otherwise[|a2|] p c c').

E : [Exp -> U -> K -> C].
E[|i|] p k s = k (d?L -> s (d|L), d|E) s Where d = p[|i|].
E[|n|] p k = k (Number[|n|]).
E[|e1 o e2|] p k = E[|e1|] p (Lam e. E[|e2|] p (Lam e'. k (O[|o|] (e|N) (e'|N)))).
E[|If e1 Then e2 Else e3|] p k = E[|e1|] p (Cond<E[|e2|] p k, E[|e3|] p k>).
E[|Let i = e1 In e2|] p k = E[|e1|] p (Lam e. E[|e2|] (p[e/[|i|]]) k).

O : [Opr -> N -> N -> E].
O[|+|] n n' = n + n'.
O[|-|] n n' = n - n'.
O[|*|] n n' = Times n n'.
O[|=|] n n' = n Eq n'.
O[|<|] n n' = n Ls n'.
End
