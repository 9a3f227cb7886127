//! A point with real algebraic coordinates: the sign of a polynomial there, and its roots in one more variable.
//!
//! Variables get their values from the last to the first. Balls settle a sign that is not zero. Liouville's inequality
//! settles the others: a value that is not zero cannot be smaller than a bound that follows from degrees and heights.

use super::Local;
use crate::algebra::real::FIRST_PRECISION;
use crate::algebra::{Algebraic, Ball, Exponents, Integer, Poly, Rational};
use crate::control::{Budget, Work};
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

/// Above this precision a value is suspected of being zero.
const SUSPECT_PRECISION: u64 = 128;
/// A variable that no sample has, for a perturbation. It comes last.
const SPARE: u32 = u32::MAX;

#[derive(Clone)]
struct Coordinate {
    value: Algebraic,
    /// A polynomial in this variable and later ones that vanishes at the point, though its leading coefficient does not.
    /// Its degree is below that of the value.
    relation: Option<Local>,
}

#[derive(Clone)]
pub(crate) struct Sample(Vec<Coordinate>);

/// The real roots of a polynomial in its main variable, where the others have their values.
pub(crate) struct Fibre {
    /// Ascending.
    pub roots: Vec<Algebraic>,
    /// What is left of the polynomial there. Its leading coefficient does not vanish.
    pub rest: Local,
    /// If the polynomial vanishes identically there, the derivative that is Lazard's residue. The roots are then its own.
    pub residue: Option<Local>,
}

/// An upper bound for the binary logarithm of the sum of the coefficients' absolute values.
fn length_bits(poly: &Poly) -> u64 {
    poly.coefficients().iter().map(Integer::bits).max().unwrap_or(0)
        + u64::from(poly.len().max(1).ilog2())
        + 1
}

fn sign_of_constant(poly: &Poly) -> Ordering {
    poly.lead().map_or(Ordering::Equal, |value| value.cmp(&Integer::ZERO))
}

/// For each exponent up to a degree, the power of a fraction times that of its denominator to the degree.
fn homogeneous_powers(value: &Rational, degree: u32) -> Vec<Integer> {
    let powers = |base: Integer| {
        let powers = std::iter::successors(Some(Integer::ONE), move |power| Some(power * &base));
        powers.take(degree as usize + 1).collect::<Vec<Integer>>()
    };
    powers(value.numerator())
        .iter()
        .zip(powers(value.denominator()).iter().rev())
        .map(|(a, b)| a * b)
        .collect()
}

impl Sample {
    /// The origin.
    pub fn new(variables: usize) -> Sample {
        Sample(vec![Coordinate { value: Algebraic::ZERO, relation: None }; variables])
    }

    pub fn value(&self, variable: u32) -> &Algebraic {
        &self.0[variable as usize].value
    }

    /// Gives a variable a value, which may be known as a root of a fibre. All earlier variables must then get new values
    /// before they are used.
    pub fn set(&mut self, variable: u32, value: Algebraic, source: Option<&Fibre>) {
        let relation = source.map(|fibre| &fibre.rest).filter(|rest| rest.poly.degree(0) < value.degree());
        self.0[variable as usize] = Coordinate { relation: relation.cloned(), value };
    }

    /// A positive multiple of a polynomial, with those values put in that are fractions, from one variable on.
    fn specialized(&self, local: &Local, first: u32, budget: &Budget) -> Work<Local> {
        let mut tables = Vec::new();
        for (place, &variable) in local.variables.iter().enumerate() {
            let fraction = self
                .0
                .get(variable as usize)
                .filter(|_| variable >= first)
                .and_then(|c| c.value.as_fraction());
            if let Some(value) = fraction {
                let degree = local.poly.degree(place);
                budget.reserve((u64::from(degree) * value.bits().max(1) / 8 + 16) * u64::from(degree))?;
                budget.spend(degree as usize * (8 + degree as usize * value.bits() as usize / 64))?;
                tables.push((place, homogeneous_powers(value, degree)));
            }
        }
        if tables.is_empty() {
            return Ok(local.clone());
        }
        budget.spend(100 + local.poly.weight() * (12 + 6 * tables.len()))?;
        let term = |(mut exponents, coefficient): (Exponents, &Integer)| {
            let mut product = coefficient.clone();
            for (place, powers) in &tables {
                product = &product * &powers[exponents.get_mut(*place).map_or(0, std::mem::take) as usize];
            }
            (exponents, product)
        };
        Ok(local.with(Poly::from_terms(local.poly.domain(), local.poly.terms().map(term))))
    }

