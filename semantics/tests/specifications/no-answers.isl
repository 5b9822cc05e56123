Isl  Continuations that transform the state, with no domain of answers.
Syn
p : Prog.  b : Bex.  i : Ide.
p ::= b | Set i p | Twice b
b ::= i | b1 & b2 | b1 v b2
Brackets b ( )
Left v
Left &
Sem
s : S = [Ide -> T].
c : C = [S -> S].
STA = S.
P : [Prog -> C].
P[|b|] = B[|b|] (Print TRUE) (Print FALSE).
P[|Set i p|] s = P[|p|] (s[TRUE/[|i|]]).
P[|Twice b|] = B[|b|] (Print 1) Is ; Again[|b|] (Print 2).
B : [Bex -> C -> C -> C].
B[|i|] c c' = Lam s. s[|i|] -> c s, c' s.
B[|b1 & b2|] c c' = B[|b1|] {B[|b2|] c c'} c'.
B[|b1 v b2|] c c' = B[|b1|] c {B[|b2|] c c'}.
-- Here c must return, so it is a procedure, and it is handed on where a label is wanted.
Again : [Bex -> C -> C].
Again[|b|] c = B[|b|] c Is ; c.
End
-- run: Set a Set c a & (b v c)
-- prints: true
-- run: Set a Twice a v b
-- prints: 1 2 2
-- run: Twice a
-- prints: 2
