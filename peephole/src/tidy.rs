//! What no rule can do, because it needs the whole procedure: label merging, jump threading, and
//! removing dead code and unused labels.

use keiko::{Opcode, Operand};
use rustc_hash::FxHashMap;

use crate::body::Slot;
use crate::log::{Cause, Log};

/// For each instruction that jumps, the place of its label.
type Targets = Vec<Option<usize>>;

/// Tidies the code once. Gives `None`, and changes nothing, if a label is missing or repeated.
pub(crate) fn tidy(code: &mut Vec<Slot>, log: &mut Log) -> Option<()> {
    let mut targets = targets(code)?;
    let merged = first_labels(code);
    retarget(code, &mut targets, &merged, "merge-labels", log);
    let threaded = ends_of_chains(code, &targets);
    retarget(code, &mut targets, &threaded, "thread-jump", log);
    sweep(code, &targets, log);
    Some(())
}

fn is_label(slot: &Slot) -> bool {
    slot.instruction.opcode() == Opcode::Label
}

fn targets(code: &[Slot]) -> Option<Targets> {
    let mut places = FxHashMap::default();
    for (place, slot) in code.iter().enumerate().filter(|(_, slot)| is_label(slot)) {
        if places.insert(slot.instruction.label()?, place).is_some() {
            return None;
        }
    }
    let target = |slot: &Slot| match slot.instruction.label() {
        Some(label) if !is_label(slot) => places.get(label).map(|&place| Some(place)),
        _ => Some(None),
    };
    code.iter().map(target).collect()
}

/// For each label, the first of the labels that stand together with it.
fn first_labels(code: &[Slot]) -> Vec<usize> {
    let mut first: Vec<usize> = (0..code.len()).collect();
    for place in 1..code.len() {
        if is_label(&code[place]) && is_label(&code[place - 1]) {
            first[place] = first[place - 1];
        }
    }
    first
}

/// For each label that is jumped to, where a chain of `JUMP`s from there ends.
fn ends_of_chains(code: &[Slot], targets: &Targets) -> Vec<usize> {
    let mut ends: Vec<usize> = (0..code.len()).collect();
    let mut followed = vec![false; code.len()];
    let mut chain = Vec::new();
    for &start in targets.iter().flatten() {
        let mut label = start;
        // A chain that meets itself is an endless loop, and ends at the label where it does.
        while !std::mem::replace(&mut followed[label], true) {
            let next = (label..code.len()).find(|&place| !is_label(&code[place]));
            let jump = next.filter(|&place| code[place].instruction.opcode() == Opcode::Jump);
            let Some(onward) = jump.and_then(|place| targets[place]) else {
                break;
            };
            chain.push(label);
            label = onward;
        }
        let end = ends[label];
        chain.drain(..).for_each(|link| ends[link] = end);
    }
    ends
}

/// Sends each jump to the label that `better` gives for its present one.
fn retarget(code: &mut [Slot], targets: &mut Targets, better: &[usize], name: &str, log: &mut Log) {
    for (place, target) in targets.iter_mut().enumerate() {
        let Some(new) = target
            .map(|old| better[old])
            .filter(|&new| Some(new) != *target)
        else {
            continue;
        };
        let old = code[place].clone();
        let label = code[new].instruction.label().cloned();
        if let (Some(operand), Some(label)) =
            (code[place].instruction.operands_mut().last_mut(), label)
        {
            *operand = Operand::Label(label);
        }
        *target = Some(new);
        log.record(Cause::Tidying(name), &[old], &code[place..=place]);
    }
}

/// Removes what control cannot reach, and the labels that nothing reachable jumps to.
fn sweep(code: &mut Vec<Slot>, targets: &Targets, log: &mut Log) {
    let mut reached = vec![false; code.len()];
    let mut used = vec![false; code.len()];
    let mut pending = vec![0];
    while let Some(start) = pending.pop() {
        for place in start..code.len() {
            if std::mem::replace(&mut reached[place], true) {
                break;
            }
            if let Some(label) = targets[place] {
                used[label] = true;
                pending.push(label);
            }
            if !code[place].instruction.opcode().flow().falls_through() {
                break;
            }
        }
    }

    let mut place = 0;
    for run in reached.chunk_by_mut(|a, b| a == b) {
        let slots = &code[place..place + run.len()];
        if !run[0] {
            log.record(Cause::Tidying("dead-code"), slots, &[]);
        }
        for ((keep, slot), &used) in run.iter_mut().zip(slots).zip(&used[place..]) {
            if *keep && is_label(slot) && !used {
                log.record(
                    Cause::Tidying("unused-label"),
                    std::slice::from_ref(slot),
                    &[],
                );
                *keep = false;
            }
        }
        place += run.len();
    }
    let mut keep = reached.into_iter();
    code.retain(|_| keep.next() == Some(true));
}
