use crate::*;
use keiko_ir::{Callee, Comparison, Function, FunctionId, Operator};
use pretty_assertions::assert_eq;

/// Declares a function with an `Int32` result, and gives the values of its parameters.
fn declare<const N: usize>(
    program: &mut Program,
    name: &str,
    parent: Option<FunctionId>,
    types: [Type; N],
) -> (FunctionId, [Expr; N]) {
    let parameters = types.map(|ty| Variable::new("x", ty, 1));
    let mut function = Function::new(name, parameters.to_vec(), Some(Type::Int32), 1);
    function.parent = parent;
    let id = program.add_function(function);
    let values: Vec<_> = program
        .locals(id)
        .map(|local| program.load(Place::Local(local)))
        .collect();
    (id, values.try_into().unwrap())
}

fn returning(value: Expr) -> Vec<Stmt> {
    vec![stmt(StmtKind::Return(Some(value)))]
}

fn call(callee: Callee, arguments: &[Expr]) -> Expr {
    Expr::call(
        Call {
            callee,
            arguments: arguments.to_vec(),
        },
        Type::Int32,
    )
}

fn minus(left: Expr, right: Expr) -> Expr {
    Expr::binary(Operator::Minus, left, right, 1)
}

#[test]
fn each_kind_of_call_has_its_order() {
    let mut program = program();
    let (malloc, [a, b]) = declare(&mut program, "malloc", None, [Type::Int32; 2]);
    program[malloc].body = returning(minus(a, b));
    let (main, [byte]) = declare(&mut program, "main", None, [Type::Byte]);
    program[main].body = returning(byte);
    let (silent, []) = declare(&mut program, "MAIN", None, []);
    let through = |callee| vec![show(call(callee, &[noisy(1, int(9)), noisy(2, int(4))]))];
    let cases = [
        through(Callee::Direct(malloc)),
        through(Callee::Pointer(noisy(0, Expr::function(malloc)))),
        through(Callee::Procedure(noisy(0, Expr::procedure(malloc)))),
        through(Callee::Packed(noisy(0, Expr::packed(malloc)))),
        vec![show(call(Callee::Direct(main), &[int(257)]))],
        vec![show(call(Callee::Direct(silent), &[]))],
    ];
    let behaviours = run_each(program, cases);
    assert_eq!(
        behaviours[..5],
        [" 2 1 5", " 0 2 1 5", " 2 1 0 5", " 2 1 0 5", " 1"].map(printed)
    );
    assert_eq!(
        behaviours[5],
        failed("", "function failed to return a result")
    );
}

#[test]
fn a_procedure_parameter_keeps_its_static_chain() {
    let mut program = program();
    let (apply, [procedure]) = declare(&mut program, "apply", None, [Type::Procedure]);
    let (outer, [x]) = declare(&mut program, "outer", None, [Type::Int32]);
    let (middle, [y]) = declare(&mut program, "middle", Some(outer), [Type::Int32]);
    let (inner, [z]) = declare(&mut program, "inner", Some(middle), [Type::Int32]);
    program[apply].body = returning(call(Callee::Procedure(procedure), &[int(1)]));
    program[outer].body = returning(call(Callee::Direct(middle), &[int(10)]));
    program[middle].body = returning(call(Callee::Direct(apply), &[Expr::procedure(inner)]));
    program[inner].body = returning(minus(minus(x, y), z));
    let main = vec![show(call(Callee::Direct(outer), &[int(100)]))];
    assert_eq!(run(program, main), printed(" 89"));
}

#[test]
fn no_misuse_of_a_packed_closure_is_undefined() {
    let mut program = program();
    let (maker, [x]) = declare(&mut program, "maker", None, [Type::Int32]);
    let (user, [y]) = declare(&mut program, "user", Some(maker), [Type::Int32]);
    let (loner, [z]) = declare(&mut program, "loner", Some(maker), [Type::Int32]);
    let negative = Expr::compare(Comparison::Less, x.clone(), int(0));
    let early = show(call(Callee::Packed(Expr::packed(user)), &[int(1)]));
    let choice = Expr::if_else(negative, Expr::packed(loner), Expr::packed(user));
    program[maker].body = returning(Expr::block(vec![early], choice));
    program[user].body = returning(minus(x, y));
    program[loner].body = returning(z);
    let late = |x, arguments: &[Expr]| {
        let closure = call(Callee::Direct(maker), &[int(x)]);
        vec![show(call(Callee::Packed(closure), arguments))]
    };
    let cases = [
        late(-5, &[int(7), int(8)]),
        late(-5, &[]),
        late(5, &[int(7)]),
        vec![show(call(Callee::Packed(int(-1)), &[]))],
    ];
    let expected = [
        printed(" -6 7"),
        printed(" -6 0"),
        failed(
            " 4",
            "call of a procedure whose enclosing procedure has returned",
        ),
        failed("", "call of a non-procedure (0)"),
    ];
    assert_eq!(run_each(program, cases), expected);
}

#[test]
fn the_stack_is_deep_and_overflows_cleanly() {
    let mut program = program();
    let (count, [n]) = declare(&mut program, "count", None, [Type::Int32]);
    let at_zero = Expr::compare(Comparison::Equal, n.clone(), int(0));
    let deeper = minus(int(1), call(Callee::Direct(count), &[minus(n, int(1))]));
    program[count].body = returning(Expr::if_else(at_zero, int(0), deeper));
    let mut endless = |bytes| {
        let (id, []) = declare(&mut program, "endless", None, []);
        let ty = program.array_type(Type::Byte, bytes);
        let buffer = Place::Local(program.add_local(id, Variable::new("buffer", ty, 1)));
        let touch =
            (bytes > 0).then(|| perform(Builtin::PrintString, vec![Expr::address(buffer), int(1)]));
        let again = Expr::block(touch.into_iter().collect(), call(Callee::Direct(id), &[]));
        program[id].body = returning(again);
        vec![show(call(Callee::Direct(id), &[]))]
    };
    let deep = vec![show(call(Callee::Direct(count), &[int(1_000_001)]))];
    let cases = [deep, endless(0), endless(15 << 20), endless(1 << 30)];
    let behaviours = run_each(program, cases);
    assert_eq!(behaviours[0], printed(" 1"));
    assert_eq!(behaviours[1..], vec![failed("", "stack overflow"); 3]);
}
