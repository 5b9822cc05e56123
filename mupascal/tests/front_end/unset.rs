//! Definite assignment.

use std::collections::BTreeSet;

use keiko_mupascal::{Dialect, Feature, Options, generate_with, unset_reads};
use rstest::rstest;
use serde_json::Value;

use crate::{source, transcript, tree::tree};

fn verdict(text: &str) -> Vec<String> {
    let reads = unset_reads(&source(text), &Options::default()).into_result();
    reads.unwrap().into_iter().map(|read| read.name).collect()
}

#[rstest]
#[case("x := x + 1", "x")]
#[case("if c then x := 1; y := 1 else x := 2 end; print x + y", "y")]
#[case("while c do x := 1; print x end; print x", "x")]
#[case("while c do print x; x := 1 end", "x")]
#[case("repeat x := 1 until x; print x", "")]
#[case("loop x := 1; if c then exit end; y := 1 end; print x + y", "y")]
#[case(
    "loop repeat if c then exit end; x := 1 until c; exit end; print x",
    "x"
)]
#[case("loop loop exit end; x := 1; exit end; print x", "")]
#[case("loop while true do x := 1; exit end; exit end; print x", "")]
#[case("if c then exit else x := 1 end; print x", "")]
#[case("case c of 1: x := 1; y := 1 else x := 2 end; print x + y", "y")]
#[case("case c of 1: x := 1 end; print x", "x")]
#[case("for i := 1 to c do x := i end; print i + x", "x")]
#[case("for i := 1 to 4 - 1 do x := i end; print x", "")]
#[case("x := 1; local var x; in print x end", "x")]
#[case("local var x; in x := 1 end; print x", "x")]
fn statements_set_what_every_path_sets(#[case] body: &str, #[case] unset: &str) {
    assert_eq!(
        verdict(&format!("begin c := 1; {body} end.")).concat(),
        unset
    );
}

#[rstest]
#[case("fill(x); print_num(x)", "")]
#[case("if set(x) and set(y) then print_num(y) else print_num(x) end", "")]
#[case("if set(x) or set(y) then print_num(y) end", "y")]
#[case("both(x, x)", "x")]
#[case("set_g(); print_num(g)", "")]
#[case("indirectly(); print_num(g)", "")]
#[case("apply(set_g); print_num(g)", "")]
#[case("idle(); print_num(g)", "g")]
#[case("print_num(g); set_g()", "g")]
#[case("use_g()", "")]
#[case("if argc() = 0 then exit(1) else x := 1 end; print_num(x)", "")]
#[case("p^ := 1", "p")]
#[case("new(p); print_num(p^ + a[0])", "")]
#[case("fill(a[x])", "x")]
#[case(
    "case argc() = 0 of true: x := 1 | false: x := 2 end; print_num(x)",
    ""
)]
fn calls_are_not_guessed_about(#[case] body: &str, #[case] unset: &str) {
    let text = format!(
        "var g, x, y: integer; p: pointer to integer; a: array 2 of integer;
         proc fill(var n: integer); begin n := 1 end;
         proc set(var n: integer): boolean; begin n := 1; return true end;
         proc both(n: integer; var m: integer); begin m := n end;
         proc set_g(); begin fill(g) end;
         proc use_g(); begin print_num(g) end;
         proc indirectly(); begin set_g() end;
         proc apply(proc f()); begin f() end;
         proc idle(); begin end;
         begin {body} end."
    );
    assert_eq!(verdict(&text).concat(), unset);
}

#[rstest]
#[case("if n then return 0 else x := 1 end; return x", "")]
#[case("if n then x := 1 end; return x", "x")]
#[case("return inner() + x", "")]
#[case("return x + inner()", "x")]
#[case("n := inner; return n() + x", "")]
#[case("return x()", "x")]
fn a_procedure_watches_its_own_variables(#[case] body: &str, #[case] unset: &str) {
    let text = format!(
        "proc f(n); var x; proc inner(); begin x := 1; return x end; begin {body} end; begin end."
    );
    assert_eq!(verdict(&text).concat(), unset);
}

#[rstest]
#[case(10, "gh")]
#[case(2000, "g")]
fn a_vast_call_graph_only_hides_warnings(#[case] length: usize, #[case] unset: &str) {
    let link = |n| format!("proc p{}(); begin p{n}() end;\n", n + 1);
    let chain: String = (0..length).map(link).collect();
    let calls = format!("p{length}(); ").repeat(length);
    let text = format!(
        "var g, h: integer; proc set_h(); begin h := 1 end; proc p0(); begin end;
         {chain} begin {calls} print_num(g + h) end."
    );
    assert_eq!(verdict(&text).concat(), unset);
}

