Isl  Flow diagrams with a store, after chapter 3 of Raskovsky's thesis.
-- In direct style. Variables hold numbers, and any number but 0 counts as true.

Syn
c : Com.  e : Exp.  o : Opr.  r : Rel.  i : Ide.  n : Num.

c ::= Dummy | i := e | Write e | c1 ; c2
    | If e Then c1 Else c2 | While e Do c | c Repeatwhile e
e ::= True | False | n | i | i := e | e1 o e2 | e1 r e2 | If e1 Then e2 Else e3
o ::= + | - | * | / | %
r ::= = | # | < | <= | > | >=

Brackets c { }
Brackets e ( )
Right ;
Left Repeatwhile
Right Do Else
Left = # < <= > >=
Left + -
Left * / %

Sem
s : S = [Ide -> N].        -- states
c : C = [S -> S].          -- commands
W = [S -> [N . S]].        -- expressions, which may change the state
n : N.  t : T.

STA = S.
REG = [N + T].

C : [Com -> C].
C[|Dummy|] = Is.
C[|i := e|] = E[|e|] * Lam n s. s[n/[|i|]].
C[|Write e|] = E[|e|] * Lam n. Print n.
C[|c1 ; c2|] = C[|c1|] ; C[|c2|].
C[|If e Then c1 Else c2|] = B[|e|] * Lam t. t -> C[|c1|], C[|c2|].
C[|While e Do c|] = Fix (Lam c. B[|e|] * Lam t. t -> C[|c|] ; c, Is).
C[|c Repeatwhile e|] = Fix (Lam c. C[|c|] ; B[|e|] * Lam t. t -> c, Is).

Load : [N -> W].
Load n s = <n, s>.

E : [Exp -> W].
E[|True|] = Load 1.
E[|False|] = Load 0.
E[|n|] = Load (Number[|n|]).
E[|i|] s = <s[|i|], s>.
E[|i := e|] = E[|e|] * Lam n s. <n, s[n/[|i|]]>.
E[|e1 o e2|] = E[|e1|] * Lam n. E[|e2|] * Lam n'. Load (O[|o|] n n').
E[|e1 r e2|] = B[|e1 r e2|] * Lam t. t -> Load 1, Load 0.
E[|If e1 Then e2 Else e3|] = B[|e1|] * Lam t. t -> E[|e2|], E[|e3|].

-- An expression as a condition.
B : [Exp -> S -> [T . S]].
B[|e1 r e2|] = E[|e1|] * Lam n. E[|e2|] * Lam n' s. <R[|r|] n n', s>.
B[|e|] = E[|e|] * Lam n s. <n Ne 0, s>.

O : [Opr -> N -> N -> N].
O[|+|] n n' = n + n'.
O[|-|] n n' = n - n'.
O[|*|] = Times.
O[|/|] = Div.
O[|%|] = Mod.

R : [Rel -> N -> N -> T].
R[|=|] n n' = n Eq n'.
R[|#|] n n' = n Ne n'.
R[|<|] n n' = n Ls n'.
R[|<=|] n n' = n Le n'.
R[|>|] n n' = n Gr n'.
R[|>=|] n n' = n Ge n'.
End
