use crate::*;
use keiko_ir::{Comparison, Operator::*, UnaryOperator};
use pretty_assertions::assert_eq;
use rstest::rstest;

/// The right operand is read in one run, and is a constant for the optimiser to exploit in another.
#[rstest]
fn arithmetic_agrees_with_its_definition(#[values(Type::Int32, Type::Int64)] ty: Type) {
    let narrow = ty == Type::Int32;
    let (min, max) = if narrow {
        (i32::MIN.into(), i32::MAX.into())
    } else {
        (i64::MIN, i64::MAX)
    };
    let values = [min, -7, -1, 1, 2, 3, 32, 65, max];
    let operators = [
        Plus,
        Minus,
        Times,
        Div,
        Mod,
        BitAnd,
        BitOr,
        BitXor,
        ShiftLeft,
        ShiftRightLogical,
        ShiftRightArithmetic,
    ];
    let mut program = program();
    let (left, right) = (global(&mut program, ty), global(&mut program, ty));
    let mut main = vec![assign(&left, read().cast(ty))];
    let (mut rights, mut expected) = (String::new(), values.map(|_| String::new()));
    for b in values {
        rights += &format!(" {b}");
        main.push(assign(&right, read().cast(ty)));
        for operator in operators {
            for operand in [program.load(right.clone()), Expr::constant(b, ty)] {
                main.push(show(Expr::binary(
                    operator,
                    program.load(left.clone()),
                    operand,
                    1,
                )));
                for (a, expected) in values.into_iter().zip(&mut expected) {
                    let result = match narrow {
                        true => operator.apply(a as i32, b as i32).map(i64::from),
                        false => operator.apply(a, b),
                    };
                    *expected += &format!(" {}", result.unwrap());
                }
            }
        }
    }
    program[Program::MAIN].body = main;
    let inputs = values.map(|a| format!("{a}{rights}"));
    let behaviours = run_on(&program, &inputs.each_ref().map(String::as_str));
    assert_eq!(behaviours, expected.map(|output| printed(&output)));
}

#[test]
fn division_by_zero_is_an_error() {
    let by_zero = |operator, ty| {
        let (one, zero) = (Expr::constant(1, ty), Expr::constant(0, ty));
        vec![stmt(StmtKind::Discard(Expr::binary(
            operator, one, zero, 7,
        )))]
    };
    let cases = [
        by_zero(Div, Type::Int32),
        by_zero(Mod, Type::Int32),
        by_zero(Div, Type::Int64),
    ];
    assert_eq!(
        run_each(program(), cases),
        vec![failed("", "DIV or MOD by zero on line 7"); 3]
    );
}

#[test]
fn casts_comparisons_and_unary_operators() {
    let less = |left, right| show(Expr::compare(Comparison::Less, left, right));
    let mut program = program();
    let text = Expr::string(program.add_string("text"));
    let main = vec![
        show(
            Expr::int64(0x1_ffff_fffe)
                .cast(Type::Int32)
                .cast(Type::Int64),
        ),
        show(Expr::int64(1 << 40).cast(Type::Bool).cast(Type::Int64)),
        show(text.clone().cast(Type::Int64).cast(Type::Pointer)),
        less(Expr::boolean(false), Expr::boolean(true)),
        less(int(-1), int(0)),
        less(text, Expr::null()),
        show(Expr::unary(UnaryOperator::Negate, int(i32::MIN))),
        show(Expr::unary(UnaryOperator::BitNot, Expr::int64(5))),
        show(Expr::unary(UnaryOperator::Not, Expr::boolean(true))),
    ];
    assert_eq!(
        run(program, main),
        printed(" -2 1 text 1 1 0 -2147483648 -6 0")
    );
}

#[test]
fn integers_are_read_with_their_signs_or_refused() {
    let mut program = program();
    program[Program::MAIN].body = vec![show(read())];
    let good = ["\n\t+12x", "-9223372036854775808"];
    assert_eq!(
        run_on(&program, &good),
        [printed(" 12"), printed(" -9223372036854775808")]
    );
    let bad = run_on(&program, &[" \n", "-", "x", "+ 1", "9223372036854775808"]);
    assert_eq!(bad[0], failed(" ", "no more input"));
    assert_eq!(bad[1..], vec![failed(" ", "input is not an integer"); 4]);
}
