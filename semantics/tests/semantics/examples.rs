use crate::common::{derive, language, one_line, read, run, subjects};
use keiko_source::Source;
use pretty_assertions::assert_eq;

#[test]
fn each_example_prints_what_it_says() {
    for subject in subjects() {
        let specification = derive(&subject.text);
        assert!(!subject.programs.is_empty());
        for (program, expected) in &subject.programs {
            assert_eq!(
                &one_line(&run(&specification, program)),
                expected,
                "{program}"
            );
        }
    }
}

#[test]
fn the_program_of_section_4_6_prints_true() {
    let program = "Let f=Fn i.\n Fn j.i\nIn Let g=f(True)\n In Let x=g(False)\n In Call Write(x)";
    assert_eq!(run(&language("environments"), program), "true\n");
}

#[test]
fn the_generator_follows_the_equations_and_not_their_names() {
    let renamed = read("flow.isl")
        .replace("While", "Until")
        .replace("t -> C[|c|] ; c, Is", "t -> Is, (C[|c|] ; c)");
    let renamed = renamed
        .replace("C[|", "Meaning[|")
        .replace("\nC :", "\nMeaning :");
    assert_eq!(
        run(&derive(&renamed), "Until x = 2 Do Write x := x + 1"),
        "1\n2\n"
    );
}

#[test]
fn files_are_read_as_people_save_them() {
    let utf16 = |text: &str| -> Vec<u8> {
        std::iter::once(0xfeff)
            .chain(text.encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect()
    };
    let text = read("stoy.isl")
        .replace("-- states", "-- états, 状態")
        .replace('\n', "\r\n");
    let specification = keiko_semantics::Specification::new(
        &Source::decode("a.isl", &utf16(text.trim_end())).unwrap(),
    )
    .value
    .unwrap();
    let program =
        Source::decode("a.prog", b"(* caf\xe9 *)\rCall\tWrite(\"\xe9\");\rGoto 1").unwrap();
    assert_eq!(
        run(&specification, program.text()),
        "é\nRuntime error: a value is not in C on line 3\n"
    );
}
