//! The signs that a condition allows.

use std::cmp::Ordering;
use std::fmt;

/// A set of the three signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Relation(u8);

impl Relation {
    pub const NEVER: Relation = Relation(0b000);
    pub const LESS: Relation = Relation(0b001);
    pub const EQUAL: Relation = Relation(0b010);
    pub const AT_MOST: Relation = Relation(0b011);
    pub const GREATER: Relation = Relation(0b100);
    pub const UNEQUAL: Relation = Relation(0b101);
    pub const AT_LEAST: Relation = Relation(0b110);
    pub const ALWAYS: Relation = Relation(0b111);

    pub fn allows(self, sign: Ordering) -> bool {
        self.overlaps(sign.into())
    }

    pub fn overlaps(self, other: Relation) -> bool {
        self.meet(other) != Relation::NEVER
    }

    pub fn implies(self, other: Relation) -> bool {
        self.meet(other) == self
    }

    pub fn meet(self, other: Relation) -> Relation {
        Relation(self.0 & other.0)
    }

    pub fn join(self, other: Relation) -> Relation {
        Relation(self.0 | other.0)
    }

    pub fn complement(self) -> Relation {
        Relation(!self.0 & 0b111)
    }

    /// The same demand, as one on the negative of the polynomial.
    pub fn mirrored(self) -> Relation {
        Relation(self.0 & 0b010 | self.0 >> 2 | self.0 << 2 & 0b100)
    }

    /// Whether it rules out zero, so that it holds on an open set.
    pub fn is_strict(self) -> bool {
        !self.allows(Ordering::Equal)
    }

    /// Whether it holds for a value whose sign is one of `possible`, if that settles it.
    pub fn truth_for(self, possible: Relation) -> Option<bool> {
        if possible.implies(self) { Some(true) } else { (!possible.overlaps(self)).then_some(false) }
    }
}

impl From<Ordering> for Relation {
    fn from(sign: Ordering) -> Relation {
        match sign {
            Ordering::Less => Relation::LESS,
            Ordering::Equal => Relation::EQUAL,
            Ordering::Greater => Relation::GREATER,
        }
    }
}

/// The operator of the language. No atom has one of the two relations that lack one.
impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["never", "<", "==", "<=", ">", "!=", ">=", "always"][self.0 as usize])
    }
}
