//! A table that numbers monomials, so that a product or a test of divisibility mostly costs one word.

use super::MonomialOrder;
use crate::algebra::{MAX_EXPONENT, exponent_limit};
use crate::control::Work;
use hashbrown::HashTable;
use std::cmp::Ordering;

pub(super) type Id = u32;

#[derive(Clone, Copy)]
struct Summary {
    /// Linear in the exponents.
    hash: u64,
    /// A divisor has no bit that its multiple lacks.
    mask: u64,
    degree: u64,
}

#[derive(Clone)]
pub(super) struct Monomials {
    pub size: usize,
    order: MonomialOrder,
    /// Whether the last variable homogenizes. The order then applies to the others, after the degree.
    homogeneous: bool,
    exponents: Vec<u32>,
    summaries: Vec<Summary>,
    table: HashTable<Id>,
}

fn weight(variable: usize) -> u64 {
    let mixed = (variable as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) | 1
}

fn grevlex(a: &[u32], b: &[u32]) -> Ordering {
    let degree = |e: &[u32]| e.iter().map(|&e| u64::from(e)).sum::<u64>();
    degree(a).cmp(&degree(b)).then_with(|| b.iter().rev().cmp(a.iter().rev()))
}

impl Monomials {
    pub fn new(variables: usize, order: MonomialOrder, homogeneous: bool) -> Monomials {
        let size = variables + usize::from(homogeneous);
        Monomials {
            size,
            order,
            homogeneous,
            exponents: Vec::new(),
            summaries: Vec::new(),
            table: HashTable::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.summaries.len()
    }

    #[inline]
    pub fn exponents(&self, id: Id) -> &[u32] {
        &self.exponents[id as usize * self.size..][..self.size]
    }

    pub fn degree(&self, id: Id) -> u64 {
        self.summaries[id as usize].degree
    }

    /// The number of the exponents that have just been appended.
    #[inline]
    fn settle(&mut self, hash: u64) -> Id {
        let new = self.len() as Id;
        let own = self.exponents(new);
        if let Some(&known) = self.table.find(hash, |&id| self.exponents(id) == own) {
            self.exponents.truncate(new as usize * self.size);
            return known;
        }
        let width = (64 / self.size.max(1)).clamp(1, 16);
        let mask = own
            .iter()
            .enumerate()
            .fold(0u64, |mask, (v, &e)| mask | ((1u64 << e.min(width as u32)) - 1) << (v * width % 64));
        self.summaries.push(Summary { hash, mask, degree: own.iter().map(|&e| u64::from(e)).sum() });
        self.table.insert_unique(hash, new, |&id| self.summaries[id as usize].hash);
        new
    }

    /// The number of a monomial, whose exponents may stop early.
    pub fn intern(&mut self, exponents: &[u32]) -> Id {
        self.exponents.extend(exponents.iter().copied().chain(std::iter::repeat(0)).take(self.size));
        self.settle(
            exponents
                .iter()
                .enumerate()
                .fold(0u64, |hash, (v, &e)| hash.wrapping_add(weight(v).wrapping_mul(e.into()))),
        )
    }

    pub fn variable(&mut self, variable: usize) -> Id {
        self.intern(&(0..=variable).map(|v| u32::from(v == variable)).collect::<Vec<_>>())
    }

    #[inline]
    pub fn product(&mut self, a: Id, b: Id) -> Work<Id> {
        let [own, other] = [a, b].map(|id| self.summaries[id as usize]);
        if own.degree + other.degree > MAX_EXPONENT.into() {
            return Err(exponent_limit());
        }
        let (start, end) = (a as usize * self.size, self.exponents.len());
        self.exponents.extend_from_within(start..start + self.size);
        let (known, new) = self.exponents.split_at_mut(end);
        new.iter_mut().zip(&known[b as usize * self.size..]).for_each(|(sum, e)| *sum += e);
        Ok(self.settle(own.hash.wrapping_add(other.hash)))
    }

    fn combine(&mut self, a: Id, b: Id, each: impl Fn(u32, u32) -> u32) -> Id {
        let exponents: crate::algebra::Exponents =
            self.exponents(a).iter().zip(self.exponents(b)).map(|(&a, &b)| each(a, b)).collect();
        self.intern(&exponents)
    }

    pub fn quotient(&mut self, multiple: Id, divisor: Id) -> Id {
        self.combine(multiple, divisor, |a, b| a - b)
    }

    pub fn lcm(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, u32::max)
    }

    #[inline]
    pub fn divides(&self, divisor: Id, multiple: Id) -> bool {
        self.summaries[divisor as usize].mask & !self.summaries[multiple as usize].mask == 0
            && self.exponents(divisor).iter().zip(self.exponents(multiple)).all(|(a, b)| a <= b)
    }

    pub fn compare(&self, a: Id, b: Id) -> Ordering {
        let variables = self.size - usize::from(self.homogeneous);
        let (own, other, by_degree) = (
            &self.exponents(a)[..variables],
            &self.exponents(b)[..variables],
            self.degree(a).cmp(&self.degree(b)),
        );
        match self.order {
            _ if self.homogeneous && by_degree.is_ne() => by_degree,
            MonomialOrder::Grevlex => by_degree.then_with(|| other.iter().rev().cmp(own.iter().rev())),
            MonomialOrder::Lex => own.cmp(other),
            MonomialOrder::Eliminate(k) => {
                grevlex(&own[..k], &other[..k]).then_with(|| grevlex(&own[k..], &other[k..]))
            }
        }
    }
}
