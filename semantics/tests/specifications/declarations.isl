Isl  Declarations that give an environment and a state, loops unrolled while compiling, and Keiko.
Syn
c : Com.  d : Dec.  e : Exp.  i : Ide.  n : Num.
c ::= begin d in c end | c1 ; c2 | i := e | print e | times n do c | swap i1 i2
d ::= var i = e | d1 , d2
e ::= i | n | e1 ^ e2 | e1 xor e2 | - e | read | pos e
Right ;
Right do
Left ,
Left xor
Right ^
Right - pos
Sem
s : S = [L -> N].
p : U = [Ide -> L].
c : C = [S -> S].
n : N.  l : L.  j : INT.
STA = S.  ENV = U.  LOC = L.
C : [Com -> U -> C].
C[|begin d in c end|] p = D[|d|] p * C[|c|].
C[|c1 ; c2|] p = C[|c1|] p ; C[|c2|] p.
C[|i := e|] p = E[|e|] p * Lam n s. s[n/p[|i|]].
C[|print e|] p = E[|e|] p * Lam n. Print n.
C[|times n do c|] p = Unroll (Number[|n|]) [|c|] p.
C[|swap i1 i2|] p s = (Lam <n, n'>. s[n'/p[|i1|]][n/p[|i2|]]) <s (p[|i1|]), s (p[|i2|])>.
Unroll : [INT -> Com -> U -> C].
Unroll j body p = j = 0 -> Is, (C body p ; Unroll (j - 1) body p).
D : [Dec -> U -> S -> [U . S]].
D[|var i = e|] p = E[|e|] p * Lam n. n Ls 0 -> Wrong, (New * Lam l s. <p[l/[|i|]], s[n/l]>).
D[|d1 , d2|] p = D[|d1|] p * D[|d2|].
E : [Exp -> U -> S -> [N . S]].
E[|i|] p s = <s (p[|i|]), s>.
E[|n|] p s = <Number[|n|], s>.
E[|e1 ^ e2|] p = E[|e1|] p * Lam n. E[|e2|] p * Lam n' s. <Power n n', s>.
E[|e1 xor e2|] p = E[|e1|] p * Lam n. E[|e2|] p * Lam n' s. <Xor n n', s>.
E[|- e|] p = E[|e|] p * Lam n s. <Negate n, s>.
E[|pos e|] p = E[|e|] p * Lam n s. <Fix (Lam f:[N -> N -> N] n n'. n Ls 1 -> n', f (n - 1) (n' + n)) n 0, s>.
E[|read|] p = Read.
Power : [N -> N -> N].
Power n n' = n' = 0 -> 1, Times n (Power n (n' - 1)).
Xor : [N -> N -> N] = Keiko "BITXOR".
Negate : [N -> N] = Keiko "CONST 0; SWAP; MINUS".
Read : [S -> [N . S]] = Keiko "CONST 0; GLOBAL lib.read_long; CALLQ 1; CONVQN".
End
-- run: begin var x = read, var y = x xor 6 in times 2 do x := x ^ 2; swap x y; print x; print - y; print pos 4 end
-- prints: 3 -625 10
-- run: begin var x = 1 in print x; begin var x = - x in print x end end
-- prints: 1 Runtime error: the program went wrong on line 1
-- run: print read; print read; print read
-- prints: 5 7 Runtime error: no more input
