//! Systems: making, reading and writing them, and their sets of solutions.

use super::error::{Cause, expected};
use super::rings::{adopt_all, number_of};
use super::{NetworkOptions, Number, Order, ReadOptions, Result, Set};
use crate::algebra::{Ideal, Polynomial, Rational, Ring};
use crate::control::{Budget, Work};
use crate::format::{self, Export, FormatError, Reading};
use crate::network;
use crate::plan;
use crate::query::Prime;
use crate::system::{Model, Source};
use num_rational::BigRational;
use std::path::Path;
use std::sync::{Arc, OnceLock};

/// An ideal as it was written, which the language calls an `Ideal`. Beside its generators it may have denominators,
/// Boolean rules and differential equations, and it remembers what has been worked out about it. Cloning is cheap.
///
/// ```
/// use chordalnet::{Budget, ReadOptions, System};
///
/// let budget = Budget::new();
/// let mut options = ReadOptions::default();
/// options.values.push(("k".into(), "2".parse()?));
/// let system = System::parse("u' = k/(1 + u) - u", &options, &budget)?;
/// assert_eq!(system.inequations(&budget)?[0].to_string(), "u + 1");
/// assert_eq!(system.set(&budget)?.count(&budget)?, 2u32.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct System(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    origin: Origin,
    /// Its solutions, which keep the answers that have been found.
    set: OnceLock<Set>,
}

#[derive(Debug)]
enum Origin {
    Model { model: Model, saturated: OnceLock<Ideal> },
    Prime(Prime),
}

impl Origin {
    fn into_system(self) -> System {
        System(Arc::new(Shared { origin: self, set: OnceLock::new() }))
    }
}

impl From<Model> for System {
    fn from(model: Model) -> Self {
        Origin::Model { model, saturated: OnceLock::new() }.into_system()
    }
}

impl From<Ideal> for System {
    fn from(ideal: Ideal) -> Self {
        Model::from(ideal).into()
    }
}

impl From<Source> for System {
    fn from(source: Source) -> Self {
        Model::from(source).into()
    }
}

impl From<Prime> for System {
    fn from(prime: Prime) -> Self {
        Origin::Prime(prime).into_system()
    }
}

impl ReadOptions {
    fn reading(&self) -> Result<Reading> {
        let value = |(name, value): &(String, BigRational)| Ok((name.clone(), Rational::of_big(value)?));
        let values = self.values.iter().map(value).collect::<Result<_>>()?;
        Ok(Reading {
            field: self.field,
            parameters: self.parameters.clone(),
            values,
            free: self.free.clone(),
        })
    }

    pub(super) fn for_regions(&self) -> Result<Reading> {
        if self.fix.is_empty() {
            self.reading()
        } else {
            Err(expected("no knock-outs, which only a system takes", "some"))
        }
    }

    fn apply(
        &self,
        read: impl FnOnce(&Reading) -> std::result::Result<Model, FormatError>,
    ) -> Result<System> {
        let model = read(&self.reading()?)?;
        let mut knock_outs = Vec::new();
        for (name, value) in &self.fix {
            let variable = number_of(&model.ring().variable(name)?, model.ring())?;
            knock_outs.push((variable, Rational::of_big(value)?));
        }
        Ok(model.fixed(&knock_outs)?.into())
    }
}

impl System {
    /// The points of a ring at which some polynomials vanish, and some others do not.
    pub fn new(ring: &Ring, zero: &[Polynomial], nonzero: &[Polynomial]) -> Result<System> {
        let ideal = Ideal::of(ring, adopt_all(zero, ring)?);
        Ok(Source { ideal, nonzero: adopt_all(nonzero, ring)? }.into())
    }

