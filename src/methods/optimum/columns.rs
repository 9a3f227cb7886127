//! A column for each monomial of a model, and linear cuts that hold between the columns on a box.

use super::model::Model;
use crate::algebra::{Monomial, Rational};
use crate::control::{Budget, Work};
use crate::methods::real::relaxation::demands;
use crate::numeric::interval::Interval;
use crate::numeric::simplex::Demand;
use crate::numeric::smooth::power;
use indexmap::IndexMap;
use std::rc::Rc;

/// A column stands for a variable, or is made from earlier columns.
#[derive(Clone, Copy)]
enum Column {
    Variable,
    Power(usize, u32),
    Product(usize, usize),
}

/// The fact that a linear form in the columns is at least some number.
pub(super) struct Cut {
    pub terms: Vec<(usize, Interval)>,
    pub least: f64,
    /// The condition of the model that it states, if it is one. Otherwise its coefficients are doubles.
    pub condition: Option<Demand<Rational>>,
}

pub(super) struct Columns {
    /// The variables come first.
    all: IndexMap<Monomial, Column>,
    /// For each condition of the model, the cuts that say it.
    pub conditions: Vec<Vec<Rc<Cut>>>,
}

impl Cut {
    fn new(terms: &[(usize, f64)], least: f64) -> Option<Cut> {
        let is_finite = least.is_finite() && terms.iter().all(|(_, coefficient)| coefficient.is_finite());
        is_finite.then(|| Cut {
            terms: terms.iter().map(|&(column, value)| (column, Interval::point(value))).collect(),
            least,
            condition: None,
        })
    }

    fn of_condition(demand: Demand<Rational>) -> Rc<Cut> {
        let terms = demand
            .terms
            .iter()
            .map(|(column, coefficient)| (*column, Interval::enclosing(coefficient)))
            .collect();
        Rc::new(Cut { terms, least: Interval::enclosing(&demand.least).low(), condition: Some(demand) })
    }

    pub fn exact(&self) -> Demand<Rational> {
        let terms = || {
            self.terms
                .iter()
                .map(|&(column, coefficient)| (column, Rational::of_float(coefficient.low())))
                .collect()
        };
        self.condition
            .clone()
            .unwrap_or_else(|| Demand { terms: terms(), least: Rational::of_float(self.least) })
    }

    /// By how much a point misses it, and the size of the terms there.
    pub fn shortfall(&self, point: &[f64]) -> (f64, f64) {
        let terms = self.terms.iter().map(|&(column, coefficient)| coefficient.midpoint() * point[column]);
        (self.least - terms.clone().sum::<f64>(), terms.map(f64::abs).sum())
    }
}

/// A lower bound for sign·(x^exponent - slope·x) on a range. It is least at an end, or where its derivative vanishes.
fn support(exponent: u32, slope: f64, sign: f64, range: Interval) -> f64 {
    let least = |x: Interval| (x.pow(exponent) - x.scaled(slope)).scaled(sign).low();
    let at_end = |end: f64| match end.is_finite() {
        true => least(Interval::point(end)),
        false => sign * power(end.signum(), exponent) * f64::INFINITY,
    };
    let level = Interval::ENTIRE
        .as_factor(Interval::point(slope), Interval::point(exponent.into()))
        .expect("the divisor is not zero");
    let halves =
        [Interval::NONNEGATIVE, -Interval::NONNEGATIVE].into_iter().filter_map(|half| range.meet(half));
    let stationary = halves.filter_map(|half| half.as_root(level, exponent - 1));
    stationary.map(least).chain([range.low(), range.high()].map(at_end)).fold(f64::INFINITY, f64::min)
}

/// The line of some slope that touches a power from below, if `sign` is 1, or from above.
fn line(column: usize, base: usize, exponent: u32, slope: f64, sign: f64, range: Interval) -> Option<Cut> {
    slope
        .is_finite()
        .then(|| Cut::new(&[(column, sign), (base, -sign * slope)], support(exponent, slope, sign, range)))?
}

fn derivative(exponent: u32, at: f64) -> f64 {
    f64::from(exponent) * power(at, exponent - 1)
}

impl Columns {
    /// `None` if there would be more than `limit`.
    pub fn new(model: &Model, limit: usize, budget: &Budget) -> Work<Option<Columns>> {
        let variables =
            (0..model.variable_count as u32).map(|variable| (Monomial::variable(variable), Column::Variable));
        let mut columns = Columns { all: variables.collect(), conditions: Vec::new() };
        for (terms, relation) in &model.conditions {
            budget.spend(200 * terms.len())?;
            let cuts = demands(terms, *relation, |monomial| columns.place(monomial))
                .into_iter()
                .map(Cut::of_condition)
                .collect();
            columns.conditions.push(cuts);
            if columns.len() > limit {
                return Ok(None);
            }
        }
        Ok(Some(columns))
    }

