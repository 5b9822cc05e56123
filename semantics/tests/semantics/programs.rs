//! Random programs, from a little grammar for each language that keeps most of them well typed.
//!
//! A line is `X: choice | choice`, and `$X` stands for any choice of `X`. The first line is for
//! whole programs. The first choice on each line leads to no recursion, and is taken at the bottom.

const FLOW: &str = "
P: x := $N; y := $N; $C; $C; Write x; Write y
C: $V := $N | Write $N | Dummy | { $C; $C } | { $C; $C; $C } | If $T Then $C Else $C | { k := 0; While k < 3 Do { $C; k := k + 1 } } | { { $C } Repeatwhile (k := k + 1) < 4 }
N: $V | $D | ($N $O $N) | ($N $O $N) | ($V := $N) | (If $T Then $N Else $N) | ($T) | ($N / $N) | ($N % 3)
T: True | False | $N $R $N | $N $R $N | $N
R: = | # | < | <= | > | >=
V: x | y | z";

const ENVIRONMENTS: &str = "
P: Let x := $D In Let y = $D In Let f := Fn a. a + y In Let g = Fn a. Is Call Write(a) In $C; $C; Call Write(x); Call Write(f(1))
C: x := $N | Call Write($N) | Call $Q($N) | { $C; $C } | f := $F | If $T Then $C Else $C | { Let k := 0 In While k < 3 Do { Let y = k + x In $C; k := k + 1 } } | { Let y = $N In $C } | { Let x := $N In $C; $C } | { Let g = $Q In $C } | { $C; Call Write($A) }
N: y | x | $D | ($N $O $N) | $F($N) | (If $T Then $N Else $N) | (Let y = $N In $N) | ($N + $N)
T: True | False | $N < $N | $N = $N
F: f | (Let h = f In Fn y. h(y) + 1) | (Fn y. y * 2) | (Let w = $N In Fn y. y + w) | (If $T Then $F Else $F) | (Fn a. Fn b. a - b)($N)
Q: g | Write | (Fn y. Is $C) | (If $T Then $Q Else $Q)
A: $N | $T | $F | $Q | $A($A) | $A + $A | If $A Then 1 Else 2";

const JUMPS: &str = "
P: Let x := $D In Let y = $D In Let k := 0 In Let l := 0 In Begin l := out; $C; $C; $C; out: Write x End
C: x := $N | Write $N | { $C; $C } | If $T Then $C Else $C | { Let i := 0 In While i < 3 Do { Let y = i + x In $C; i := i + 1 } } | { Let y = $N In $C } | { Let x := $N In $C; $C } | Begin a: $C; If k < 4 Then { k := k + 1; $J } Else $C; b: $C End | Begin $C; a: l := b; $C; b: $C End | If k < 5 Then { k := k + 1; Goto $L } Else Dummy | { Switchon $N Into { $S; $S; $S } }
J: Goto a | Goto b | Goto If $T Then a Else b | l := a | { Let m = b In Goto m }
L: l | out
S: Case $D: $C | Default: $C | Case $D: $C; Endcase; $C
N: y | x | $D | ($N $O $N) | (If $T Then $N Else $N) | (Let y = $N In $N)
T: True | False | $N < $N | $N = $N";

const LAMBDA: &str = r"
P: Let x = $D In Let Val y = $D In Let f = Lam a. a + x In $N + $N
N: x | y | $D | ($N $O $N) | ($F $N) | (($T) $N $N) | (Let $B = $N In $N) | (Let Val $B = $N In $N) | (Let f = $F In $N) | ((Lam u. $N) ((Lam w. w w) (Lam w. w w))) | ((Lam g. g (g $N)) $F) | (($T) $N $A) | ((Lam h. (Lam w. h (w w)) (Lam w. h (w w))) (Lam r. Lam Val y. (y < 1) $N (r (y - 1) + y)) 3)
T: x < y | $N $R $N | ($T) /\ ($T) | ($T) \/ ($T)
F: f | (Lam $B. $N) | (Lam Val $B. $N) | (($T) $F $F) | ((Lam Val y. Lam x. $N) $N)
A: x | ($N / $N) | $F | ($A $A) | unbound
B: x | y
R: = | # | < | <= | > | >=";

const BOOLEAN: &str = r"
P: a := $B; b := $B; c := $B; $B
B: $V | True | False | ($B /\ $B) | ($B \/ $B) | $B /\ $B \/ $B | ($B -> $B, $B)
V: a | b | c | d";

const ARITHMETIC: &str = "
P: a := 7; b := $N; c := $N; $N
N: $V | $D | ($N $O $N) | $N $O $N | $N - ($N $O $N) | ($N + 1) / ($N + 9)
V: a | b | c";

