Isl  States written out, expressions that only read, and primitives left to the library.
Syn
c : Com.  e : Exp.  i : Ide.
c ::= Dummy | If e Then c1 Else c2 | c1;c2 | While e Do c1 | c1 Repeatwhile e | i:=e | Show e
e ::= True | False | i | Not e
Brackets c ( )
Right ;
Right Do Else
Sem
t : T = [{TRUE} + {FALSE}].
s : S = [Ide -> T].
c : C = [S -> S].
W = [S -> T].
REG = W.
STA = S.
Print : [T -> C].
C : [Com -> C].
C[|Dummy|] = Lam s. s.
C[|c1;c2|] = Lam s. C[|c2|] (C[|c1|] s).
C[|If e Then c1 Else c2|] = Lam s. E[|e|] s -> C[|c1|] s, C[|c2|] s.
C[|While e Do c1|] = Fix {Lam c s. E[|e|] s -> c (C[|c1|] s), s}.
C[|c1 Repeatwhile e|] = Fix {Lam c s. {Lam s'. E[|e|] s' -> c s', s'} (C[|c1|] s)}.
C[|i:=e|] = E[|e|] @ Lam t s. s[t/[|i|]].
C[|Show e|] = E[|e|] @ Print.
E : [Exp -> W].
E[|True|] = Strict (Lam s. TRUE).
E[|False|] = Strict (Lam s. FALSE).
E[|i|] = Lam s. s[|i|].
E[|Not e|] = E[|e|] ; Lam t. t -> FALSE, TRUE.
End
-- run: a := True; b := True; While a Do (Show b; a := b; b := False)
-- prints: true false
-- run: (Show a; a := Not a) Repeatwhile a
-- prints: false true
