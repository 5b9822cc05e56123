use crate::*;
use keiko_ir::{Comparison, Field};
use pretty_assertions::assert_eq;

#[test]
fn records_and_arrays_are_copied_and_cleared() {
    let mut program = program();
    let row = program.array_type(Type::Int64, 3);
    let types = [Type::Byte, Type::Bool, row];
    let fields = types.map(|ty| Field {
        name: "field".into(),
        ty,
    });
    let record = program.record_type("Record", fields.to_vec());
    let (fixed, pointer) = (
        global(&mut program, record),
        global(&mut program, Type::Pointer),
    );
    let block = Place::deref(program.load(pointer.clone()).non_null(4), record);
    let parts = |whole: &Place| {
        let [byte, flag, row] = [0, 1, 2].map(|index| whole.clone().field(index, types[index]));
        [byte, flag, row.element(int(2), Type::Int64, 1)]
    };
    let show_all = |whole| parts(whole).map(|part| show(program.load(part))).to_vec();
    let [byte, flag, last] = parts(&fixed);
    let fill = vec![
        assign(&pointer, Expr::new_block(record)),
        assign(&byte, int(-1)),
        assign(&flag, Expr::boolean(true)),
        assign(&last, Expr::int64(1 << 40)),
    ];
    let copy = stmt(StmtKind::Copy {
        target: block.clone(),
        source: fixed.clone(),
    });
    let moves = vec![copy, stmt(StmtKind::Clear(fixed.clone()))];
    let at = |index| {
        let element = fixed
            .clone()
            .field(2, row)
            .element(int(index), Type::Int64, 6);
        vec![show(program.load(element))]
    };
    let cases = [
        [
            fill,
            show_all(&block),
            moves,
            show_all(&block),
            show_all(&fixed),
        ]
        .concat(),
        show_all(&block),
        at(3),
        at(-1),
    ];
    let expected = [
        printed(" 0 0 0 255 1 1099511627776 0 0 0"),
        failed("", "null pointer error on line 4"),
        failed(" ", "array bound error on line 6"),
        failed(" ", "array bound error on line 6"),
    ];
    assert_eq!(run_each(program, cases), expected);
}

#[test]
fn vectors_and_strings() {
    let mut program = program();
    let variable = global(&mut program, Type::Pointer);
    let vector = program.load(variable.clone());
    let text = Expr::string(program.add_string(*b"a\xc8"));
    let make = |ty, length| assign(&variable, Expr::new_vector(ty, Expr::int64(length)));
    let slot = |index, ty| Place::slot(vector.clone(), Expr::int64(index), ty, 3);
    let spell = |number| compute(Builtin::StringOfInt64, vec![Expr::int64(number)]);
    let joined = compute(Builtin::StringConcat, vec![spell(i64::MIN), spell(7)]);
    let as_string = show(compute(Builtin::StringOfVector, vec![vector.clone()]));
    let empty = || Expr::new_vector(Type::Bool, Expr::int64(0));
    let cases = [
        vec![
            make(Type::Bool, 2),
            assign(&slot(1, Type::Bool), Expr::boolean(true)),
            show(vector.clone().length()),
            show(program.load(slot(0, Type::Bool))),
            show(program.load(slot(1, Type::Bool))),
            show(program.load(slot(1 << 32, Type::Bool))),
        ],
        vec![
            assign(&variable, compute(Builtin::VectorOfString, vec![text])),
            show(program.load(slot(1, Type::Int64))),
            assign(&slot(1, Type::Int64), Expr::int64(256 + 98)),
            as_string.clone(),
        ],
        vec![
            show(joined.clone()),
            show(compute(Builtin::StringLength, vec![joined.clone()])),
            perform(Builtin::Newline, Vec::new()),
            perform(Builtin::PrintString, vec![joined, int(2)]),
        ],
        vec![show(Expr::compare(Comparison::Equal, empty(), empty()))],
        vec![make(Type::Int64, 1), as_string],
        vec![make(Type::Int64, -2)],
        vec![make(Type::Int64, 1 << 61)],
    ];
    let expected = [
        failed(
            " 2 0 1",
            "Out of bounds index 4294967296 for array length 2 on line 3",
        ),
        printed(" -56 ab"),
        printed(" -92233720368547758087 21\n-9"),
        printed(" 0"),
        failed(" ", "zero byte in a string"),
        failed("", "negative array size -2"),
        failed("", "out of memory"),
    ];
    assert_eq!(run_each(program, cases), expected);
}

#[test]
fn a_huge_global_works_or_is_out_of_memory() {
    let last_element = |length: i32| {
        let mut program = program();
        let ty = program.array_type(Type::Int32, length as u32);
        let last = global(&mut program, ty).element(int(length - 1), Type::Int32, 1);
        let main = vec![assign(&last, int(5)), show(program.load(last))];
        run(program, main)
    };
    assert_eq!(last_element(200_000_000), printed(" 5"));
    assert_eq!(last_element(2_000_000_000), failed("", "out of memory"));
}

#[test]
fn arguments_and_input_files() {
    let mut program = program();
    let ty = program.array_type(Type::Byte, 6);
    let (name, byte) = (global(&mut program, ty), global(&mut program, Type::Byte));
    let name = Expr::address(name);
    let missing = Expr::string(program.add_string("missing"));
    let copy = |number| perform(Builtin::CopyArgument, vec![int(number), name.clone()]);
    let open = |name| show(compute(Builtin::OpenInput, vec![name]));
    let next = || {
        let read = perform(Builtin::ReadChar, vec![Expr::address(byte.clone())]);
        show(Expr::block(vec![read], program.load(byte.clone())))
    };
    let second = Place::slot(
        compute(Builtin::Arguments, Vec::new()),
        Expr::int64(1),
        Type::Pointer,
        1,
    );
    let close = perform(Builtin::CloseInput, Vec::new());
    let cases = [
        vec![
            copy(1),
            open(missing),
            open(name.clone()),
            next(),
            close,
            next(),
        ],
        vec![
            show(compute(Builtin::ArgumentCount, Vec::new())),
            show(program.load(second)),
        ],
        vec![copy(2)],
        vec![copy(0)],
    ];
    let expected = [
        printed(" 0 1 48 127"),
        printed(" 2 input"),
        failed("", "there is no argument 2"),
        failed("", "the argument does not fit in the array"),
    ];
    assert_eq!(run_each(program, cases), expected);
}
