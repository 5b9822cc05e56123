//! Writing types as OCaml does.

use rustc_hash::FxHashMap;

use super::{Scheme, Type, Unifier};

/// Names type variables `'a`, `'b`, … in the order that they are first written.
///
/// Use one for all the types in a message, so that a name means the same throughout.
#[derive(Debug, Clone, Default)]
pub struct TypeNames {
    numbers: FxHashMap<Type, usize>,
}

enum Piece {
    Text(&'static str),
    Type { ty: Type, is_operand: bool },
}

impl TypeNames {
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
                    None => text.push_str(&self.name(types.resolve(ty))),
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

    fn name(&mut self, variable: Type) -> String {
        let next = self.numbers.len();
        let number = *self.numbers.entry(variable).or_insert(next);
        let letter = char::from(b'a' + (number % 26) as u8);
        match number / 26 {
            0 => format!("'{letter}"),
            round => format!("'{letter}{round}"),
        }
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
