use crate::common::{examples, language, run};
use pretty_assertions::assert_eq;
use rstest::rstest;

#[rstest]
fn each_example_prints_what_it_says(#[values(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)] index: usize) {
    let (name, folder) = crate::common::LANGUAGES[index];
    let specification = language(name);
    for program in examples(folder) {
        let expected = program
            .split_once("(*<<\n")
            .unwrap()
            .1
            .split_once(">>*)")
            .unwrap()
            .0;
        assert_eq!(run(&specification, &program), expected, "{name}: {program}");
    }
}
