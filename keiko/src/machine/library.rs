//! The table of built-in routines.

/// A built-in routine. Each is called with a dummy static link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Routine {
    Print,
    Newline,
    PrintNum,
    PrintChar,
    PrintString,
    ReadChar,
    OpenIn,
    CloseIn,
    Argc,
    Argv,
    Exit,
    New,
    NewWithDescriptor,
    Ignore,
    PrintLong,
    ReadLong,
    NewVector,
    StringLength,
    StringConcat,
    StringOfLong,
    VectorOfString,
    StringOfVector,
    Arguments,
    Fail,
}

/// The symbol, the routine, the words of its parameters, and the words of its result.
const TABLE: &[(&str, Routine, u32, u32)] = &[
    ("lib.print", Routine::Print, 1, 0),
    ("lib.newline", Routine::Newline, 0, 0),
    ("lib.print_num", Routine::PrintNum, 1, 0),
    ("lib.print_char", Routine::PrintChar, 1, 0),
    // Its second parameter, the length, is optional.
    ("lib.print_string", Routine::PrintString, 1, 0),
    ("lib.read_char", Routine::ReadChar, 1, 0),
    ("lib.open_in", Routine::OpenIn, 1, 1),
    ("lib.close_in", Routine::CloseIn, 0, 0),
    ("lib.argc", Routine::Argc, 0, 1),
    ("lib.argv", Routine::Argv, 2, 0),
    ("lib.exit", Routine::Exit, 1, 0),
    ("lib.new", Routine::New, 1, 1),
    ("lib.gc_alloc", Routine::New, 1, 1),
    ("lib.newgc", Routine::NewWithDescriptor, 2, 1),
    ("lib.gc_debug", Routine::Ignore, 0, 0),
    // The names in the oldest dialect.
    ("Lib.Print", Routine::Print, 1, 0),
    ("Lib.Newline", Routine::Newline, 0, 0),
    // Extensions.
    ("lib.print_long", Routine::PrintLong, 2, 0),
    ("lib.read_long", Routine::ReadLong, 0, 2),
    ("lib.new_vector", Routine::NewVector, 3, 1),
    ("lib.string_length", Routine::StringLength, 1, 1),
    ("lib.string_concat", Routine::StringConcat, 2, 1),
    ("lib.string_of_long", Routine::StringOfLong, 2, 1),
    ("lib.vector_of_string", Routine::VectorOfString, 1, 1),
    ("lib.string_of_vector", Routine::StringOfVector, 1, 1),
    ("lib.arguments", Routine::Arguments, 0, 1),
    ("lib.fail", Routine::Fail, 2, 0),
];

impl Routine {
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        TABLE.iter().map(|row| row.0)
    }

    pub(crate) fn from_name(name: &str) -> Option<Routine> {
        TABLE.iter().find(|row| row.0 == name).map(|row| row.1)
    }

    /// From the name that a `PRIMDEF` gives, such as `lib_print_num` or `exit`.
    pub(crate) fn from_course_name(name: &str) -> Option<Routine> {
        let name = name.to_ascii_lowercase();
        Routine::from_name(&format!(
            "lib.{}",
            name.strip_prefix("lib_").unwrap_or(&name)
        ))
    }

    fn words(self) -> (u32, u32) {
        TABLE
            .iter()
            .find(|row| row.1 == self)
            .map_or((0, 0), |row| (row.2, row.3))
    }

    /// The words that it must be passed, with the link, if it reads any.
    pub(crate) fn words_used(self) -> Option<u32> {
        let (parameters, _) = self.words();
        (parameters > 0).then_some(parameters + 1)
    }

    /// The words of its result, if it returns at all.
    pub(crate) fn result_words(self) -> Option<u32> {
        (!matches!(self, Routine::Exit | Routine::Fail)).then(|| self.words().1)
    }
}
