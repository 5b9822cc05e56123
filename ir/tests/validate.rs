//! What validation lets through to the back ends, and what it stops.

use keiko_ir::{
    Call, ErrorStyle, Expr, Function, FunctionId, LoopId, Operator, Place, Program, Stmt, StmtKind,
    Type, Variable,
};

fn nested(program: &mut Program, parent: Option<FunctionId>) -> FunctionId {
    let mut function = Function::new("f", Vec::new(), None, 1);
    function.parent = parent;
    program.add_function(function)
}

fn set_local_of(program: &mut Program, owner: FunctionId) -> Stmt {
    let x = program.add_local(owner, Variable::new("x", Type::Int32, 1));
    Stmt::assign(Place::Local(x), Expr::int32(1), 7)
}

fn complaint_about(statement: StmtKind) -> String {
    let mut program = Program::new(ErrorStyle::Oxford);
    program[Program::MAIN].body = vec![Stmt::new(statement, 3)];
    program.validate().unwrap_err().to_string()
}

#[test]
fn ill_typed_and_stray_statements_are_refused() {
    let mixed = Expr::binary(Operator::Plus, Expr::int32(1), Expr::int64(1), 3);
    assert_eq!(
        complaint_about(StmtKind::Discard(mixed)),
        "cannot compile line 3: expected int32, found int64"
    );
    assert!(complaint_about(StmtKind::Break(LoopId(0))).contains("no such enclosing loop"));
    assert!(complaint_about(StmtKind::Return(Some(Expr::null()))).contains("a return has a value"));
    assert!(
        complaint_about(StmtKind::Call(Call::direct(Program::MAIN, vec![])))
            .contains("no such function")
    );
}

#[test]
fn a_function_sees_exactly_the_frames_that_it_is_nested_in() {
    let parents = [None, None, Some(0), Some(1), Some(0), Some(2)];
    for (user, owner) in (0..6).flat_map(|user| (0..6).map(move |owner| (user, owner))) {
        let mut program = Program::new(ErrorStyle::Oxford);
        let mut ids: Vec<FunctionId> = Vec::new();
        for parent in parents {
            ids.push(nested(&mut program, parent.map(|index: usize| ids[index])));
        }
        program[ids[user]].body = vec![set_local_of(&mut program, ids[owner])];
        let is_inside = std::iter::successors(Some(user), |&it| parents[it]).any(|it| it == owner);
        assert_eq!(program.validate().is_ok(), is_inside, "{user} uses {owner}");
    }
}

#[test]
fn too_many_steps_along_static_links_are_refused() {
    let mut program = Program::new(ErrorStyle::Oxford);
    let outermost = nested(&mut program, None);
    let innermost = (0..1000).fold(outermost, |parent, _| nested(&mut program, Some(parent)));
    let statement = set_local_of(&mut program, outermost);
    program[innermost].body = vec![statement.clone(); 1000];
    assert_eq!(program.validate(), Ok(()));
    program[innermost].body.push(statement);
    assert!(
        program
            .validate()
            .unwrap_err()
            .reason
            .contains("static links")
    );
}
