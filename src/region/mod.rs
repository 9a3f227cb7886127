//! Regions: sets of real points that are given by conditions on the signs of polynomials.
//!
//! A [`Region`] is a ring and a [`Predicate`]. Over a number field it is first lowered to QQ, with the generator for a last
//! variable. A [`Sample`] is a point with real algebraic coordinates, at which signs and roots are exact.

mod bound;
mod error;
mod line;
mod local;
mod lowering;
mod predicate;
mod print;
mod problem;
mod relation;
mod sample;

pub(crate) use error::RegionError;
pub(crate) use line::{End, Stretch};
pub(crate) use local::Local;
pub(crate) use lowering::real_generator;
pub(crate) use predicate::{Atom, Predicate};
pub(crate) use problem::{Problem, Proved, Sense};
pub(crate) use relation::Relation;
pub(crate) use sample::{Fibre, Sample};

use crate::algebra::{Polynomial, Ring};
use crate::system::{SignCondition, Source};
use std::convert::Infallible;

/// The real points of a ring at which a predicate holds. Cloning is cheap.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    pub ring: Ring,
    pub predicate: Predicate,
}

/// Some conjuncts of a region that share no variable with the others.
pub(crate) struct Block {
    /// Their numbers in the whole ring, ascending.
    pub variables: Vec<u32>,
    pub region: Region,
}

/// For each variable, the least one that some lists of variables link it to.
pub(crate) fn representatives<'a>(count: usize, links: impl Iterator<Item = &'a [u32]>) -> Vec<u32> {
    let mut parents: Vec<u32> = (0..count as u32).collect();
    let find = |parents: &mut [u32], mut variable: u32| {
        while parents[variable as usize] != variable {
            parents[variable as usize] = parents[parents[variable as usize] as usize];
            variable = parents[variable as usize];
        }
        variable
    };
    for pair in links.flat_map(|linked| linked.windows(2)) {
        let [first, second] = [pair[0], pair[1]].map(|variable| find(&mut parents, variable));
        parents[first.max(second) as usize] = first.min(second);
    }
    (0..count as u32).map(|variable| find(&mut parents, variable)).collect()
}

impl Region {
    /// The real points of a system that meet some conditions.
    pub fn of_system(source: &Source, conditions: &[SignCondition]) -> Region {
        let constraints = source.constraints().map(|constraint| {
            Predicate::sign(
                constraint.poly.clone(),
                if constraint.vanishes { Relation::EQUAL } else { Relation::UNEQUAL },
            )
        });
        let signs = conditions.iter().map(|condition| {
            let relation = if condition.is_strict() { Relation::GREATER } else { Relation::AT_LEAST };
            Predicate::sign(condition.polynomial.clone(), relation)
        });
        Region { ring: source.ring().clone(), predicate: Predicate::all(constraints.chain(signs)) }
    }

    /// The region of another predicate in the same ring.
    pub fn with(&self, predicate: Predicate) -> Region {
        Region { ring: self.ring.clone(), predicate }
    }

    /// Its points at which a further predicate holds.
    pub fn and(&self, more: Predicate) -> Region {
        self.with(Predicate::all([self.predicate.clone(), more]))
    }

    pub fn variable_count(&self) -> usize {
        self.ring.variable_count()
    }

    /// The polynomials that its conjuncts set to zero.
    pub fn equations(&self) -> impl Iterator<Item = &Polynomial> {
        let equations = self.predicate.required().filter(|atom| atom.relation == Relation::EQUAL);
        equations.map(|atom| &atom.polynomial)
    }

    /// The same conditions in another ring, where variable `v` is `image(v)`.
    pub fn renamed(&self, ring: &Ring, image: impl Fn(u32) -> u32) -> Region {
        let Ok(predicate) = self.predicate.try_map(&mut |atom| {
            let polynomial = atom.polynomial.renamed(ring, |variable| Some(image(variable)));
            Ok::<_, Infallible>(Predicate::sign(
                polynomial.expect("each variable has an image"),
                atom.relation,
            ))
        });
        Region { ring: ring.clone(), predicate }
    }

    /// The same conditions in the ring of some variables, ascending, which include all that occur.
    pub fn within(&self, variables: &[u32]) -> Region {
        let place = |variable| variables.binary_search(&variable).expect("the variable is kept") as u32;
        self.renamed(&self.ring.subring(variables), place)
    }

    /// Its independent parts, smallest first. A variable that occurs nowhere is in none. The predicate must not be false.
    pub fn blocks(&self) -> Vec<Block> {
        let conjuncts = self.predicate.conjuncts();
        let scopes: Vec<Vec<u32>> = conjuncts.iter().map(Predicate::variables).collect();
        let representatives = representatives(self.variable_count(), scopes.iter().map(Vec::as_slice));
        let mut groups = std::collections::BTreeMap::<u32, Vec<Predicate>>::new();
        for (conjunct, scope) in conjuncts.iter().zip(&scopes) {
            groups.entry(representatives[scope[0] as usize]).or_default().push(conjunct.clone());
        }
        let block = |conjuncts: Vec<Predicate>| {
            let part = self.with(Predicate::all(conjuncts));
            let variables = part.predicate.variables();
            Block { region: part.within(&variables), variables }
        };
        let mut blocks: Vec<Block> = groups.into_values().map(block).collect();
        blocks.sort_by_key(|block| block.variables.len());
        blocks
    }
}
