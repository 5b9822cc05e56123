Isl  The last example language of Stoy's Denotational Semantics, after appendix D of Raskovsky's thesis.
-- Variables are passed by reference, and labels, functions and routines are values.

Syn
c : Com.  b : Block.  e : Exp.  o : Opr.  i : Ide.  n : Num.  q : Str.

c ::= Dummy | e1 := e2 | c1 ; c2 | If e Then c1 Else c2
    | While e Do c | c Repeatwhile e | Break
    | Let i = e In c | Let i := e In c | Goto e | Begin b End
    | Call e1 (e2) | Call e | Resultis e | Return
b ::= c | c ; b | i : b
e ::= i | n | q | e1 o e2 | If e1 Then e2 Else e3
    | Let i = e1 In e2 | Let i := e1 In e2 | e1 (e2) | Valof c
    | Fn i . e | Fn i . Is c | Rt c | Rec i1 Fn i2 . e | Rec i Rt c
o ::= + | - | * | / | = | # | < | <= | > | >= | /\ | \/

Brackets c { }
Brackets e ( )
Right ;
Left Repeatwhile
Right Do Else
Left \/
Left /\
Left = # < <= > >=
Left + -
Left * /

Sem
s : S = [L -> V].                        -- states
c : C = [S -> A].                        -- command continuations
v : V = [T + N + Q + C + F + P + G].     -- storable values
e : E = [V + L].                         -- expression values and denotations
k : K = [E -> C].                        -- expression continuations
f : F = [E -> K -> C].                   -- functions
P = [E -> G].                            -- routines with a parameter
g : G = [C -> C].                        -- routines without
p : U = [[Ide -> E] . K . C . C].        -- environments
Basic = [T + N + Q].
l : L.  n : N.  t : T.

RES == Lam p. p^2.                       -- where Resultis goes
RET == Lam p. p^3.                       -- where Return goes
BRK == Lam p. p^4.                       -- where Break goes

ENV = U.
STA = S.
ANS = A.
LOC = L.
REG = E.
TEM = [F + P + G].

Program : [Com -> C].
Program[|c|] = C[|c|] (Empty[TRUE/[|"True"|]][FALSE/[|"False"|]][Write/[|"Write"|]]) Stop.

Write : P.
Write e c = RVal e (Lam v. Print v ; c).

Assign : [L -> V -> C -> C].
Assign l v c s = c (s[v/l]).

LVal : [E -> [L -> C] -> C].
LVal e k = e?L -> k (e|L), (New * Lam l. Assign l (e|V) (k l)).

RVal : [E -> [V -> C] -> C].
RVal e k s = k (e?L -> s (e|L), e|V) s.

C : [Com -> U -> G].
C[|Dummy|] p c = c.
C[|e1 := e2|] p c = L[|e1|] p (Lam l. R[|e2|] p (Lam v. Assign l v c)).
C[|c1 ; c2|] p c = C[|c1|] p (C[|c2|] p c).
C[|If e Then c1 Else c2|] p c = R[|e|] p (Cond<C[|c1|] p c, C[|c2|] p c>).
C[|While e Do c|] p c =
  Fix (Lam c'. R[|e|] p' (Cond<C[|c|] p' c', c>)) Where p' = p[c/BRK].
C[|c Repeatwhile e|] p c =
  Fix (Lam c'. C[|c|] p' (R[|e|] p' (Cond<c', c>))) Where p' = p[c/BRK].
C[|Break|] p c = p BRK.
C[|Let i = e In c|] p c = E[|e|] p (Lam e. C[|c|] (p[e/[|i|]]) c).
C[|Let i := e In c|] p c = R[|e|] p (Lam v. LVal v (Lam l. C[|c|] (p[l/[|i|]]) c)).
C[|Goto e|] p c = R[|e|] p (Lam v. v|C).
C[|Begin b End|] p c = B[|b|] (Fix (Lam p'. Labels[|b|] p' p c)) c.
C[|Call e1 (e2)|] p c = R[|e1|] p (Lam v. v?P -> E[|e2|] p (Lam e. (v|P) e c), Wrong).
C[|Call e|] p c = R[|e|] p (Lam v. (v|G) c).
C[|Resultis e|] p c = R[|e|] p (Lam v. p RES v).
C[|Return|] p c = p RET.

-- A block as far as its first label.
B : [Block -> U -> G].
B[|c|] = C[|c|].
B[|c ; b|] p c = C[|c|] p (B[|b|] p c).
B[|i : b|] p c = p[|i|]|C.

-- Adds a block's labels to p. They stand for code that runs in p'.
Labels : [Block -> U -> U -> C -> U].
Labels[|c|] p' p c = p.
Labels[|c ; b|] = Labels[|b|].
Labels[|i : b|] p' p c = Labels[|b|] p' (p[B[|b|] p' c/[|i|]]) c.

L : [Exp -> U -> [L -> C] -> C].
L[|e|] p k = E[|e|] p (Lam e. LVal e k).

R : [Exp -> U -> [V -> C] -> C].
R[|e|] p k = E[|e|] p (Lam e. RVal e k).

E : [Exp -> U -> K -> C].
E[|i|] p k = k (p[|i|]).
E[|n|] p k = k (Number[|n|]).
E[|q|] p k = k (Text[|q|]).
E[|e1 o e2|] p k = R[|e1|] p (Lam v. R[|e2|] p (Lam v'. k (O[|o|] v v'))).
E[|If e1 Then e2 Else e3|] p k = R[|e1|] p (Cond<E[|e2|] p k, E[|e3|] p k>).
E[|Let i = e1 In e2|] p k = E[|e1|] p (Lam e. E[|e2|] (p[e/[|i|]]) k).
E[|Let i := e1 In e2|] p k = R[|e1|] p (Lam v. LVal v (Lam l. E[|e2|] (p[l/[|i|]]) k)).
E[|e1 (e2)|] p k = R[|e1|] p (Lam v. E[|e2|] p (Lam e. (v|F) e k)).
E[|Valof c|] p k = C[|c|] (p[k/RES]) Wrong.
E[|Fn i . e|] p k = k ((Lam e. E[|e|] (p[e/[|i|]])) In F).
E[|Fn i . Is c|] p k = k ((Lam e c. C[|c|] (p[e/[|i|]][c/RET]) c) In P).
E[|Rt c|] p k = k ((Lam c. C[|c|] (p[c/RET]) c) In G).
E[|Rec i1 Fn i2 . e|] p k = k (Fix (Lam f e. E[|e|] (p[e/[|i2|]][f/[|i1|]])) In F).
E[|Rec i Rt c|] p k = k (Fix (Lam g c. C[|c|] (p[c/RET][g/[|i|]]) c) In G).

O : [Opr -> V -> V -> V].
O[|+|] v v' = v|N + v'|N.
O[|-|] v v' = v|N - v'|N.
O[|*|] v v' = Times (v|N) (v'|N).
O[|/|] v v' = Div (v|N) (v'|N).
O[|=|] v v' = v|Basic Eq v'|Basic.
O[|#|] v v' = v|Basic Ne v'|Basic.
O[|<|] v v' = v|N Ls v'|N.
O[|<=|] v v' = v|N Le v'|N.
O[|>|] v v' = v|N Gr v'|N.
O[|>=|] v v' = v|N Ge v'|N.
O[|/\|] v v' = (Lam t t'. t -> t', FALSE) (v|T) (v'|T).
O[|\/|] v v' = (Lam t t'. t -> TRUE, t') (v|T) (v'|T).
End
