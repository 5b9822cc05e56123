Isl  No spaces, an abstract state, a loop with a parameter, and the start not listed first.
Syn
i:Ide.
c:Com.
e:Exp.
n:Nml.
c ::= c1;c2 | Let i=e In c1 | Goto e | Out e |
      For i=e1 To e2 Do c1
e ::= i | n | If e1 Then e2 Else e3 | True
Right ;
Right Do Else
Sem
s:S.
A.
c:C=[S->A].
e:E=[T+C+N].
d:D=E.
k:K=[E->C].
p:U=[Ide->D].
Wrong:C.
ENV=U. REG=E. STA=S. ANS=A.
N:[Nml->N].
N[|n|]=Number[|n|].
E:[Exp->U->K->C].
E[|i|]p k=k{p[|i|]}.
E[|n|]p k=k(N[|n|]).
E[|True|]p k=k TRUE.
E[|If e1 Then e2 Else e3|]p k=E[|e1|]p{Lam e.Scond<E[|e2|]p k,E[|e3|]p k>e}.
C:[Com->U->C->C].
C[|c1;c2|]p c=C[|c1|]p{C[|c2|]p c}.
C[|Let i=e In c1|]p c=E[|e|]p{Lam e.C[|c1|](p[e In D/[|i|]])c}.
C[|Goto e|]p c=E[|e|]p{Lam e.e?C->e|C,Wrong}.
C[|Out e|]p c=E[|e|]p{Lam e.Print e;c}.
C[|For i=e1 To e2 Do c1|]p c=E[|e1|]p{Lam e1.E[|e2|]p{Lam e2.
  Fix(Lam k e.e|N Gr e2|N->c,C[|c1|](p[e/[|i|]])(k(e|N+1)))e1}}.
End
-- run: For i=1 To 3 Do For j=i To 3 Do Out j; Out If True Then True Else 0
-- prints: 1 2 3 2 3 3 true
