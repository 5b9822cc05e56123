Isl  Flow diagrams with environments, functions and procedures, after chapter 4 of Raskovsky's thesis.
-- In direct style. A type error prints a complaint, and the program goes on.
-- Numbers and the variables of section 7.3 are added, so that a loop can end.

Syn
c : Com.  e : Exp.  o : Opr.  i : Ide.  n : Num.

c ::= Dummy | i := e | c1 ; c2 | If e Then c1 Else c2 | While e Do c
    | Let i = e In c | Let i := e In c | Call e1 (e2)
e ::= i | n | e1 o e2 | If e1 Then e2 Else e3 | Let i = e1 In e2
    | Fn i . e | Fn i . Is c | e1 (e2)
o ::= + | - | * | = | <

Brackets c { }
Brackets e ( )
Right ;
Right Do Else
Left = <
Left + -
Left *

Sem
e : E = [T + N + F + P + {Error}].   -- expression results
d : D = [E + L].                     -- denotations
F = [E -> W].                        -- functions
P = [E -> C].                        -- procedures
s : S = [L -> E].                    -- states
c : C = [S -> S].                    -- commands
W = [S -> [E . S]].                  -- expressions
p : U = [Ide -> D].                  -- environments
l : L.  n : N.  q : Q.

ENV = U.
STA = S.
LOC = L.
REG = D.
TEM = [F + P].

Program : [Com -> C].
Program[|c|] = C[|c|] (Empty[TRUE/[|"True"|]][FALSE/[|"False"|]][Write/[|"Write"|]]).

Write : P.
Write e = Print e.

Load : [E -> W].
Load e s = <e, s>.

Cwrong : [Q -> C].
Cwrong q = Print q.

Ewrong : [Q -> W].
Ewrong q = Print q ; Load Error.

C : [Com -> U -> C].
C[|Dummy|] p = Is.
C[|i := e|] p =
  E[|e|] p * Lam e. p[|i|] => Lam d.
    d?L -> (Lam s. s[e/d|L]), Cwrong "only a variable can be assigned to".
C[|c1 ; c2|] p = C[|c1|] p ; C[|c2|] p.
C[|If e Then c1 Else c2|] p =
  E[|e|] p * Lam e.
    e?T -> (e|T -> C[|c1|] p, C[|c2|] p), Cwrong "If needs a truth value".
C[|While e Do c|] p =
  Fix (Lam c. E[|e|] p * Lam e.
    e?T -> (e|T -> C[|c|] p ; c, Is), Cwrong "While needs a truth value").
C[|Let i = e In c|] p = E[|e|] p * Lam e. C[|c|] (p[e/[|i|]]).
C[|Let i := e In c|] p = E[|e|] p * Lam e. New * Lam l s. C[|c|] (p[l/[|i|]]) (s[e/l]).
C[|Call e1 (e2)|] p =
  E[|e1|] p * Lam e. e?P -> E[|e2|] p * (e|P), Cwrong "Call needs a procedure".

E : [Exp -> U -> W].
E[|i|] p s = <(d?L -> s (d|L), d|E), s> Where d = p[|i|].
E[|n|] p = Load (Number[|n|]).
E[|e1 o e2|] p =
  E[|e1|] p * Lam e. E[|e2|] p * Lam e'.
    (e?N -> e'?N, FALSE) -> Load (O[|o|] (e|N) (e'|N)), Ewrong "an operator needs numbers".
E[|If e1 Then e2 Else e3|] p =
  E[|e1|] p * Lam e.
    e?T -> (e|T -> E[|e2|] p, E[|e3|] p), Ewrong "If needs a truth value".
E[|Let i = e1 In e2|] p = E[|e1|] p * Lam e. E[|e2|] (p[e/[|i|]]).
E[|Fn i . e|] p = Load ((Lam e. E[|e|] (p[e/[|i|]])) In F).
E[|Fn i . Is c|] p = Load ((Lam e. C[|c|] (p[e/[|i|]])) In P).
E[|e1 (e2)|] p =
  E[|e1|] p * Lam e. e?F -> E[|e2|] p * (e|F), Ewrong "only a function can be applied".

O : [Opr -> N -> N -> E].
O[|+|] n n' = n + n'.
O[|-|] n n' = n - n'.
O[|*|] n n' = Times n n'.
O[|=|] n n' = n Eq n'.
O[|<|] n n' = n Ls n'.
End
