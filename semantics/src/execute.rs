//! Runs a derived generator directly. It makes the same calls on the [`Machine`], in the same
//! order, as the Rust that is printed for it.

use crate::limits::MAX_GENERATOR_DEPTH;
use crate::machine::{Comparison, Env, Label, Machine, Node, Operator, Reg};
use crate::middle::{Atom, Block, Generator, Op, Routine, Sort, Statement, Var};

#[derive(Clone, Copy)]
enum Value {
    Node(Node),
    /// A truth value too, as 0 or 1.
    Int(i32),
    Env(Env),
    Reg(Reg),
    Label(Label),
}

struct Executor<'a, 'g> {
    generator: &'a Generator,
    machine: &'a mut Machine<'g>,
    depth: usize,
}

/// The functions below give `None` once the machine has refused the program.
pub(crate) fn run(generator: &Generator, machine: &mut Machine, program: Node) {
    if (Executor {
        generator,
        machine,
        depth: 0,
    })
    .call(0, vec![Value::Node(program)])
    .is_none()
    {
        machine.abandon();
    }
}

/// The variables of one case.
struct Frame {
    values: Vec<Option<Value>>,
    node: Node,
}

impl Frame {
    fn set(&mut self, vars: &[Var], values: impl IntoIterator<Item = Value>) {
        vars.iter()
            .zip(values)
            .for_each(|(var, value)| self.values[var.0] = Some(value));
    }

    fn get(&self, atom: &Atom) -> Option<Value> {
        match *atom {
            Atom::Var(var) => self.values[var.0],
            Atom::Int(value) => Some(Value::Int(value)),
            Atom::Bool(value) => Some(Value::Int(value.into())),
            Atom::EmptyEnvironment => Some(Value::Env(Env::EMPTY)),
            Atom::NoNode => Some(Value::Node(Node::NONE)),
            _ => None,
        }
    }

    fn all(&self, atoms: &[Atom]) -> Option<Vec<Value>> {
        atoms.iter().map(|atom| self.get(atom)).collect()
    }
}

/// Reads the operands of a statement in order.
struct Operands<'a> {
    frame: &'a Frame,
    rest: std::slice::Iter<'a, Atom>,
}

macro_rules! readers {
    (values { $($value:ident -> $kind:ty = $variant:ident,)* } atoms { $($atom:ident -> $type:ty = $form:ident,)* }) => {
        $(fn $value(&mut self) -> Option<$kind> {
            match self.frame.get(self.rest.next()?)? { Value::$variant(value) => Some(value), _ => None }
        })*
        $(fn $atom(&mut self) -> Option<&'a $type> {
            match self.rest.next()? { Atom::$form(value) => Some(value), _ => None }
        })*
    };
}

impl<'a> Operands<'a> {
    readers! {
        values { node -> Node = Node, int -> i32 = Int, env -> Env = Env, reg -> Reg = Reg, label -> Label = Label, }
        atoms { text -> str = Text, operator -> Operator = Operator, comparison -> Comparison = Comparison, }
    }

    fn list<T>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut members = Self {
            frame: self.frame,
            rest: self.rest.next()?.members().iter(),
        };
        (0..members.rest.len())
            .map(|_| read(&mut members))
            .collect()
    }

    fn regs(&mut self) -> Option<Vec<Reg>> {
        self.list(Self::reg)
    }
}

impl Executor<'_, '_> {
    fn call(&mut self, procedure: usize, arguments: Vec<Value>) -> Option<Vec<Value>> {
        let procedure = &self.generator[procedure];
        let node = match arguments.first() {
            Some(&Value::Node(node)) => node,
            _ => Node::NONE,
        };
        let form = self.machine.form_number(node);
        let Some(case) = procedure
            .cases
            .iter()
            .find(|case| case.form.is_none() || case.form == form)
        else {
            // Only a placeholder, from code that cannot be reached, matches no case.
            return Some(
                procedure
                    .returns
                    .iter()
                    .map(|&sort| placeholder(sort))
                    .collect(),
            );
        };
        let mut frame = Frame {
            values: vec![None; case.variables.len()],
            node,
        };
        frame.set(&case.parameters, arguments);
        frame.set(
            &case.parts,
            (0..).map(|index| Value::Node(self.machine.part(node, index))),
        );
        self.block(&case.body, &mut frame)
    }

    fn block(&mut self, block: &Block, frame: &mut Frame) -> Option<Vec<Value>> {
        self.depth += 1;
        if self.depth > MAX_GENERATOR_DEPTH {
            self.machine.refuse(
                &format!("{MAX_GENERATOR_DEPTH} nested calls of the generator"),
                frame.node,
            );
        }
        let mut values = Vec::new();
        for statement in block {
            self.machine.spend(frame.node);
            if self.machine.has_failed() {
                return None;
            }
            values = self.statement(statement, frame)?;
            frame.set(&statement.results, values.iter().copied());
        }
        self.depth -= 1;
        Some(values)
    }

