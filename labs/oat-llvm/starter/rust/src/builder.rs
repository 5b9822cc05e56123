//! Writes LLVM IR a line at a time. You should not need to change this file.

use crate::types::Type;

/// Every reference is an `i8*`, so a subtype needs no conversion.
pub fn llvm_type(t: &Type) -> &'static str {
    match t {
        Type::Int => "i64",
        Type::Bool => "i1",
        Type::Void => "void",
        _ => "i8*",
    }
}

/// The LLVM type of the code that a function value points to, such as `i64 (i8*, i1)`.
pub fn signature(t: &Type) -> String {
    let Type::Function(params, result) = t else {
        panic!("{t:?} is not a function type");
    };
    let params: Vec<_> = params.iter().map(llvm_type).collect();
    format!("{} ({})", llvm_type(result), params.join(", "))
}

/// One function. Nothing is printed until `finish`.
pub struct Builder {
    name: String,
    constants: Vec<String>,
    entry: Vec<String>,
    code: Vec<String>,
    count: usize,
    is_open: bool,
}

impl Builder {
    /// The parameters are called `%arg0`, `%arg1` and so on.
    pub fn new(name: &str, result: &str, params: &[&str]) -> Builder {
        let numbered = params.iter().enumerate();
        let arguments: Vec<_> = numbered.map(|(n, t)| format!("{t} %arg{n}")).collect();
        let heading = format!("define {result} @{name}({}) {{", arguments.join(", "));
        Builder {
            name: name.into(),
            constants: Vec::new(),
            entry: vec![heading, "entry:".into()],
            code: Vec::new(),
            count: 0,
            is_open: true,
        }
    }

    /// A name for a label or a value that nothing else in the function has.
    pub fn fresh(&mut self, hint: &str) -> String {
        self.count += 1;
        format!("{hint}.{}", self.count)
    }

    pub fn emit(&mut self, instruction: &str) {
        if !self.is_open {
            let label = self.fresh("unreachable");
            self.start(&label);
        }
        self.code.push(format!("  {instruction}"));
    }

    /// Emits an instruction that has a result, and gives the result's name.
    pub fn value(&mut self, instruction: &str) -> String {
        let name = format!("%{}", self.fresh("t"));
        self.emit(&format!("{name} = {instruction}"));
        name
    }

    /// Room for a variable. It is made once, on entry, so a loop does not grow the stack.
    pub fn slot(&mut self, hint: &str, t: &str) -> String {
        let name = format!("%{}", self.fresh(hint));
        self.entry.push(format!("  {name} = alloca {t}"));
        name
    }

    /// An `i8*` that points to these bytes and a zero.
    pub fn string(&mut self, data: &[u8]) -> String {
        let suffix = self.fresh("string");
        let name = format!("@{}.{suffix}", self.name);
        let t = format!("[{} x i8]", data.len() + 1);
        let escapes: Vec<_> = data.iter().map(|byte| format!("\\{byte:02X}")).collect();
        let constant = format!("{name} = private global {t} c\"{}\\00\"", escapes.concat());
        self.constants.push(constant);
        self.value(&format!("bitcast {t}* {name} to i8*"))
    }

    /// Ends the block with a `br` or a `ret`, unless a `ret` has already ended it.
    pub fn terminate(&mut self, instruction: &str) {
        if self.is_open {
            self.emit(instruction);
        }
        self.is_open = false;
    }

    /// Starts a block. If the last one is still open, it falls through to this.
    pub fn start(&mut self, label: &str) {
        self.terminate(&format!("br label %{label}"));
        self.code.push(format!("{label}:"));
        self.is_open = true;
    }

    pub fn finish(mut self) {
        // An open block here follows an `if` of which both blocks return.
        self.terminate("unreachable");
        let lines = [self.constants, self.entry, self.code].concat();
        println!("{}\n}}\n", lines.join("\n"));
    }
}
