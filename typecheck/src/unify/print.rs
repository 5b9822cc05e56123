//! Writing types as OCaml does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Scheme, Type, Unifier};

/// Names type variables `'a`, `'b`, … in the order that they are first written.
///
/// Use one for all the types in a message, so that a name means the same throughout.
#[derive(Debug, Clone, Default)]
pub struct TypeNames {
    names: FxHashMap<Type, String>,
    /// The names that came from the program, which are not to be made up again.
    given: FxHashSet<String>,
    made_up: usize,
}

enum Piece {
    Text(&'static str),
    Type { ty: Type, is_operand: bool },
}

impl TypeNames {
    /// Keeps the `name`, such as `'key`, that a program gave to a variable. It has no effect if
    /// the variable has been solved or named. Call it before writing any type.
    pub fn keep(&mut self, types: &Unifier, variable: Type, name: &str) {
        let variable = types.resolve(variable);
        if types.shape(variable).is_none()
            && !self.names.contains_key(&variable)
            && self.given.insert(name.to_owned())
        {
            self.names.insert(variable, name.to_owned());
        }
    }

    /// Writes `ty`, giving up with `…` after about `limit` bytes.
    ///
    /// A constructor of two arguments whose name is a symbol, such as `->`, goes between them and
    /// groups to the right. Any other follows its arguments, as in `int list`.
    pub fn write(&mut self, types: &Unifier, ty: Type, limit: usize) -> String {
        let mut text = String::new();
        let mut pending = vec![Piece::Type {
            ty,
            is_operand: false,
        }];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Type { .. } if text.len() > limit => return text + "…",
                Piece::Type { ty, is_operand } => match types.shape(ty) {
                    None => text.push_str(self.name(types.resolve(ty))),
                    Some((name, arguments)) => {
                        pending.extend(pieces(name, arguments, is_operand).into_iter().rev());
                    }
                },
            }
        }
        text
    }

    /// Writes `scheme` as `∀'a 'b. 'a -> 'b`, or as a plain type if it quantifies nothing.
    pub fn write_scheme(&mut self, types: &Unifier, scheme: &Scheme, limit: usize) -> String {
        let body = self.write(types, scheme.body, limit);
        let variables = scheme.quantified.iter().take(limit);
        let variables: Vec<String> = variables.map(|&v| self.write(types, v, limit)).collect();
        if variables.is_empty() {
            body
        } else {
            format!("∀{}. {body}", variables.join(" "))
        }
    }

    fn name(&mut self, variable: Type) -> &str {
        self.names.entry(variable).or_insert_with(|| {
            loop {
                let letter = char::from(b'a' + (self.made_up % 26) as u8);
                let name = match self.made_up / 26 {
                    0 => format!("'{letter}"),
                    round => format!("'{letter}{round}"),
                };
                self.made_up += 1;
                if !self.given.contains(&name) {
                    break name;
                }
            }
        })
    }
}

fn pieces(name: &'static str, arguments: &[Type], is_operand: bool) -> Vec<Piece> {
    use Piece::Text;
    let operand = |&ty: &Type| Piece::Type {
        ty,
        is_operand: true,
    };
    let whole = |&ty: &Type| Piece::Type {
        ty,
        is_operand: false,
    };
    match arguments {
        [] => vec![Text(name)],
        [only] => vec![operand(only), Text(" "), Text(name)],
        [left, right] if !name.starts_with(char::is_alphabetic) => {
            let (open, close) = if is_operand { ("(", ")") } else { ("", "") };
            let (before, after) = (Text(" "), Text(" "));
            vec![
                Text(open),
                operand(left),
                before,
                Text(name),
                after,
                whole(right),
                Text(close),
            ]
        }
        [first, rest @ ..] => {
            let mut pieces = vec![Text("("), whole(first)];
            pieces.extend(
                rest.iter()
                    .flat_map(|argument| [Text(", "), whole(argument)]),
            );
            pieces.extend([Text(") "), Text(name)]);
            pieces
        }
    }
}