    fn enclosure(&self, local: &Local, precision: u64, budget: &Budget) -> Work<Ball> {
        budget.spend(4 * local.poly.len() * Ball::product_steps(precision))?;
        let balls = local.variables.iter().map(|&variable| self.value(variable).ball(precision, budget));
        let balls = balls.collect::<Work<Vec<Ball>>>()?;
        Ok(Ball::evaluate(&local.poly, precision, &|place| balls[place].clone()))
    }

    /// A bound on the degree of the field that some coordinates generate.
    fn field_degree(&self, variables: &[u32]) -> u64 {
        let own_degree = |variable: u32| u64::from(self.value(variable).degree());
        let separately =
            variables.iter().fold(1, |all: u64, &variable| all.saturating_mul(own_degree(variable)));
        let mut open = BTreeSet::from_iter(variables.iter().copied());
        let mut in_tower: u64 = 1;
        while let Some(variable) = open.pop_first() {
            let relation = self.0[variable as usize].relation.as_ref();
            open.extend(relation.iter().flat_map(|relation| &relation.variables[1..]));
            in_tower = in_tower.saturating_mul(
                relation.map_or(own_degree(variable), |relation| relation.poly.degree(0).into()),
            );
        }
        separately.min(in_tower)
    }

    /// A value of a polynomial f that is not zero is at least 2 to minus this. Liouville's inequality gives
    /// D·(log L + Σ dᵢ·hᵢ), where D is the degree of the field, L the length of f, dᵢ its degrees, and hᵢ the heights of the
    /// coordinates (Waldschmidt, *Diophantine approximation on linear algebraic groups*, 2000, section 3.5).
    fn separation_bits(&self, local: &Local) -> i64 {
        let mut height = length_bits(&local.poly);
        for (place, &variable) in local.variables.iter().enumerate() {
            let value = self.value(variable);
            height += (u64::from(local.poly.degree(place)) * length_bits(&value.minimal()))
                .div_ceil(value.degree().into());
        }
        height.saturating_mul(self.field_degree(&local.variables)).min(1 << 60) as i64
    }

    /// The polynomial of least degree that a coordinate is known to be a root of.
    fn defining(&self, variable: u32) -> Local {
        self.0[variable as usize].relation.clone().unwrap_or_else(|| self.minimal(variable))
    }

    fn minimal(&self, variable: u32) -> Local {
        Local::new(&[variable], (*self.value(variable).minimal()).clone())
    }

    /// Whether a polynomial in irrational coordinates vanishes, if division by what defines those shows it.
    fn vanishes_by_division(&self, local: &Local, budget: &Budget) -> Work<Option<bool>> {
        if let [variable] = local.variables[..] {
            return Ok(Some(local.poly.sparse_prem(&self.value(variable).minimal(), 0, budget)?.0.is_zero()));
        }
        let defining = self.defining(local.variables[0]);
        let is_multiple = defining.variables == local.variables
            && local.poly.sparse_prem(&defining.poly, 0, budget)?.0.is_zero();
        Ok(is_multiple.then_some(true))
    }

    /// The sign of a polynomial whose variables all have values.
    pub fn sign(&self, local: &Local, budget: &Budget) -> Work<Ordering> {
        let local = &self.specialized(local, 0, budget)?;
        if local.variables.is_empty() {
            return Ok(sign_of_constant(&local.poly));
        }
        let mut vanishes = None;
        let mut precision = FIRST_PRECISION;
        loop {
            let value = self.enclosure(local, precision, budget)?;
            if let Some(sign) = value.real_sign() {
                return Ok(sign.into());
            }
            if precision == FIRST_PRECISION {
                vanishes = self.vanishes_by_division(local, budget)?;
            }
            // A ball is within 2^(scale + 2) of zero.
            let is_too_small =
                || precision >= SUSPECT_PRECISION && value.is_below(-self.separation_bits(local) - 3);
            if vanishes.unwrap_or_else(is_too_small) {
                return Ok(Ordering::Equal);
            }
            precision *= 2;
        }
    }

