//! Splitting a derivation into named pieces that each fit a page, as a lecturer does on slides.
//!
//! Sizes are in characters of a fixed-width font, which all three drawn forms use.

use std::ops::Range;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::derivation::{Derivation, Node, Status};

/// The space between two premises.
pub(crate) const GAP: usize = 3;
/// A rule with more premises than this, if they do not fit, shows them as `D1 ⋯ D9`.
const MOST_PREMISES: usize = 8;
/// Anything narrower leaves no room beside a rule's name.
pub(crate) const NARROWEST: usize = 40;
/// The tallest piece, in lines. It also bounds the recursion that draws one.
const TALLEST: usize = 24;
/// The height of one inference from side conditions, which is hardly worth a name.
const SMALL: usize = 3;

/// Where a derivation is cut, and what each piece is called.
pub(crate) struct Layout<'d> {
    pub(crate) nodes: &'d [Node],
    width: usize,
    /// Room enough for any piece's name.
    name_width: usize,
    shapes: Vec<Shape>,
    is_cut: Vec<bool>,
    /// For each node that is cut from the rule below it, its `n` in `Dn`.
    numbers: Vec<usize>,
    /// The conclusion of each piece, in the order of their numbers, after the roots.
    pub(crate) pieces: Vec<usize>,
}

/// What stands above a line.
#[derive(Clone, Copy)]
pub(crate) enum Premise {
    /// This node and its own premises.
    Tree(usize),
    /// The name of the piece that ends in this node.
    Name(usize),
    /// The pieces between the names on either side.
    Ellipsis,
}

/// The room that something takes, and the columns of its last line that hold text.
#[derive(Clone, Default)]
pub(crate) struct Shape {
    pub(crate) width: usize,
    height: usize,
    foot: Range<usize>,
}

/// The columns at which the parts of one inference start.
pub(crate) struct Placement {
    pub(crate) premises: usize,
    pub(crate) line: Range<usize>,
    pub(crate) conclusion: usize,
    pub(crate) shape: Shape,
}

impl Shape {
    fn block(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            foot: 0..width,
        }
    }

    pub(crate) fn of_lines(lines: &[String]) -> Self {
        Self::block(
            lines.iter().map(|line| line.width()).max().unwrap_or(0),
            lines.len(),
        )
    }

    /// Premises side by side.
    pub(crate) fn row(shapes: impl IntoIterator<Item = Shape>) -> Self {
        let beside = |left: Shape, right: Shape| Shape {
            width: left.width + GAP + right.width,
            height: left.height.max(right.height),
            foot: left.foot.start..left.width + GAP + right.foot.end,
        };
        shapes.into_iter().reduce(beside).unwrap_or_default()
    }

    /// Rows of premises, one above another.
    pub(crate) fn column(shapes: impl IntoIterator<Item = Shape>) -> Self {
        let above = |a: Shape, b: Shape| Shape::block(a.width.max(b.width), a.height + b.height);
        shapes.into_iter().reduce(above).unwrap_or_default()
    }

    /// Centres these premises and a conclusion on a line just long enough for both.
    pub(crate) fn over(&self, conclusion: &Shape, rule_name: &str) -> Placement {
        let length = self.foot.len().max(conclusion.width);
        let overhang = (length - self.foot.len()) / 2;
        let premises = overhang.saturating_sub(self.foot.start);
        let start = self.foot.start.saturating_sub(overhang);
        let indent = start + (length - conclusion.width) / 2;
        let shape = Shape {
            width: (premises + self.width).max(start + length + 1 + rule_name.width()),
            height: self.height + 1 + conclusion.height,
            foot: indent..indent + conclusion.width,
        };
        Placement {
            premises,
            line: start..start + length,
            conclusion: indent,
            shape,
        }
    }
}

impl<'d> Layout<'d> {
    pub(crate) fn new(derivation: &'d Derivation, width: usize) -> Self {
        let nodes = derivation.nodes();
        let mut layout = Self {
            nodes,
            width: width.max(NARROWEST),
            name_width: format!("✗ D{}", nodes.len()).width(),
            shapes: Vec::with_capacity(nodes.len()),
            is_cut: vec![false; nodes.len()],
            numbers: vec![0; nodes.len()],
            pieces: derivation.roots().to_vec(),
        };
        for index in 0..nodes.len() {
            let shape = layout.fit(index);
            layout.shapes.push(shape);
        }
        layout.number_pieces();
        layout
    }

    /// Cuts premises from a node until it fits. The widest goes first and axioms go last. If one
    /// cut is not enough, all the larger premises get names, so that a block reads `D1 D2 D3`.
    fn fit(&mut self, index: usize) -> Shape {
        let node = &self.nodes[index];
        let conclusion = Shape::of_lines(&self.conclusion(index));
        let Some(rule) = node.rule else {
            return conclusion;
        };
        for round in 0.. {
            let row = Shape::row(node.premises.iter().map(|&p| self.shape(self.premise(p))));
            let shape = row.over(&conclusion, rule.name).shape;
            if shape.width <= self.width && shape.height <= TALLEST {
                return shape;
            }
            let premises = node.premises.iter().copied();
            if node.premises.len() > MOST_PREMISES {
                premises.for_each(|premise| self.is_cut[premise] = true);
                break;
            }
            let trees: Vec<usize> = premises.filter(|&premise| self.is_tree(premise)).collect();
            let rank = |&tree: &usize| {
                (
                    !self.nodes[tree].premises.is_empty(),
                    self.shapes[tree].width,
                )
            };
            let Some(widest) = trees.iter().copied().max_by_key(rank) else {
                break;
            };
            for tree in trees {
                self.is_cut[tree] =
                    tree == widest || (round > 0 && self.shapes[tree].height > SMALL);
            }
        }
        let rows = self.rows(index).into_iter();
        let rows = rows.map(|row| Shape::row(row.into_iter().map(|premise| self.shape(premise))));
        Shape::column(rows).over(&conclusion, rule.name).shape
    }