#[test]
fn a_warning_shows_the_path() {
    let programs = [
        "begin\n  a := 1;\n  if a = 1 then print a end;\n  if a = 2 then x := 1 end;\n  if a = 3 then print x end\nend.",
        "begin\n  a := 1;\n  loop\n    if a = 1 then x := 1; exit end;\n    if a = 2 then exit end\n  end;\n  print x\nend.",
        "begin\n  a := 1;\n  case a of\n    1: x := 1\n  | 2, 3: y := 1\n  end;\n  for i := 1 to a do z := i end;\n  print x + z\nend.",
        "begin total := 0; print totl end.",
        "begin\n  a := 1;\n  loop\n    if a = 1 then exit end;\n    x := 1\n  end;\n  print x\nend.",
    ];
    insta::assert_snapshot!("unset", transcript(&programs));
}

/// For each path so far, the variables that it has set.
type Paths = BTreeSet<BTreeSet<String>>;

/// The definition itself: follows every path through a lab1 program, and goes round each loop
/// until that brings nothing new.
#[derive(Default)]
struct AllPaths {
    unset: BTreeSet<String>,
    exits: Paths,
}

impl AllPaths {
    fn read(&mut self, e: &Value, paths: &Paths) {
        if let Some(name) = e["name"].as_str()
            && paths.iter().any(|set| !set.contains(name))
        {
            self.unset.insert(name.to_owned());
        }
        let parts = e.as_object().into_iter().flat_map(|node| node.values());
        parts.for_each(|part| self.read(part, paths));
    }

    fn body(&mut self, body: &Value, paths: &Paths) -> Paths {
        let statements = body.as_array().into_iter().flatten();
        statements.fold(paths.clone(), |paths, each| self.statement(each, paths))
    }

    fn arms(&mut self, statement: &Value, paths: &Paths) -> Paths {
        let mut after = Paths::new();
        for arm in statement["arms"].as_array().unwrap() {
            self.read(&arm["test"], paths);
            after.extend(self.body(&arm["body"], paths));
        }
        after
    }

    fn rounds(&mut self, mut paths: Paths, round: impl Fn(&mut Self, &Paths) -> Paths) -> Paths {
        loop {
            let more = round(self, &paths);
            if more.is_subset(&paths) {
                return paths;
            }
            paths.extend(more);
        }
    }

    fn statement(&mut self, s: &Value, paths: Paths) -> Paths {
        self.read(&s["value"], &paths);
        self.read(&s["selector"], &paths);
        let round = |this: &mut Self, paths: &Paths| this.body(&s["body"], paths);
        match s["kind"].as_str().unwrap() {
            "assign" => {
                let name = BTreeSet::from([s["target"]["name"].as_str().unwrap().to_owned()]);
                paths.iter().map(|set| set | &name).collect()
            }
            "if" | "case" => &self.arms(s, &paths) | &self.body(&s["else"], &paths),
            "while" => self.rounds(paths, |this, paths| this.arms(s, paths)),
            "repeat" => {
                let once = round(self, &paths);
                let after = self.rounds(once, round);
                self.read(&s["test"], &after);
                after
            }
            "loop" => {
                let outer = std::mem::take(&mut self.exits);
                self.rounds(paths, round);
                std::mem::replace(&mut self.exits, outer)
            }
            "exit" => {
                self.exits.extend(paths);
                Paths::new()
            }
            _ => paths,
        }
    }
}

#[test]
fn the_analysis_agrees_with_following_every_path() {
    use Feature::*;
    let features = [
        If,
        Elsif,
        While,
        GuardedWhile,
        Repeat,
        Loop,
        Case,
        UnsetVariables,
    ];
    let mut with_warnings = 0;
    for seed in 0..150 {
        let text = generate_with(seed, 10, Dialect::Lab1, &features);
        let mut oracle = AllPaths::default();
        oracle.body(&tree(&text)["program"]["body"], &[[].into()].into());
        assert_eq!(BTreeSet::from_iter(verdict(&text)), oracle.unset, "{text}");
        with_warnings += usize::from(!oracle.unset.is_empty());
    }
    assert!((40..=120).contains(&with_warnings), "{with_warnings}");
}