    fn place(&mut self, monomial: &Monomial) -> usize {
        if let Some(place) = self.all.get_index_of(monomial) {
            return place;
        }
        let column = match monomial.powers() {
            &[(variable, exponent)] => Column::Power(variable as usize, exponent),
            powers => {
                let (first, second) = powers.split_at(powers.len() - 1);
                let [first, second] =
                    [first, second].map(|part| self.place(&Monomial::distinct(part.iter().copied())));
                Column::Product(first, second)
            }
        };
        self.all.insert_full(monomial.clone(), column).0
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn variables_of(&self, column: usize) -> impl Iterator<Item = usize> {
        self.all
            .get_index(column)
            .expect("it is a column")
            .0
            .powers()
            .iter()
            .map(|&(variable, _)| variable as usize)
    }

    /// The range of each column on a box.
    pub fn ranges(&self, variables: &[Interval]) -> Vec<Interval> {
        let mut ranges = variables.to_vec();
        for column in self.all.values().skip(variables.len()) {
            ranges.push(match *column {
                Column::Power(base, exponent) => ranges[base].pow(exponent),
                Column::Product(first, second) => ranges[first] * ranges[second],
                Column::Variable => unreachable!("the variables come first"),
            });
        }
        ranges
    }

    /// The values that the columns ought to have, given those of the variables among them.
    pub fn true_values(&self, point: &[f64]) -> Vec<f64> {
        let value = |monomial: &Monomial| {
            monomial
                .powers()
                .iter()
                .map(|&(variable, exponent)| power(point[variable as usize], exponent))
                .product()
        };
        self.all.keys().map(value).collect()
    }

    /// The cuts of McCormick (1976) for products, and chords and some tangents for powers.
    pub fn envelopes(&self, ranges: &[Interval]) -> Vec<Cut> {
        let mut cuts = Vec::new();
        let ends = |column: usize| {
            [(ranges[column].low(), 1.0), (ranges[column].high(), -1.0)]
                .into_iter()
                .filter(|(end, _)| end.is_finite())
        };
        for (place, column) in self.all.values().enumerate() {
            match *column {
                Column::Variable => {}
                Column::Product(first, second) => {
                    for ((a, a_side), (b, b_side)) in
                        ends(first).flat_map(|a| ends(second).map(move |b| (a, b)))
                    {
                        let sign: f64 = a_side * b_side;
                        let least = Interval::point(a).scaled(-sign * b).low();
                        cuts.extend(Cut::new(
                            &[(place, sign), (first, -sign * b), (second, -sign * a)],
                            least,
                        ));
                    }
                }
                Column::Power(base, exponent) => {
                    let range = ranges[base];
                    let [low, high] = [range.low(), range.high()];
                    let chord = (power(high, exponent) - power(low, exponent)) / (high - low);
                    let touching = match range.is_bounded() {
                        true => vec![low, range.midpoint(), high],
                        false => [-1024.0, -32.0, -1.0, 1.0, 32.0, 1024.0]
                            .map(|at: f64| at.clamp(low, high))
                            .to_vec(),
                    };
                    for sign in [1.0, -1.0] {
                        let bends_away =
                            |at: f64| exponent % 2 == 0 && sign > 0.0 || exponent % 2 == 1 && sign * at > 0.0;
                        let tangents =
                            touching.iter().filter(|&&at| bends_away(at)).map(|&at| derivative(exponent, at));
                        let slopes =
                            tangents.chain((!(bends_away(low) && bends_away(high))).then_some(chord));
                        cuts.extend(
                            slopes.filter_map(|slope| line(place, base, exponent, slope, sign, range)),
                        );
                    }
                }
            }
        }
        cuts
    }

    /// Tangents to powers that cut off a point of the columns.
    pub fn tangents(&self, ranges: &[Interval], point: &[f64]) -> Vec<Cut> {
        let tangent = |(place, column): (usize, &Column)| {
            let Column::Power(base, exponent) = *column else { return None };
            let sign = (power(point[base], exponent) - point[place]).signum();
            let cut = line(place, base, exponent, derivative(exponent, point[base]), sign, ranges[base])?;
            let (shortfall, size) = cut.shortfall(point);
            (shortfall > 1e-10 * size).then_some(cut)
        };
        self.all.values().enumerate().filter_map(tangent).collect()
    }
}
