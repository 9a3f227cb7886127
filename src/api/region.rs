//! Regions: making, combining, reading and writing them, and the questions about their points.

use super::error::{Cause, expected};
use super::rings::{adopt, distinct, scalars, together};
use super::{Number, ReadOptions, Result, Set};
use crate::algebra::{AlgebraError, Field, Polynomial, Ring};
use crate::control::Budget;
use crate::format::{self, Export, Text};
use crate::picture::latex;
use crate::plan::Image;
use crate::region::{self, Predicate, Relation, real_generator};
use crate::surd::{Notation, Shown};
use num_bigint::BigUint;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::fmt;
use std::path::Path;

/// A set of real points, given by conditions on polynomials over QQ or over a number field whose generator is real. It
/// displays as a formula of the language. Cloning is cheap.
///
/// Where regions of different rings meet, they move by their variables' names to the ring that has all of those.
///
/// ```
/// use chordalnet::{Budget, Comparison, Region};
///
/// let budget = Budget::new();
/// let ellipse = Region::parse("x^2 + x*y + y^2 < 1", &Default::default(), &budget)?;
/// let [x, y] = ["x", "y"].map(|name| ellipse.ring().variable(name).unwrap());
/// assert_eq!(ellipse.project(&[x.clone()], &budget)?.to_string(), "-2*sqrt(3)/3 < x < 2*sqrt(3)/3");
///
/// let half = ellipse.and(&Region::compare(&x, Comparison::Greater, &y, &budget)?)?;
/// assert!(ellipse.contains(&half.real_sample(0, &budget)?, &budget)?);
/// assert!(!ellipse.is_subset(&half, &budget)?);
/// # Ok::<(), chordalnet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Region(pub(crate) Shown);

/// How two real numbers compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `==`
    Equal,
    /// `!=`
    Unequal,
    /// `>=`
    AtLeast,
    /// `>`
    Greater,
}

impl From<Comparison> for Relation {
    fn from(comparison: Comparison) -> Relation {
        match comparison {
            Comparison::Less => Relation::LESS,
            Comparison::AtMost => Relation::AT_MOST,
            Comparison::Equal => Relation::EQUAL,
            Comparison::Unequal => Relation::UNEQUAL,
            Comparison::AtLeast => Relation::AT_LEAST,
            Comparison::Greater => Relation::GREATER,
        }
    }
}

impl From<region::Region> for Region {
    fn from(region: region::Region) -> Region {
        Region(region.into())
    }
}

/// The same polynomial in a ring over its own field, or over an extension if that is QQ.
pub(super) fn moved(polynomial: &Polynomial, ring: &Ring) -> std::result::Result<Polynomial, AlgebraError> {
    if polynomial.ring().field() != Field::QQ
        || ring.field().extension().is_none()
        || ring.field().is_finite()
    {
        return adopt(polynomial.clone(), ring);
    }
    let extended = Ring::from_blocks(ring.field(), polynomial.ring().blocks().to_vec())?;
    Polynomial::from_terms(&extended, polynomial.terms().to_vec()).moved_to(ring)
}

/// The one of some rings that has the most variables, over the largest of their fields.
pub(crate) fn widest<'a>(rings: impl Iterator<Item = &'a Ring> + Clone) -> Result<Ring> {
    let ring = rings
        .clone()
        .reduce(|widest, next| if next.variable_count() > widest.variable_count() { next } else { widest });
    let ring = ring.unwrap_or(scalars());
    match rings.map(Ring::field).find(|&field| field != Field::QQ) {
        Some(field) if ring.field() == Field::QQ => Ok(Ring::from_blocks(field, ring.blocks().to_vec())?),
        _ => Ok(ring.clone()),
    }
}

impl Region {
    pub(crate) fn inner(&self) -> &region::Region {
        &self.0.region
    }

    /// All points or none, in a ring without variables.
    pub(crate) fn constant(truth: bool) -> Region {
        region::Region { ring: scalars().clone(), predicate: Predicate::constant(truth) }.into()
    }

    fn checked(region: region::Region, budget: &Budget) -> Result<Region> {
        real_generator(region.ring.field(), budget)?;
        Ok(region.into())
    }

