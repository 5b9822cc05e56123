//! What evaluating a tree may do besides giving a value, and so when its order can be seen.

/// A run-time error, as far as a user can tell it from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Division {
        line: u32,
    },
    Bound {
        line: u32,
    },
    Null {
        line: u32,
    },
    /// One of several, or one whose message depends on the values.
    Various,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Effects {
    reads: bool,
    writes: bool,
    failure: Option<Failure>,
}

impl Effects {
    pub(crate) const NONE: Self = Self {
        reads: false,
        writes: false,
        failure: None,
    };
    pub(crate) const READS: Self = Self {
        reads: true,
        ..Self::NONE
    };
    /// What a call may do.
    pub(crate) const ANY: Self = Self {
        reads: true,
        writes: true,
        failure: Some(Failure::Various),
    };

    pub(crate) fn failing(failure: Failure) -> Self {
        Self {
            failure: Some(failure),
            ..Self::NONE
        }
    }

    /// The effects of evaluating both.
    pub(crate) fn and(self, other: Self) -> Self {
        let failure = match (self.failure, other.failure) {
            (Some(first), Some(second)) if first != second => Some(Failure::Various),
            (first, second) => first.or(second),
        };
        Self {
            reads: self.reads || other.reads,
            writes: self.writes || other.writes,
            failure,
        }
    }

    /// Whether no program could tell if the evaluation were left out.
    pub(crate) fn can_skip(self) -> bool {
        !self.writes && self.failure.is_none()
    }

    /// Whether no program could tell which of the two came first.
    pub(crate) fn can_exchange(self, other: Self) -> bool {
        let both = self.and(other);
        let either_is_constant = self == Self::NONE || other == Self::NONE;
        let errors_race = self.failure.is_some()
            && other.failure.is_some()
            && both.failure == Some(Failure::Various);
        either_is_constant || !(both.writes || errors_race)
    }
}