    /// Numbers the pieces breadth first, so that a rule's premises have consecutive numbers.
    fn number_pieces(&mut self) {
        let roots = self.pieces.len();
        let mut next = 0;
        while let Some(&piece) = self.pieces.get(next) {
            next += 1;
            let mut pending = vec![piece];
            while let Some(index) = pending.pop() {
                if index != piece && self.is_cut[index] {
                    self.pieces.push(index);
                    self.numbers[index] = self.pieces.len() - roots;
                } else {
                    pending.extend(self.nodes[index].premises.iter().rev());
                }
            }
        }
    }

    fn is_tree(&self, index: usize) -> bool {
        !self.is_cut[index] && self.nodes[index].rule.is_some()
    }

    fn premise(&self, index: usize) -> Premise {
        if self.is_cut[index] {
            Premise::Name(index)
        } else {
            Premise::Tree(index)
        }
    }

    fn shape(&self, premise: Premise) -> Shape {
        match premise {
            Premise::Tree(index) => self.shapes[index].clone(),
            Premise::Name(_) | Premise::Ellipsis => Shape::block(self.name_width, 1),
        }
    }

    /// The `n` of the piece `Dn` that ends in this node, if it was cut from the rule below.
    pub(crate) fn number(&self, index: usize) -> Option<usize> {
        self.is_cut[index].then(|| self.numbers[index])
    }

    /// Whether all of a node's premises hold.
    pub(crate) fn is_sound(&self, index: usize) -> bool {
        Status::of_conclusion(&self.nodes[index].premises, self.nodes) == Status::Holds
    }

    /// A node's premises. There is more than one row only if none of them has a line of its own.
    pub(crate) fn rows(&self, index: usize) -> Vec<Vec<Premise>> {
        let node = &self.nodes[index];
        let premises = node.premises.iter().map(|&premise| self.premise(premise));
        if node.premises.iter().any(|&premise| self.is_tree(premise)) {
            return vec![premises.collect()];
        }
        if node.premises.len() > MOST_PREMISES && self.is_cut[node.premises[0]] {
            return vec![self.abridged(&node.premises)];
        }
        fill_rows(premises, self.room(node), |&premise| {
            self.shape(premise).width
        })
    }

    /// `D1 ⋯ D9`, with the first of them that does not hold, to show the way to a failure.
    fn abridged(&self, premises: &[usize]) -> Vec<Premise> {
        let fails = |&premise: &usize| self.nodes[premise].status != Status::Holds;
        let shown = [
            0,
            premises.iter().position(fails).unwrap_or(0),
            premises.len() - 1,
        ];
        let mut row = vec![Premise::Name(premises[0])];
        for pair in shown.windows(2).filter(|pair| pair[0] < pair[1]) {
            row.extend((pair[1] - pair[0] > 1).then_some(Premise::Ellipsis));
            row.push(Premise::Name(premises[pair[1]]));
        }
        row
    }

    /// A node's judgment with any mark of failure, broken into lines that fit.
    pub(crate) fn conclusion(&self, index: usize) -> Vec<String> {
        let node = &self.nodes[index];
        // A side condition has to leave room for the name of the rule below it.
        let room = if node.rule.is_some() {
            self.room(node)
        } else {
            self.width * 3 / 4
        };
        match (node.status, &node.needed) {
            (Status::Fails, Some(needed)) => {
                wrap(&format!("✗ {}  (needed: {needed})", node.judgment), room)
            }
            (Status::Fails, None) => wrap(&format!("✗ {}", node.judgment), room),
            _ => wrap(&node.judgment, room),
        }
    }

    fn room(&self, node: &Node) -> usize {
        self.width
            .saturating_sub(node.rule.map_or(0, |rule| 1 + rule.name.width()))
    }
}

/// Puts as many items in each row as there is `room` for.
pub(crate) fn fill_rows<T>(
    items: impl IntoIterator<Item = T>,
    room: usize,
    width: impl Fn(&T) -> usize,
) -> Vec<Vec<T>> {
    let (mut rows, mut used) = (Vec::<Vec<T>>::new(), 0);
    for item in items {
        used += GAP + width(&item);
        match rows.last_mut() {
            Some(row) if used <= room => row.push(item),
            _ => {
                used = width(&item);
                rows.push(vec![item]);
            }
        }
    }
    rows
}

/// Breaks text into lines of at most `room` columns, at spaces where it can.
pub(crate) fn wrap(mut text: &str, room: usize) -> Vec<String> {
    let mut lines = Vec::new();
    loop {
        let mut used = 0;
        let overflow = text.char_indices().find(|&(offset, character)| {
            used += character.width().unwrap_or(0);
            offset > 0 && used > room
        });
        let Some((end, character)) = overflow else {
            break;
        };
        let space = if character == ' ' {
            Some(end)
        } else {
            text[..end].rfind(' ')
        };
        let (line, rest) = text.split_at(space.filter(|&space| space > 0).unwrap_or(end));
        lines.push(line.trim_end().to_owned());
        text = rest.trim_start();
    }
    lines.push(text.to_owned());
    lines
}