    /// The points at which two polynomials compare in some way.
    pub fn compare(
        left: &Polynomial,
        comparison: Comparison,
        right: &Polynomial,
        budget: &Budget,
    ) -> Result<Region> {
        let [left, right] = together([left, right]).or_else(|_| {
            let ring = widest([left.ring(), right.ring()].into_iter())?;
            Result::Ok([moved(left, &ring)?, moved(right, &ring)?])
        })?;
        let predicate = Predicate::real_sign(left.sub(&right), comparison.into(), budget)?;
        Region::checked(region::Region { ring: left.ring().clone(), predicate }, budget)
    }

    /// The points at which a polynomial compares in some way with a real number that is known exactly.
    pub fn compare_number(
        left: &Polynomial,
        comparison: Comparison,
        right: &Number,
        budget: &Budget,
    ) -> Result<Region> {
        real_generator(left.ring().field(), budget)?;
        let predicate = Predicate::compared(left, comparison.into(), &right.0.to_algebraic(budget)?, budget)?;
        Ok(region::Region { ring: left.ring().clone(), predicate }.into())
    }

    /// The region in a file: a plain list, differential equations or a pasted program with its inequalities and assumptions,
    /// or an SMT-LIB script. If the text has square roots of numbers, the ring is over the field of those.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions, budget: &Budget) -> Result<Region> {
        Region::checked(
            format::read_region(Text::File(path.as_ref()), &options.for_regions()?, budget)?,
            budget,
        )
    }

    /// What [`read`](Self::read) would make of a file with this text.
    pub fn parse(text: &str, options: &ReadOptions, budget: &Budget) -> Result<Region> {
        Region::checked(format::read_region(Text::Given(text), &options.for_regions()?, budget)?, budget)
    }

    /// The polynomial that a file minimizes, and its region. If the file maximizes one, this is its negative.
    pub fn read_problem(
        path: impl AsRef<Path>,
        options: &ReadOptions,
        budget: &Budget,
    ) -> Result<(Polynomial, Region)> {
        let (objective, region) =
            format::read_problem(Text::File(path.as_ref()), &options.for_regions()?, budget)?;
        Ok((objective, Region::checked(region, budget)?))
    }

    /// What [`read_problem`](Self::read_problem) would make of a file with this text.
    pub fn parse_problem(text: &str, options: &ReadOptions, budget: &Budget) -> Result<(Polynomial, Region)> {
        let (objective, region) = format::read_problem(Text::Given(text), &options.for_regions()?, budget)?;
        Ok((objective, Region::checked(region, budget)?))
    }

    /// Writes it as an SMT-LIB script (`.smt2`). The generator of a number field becomes a last constant there.
    pub fn export(&self, path: impl AsRef<Path>, budget: &Budget) -> Result<()> {
        Ok(format::export(Export::Region(&self.inner().lowered(budget)?), path.as_ref(), budget)?)
    }

    /// The ring whose variables are its coordinates.
    pub fn ring(&self) -> &Ring {
        &self.inner().ring
    }

    /// The same conditions in a ring that has their variables by name. The other variables are free.
    pub fn moved_to(&self, ring: &Ring) -> Result<Region> {
        if self.ring() == ring {
            return Ok(self.clone());
        }
        let predicate = self.inner().predicate.with_polynomials(|polynomial| moved(polynomial, ring))?;
        Ok(region::Region { ring: ring.clone(), predicate }.into())
    }

    /// The same conditions in another ring with as many variables and the same field, matched by their positions.
    pub fn renamed(&self, ring: &Ring) -> Result<Region> {
        if (ring.field(), ring.variable_count()) != (self.ring().field(), self.ring().variable_count()) {
            return Err(expected("a ring with the same field and number of variables", ring));
        }
        Ok(Region(self.0.renamed(ring)))
    }

    fn joined(regions: &[Region], join: fn(Vec<Predicate>) -> Predicate) -> Result<Region> {
        let in_ring = |ring: &Ring| {
            let parts = regions
                .iter()
                .map(|region| Ok(region.moved_to(ring)?.0.region.predicate))
                .collect::<Result<Vec<_>>>()?;
            Result::Ok(region::Region { ring: ring.clone(), predicate: join(parts).limited()? }.into())
        };
        let others = || regions.iter().map(Region::ring).filter(|ring| *ring != scalars());
        in_ring(&widest(regions.iter().map(Region::ring))?)
            .or_else(|error| others().take(4).find_map(|ring| in_ring(ring).ok()).ok_or(error))
    }

    /// The points of all of some regions.
    pub fn all(regions: &[Region]) -> Result<Region> {
        Region::joined(regions, Predicate::all)
    }

    /// The points of any of some regions.
    pub fn any(regions: &[Region]) -> Result<Region> {
        Region::joined(regions, Predicate::any)
    }

    /// The points of both.
    pub fn and(&self, other: &Region) -> Result<Region> {
        Region::all(&[self.clone(), other.clone()])
    }

    /// The points of either.
    pub fn or(&self, other: &Region) -> Result<Region> {
        Region::any(&[self.clone(), other.clone()])
    }

    /// The real points of its ring that it lacks.
    pub fn complement(&self) -> Region {
        self.inner().with(self.inner().predicate.negated()).into()
    }

    /// Its formula in LaTeX.
    pub fn to_latex(&self) -> String {
        self.0.text(Notation::Latex(latex))
    }

    /// Whether it has a point, exactly.
    pub fn contains(&self, point: &[Number], budget: &Budget) -> Result<bool> {
        if point.len() != self.ring().variable_count() && self.ring() != scalars() {
            return Err(Cause::PointLength(self.ring().variable_count(), point.len()).into());
        }
        Ok(self
            .inner()
            .contains(&Vec::from_iter(point.iter().map(|coordinate| coordinate.0.clone())), budget)?)
    }

    /// Whether it has no point.
    pub fn is_empty(&self, budget: &Budget) -> Result<bool> {
        Ok(self.inner().is_empty(budget)?)
    }

    /// Whether the other has all its points.
    pub fn is_subset(&self, other: &Region, budget: &Budget) -> Result<bool> {
        self.and(&other.complement())?.is_empty(budget)
    }

    /// Whether both have the same points.
    pub fn same_set(&self, other: &Region, budget: &Budget) -> Result<bool> {
        Ok(self.is_subset(other, budget)? && other.is_subset(self, budget)?)
    }

    /// One of its points: a uniform one if they are finitely many, and otherwise one with simple fractions for coordinates
    /// where it has room for them.
    pub fn real_sample(&self, seed: u64, budget: &Budget) -> Result<Vec<Number>> {
        self.real_sample_by(&mut ChaCha8Rng::seed_from_u64(seed), budget)
    }

    pub(crate) fn real_sample_by(&self, rng: &mut ChaCha8Rng, budget: &Budget) -> Result<Vec<Number>> {
        Ok(Number::all(self.inner().sample(rng, budget)?))
    }

    /// The number of its points. It is an error if that is infinite.
    pub fn real_count(&self, budget: &Budget) -> Result<BigUint> {
        Ok(self.inner().finite(budget)?.count(budget)?)
    }

    /// Its finitely many points, or `limit` of them, in ascending lexicographic order.
    pub fn real_solutions(&self, limit: Option<usize>, budget: &Budget) -> Result<Vec<Vec<Number>>> {
        Ok(self.inner().finite(budget)?.list(limit, budget)?.into_iter().map(Number::all).collect())
    }

    /// The same region in a ring that has some polynomials too, and those polynomials there.
    pub(super) fn beside(&self, polynomials: &[Polynomial]) -> Result<(Region, Vec<Polynomial>)> {
        let in_ring = |ring: &Ring| {
            let moved = polynomials
                .iter()
                .map(|polynomial| moved(polynomial, ring))
                .collect::<std::result::Result<_, _>>()?;
            Result::Ok((self.moved_to(ring)?, moved))
        };
        in_ring(self.ring()).or_else(|_| {
            in_ring(&widest([self.ring()].into_iter().chain(polynomials.iter().map(Polynomial::ring)))?)
        })
    }

    /// Its exact image in some variables, in the ring of those. The formula is kept short. In one variable it displays as
    /// intervals.
    pub fn project(&self, variables: &[Polynomial], budget: &Budget) -> Result<Region> {
        let (region, variables) = self.beside(variables)?;
        let kept = distinct(&variables, region.ring())?;
        let ring = region.ring().subring(&kept);
        Ok(match region.inner().projected(&kept, budget)? {
            Image::Intervals(stretches) => Region(Shown::of_intervals(&ring, 0, &stretches, budget)?),
            Image::Formula(predicate) => region::Region { ring, predicate }.into(),
        })
    }
}

impl Set {
    /// Its real points.
    pub fn reals(&self, budget: &Budget) -> Result<Region> {
        Region::checked(self.0.region(&[], budget)?, budget)
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.text(Notation::Plain))
    }
}
