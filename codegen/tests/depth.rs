//! Sethi and Ullman's claims, measured by the verifier on random expressions.

use fastrand::Rng;
use keiko::Opcode;
use keiko_codegen::{Layout, Options, generate};
use keiko_ir::{
    Call, Comparison, ErrorStyle, Expr, ExprKind, Function, Operator, Place, Program, Stmt,
    StmtKind, Type, UnaryOperator, Variable,
};
use keiko_source::Source;
use pretty_assertions::assert_eq;
use rstest::rstest;

fn ordering() -> Options {
    let mut options = Options::PLAIN;
    options.order = true;
    options
}

fn random(rng: &mut Rng, x: &Expr, operands: usize) -> Expr {
    if rng.usize(..8) == 0 {
        return Expr::unary(UnaryOperator::Negate, random(rng, x, operands));
    }
    if operands == 1 {
        return if rng.bool() {
            x.clone()
        } else {
            Expr::constant(7, x.ty)
        };
    }
    let split = rng.usize(1..operands);
    let (left, right) = (random(rng, x, split), random(rng, x, operands - split));
    let operators = [
        Operator::Plus,
        Operator::Minus,
        Operator::Times,
        Operator::Div,
    ];
    match operators.get(rng.usize(..5)) {
        Some(&operator) => Expr::binary(operator, left, right, 1),
        None => Expr::compare(Comparison::Less, left, right).cast(x.ty),
    }
}

/// The depth of every order of evaluation, counted in values.
fn depths_of_all_orders(expr: &Expr) -> Vec<u32> {
    match &expr.kind {
        ExprKind::Unary(_, operand) | ExprKind::Cast(operand) => depths_of_all_orders(operand),
        ExprKind::Binary { left, right, .. } | ExprKind::Compare(_, left, right) => {
            let rights = depths_of_all_orders(right);
            let pairs = depths_of_all_orders(left).into_iter();
            let pairs = pairs.flat_map(|l| rights.iter().map(move |&r| (l, r)));
            pairs
                .flat_map(|(l, r)| [l.max(1 + r), r.max(1 + l)])
                .collect()
        }
        _ => vec![1],
    }
}

/// The cost function's answer and the verifier's, for a random expression.
fn measure(seed: u64, ty: Type, operands: usize) -> (u32, u32, Expr) {
    let source = Source::new("random", "");
    let mut program = Program::new(ErrorStyle::Oxford);
    let x = Place::Global(program.add_global(Variable::new("x", ty, 1)));
    let expr = random(
        &mut Rng::with_seed(seed),
        &program.load(x.clone()),
        operands,
    );
    program[Program::MAIN].body = vec![Stmt::assign(x, expr.clone(), 1)];
    let layout = Layout::new(&program, &source).value.unwrap();
    let cost = layout
        .evaluation(Program::MAIN, &expr, ordering())
        .tree
        .cost;
    let linked = keiko::link(generate(&program, &source, ordering()).value).unwrap();
    assert!(linked.is_verified());
    (cost, linked.procedures()[0].greatest_depth(), expr)
}

#[rstest]
#[case(Type::Int32, 1)]
#[case(Type::Int64, 2)]
fn the_depth_is_the_cost_and_no_order_is_better(#[case] ty: Type, #[case] words: u32) {
    for seed in 0..300 {
        let (cost, depth, expr) = measure(seed, ty, 1 + seed as usize % 12);
        let least = depths_of_all_orders(&expr).into_iter().min().unwrap();
        assert_eq!((cost, depth), (words * least, words * least), "seed {seed}");
    }
}

#[test]
fn fewer_than_two_to_the_n_operands_need_at_most_n_slots() {
    for seed in 0..400 {
        let n = 1 + seed as u32 % 8;
        let (_, depth, _) = measure(seed, Type::Int32, (1 << n) - 1);
        assert!(depth <= n, "seed {seed} needs {depth}");
    }
}

/// The opcodes for `left operator (x * x)`, whose right operand is the deeper.
fn code_for(
    operator: Operator,
    left: fn(&mut Program, Expr) -> Expr,
    right_line: u32,
) -> Vec<Opcode> {
    let mut program = Program::new(ErrorStyle::Oxford);
    let x = Place::Global(program.add_global(Variable::new("x", Type::Int32, 1)));
    let x = program.load(x);
    let quotient = || Expr::binary(Operator::Div, x.clone(), x.clone(), right_line);
    let deep = Expr::binary(Operator::Times, quotient(), quotient(), 1);
    let expr = Expr::binary(operator, left(&mut program, x.clone()), deep, 1);
    program[Program::MAIN].body = vec![Stmt::new(StmtKind::Discard(expr), 1)];
    let module = generate(&program, &Source::new("", ""), ordering())
        .value
        .unwrap();
    let main = module.procedures().last().unwrap();
    main.instructions()
        .map(|instruction| instruction.opcode())
        .collect()
}

fn variable(_: &mut Program, x: Expr) -> Expr {
    x
}

fn division_on_line_one(_: &mut Program, x: Expr) -> Expr {
    Expr::binary(Operator::Mod, x.clone(), x, 1)
}

fn call(program: &mut Program, _: Expr) -> Expr {
    let function = program.add_function(Function::new("f", Vec::new(), Some(Type::Int32), 1));
    Expr::call(Call::direct(function, Vec::new()), Type::Int32)
}

#[rstest]
#[case::needed(Operator::Minus, variable, 1, true)]
#[case::commutes(Operator::Plus, variable, 1, false)]
#[case::the_same_error_either_way(Operator::Minus, division_on_line_one, 1, true)]
#[case::another_error_would_come_first(Operator::Minus, division_on_line_one, 2, false)]
#[case::a_call_could_tell(Operator::Minus, call, 1, false)]
fn a_swap_is_used_only_where_it_is_needed_and_safe(
    #[case] operator: Operator,
    #[case] left: fn(&mut Program, Expr) -> Expr,
    #[case] right_line: u32,
    #[case] swaps: bool,
) {
    assert_eq!(
        code_for(operator, left, right_line).contains(&Opcode::Swap),
        swaps
    );
}
