Isl  Locations in direct style, and a procedure in a recursive environment.
Syn
c:Com. e:Exp. i:Ide. n:Num.
c ::= Let i:=e In c1 | i:=e | Out e | c1;c2 | Proc i(i1) = c1 In c2 | i(e) | If e c
e ::= i | n | e1-e2
Brackets c Begin End
Right ;
Left -
Sem
e:E=N.
c:C=[S->S].
l:L.
P=[E->C].
D=[L+P].
p:U=[Ide->D].
s:S=[L->E].
ENV=U. STA=S. LOC=L. TEM=P.
Update:[L->E->C].
Update l e s=s[e/l].
Conts:[L->S->E].
Conts=Lam l s.s l.
C:[Com->U->C].
C[|Let i:=e In c1|]p=E[|e|]p @ Lam e.{New * Lam l.{Update l e ; C[|c1|](p[l/[|i|]])}}.
C[|i:=e|]p=E[|e|]p @ Lam e.Update(p[|i|]|L)e.
C[|Out e|]p=E[|e|]p @ Print.
C[|c1;c2|]p=C[|c1|]p;C[|c2|]p.
C[|If e c|]p=E[|e|]p @ Lam e. e Gr 0 -> C[|c|]p, Is.
C[|Proc i(i1) = c1 In c2|]p=C[|c2|]p' Where p'=Fix(Lam p'.p[Lam e.New*Lam l.Update l e;C[|c1|](p'[l/[|i1|]])/[|i|]]).
C[|i(e)|]p=E[|e|]p @ (p[|i|]|P).
E:[Exp->U->S->E].
E[|i|]p=Conts(p[|i|]|L).
E[|n|]p=Strict(Lam s.Number[|n|]).
E[|e1-e2|]p=E[|e1|]p @ Lam e.(E[|e2|]p @ Lam e'.Strict(Lam s.e-e')).
End
-- run: Let t:=0 In Proc f(n) = If n Begin t:=t-n; f(n-1); Out n End In f(3); Out t
-- prints: 1 2 3 -6
