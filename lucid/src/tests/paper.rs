//! The worked examples of Hoffmann's report.

use pretty_assertions::assert_eq;

use super::{program, run, source};
use crate::{Options, Stage, show};

const EXAMPLE_4_1: &str = "R = E asa F; E = X; F = Y gt 25; \
                           X = 0 fby X+1; Y = 1 fby Y+Z; Z = 2 fby Z+Z; result = R";

const EXAMPLE_2_1: &str = "c = 0 fby c+1; sum = 0 fby sum+root; m = first input; n = next input; \
                           result = sum asa c eq m; \
                           compute root where cc = 0 fby cc+1; y = 1 fby y+2*cc+3; result = cc asa y gt n end";

/// Checks that a stage's text holds `expected`, however either is spaced.
#[track_caller]
fn assert_shows(example: &str, stage: Stage, expected: &str) {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let text = show(&source(&program(example)), &Options::default(), stage)
        .value
        .unwrap();
    assert!(words(&text).contains(&words(expected)), "{text}");
}

#[test]
fn example_4_2_has_three_operand_lists() {
    let lists = "goal R of output
        L0:  E[0] X[0]   F[0] Y[0]   X[0] --     Y[0] --
        L1:  E[1] X[1]   F[1] Y[1]   X[1] X[0]   Y[1] Y[0], Z[0]   Z[0] --
        L2:  E[2] X[2]   F[2] Y[2]   X[2] X[1]   Y[2] Y[1], Z[1]   Z[1] Z[0]
        goal result";
    assert_shows(EXAMPLE_4_1, Stage::Lists, lists);
}

#[test]
fn examples_4_3_and_4_4_sort_and_schedule_them() {
    let schedule = "
        S0 = <X[0], E[0], Y[0], F[0]>
        S1 = <X[1], E[1], Z[0], Y[1], F[1]>
        S2 = <X[2], E[2], Z[1], Y[2], F[2]>
        S = <X[0], E[0], Y[0], F[0], #0, X[1], E[1], Z[0], Y[1], F[1], #1,
             %, X[2], E[2], Z[1], Y[2], F[2], #2>";
    assert_shows(EXAMPLE_4_1, Stage::Schedule, schedule);
}

/// The report shifts `X[0] ← X[1]`, a slip that would leave `X` stuck.
#[test]
fn example_4_5_is_the_code() {
    let code = "t ← 0;
        X[0] ← 0; E[0] ← X[0]; Y[0] ← 1; F[0] ← Y[0] gt 25;
        if F[0] then begin R.0 ← E[0]; goto L; end;
        X[1] ← X[0]+1; E[1] ← X[1]; Z[0] ← 2; Y[1] ← Y[0]+Z[0]; F[1] ← Y[1] gt 25;
        if F[1] then begin R.0 ← E[1]; goto L; end;
        repeat forever begin
          X[2] ← X[1]+1; E[2] ← X[2]; Z[1] ← Z[0]+Z[0]; Y[2] ← Y[1]+Z[1]; F[2] ← Y[2] gt 25;
          if F[2] then begin R.0 ← E[2]; goto L; end;
          t ← t+1;
          Z[0] ← Z[1]; X[1] ← X[2]; Y[1] ← Y[2];
        end;
        L: end;";
    assert_shows(EXAMPLE_4_1, Stage::Algol, code);
    assert_eq!(run(&program(EXAMPLE_4_1), &[]), "4");
}

#[test]
fn examples_2_1_and_2_2_are_simplified() {
    let outer = "result = t1 asa p1; compute root using n where ... end; t1 = sum; p1 = c eq m end";
    assert_shows(EXAMPLE_2_1, Stage::Lists, outer);
    assert_shows(
        EXAMPLE_2_1,
        Stage::Lists,
        "result = t2 asa p2; t2 = cc; p2 = y gt n end",
    );
}

#[test]
fn example_6_1_has_a_nested_block() {
    let lists = "
        L0:  t1[0] sum[0]   p1[0] c[0], m[0]   sum[0] --   c[0] --   m[0] input.0   input.0 --
        L1:  t1[1] sum[1]   p1[1] c[1], m[1]   sum[1] sum[0], root[0]   c[1] c[0]   m[1] input.0
             root[0] n[0]";
    assert_shows(EXAMPLE_2_1, Stage::Lists, lists);

    let code = "
        block root(*n) begin begin t ← 0;
          cc[0] ← 0; t2[0] ← cc[0]; y[0] ← 1; p2[0] ← y[0] gt *n;
          if p2[0] then begin result.0 ← t2[0]; goto L; end;
          repeat forever begin
            cc[1] ← cc[0]+1; t2[1] ← cc[1]; y[1] ← y[0]+2*cc[0]+3; p2[1] ← y[1] gt *n;
            if p2[1] then begin result.0 ← t2[1]; goto L; end;
            t ← t+1; cc[0] ← cc[1]; y[0] ← y[1];
          end;
        L: end; *root ← result.0; end;

        begin begin t ← 0;
          input.0 ← read(0); sum[0] ← 0; t1[0] ← sum[0]; c[0] ← 0; m[0] ← input.0; p1[0] ← c[0] eq m[0];
          if p1[0] then begin result.0 ← t1[0]; goto L; end;
          repeat forever begin
            c[1] ← c[0]+1; m[1] ← input.0; p1[1] ← c[1] eq m[1];
            input[1] ← read(t+1); n[0] ← input[1]; root[0] ← root(n[0]);
            sum[1] ← sum[0]+root[0]; t1[1] ← sum[1];
            if p1[1] then begin result.0 ← t1[1]; goto L; end;
            t ← t+1; sum[0] ← sum[1]; c[0] ← c[1];
          end;
        L: end; output[0] ← result.0; print(output[0]); end;";
    assert_shows(EXAMPLE_2_1, Stage::Algol, code);
    assert_eq!(run(&program(EXAMPLE_2_1), &[2, 50, 99]), "16");
}