    fn statement(&mut self, statement: &Statement, frame: &mut Frame) -> Option<Vec<Value>> {
        let mut next = Operands {
            frame,
            rest: statement.operands.iter(),
        };
        match statement.op {
            Op::Give => frame.all(&statement.operands),
            Op::Call(procedure) => self.call(procedure, frame.all(&statement.operands)?),
            Op::If => self.block(&statement.blocks[usize::from(next.int()? == 0)], frame),
            Op::Group => self.block(&statement.blocks[0], frame),
            Op::Calculate(operator) => {
                Some(vec![Value::Int(operator.apply(next.int()?, next.int()?)?)])
            }
            Op::Decide(comparison) => Some(vec![Value::Int(
                comparison.holds(next.int()?, next.int()?).into(),
            )]),
            Op::Machine(routine) => perform(self.machine, routine, next, statement.results.len()),
            _ => None,
        }
    }
}

fn placeholder(sort: Sort) -> Value {
    Frame {
        values: Vec::new(),
        node: Node::NONE,
    }
    .get(&sort.placeholder())
    .unwrap_or(Value::Int(0))
}

// Kept apart, so that its many temporaries are not on the stack at each level of the tree.
#[inline(never)]
fn perform(
    m: &mut Machine,
    routine: Routine,
    mut next: Operands,
    results: usize,
) -> Option<Vec<Value>> {
    let one = |value| Some(vec![value]);
    let reg = |register| one(Value::Reg(register));
    let regs = |registers: Vec<Reg>| Some(registers.into_iter().map(Value::Reg).collect());
    match routine {
        Routine::Value => return one(Value::Int(m.value(next.node()?))),
        Routine::Name => return one(Value::Node(m.name(next.text()?))),
        Routine::Selector => return one(Value::Node(m.selector(next.text()?))),
        Routine::Register => return reg(m.register()),
        Routine::Shared => return reg(m.shared(next.text()?)),
        Routine::Number => return reg(m.number(next.int()?)),
        Routine::Truth => return reg(m.truth(next.int()? != 0)),
        Routine::Text => return reg(m.text(next.text()?)),
        Routine::String => return reg(m.string(next.node()?)),
        Routine::Arithmetic => {
            return reg(m.arithmetic(*next.operator()?, next.reg()?, next.reg()?, next.node()?));
        }
        Routine::Compare => return reg(m.compare(*next.comparison()?, next.reg()?, next.reg()?)),
        Routine::Same => return reg(m.same(next.reg()?, next.reg()?)),
        Routine::Not => return reg(m.not(next.reg()?)),
        Routine::Inject => return reg(m.inject(next.reg()?, next.text()?)),
        Routine::Project => return reg(next.reg()?),
        Routine::IsIn => return reg(m.is_in(next.reg()?, &next.list(Operands::text)?)),
        Routine::Pack => return reg(m.pack(&next.regs()?)),
        Routine::Unpack => return regs(m.components(next.reg()?, results)),
        Routine::Variable => return reg(m.variable(next.node()?)),
        Routine::NewLocation => return reg(m.new_location()),
        Routine::Contents => return reg(m.contents(next.reg()?)),
        Routine::TaggedContents => return reg(m.tagged_contents(next.reg()?, next.node()?)),
        Routine::Keiko => return regs(m.primitive(next.text()?, &next.regs()?, results)),
        Routine::Forward => return one(Value::Label(m.forward())),
        Routine::Here => return one(Value::Label(m.here())),
        Routine::LabelValue => return reg(m.label_value(next.label()?, &next.regs()?)),
        Routine::Closure => return reg(m.closure(next.label()?)),
        Routine::Suspension => return reg(m.suspension(next.label()?)),
        Routine::Entry => return regs(m.enter(next.label()?, results)),
        Routine::Call => return regs(m.invoke(next.reg()?, &next.regs()?, results)),
        Routine::Force => return reg(m.force(next.reg()?)),
        Routine::Declare => {
            return one(Value::Env(m.declare(
                next.env()?,
                next.node()?,
                next.reg()?,
            )));
        }
        Routine::LookUp => return reg(m.look_up(next.env()?, next.node()?, next.node()?)),
        Routine::ForwardEnvironment => return one(Value::Env(m.forward_environment())),
        Routine::Load => m.load(next.reg()?, next.reg()?),
        Routine::LoadAll => m.load_all(&next.regs()?, &next.regs()?),
        Routine::Update => m.update(next.reg()?, next.reg()?),
        Routine::TaggedUpdate => m.tagged_update(next.reg()?, next.reg()?),
        Routine::Print => m.print(next.reg()?),
        Routine::FixHere => m.fix_here(next.label()?),
        Routine::Jump => m.jump(next.label()?),
        Routine::JumpIfFalse => m.jump_if_false(next.reg()?, next.label()?),
        Routine::JumpIfTrue => m.jump_if_true(next.reg()?, next.label()?),
        Routine::JumpThrough => m.jump_through(next.reg()?, &next.regs()?),
        Routine::Exit => m.exit(&next.regs()?),
        Routine::Fail => m.fail(next.text()?, next.node()?),
        Routine::Require => m.require(next.reg()?, next.text()?, next.node()?),
        Routine::Stop => m.stop(),
        Routine::BindEnvironment => m.bind_environment(next.env()?, next.env()?),
    }
    Some(Vec::new())
}