    /// The system in a file, in any of the formats that the manual lists.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions, budget: &Budget) -> Result<System> {
        options.apply(|reading| format::read_system(path.as_ref(), reading, budget))
    }

    /// What [`read`](Self::read) would make of a file with this text.
    pub fn parse(text: &str, options: &ReadOptions, budget: &Budget) -> Result<System> {
        options.apply(|reading| format::parse_system(text, reading, budget))
    }

    /// The system of some texts in the variables of a ring. Each is `f`, `f = g` or `f != g`, and may divide by polynomials.
    pub fn from_equations<S: AsRef<str>>(ring: &Ring, equations: &[S], budget: &Budget) -> Result<System> {
        Ok(format::parse_equations(ring, &Vec::from_iter(equations.iter().map(S::as_ref)), budget)?.into())
    }

    /// The same equations in another ring with as many variables and the same field, matched by their positions.
    pub fn renamed(&self, ring: &Ring, budget: &Budget) -> Result<System> {
        if (ring.field(), ring.variable_count()) != (self.ring().field(), self.ring().variable_count()) {
            return Err(expected("a ring with the same field and number of variables", ring));
        }
        Ok(Source::new(ring, self.source(budget)?.constraints_in(ring)).into())
    }

    /// Writes it for Macaulay2 (`.m2`), Singular (`.sing`) or msolve (`.ms`), or its network as `.json` or `.cnet`.
    pub fn export(&self, path: impl AsRef<Path>, budget: &Budget) -> Result<()> {
        let path = path.as_ref();
        if format::is_for_networks(path) {
            return self.set(budget)?.network(budget)?.export(path, budget);
        }
        Ok(format::export(Export::Ideal(&self.saturated(budget)?), path, budget)?)
    }

    /// Writes some systems of one ring as a list for Macaulay2 or Singular.
    pub fn export_all(systems: &[System], path: impl AsRef<Path>, budget: &Budget) -> Result<()> {
        let ideals = systems.iter().map(|system| system.saturated(budget)).collect::<Work<Vec<_>>>()?;
        Ok(format::export(Export::Ideals(&ideals), path.as_ref(), budget)?)
    }

    /// Its ring.
    pub fn ring(&self) -> &Ring {
        match &self.0.origin {
            Origin::Model { model, .. } => model.ring(),
            Origin::Prime(prime) => prime.ring(),
        }
    }

    /// Its ideal, saturated by its denominators if it has some.
    pub fn ideal(&self, budget: &Budget) -> Result<Ideal> {
        Ok(self.saturated(budget)?)
    }

    pub(super) fn saturated(&self, budget: &Budget) -> Work<Ideal> {
        match &self.0.origin {
            Origin::Model { model, saturated } => {
                if let Some(ideal) = saturated.get() {
                    return Ok(ideal.clone());
                }
                let Source { mut ideal, nonzero } = model.expanded(budget)?;
                for divisor in &nonzero {
                    ideal = ideal.saturate(divisor, budget)?;
                }
                Ok(saturated.get_or_init(|| ideal).clone())
            }
            Origin::Prime(prime) => prime.ideal(budget),
        }
    }

    /// Its numerators and denominators, as they were given.
    pub(crate) fn source(&self, budget: &Budget) -> Work<Source> {
        match &self.0.origin {
            Origin::Model { model, .. } if !model.polynomials.nonzero.is_empty() => model.expanded(budget),
            _ => self.saturated(budget).map(Source::from),
        }
    }

    /// Its equations, with rules left as they are.
    pub(crate) fn model(&self, budget: &Budget) -> Work<Model> {
        match &self.0.origin {
            Origin::Model { model, .. } => Ok(model.clone()),
            Origin::Prime(prime) => prime.ideal(budget).map(Model::from),
        }
    }

    /// Its generators, as they were given. Of equations with denominators, the numerators.
    pub fn generators(&self, budget: &Budget) -> Result<Vec<Polynomial>> {
        Ok(self.source(budget)?.ideal.generators().to_vec())
    }

    /// The polynomials that must not vanish.
    pub fn inequations(&self, budget: &Budget) -> Result<Vec<Polynomial>> {
        Ok(self.model(budget)?.polynomials.nonzero)
    }

    /// Its solutions. This does no work on them yet.
    pub fn set(&self, budget: &Budget) -> Result<Set> {
        let model = self.model(budget)?;
        Ok(self.0.set.get_or_init(|| Set(model.into())).clone())
    }

    /// Its solutions, with their network built now if an order is given or that is easy.
    pub fn triangularize(&self, options: &NetworkOptions, budget: &Budget) -> Result<Set> {
        let model = self.model(budget)?.avoiding(adopt_all(&options.nonzero, self.ring())?);
        let order = match &options.order {
            Order::Automatic if options.nonzero.is_empty() => {
                return Ok(Set(self.set(budget)?.0.tried(budget)?));
            }
            Order::Automatic => return Ok(Set(plan::Set::from(model).tried(budget)?)),
            Order::Variables(order) => {
                network::Order::Given(order.iter().map(|x| number_of(x, self.ring())).collect::<Result<_>>()?)
            }
            Order::Graph(shape) => network::Order::Graph(shape.clone()),
        };
        Ok(Set(plan::Set::in_order(&model.expanded(budget)?, order, budget)?))
    }

    /// The dimension of its solutions, or `None` if there are none. A minimal prime knows this without its generators.
    pub fn dim(&self, budget: &Budget) -> Result<Option<usize>> {
        match &self.0.origin {
            Origin::Model { .. } => self.set(budget)?.dim(budget),
            Origin::Prime(prime) => Ok(Some(prime.dim())),
        }
    }

    /// The linear forms that stay constant under the differential equations that it was read from, in reduced echelon form.
    pub fn conservation_laws(&self, budget: &Budget) -> Result<Vec<Polynomial>> {
        let model = self.model(budget)?;
        if model.rates.is_empty() {
            return Err(expected("an ideal that was read from differential equations", "another"));
        }
        Ok(model.conservation_laws(budget)?)
    }

    /// Whether every eigenvalue has a negative real part at a steady state of the differential equations that it was read from,
    /// among the states with the same conserved totals. The answer is exact.
    pub fn is_stable(&self, point: &[Number], budget: &Budget) -> Result<bool> {
        if point.len() != self.ring().variable_count() {
            return Err(Cause::PointLength(self.ring().variable_count(), point.len()).into());
        }
        let point: Vec<_> = point.iter().map(|coordinate| coordinate.0.clone()).collect();
        Ok(self.model(budget)?.is_stable(&point, budget)?)
    }

    /// The system of its solutions with every coordinate in the field, which must be finite.
    pub fn field_points(&self, budget: &Budget) -> Result<System> {
        let model = self.model(budget)?;
        let field_equations = Ideal::of(self.ring(), Vec::new()).field_points()?;
        Ok(model.plus(&field_equations.into()).into())
    }
}