    /// Whether a polynomial is zero whatever the variables before `first` are.
    fn vanishes_identically(&self, local: &Local, first: u32, budget: &Budget) -> Work<bool> {
        let free = local.variables.partition_point(|&variable| variable < first);
        let mut coefficients = BTreeMap::<Exponents, Vec<(Exponents, Integer)>>::new();
        for (mut exponents, coefficient) in local.poly.terms() {
            exponents.resize(local.variables.len(), 0);
            let monomial = exponents[..free].iter_mut().map(std::mem::take).collect();
            coefficients.entry(monomial).or_default().push((exponents, coefficient.clone()));
        }
        for terms in coefficients.into_values() {
            if self.sign(&local.with(Poly::from_terms(local.poly.domain(), terms)), budget)?.is_ne() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Lazard's residue (*An improved projection for cylindrical algebraic decomposition*, 1994) divides a polynomial by
    /// each x - α as often as it can before it puts α in. Up to a constant, that is the first derivative that survives.
    fn residue(&self, local: &Local, budget: &Budget) -> Work<Local> {
        let mut residue = local.clone();
        for &variable in local.variables[1..].iter().rev() {
            while self.vanishes_identically(&residue, variable, budget)? {
                let place =
                    residue.variables.binary_search(&variable).expect("it survived the later variables");
                residue = residue.with(residue.poly.derivative(place));
            }
        }
        Ok(residue)
    }

    /// A polynomial with the later values put in as far as they are fractions, and without leading terms that vanish.
    fn truncated(&self, local: &Local, variable: u32, budget: &Budget) -> Work<Local> {
        let mut rest = self.specialized(local, variable + 1, budget)?;
        while rest.main_variable() == Some(variable) {
            if self.sign(&rest.with(rest.poly.initial(0)), budget)?.is_ne() {
                return Ok(rest);
            }
            rest = rest.with(rest.poly.tail(0));
        }
        let is_zero = self.sign(&rest, budget)?.is_eq();
        Ok(rest.with(if is_zero { Poly::zero(rest.poly.domain()) } else { Poly::one(rest.poly.domain()) }))
    }

    /// The resultant of a polynomial with what defines each variable but its main one, in turn.
    fn eliminated(&self, local: &Local, defining: impl Fn(u32) -> Local, budget: &Budget) -> Work<Local> {
        let main = local.variables[0];
        let mut rest = local.clone();
        while let Some(&variable) =
            rest.variables.iter().find(|&&variable| variable != main && variable != SPARE)
        {
            rest = defining(variable).resultant(&rest, variable, budget)?;
            rest.poly = rest.poly.normalized();
        }
        Ok(rest)
    }

    /// A polynomial over QQ, not zero, that has the roots of a truncated one among its own.
    fn norm(&self, local: &Local, budget: &Budget) -> Work<Poly> {
        let norm = self.eliminated(local, |variable| self.defining(variable), budget)?;
        if !norm.poly.is_zero() {
            return Ok(norm.poly);
        }
        // Some conjugate of the polynomial is zero. In the product of all conjugates of f + t, the lowest coefficient in t is
        // the product of the others.
        let spare = Poly::variable(local.poly.domain(), local.variables.len());
        let perturbed = Local::new(&[&local.variables[..], &[SPARE]].concat(), local.poly.add(&spare));
        let product = self.eliminated(&perturbed, |variable| self.minimal(variable), budget)?;
        Ok(product.poly.collect(1).pop().expect("the product is monic in t").1)
    }

    /// Those real roots of its norm that are roots of a truncated polynomial. A change of sign shows most of them.
    fn roots_among(
        &mut self,
        local: &Local,
        candidates: Vec<Algebraic>,
        budget: &Budget,
    ) -> Work<Vec<Algebraic>> {
        let variable = local.variables[0];
        let saved = self.0[variable as usize].clone();
        let mut sign_at = |value: Algebraic| {
            self.set(variable, value, None);
            self.sign(local, budget)
        };
        let mut roots = Vec::new();
        let mut below = sign_at(Algebraic::between(None, candidates.first(), budget)?.into())?;
        for (at, candidate) in candidates.iter().enumerate() {
            let above = sign_at(Algebraic::between(Some(candidate), candidates.get(at + 1), budget)?.into())?;
            if above != below || local.poly.degree(0) > 1 && sign_at(candidate.clone())?.is_eq() {
                roots.push(candidate.clone());
            }
            below = above;
        }
        self.0[variable as usize] = saved;
        Ok(roots)
    }

    /// The roots of a polynomial in its main variable, which is the only one without a value.
    pub fn fibre(&mut self, local: &Local, budget: &Budget) -> Work<Fibre> {
        let variable = local.variables[0];
        let mut rest = self.truncated(local, variable, budget)?;
        let residue = rest.poly.is_zero().then(|| self.residue(local, budget)).transpose()?;
        if let Some(residue) = &residue {
            rest = self.truncated(residue, variable, budget)?;
        }
        let roots = match rest.variables.len() {
            0 => Vec::new(),
            1 => Algebraic::roots(&rest.poly, budget)?,
            _ => {
                let candidates = Algebraic::roots(&self.norm(&rest, budget)?, budget)?;
                self.roots_among(&rest, candidates, budget)?
            }
        };
        Ok(Fibre { roots, rest, residue })
    }
}
