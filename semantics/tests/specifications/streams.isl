Isl  Answers as output, a continuation that recurs, two results at once, and static names.
Syn
c : Com.  i : Ide.  n : Num.  q : Str.
c ::= say q | count n | split n1 n2 | same i1 i2 | c1 then c2 | halt | never c
Right then
Sem
a : A.  n : N.
ANS = A.
C : [Com -> A -> A].
C[|say q|] a = Output (Text[|q|]) a.
C[|count n|] a = Count (Number[|n|]) (Lam n. Output n a).
C[|split n1 n2|] a = (Lam f:[N -> [N . N]]. Show (f 7) (Show (f (Number[|n1|])) a))
  (Lam n. <Div n (Number[|n2|]), Mod n (Number[|n2|])>).
C[|same i1 i2|] a = [|i1|] = [|i2|] -> Output "same" a, [|i1|] = [|"x"|] -> Output "x" a, a.
C[|c1 then c2|] a = C[|c1|] (C[|c2|] a).
C[|halt|] a = Forever 2.
C[|never c|] a = a.
Show : [[N . N] -> A -> A].
Show <n, n'> a = Output n (Output n' a).
Count : [N -> [N -> A] -> A].
Count n k = n = 0 -> k 0, Count (n - 1) (Lam n'. k (n' + 2)).
Forever : [N -> A].
Forever n = n = 0 -> Stop, Output n (Forever (n - 1)).
End
-- run: say "a" then count 3 then split 9 2 then same y y then same x y then same y x then halt then say "b"
-- prints: a 6 3 1 4 1 same x 2 1
