Isl  John Reynolds's GEDANKEN, after appendix E of Raskovsky's thesis.
-- A sequence is a function of its indices, a reference is followed wherever its value is needed,
-- and a label can be jumped to after its block has ended. A program prints its own value last.

Syn
s : Block.  e : Exp.  f : Abs.  p : Par.  i : Ide.  n : Num.  h : Chr.  q : Quo.

s ::= e | e ; s | p Is e ; s | i Isr f ; s | i : s
e ::= n | h | q | i | f | e1 e2 | If e1 Then e2 Else e3 | e1 And e2 | e1 Or e2
    | Case e1 Of e2 | e1 , e2 | ( ) | e1 = e2 | e1 := e2 | ( s )
f ::= Lam p . e
p ::= i | p1 , p2 | ( ) | ( p )

Right ,
Right Else
Right :=
Right Or
Right And
Left =

Sem
e : E = [B + Atom + F + C + Rf].   -- values
B = [T + N + H + Q + {LL} + {UL}]. -- basic values
Atom = [L . {Made}].               -- generated atoms, told apart by a location
f : F = [E -> K -> C].             -- functions
Rf = [L + Im].                     -- references
m : Im = [F . F].                  -- implicit references: how to set one, and how to read it
s : S = [L -> E].                  -- states
c : C = [S -> A].                  -- labels
k : K = [E -> C].                  -- expression continuations
x : X = [U -> C].                  -- parameter continuations
p : U = [Ide -> E].                -- environments
l : L.  n : N.  j : INT.

ENV = U.
STA = S.
ANS = A.
LOC = L.
REG = E.
TEM = F.

Program : [Block -> C].
Program[|s|] = Block[|s|] Predeclared (Lam e. Coerce e (Lam e'. Print e' ; Stop)).

-- Blocks. Recursive functions and labels are in scope back to the last `Is`.

Block : [Block -> U -> K -> C].
Block[|e|] = E[|e|].
Block[|s|] p k = S[|s|] (Fix (Lam p'. Declare[|s|] p' p k)) k.

S : [Block -> U -> K -> C].
S[|e|] = E[|e|].
S[|e ; s|] p k = E[|e|] p (Lam e. S[|s|] p k).
S[|p Is e ; s|] p k = E[|e|] p (Lam e. P[|p|] p e (Lam p'. Block[|s|] p' k)).
S[|i Isr f ; s|] = S[|s|].
S[|i : s|] p k = p[|i|]|C.

