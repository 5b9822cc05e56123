//! The stream `input`, as a function from an index to that integer on standard input.
//!
//! Standard input can be read only once and in order, but the object code may ask for a value
//! twice. So the function keeps those that may still be wanted.

use keiko_ir::{
    Builtin, Call, Comparison, Expr, Function, FunctionId, Operator, Place, Program, Stmt,
    StmtKind, Type, Variable,
};

use crate::compile::{Compiled, Defining};
use crate::equations::Index;

/// Which values of `input` must be kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Retention {
    /// The first `prefix`, which are named as `input.i`, and the latest `window`, for the one loop
    /// that moves along the stream.
    Fixed { prefix: usize, window: usize },
    /// Several goals each go through the stream from its start.
    Everything,
}

impl Retention {
    /// Gives `None` if the program never reads.
    pub(crate) fn of(compiled: &Compiled<'_>) -> Option<Self> {
        let (mut prefix, mut windows) = (0, Vec::new());
        for goal in compiled.blocks.iter().flat_map(|block| &block.goals) {
            let mut window = 0;
            for &name in goal.sorted.iter().flatten() {
                match (compiled.analysis.defining(name), name.index) {
                    (Defining::Read, Index::At(i)) => prefix = prefix.max(i + 1),
                    (Defining::Read, Index::Ahead(i)) => window = window.max(i + 1),
                    _ => {}
                }
            }
            windows.extend((window > 0).then_some(window));
        }
        match windows[..] {
            [] => (prefix > 0).then_some(Self::Fixed { prefix, window: 1 }),
            [window] => Some(Self::Fixed {
                prefix,
                window: window.next_power_of_two(),
            }),
            _ => Some(Self::Everything),
        }
    }
}

/// Adds the function, and gives it with the statement that must run before its first call.
///
/// ```text
/// while count <= index do kept[slot(count)] := read(); count := count + 1 end; return kept[slot(index)]
/// ```
pub(super) fn add_reader(program: &mut Program, retention: Retention) -> (FunctionId, Stmt) {
    let index = Variable::new("index", Type::Int64, 0);
    let reader = program.add_function(Function::new("input", vec![index], Some(Type::Int64), 0));
    let kept = Place::Global(program.add_global(Variable::new("input_kept", Type::Pointer, 0)));
    let count = Place::Global(program.add_global(Variable::new("input_count", Type::Int64, 0)));
    let index = program
        .locals(reader)
        .next()
        .expect("the function has a parameter");

    let (mut body, length) = match retention {
        Retention::Fixed { prefix, window } => (Vec::new(), prefix + window),
        Retention::Everything => (vec![grow_if_full(program, reader, &kept, &count)], 16),
    };
    let load = |place: &Place| program.load(place.clone());
    let value = |index: &Place| element(load(&kept), slot(load(index), retention));
    let read = Expr::call(Call::builtin(Builtin::ReadInt64, Vec::new()), Type::Int64);
    body.push(Stmt::assign(value(&count), read, 0));
    body.push(increment(program, &count));

    let is_unread = Expr::compare(
        Comparison::LessOrEqual,
        load(&count),
        load(&Place::Local(index)),
    );
    let answer = StmtKind::Return(Some(load(&value(&Place::Local(index)))));
    program[reader].body = vec![Stmt::while_loop(is_unread, body, 0), Stmt::new(answer, 0)];
    (
        reader,
        Stmt::assign(kept, Expr::new_vector(Type::Int64, number(length)), 0),
    )
}

fn slot(index: Expr, retention: Retention) -> Expr {
    let Retention::Fixed { prefix, window } = retention else {
        return index;
    };
    let within = Expr::binary(Operator::BitAnd, index.clone(), number(window - 1), 0);
    let in_window = Expr::binary(Operator::Plus, within, number(prefix), 0);
    Expr::if_else(
        Expr::compare(Comparison::Less, index.clone(), number(prefix)),
        index,
        in_window,
    )
}

/// Moves the values to a vector twice as long when there is no room for another.
fn grow_if_full(program: &mut Program, reader: FunctionId, kept: &Place, count: &Place) -> Stmt {
    let larger = Place::Local(program.add_local(reader, Variable::new("larger", Type::Pointer, 0)));
    let i = Place::Local(program.add_local(reader, Variable::new("i", Type::Int64, 0)));
    let load = |place: &Place| program.load(place.clone());
    let doubled = Expr::binary(Operator::Times, load(count), number(2), 0);
    let copy = Stmt::assign(
        element(load(&larger), load(&i)),
        load(&element(load(kept), load(&i))),
        0,
    );
    let grow = vec![
        Stmt::assign(larger.clone(), Expr::new_vector(Type::Int64, doubled), 0),
        Stmt::assign(i.clone(), number(0), 0),
        Stmt::while_loop(
            Expr::compare(Comparison::Less, load(&i), load(count)),
            vec![copy, increment(program, &i)],
            0,
        ),
        Stmt::assign(kept.clone(), load(&larger), 0),
    ];
    Stmt::if_else(
        Expr::compare(Comparison::Equal, load(count), load(kept).length()),
        grow,
        Vec::new(),
        0,
    )
}

pub(super) fn increment(program: &Program, counter: &Place) -> Stmt {
    let next = Expr::binary(Operator::Plus, program.load(counter.clone()), number(1), 0);
    Stmt::assign(counter.clone(), next, 0)
}

pub(super) fn number(value: usize) -> Expr {
    Expr::int64(value as i64)
}

fn element(vector: Expr, index: Expr) -> Place {
    Place::slot(vector, index, Type::Int64, 0)
}