const STOY: &str = r#"
P: Let x := $D In Let y = $D In Let k := 0 In Let l := 0 In Let f := Fn a. a + y In Let r := Rt x := x + 1 In Begin l := out; $C; $C; $C; out: Call Write(x); Call Write(f(1)) End
C: x := $N | Call Write($N) | { $C; $C } | If $T Then $C Else $C | { Let i := 0 In While i < 3 Do { Let y = i + x In $C; If $T Then Break Else i := i + 1 } } | { { k := k + 1; $C } Repeatwhile k < 3 } | { Let y = $N In $C } | { Let x := $N In $C; $C } | { Let g = $F In f := g } | r := $R | Call $R | Call (Fn x. Is { $C; If $T Then Return Else $C })($N) | Begin a: $C; If k < 4 Then { k := k + 1; $J } Else $C; b: $C End | If k < 5 Then { k := k + 1; Goto $L } Else Dummy | Call Write("text")
J: Goto a | Goto b | Call Rt Goto a | l := b | x := 1 + (Valof Goto b)
L: l | out
N: y | x | $D | ($N $O $N) | $F($N) | (If $T Then $N Else $N) | (Let y = $N In $N) | (Let x := $N In $N) | (Valof { $C; Resultis $N }) | (Valof { Call Rt { Resultis $N }; Resultis 0 })
T: True | False | $N < $N | $N = $N | $N # "text" | ($T) /\ ($T) | ($T) \/ ($T)
F: f | (Let h := f In Fn y. h(y) + 1) | (Fn y. y * 2) | (Let w := $N In Fn y. y + w) | (Rec h Fn n. If n < 1 \/ n > 4 Then y Else n + h(n - 1))
R: (Rt x := x * 2) | (Rt { Call Write(y); Return }) | (Rec again Rt If k < 3 Then { k := k + 1; Call again } Else Call Write(y))"#;

const GEDANKEN: &str = "
P: x Is REF $D; y Is $D; k Is REF 0; l Is REF 0; f Is Lam a. ADD (a, y); l := out; $C; $C; $C; out: WRITE x
C: x := $N | WRITE $N | ($C; $C) | (If $T Then $C Else $C) | (y Is $N; $C) | (x Is REF $N; $C; $C) | (y, (u, x) Is $N, (0, REF $N); $C) | (a: $C; If GREATER (4, k) Then (k := INC k; $J) Else $C; b: $C) | (If GREATER (5, k) Then (k := INC k; GOTO $L) Else 0) | (x Is (old Is x; IMPREF ((Lam v. old := INC v), (Lam (). old))); $C) | (f Is $F; $C)
J: GOTO a | GOTO b | l := b | (Lam m. GOTO m) a
L: l | out
N: y | x | $D | ($G ($N, $N)) | ($F $N) | (If $T Then $N Else $N) | ($C; $N) | (Case $I Of $N, $N, $N) | (($N, $N, $N) $I) | (($N, $N) UL)
I: 1 | 2 | 3 | (If $T Then 1 Else 3)
G: ADD | SUBTRACT | MULTIPLY
T: TRUE | FALSE | GREATER ($N, $N) | $N = $N | ($T) And ($T) | ($T) Or ($T) | ISREF $N | ATOM () = ATOM ()
F: f | INC | (Lam y. $N) | (h Isr Lam n. If GREATER (1, n) Or GREATER (n, 4) Then y Else ADD (n, h (DEC n)); h)";

const TUTORIAL: &str = "
P: x := $N; Repeat k := k + 1; $C; $C Until 2 < k; Write x
C: x := $N | Write $N | Skip | { $C; $C } | If $T Then Continue Else $C | { i := 0; While i < 3 Do { i := i + 1; $C } } | Repeat j := j + 1; $C Until 3 < j
N: x | $D | ($N + $N) | ($N % 3)
T: x < 4 | $N = $N | $N < $N";

const SHARED: &str = "
D: 1 | 0 | 2 | 3 | 7
O: + | - | *";

pub(crate) fn generate(folder: &str, seed: u64) -> String {
    let grammar = match folder {
        "flow" => FLOW,
        "environments" => ENVIRONMENTS,
        "jumps" => JUMPS,
        "lambda" => LAMBDA,
        "boolean" => BOOLEAN,
        "arithmetic" => ARITHMETIC,
        "stoy" => STOY,
        "gedanken" => GEDANKEN,
        _ => TUTORIAL,
    };
    expand(
        &format!("{grammar}{SHARED}"),
        'P',
        3 + seed % 3,
        &mut fastrand::Rng::with_seed(seed),
    )
}

fn expand(grammar: &str, letter: char, depth: u64, random: &mut fastrand::Rng) -> String {
    let line = grammar
        .lines()
        .find(|line| line.starts_with(letter))
        .unwrap();
    let choices: Vec<&str> = line[3..].split(" | ").collect();
    let is_bottom = depth == 0 && line.contains('$');
    let mut pieces = choices[if is_bottom {
        0
    } else {
        random.usize(..choices.len())
    }]
    .split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        text += &expand(
            grammar,
            piece.chars().next().unwrap(),
            depth.saturating_sub(1),
            random,
        );
        text += &piece[1..];
    }
    text.replace("; ", ";\n")
}