Declare : [Block -> U -> U -> K -> U].
Declare[|e ; s|] = Declare[|s|].
Declare[|i Isr f ; s|] p' p k = Declare[|s|] p' (p[F[|f|] p'/[|i|]]) k.
Declare[|i : s|] p' p k = Declare[|s|] p' (p[S[|s|] p' k/[|i|]]) k.
Declare[|s|] p' p k = p.

-- Expressions

E : [Exp -> U -> K -> C].
E[|n|] p k = k (Number[|n|]).
E[|h|] p k = k (Character[|h|]).
E[|q|] p k = k (Text[|q|]).
E[|i|] p k = k (p[|i|]).
E[|f|] p k = k (F[|f|] p).
E[|e1 e2|] p k = R[|e1|] p (Lam e. e?F -> E[|e2|] p (Lam e'. (e|F) e' k), Wrong).
E[|If e1 Then e2 Else e3|] p k = R[|e1|] p (Cond<E[|e2|] p k, E[|e3|] p k>).
E[|e1 And e2|] p k = R[|e1|] p (Cond<R[|e2|] p k, k FALSE>).
E[|e1 Or e2|] p k = R[|e1|] p (Cond<k TRUE, R[|e2|] p k>).
E[|Case e1 Of e2|] p k =
  R[|e1|] p (Lam e. e?N -> Select[|e2|] p 1 (e|N) k, Limits (Length[|e2|]) e k).
E[|e1 , e2|] p k = Items[|e1 , e2|] p 1 (Lam f. k (Coercing f)).
E[|( )|] p k = k (Coercing (Limits 0)).
E[|e1 = e2|] p k = R[|e1|] p (Lam e. R[|e2|] p (Lam e'. k (Equal e e'))).
E[|e1 := e2|] p k = E[|e1|] p (Lam e. R[|e2|] p (Lam e'. Set e e' k)).
E[|( s )|] = Block[|s|].

R : [Exp -> U -> K -> C].
R[|e|] p k = E[|e|] p (Lam e. Coerce e k).

F : [Abs -> U -> F].
F[|Lam p . e|] p e k = P[|p|] p e (Lam p'. E[|e|] p' k).

-- Sequences. In each of these, j is the index of the first item.

Length : [Exp -> INT].
Length[|e1 , e2|] = 1 + Length[|e2|].
Length[|e|] = 1.

Select : [Exp -> U -> INT -> N -> K -> C].
Select[|e1 , e2|] p j n k = n = j -> E[|e1|] p k, Select[|e2|] p (j + 1) n k.
Select[|e|] p j n k = n = j -> E[|e|] p k, Wrong.

Items : [Exp -> U -> INT -> [F -> C] -> C].
Items[|e1 , e2|] p j k = E[|e1|] p (Lam e. Items[|e2|] p (j + 1) (Lam f. k (Item j e f))).
Items[|e|] p j k = E[|e|] p (Lam e. k (Item j e (Limits j))).

Item : [N -> E -> F -> F].
Item n e f e' k = e' = n -> k e, f e' k.

Limits : [N -> F].
Limits n e k = e = LL -> k 1, e = UL -> k n, Wrong.

-- Parameters

P : [Par -> U -> E -> X -> C].
P[|i|] p e x = x (p[e/[|i|]]).
P[|p1 , p2|] p e x = Coerce e (Lam e'. Parts[|p1 , p2|] p (e'|F) 1 x).
P[|( )|] p e x = x p.
P[|( p )|] = P[|p|].

Parts : [Par -> U -> F -> INT -> X -> C].
Parts[|p1 , p2|] p f j x = f j (Lam e. P[|p1|] p e (Lam p'. Parts[|p2|] p' f (j + 1) x)).
Parts[|p|] p f j x = f j (Lam e. P[|p|] p e x).

-- References

Val : F.
Val e k = e?L -> (Lam s. k (s (e|L)) s), ((e|Im)^2) (Limits 0) k.

Set : [E -> E -> K -> C].
Set e e' k = e?L -> (Lam s. k e' (s[e'/e|L])), ((e|Im)^1) e' (Lam e''. k e').

Ref : F.
Ref e k = New * Lam l s. k l (s[e/l]).

-- A variable is read in line. Only a chain of references needs the call of Follow.
Coerce : F.
Coerce e k s = (e'?Rf -> Follow e' k s, k e' s) Where e' = (e?L -> s (e|L), e).

Follow : F.
Follow e k = Val e (Lam e'. e'?Rf -> Follow e' k, k e').

Equal : [E -> E -> T].
Equal e e' =
  e?B -> e|B = e',
  e?L -> e|L = e',
  e?Atom -> (e'?Atom -> (e|Atom)^1 = (e'|Atom)^1, FALSE),
  FALSE.

-- Predeclared identifiers

Coercing : [F -> F].
Coercing f e k = Coerce e (Lam e'. f e' k).

-- A function of a sequence of two.
Pair : [[E -> E -> K -> C] -> F].
Pair g = Coercing (Lam e k. (e|F) 1 (Lam e1. (e|F) 2 (Lam e2. g e1 e2 k))).

Binary : [[E -> E -> E] -> F].
Binary g = Pair (Lam e1 e2 k. Coerce e1 (Lam e. Coerce e2 (Lam e'. k (g e e')))).

Unary : [[E -> E] -> F].
Unary g = Coercing (Lam e k. k (g e)).

Predeclared : U.
Predeclared = Empty
  [TRUE/[|"TRUE"|]] [FALSE/[|"FALSE"|]] [LL/[|"LL"|]] [UL/[|"UL"|]]
  [Wrong In C/[|"ERROR"|]]
  [Coercing (Lam e k. e|C)/[|"GOTO"|]]
  [Coercing (Lam e k. Print e ; k e)/[|"WRITE"|]]
  [(Lam e k. New * Lam l. k <l, Made>) In F/[|"ATOM"|]]
  [(Lam e k. k (Coercing (Item 1 e (Limits 1)))) In F/[|"UNITSEQ"|]]
  [Coerce/[|"COERCE"|]] [Val/[|"VAL"|]] [Ref/[|"NCREF"|]] [Coercing Ref/[|"REF"|]]
  [Pair Set/[|"NCSET"|]]
  [Pair (Lam e1 e2 k. Coerce e2 (Lam e. Set e1 e k))/[|"SET"|]]
  [Pair (Lam e1 e2 k. k (Equal e1 e2))/[|"NCEQUAL"|]]
  [Binary (Lam e e'. <e|F, e'|F>)/[|"IMPREF"|]]
  [Binary Equal/[|"EQUAL"|]]
  [Binary (Lam e e'. e|N Gr e'|N)/[|"GREATER"|]]
  [Binary (Lam e e'. e|H Gr e'|H)/[|"CHARGREATER"|]]
  [Binary (Lam e e'. e|N + e'|N)/[|"ADD"|]]
  [Binary (Lam e e'. e|N - e'|N)/[|"SUBTRACT"|]]
  [Binary (Lam e e'. Times (e|N) (e'|N))/[|"MULTIPLY"|]]
  [Binary (Lam e e'. Div (e|N) (e'|N))/[|"DIVIDE"|]]
  [Binary (Lam e e'. Mod (e|N) (e'|N))/[|"REMAINDER"|]]
  [Unary (Lam e. e|N + 1)/[|"INC"|]]
  [Unary (Lam e. e|N - 1)/[|"DEC"|]]
  [Unary (Lam e. e|T -> FALSE, TRUE)/[|"NOT"|]]
  [Unary (Lam e. e?N)/[|"ISINTEGER"|]]
  [Unary (Lam e. e?T)/[|"ISBOOLEAN"|]]
  [Unary (Lam e. e?H)/[|"ISCHAR"|]]
  [Unary (Lam e. e?[Atom + {LL} + {UL}])/[|"ISATOM"|]]
  [Unary (Lam e. e?F)/[|"ISFUNCTION"|]]
  [Unary (Lam e. e?C)/[|"ISLABEL"|]]
  [(Lam e k. k (e?Rf)) In F/[|"ISREF"|]].
End
