use crate::*;
use keiko_ir::{Arm, CaseArm, Comparison, Connective, LoopId, Operator, Order};
use pretty_assertions::assert_eq;

fn arm(test: Expr, body: Vec<Stmt>) -> Arm {
    Arm {
        test,
        line: 1,
        body,
    }
}

#[test]
fn loops_and_choices() {
    let mut program = program();
    let counter = global(&mut program, Type::Int32);
    let n = program.load(counter.clone());
    let step = || assign(&counter, Expr::binary(Operator::Plus, n.clone(), int(1), 1));
    let below = |limit| Expr::compare(Comparison::Less, n.clone(), int(limit));
    let (outer, inner) = (LoopId(0), LoopId(1));
    let listing = |labels: &[i32], tag| CaseArm {
        labels: labels.to_vec(),
        body: vec![show(int(tag))],
    };
    let arms = vec![listing(&[-1, 2], 10), listing(&[2, 3], 20)];
    let case = |value| {
        stmt(StmtKind::Case(
            int(value),
            arms.clone(),
            vec![show(int(30))],
        ))
    };
    let again_or_out = Stmt::if_else(
        below(3),
        vec![stmt(StmtKind::Continue(outer))],
        vec![stmt(StmtKind::Break(outer))],
        1,
    );
    let inner_loop = stmt(StmtKind::Loop(inner, vec![again_or_out, show(int(99))]));
    let cases = [
        vec![stmt(StmtKind::While(vec![
            arm(below(2), vec![show(int(1)), step()]),
            arm(below(3), vec![show(int(2)), step()]),
        ]))],
        vec![stmt(StmtKind::Repeat(arm(
            below(9),
            vec![step(), show(n.clone())],
        )))],
        vec![
            stmt(StmtKind::Loop(outer, vec![step(), inner_loop])),
            show(n.clone()),
        ],
        vec![case(-1), case(2), case(3), case(4)],
        vec![show(int(1)), stmt(StmtKind::Return(None)), show(int(2))],
        vec![show(Expr::block(
            vec![stmt(StmtKind::Fail("100% %s".into()))],
            int(1),
        ))],
        vec![show(int(1)), perform(Builtin::Exit, vec![int(300)])],
    ];
    let expected = [
        printed(" 1 1 2"),
        printed(" 1"),
        printed(" 3"),
        printed(" 10 10 20 30"),
        printed(" 1"),
        failed("", "100% %s"),
        (" 1".into(), String::new(), 44),
    ];
    assert_eq!(run_each(program, cases), expected);
}

#[test]
fn order_of_evaluation() {
    let mut program = program();
    let ty = program.array_type(Type::Int32, 1);
    let array = global(&mut program, ty);
    let store = |order| {
        let target = array.clone().element(noisy(1, int(0)), Type::Int32, 1);
        vec![stmt(StmtKind::Assign {
            target,
            value: noisy(2, int(0)),
            order,
        })]
    };
    let combine = |connective, left: bool| {
        vec![show(Expr::logical(
            connective,
            Expr::boolean(left),
            noisy(5, Expr::boolean(!left)),
        ))]
    };
    let cases = [
        store(Order::TargetFirst),
        store(Order::ValueFirst),
        vec![show(Expr::binary(
            Operator::Minus,
            noisy(1, int(9)),
            noisy(2, int(1)),
            1,
        ))],
        vec![show(Expr::if_else(
            Expr::boolean(false),
            noisy(1, int(3)),
            noisy(2, int(4)),
        ))],
        combine(Connective::And, false),
        combine(Connective::AndThen, false),
        combine(Connective::Or, true),
        combine(Connective::OrElse, true),
        combine(Connective::OrElse, false),
    ];
    let expected = [
        " 1 2", " 2 1", " 1 2 8", " 2 4", " 5 0", " 0", " 5 1", " 1", " 5 1",
    ];
    assert_eq!(run_each(program, cases), expected.map(printed));
}

#[test]
fn a_tree_of_the_greatest_depth_compiles_on_an_ordinary_thread() {
    let negate = |operand, _| Expr::unary(keiko_ir::UnaryOperator::Negate, operand);
    let deep = (0..keiko_source::limits::MAX_DEPTH).fold(noisy(1, int(7)), negate);
    assert_eq!(run(program(), vec![show(deep)]), printed(" 1 7"));
}
