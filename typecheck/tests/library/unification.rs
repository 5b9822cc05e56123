//! The unifier.

use keiko_typecheck::{Clash, Type, TypeNames, Unifier};
use pretty_assertions::assert_eq;

fn written(types: &Unifier, ty: Type) -> String {
    TypeNames::default().write(types, ty, 80)
}

#[test]
fn a_failed_unification_changes_nothing() {
    let mut types = Unifier::default();
    let [int, bool] = ["int", "bool"].map(|name| types.constructor(name, &[], None));
    let a = types.variable();
    let [same, mixed] = [[a, a], [int, bool]].map(|pair| types.constructor("*", &pair, None));
    assert_eq!(types.unify(same, mixed), Err(Clash::Different(int, bool)));
    assert_eq!(written(&types, same), "'a * 'a");
}

#[test]
fn only_the_variables_of_a_definition_are_generalised() {
    let mut types = Unifier::default();
    let outer = types.variable();
    types.begin_definition();
    let (escaped, own, annotated) = (types.variable(), types.variable(), types.outer_variable(0));
    let list = types.constructor("list", &[escaped], None);
    types.unify(outer, list).unwrap();
    let body = types.constructor("triple", &[list, own, annotated], None);
    let scheme = types.generalise(body);

    let (mut names, instance) = (TypeNames::default(), types.instantiate(&scheme));
    assert_eq!(
        names.write_scheme(&types, &scheme, 80),
        "∀'b. ('a list, 'b, 'c) triple"
    );
    assert_eq!(
        names.write(&types, instance, 80),
        "('a list, 'd, 'c) triple"
    );
}

#[test]
fn shared_parts_are_compared_once() {
    let mut types = Unifier::default();
    let leaves = [types.variable(), types.constructor("int", &[], None)];
    let [left, right] =
        leaves.map(|leaf| (0..200).fold(leaf, |ty, _| types.constructor("->", &[ty, ty], None)));
    assert_eq!(types.unify(left, right), Ok(()));
    assert_eq!(written(&types, leaves[0]), "int");
    assert!(written(&types, left).ends_with('…'));
}
