//! Derivations, and the rules that they cite.

use std::collections::BTreeSet;

use keiko_oat::{Dialect, Options, RULES};
use keiko_typecheck::Derivation;
use pretty_assertions::assert_eq;

use crate::{ILL_TYPED, cases, examples, root, source};

fn derive(text: &str, dialect: Dialect) -> Derivation {
    keiko_oat::derive(&source(text), &dialect.into())
        .value
        .unwrap()
}

/// The rules of a subtree, without its side conditions.
fn shape(derivation: &Derivation, index: usize) -> Option<String> {
    let node = &derivation.nodes()[index];
    let premises: Vec<_> = node
        .premises
        .iter()
        .filter_map(|&premise| shape(derivation, premise))
        .collect();
    let name = node.rule?.name;
    Some(if premises.is_empty() {
        name.to_owned()
    } else {
        format!("{name}({})", premises.join(" "))
    })
}

#[test]
fn the_lectures_example_has_the_lectures_shape() {
    let text = "int f()\n{ var x1 = 0; var x2 = x1 + x1; x1 = x1 - x2; return(x1); }";
    let body = derive(text, Dialect::V2)
        .at(&source(text), 2, None)
        .unwrap();
    let sum = "typ_bop(typ_intOps typ_local typ_local)";
    let statements = [
        "typ_stmtdecl(typ_decl(typ_int))".to_owned(),
        format!("typ_stmtdecl(typ_decl({sum}))"),
        format!("typ_assn(typ_local {sum} sub_sub_int)"),
        "typ_retT(typ_local sub_sub_int)".to_owned(),
    ];
    assert_eq!(
        shape(&body, body.roots()[0]).unwrap(),
        format!("typ_block(typ_stmts({}))", statements.join(" "))
    );
    insta::assert_snapshot!(body);
}

#[test]
fn a_whole_program_is_derived_pass_by_pass() {
    insta::assert_snapshot!(derive(
        "struct P { int x }\nglobal n = 1;\nint f(P p) { return n; }",
        Dialect::V2
    ));
}

#[test]
fn an_attempt_marks_the_premise_that_fails() {
    let text = "struct A { int x } struct B { int x; int y }\nvoid f((B) -> void g, (A) -> void h) {\nh = g; return; }";
    insta::assert_snapshot!(
        derive(text, Dialect::V2)
            .at(&source(text), 3, None)
            .unwrap()
    );
}

#[test]
fn the_examples_use_every_rule() {
    let used: BTreeSet<_> = examples()
        .iter()
        .flat_map(|(text, dialect)| derive(text, *dialect).rules_used())
        .collect();
    assert_eq!(used, RULES.iter().map(|rule| rule.name).collect());
    assert_eq!(used.len(), RULES.len(), "a name is listed twice");
}

#[test]
fn every_rule_that_can_fail_is_broken() {
    // These only pass a judgment on, so a failure is always in the rule above them.
    let relays = "wf_typokokreft wf_typokokreftq wf_reftokokarray wf_reftokokfunt wf_rtypokrtypok typ_null typ_nullArr \
                  typ_local typ_vdecls typ_stmtdecl typ_block typ_prog typ_sfdecl typ_sgdecl typ_ftyp typ_ftdecl typ_fgdecl \
                  typ_gtdecl typ_gfdecl typ_dtdecl typ_dfdecl typ_dgdecl";
    let can_fail = RULES.iter().filter(|rule| {
        !rule.premises.is_empty() && !relays.split(' ').any(|name| name == rule.name)
    });
    let mut broken = BTreeSet::new();
    for (rule, program) in cases(ILL_TYPED) {
        let attempt = derive(
            program,
            if rule == "typ_fdecl" {
                Dialect::V1
            } else {
                Dialect::V2
            },
        );
        assert!(attempt.rules_broken().contains(rule), "{attempt}");
        broken.extend(attempt.rules_broken());
    }
    assert_eq!(broken, can_fail.map(|rule| rule.name).collect());
}

#[test]
fn a_derivation_grows_in_step_with_its_program() {
    let size = |count: usize| {
        let globals: String = (0..count)
            .map(|n| format!("struct S{n} {{ }} global g{n} = {n};\n"))
            .collect();
        let locals: String = (0..count).map(|n| format!("var v{n} = g{n};\n")).collect();
        let outcome = keiko_oat::derive(
            &source(&format!("{globals} void f() {{ {locals} return; }}")),
            &Options::default(),
        );
        outcome.into_result().unwrap().to_string().len()
    };
    assert!(size(400) < 5 * size(100));
}

#[test]
fn the_manual_lists_the_rules_as_they_are() {
    let page = std::fs::read_to_string(root().join("docs/oat-rules.md")).unwrap();
    assert!(page.ends_with(&keiko_typecheck::rules_to_markdown(RULES)));
}
