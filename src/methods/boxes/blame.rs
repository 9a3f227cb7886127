//! Which tear to cut. Each symbol of a shot is traced to the tears whose widths made it, and the tears are blamed for
//! the slack that their symbols leave in the equations that are left over. This only guides the search.

use crate::numeric::affine::Affine;
use crate::numeric::enclosure::{Centred, Equation};
use crate::numeric::interval::Interval;

pub(super) struct Blame {
    /// For each symbol, the share of each tear in it.
    origins: Vec<f64>,
    /// The shares of the tears in the errors of the current stage.
    current: Vec<f64>,
    tear_symbols: Vec<usize>,
    /// For each tear, its part of the slack.
    scores: Vec<f64>,
    /// The sum, over the equations that are left over, of the part of the radius that is not linear in the tears.
    pub slack: f64,
    /// The work that has not been paid for.
    pub steps: usize,
}

fn normalize(shares: &mut [f64]) {
    let total: f64 = shares.iter().sum();
    for share in shares {
        *share = if total.is_normal() { *share / total } else { 0.0 };
    }
}

impl Blame {
    pub fn new(tear_count: usize) -> Blame {
        let zeros = vec![0.0; tear_count];
        Blame {
            origins: Vec::new(),
            current: zeros.clone(),
            tear_symbols: Vec::new(),
            scores: zeros,
            slack: 0.0,
            steps: 0,
        }
    }

    /// The tear that is most to blame, among those that may be cut and have any blame.
    pub fn culprit(&self, tears: &[usize], is_open: impl Fn(usize) -> bool) -> Option<usize> {
        let blamed = tears.iter().zip(&self.scores).filter(|&(&tear, &score)| score > 0.0 && is_open(tear));
        blamed.max_by(|(_, a), (_, b)| a.total_cmp(b)).map(|(&tear, _)| tear)
    }

    /// The next symbol is that of the next tear.
    pub fn expect_tear(&mut self, symbol: usize) {
        self.current.fill(0.0);
        self.current[self.tear_symbols.len()] = 1.0;
        self.tear_symbols.push(symbol);
    }

    /// Records a new symbol, which comes from the current stage.
    pub fn add_symbol(&mut self) {
        self.origins.extend(&self.current);
    }

    /// Adds the shares of the tears in some symbols of a form, times a weight, to the current ones.
    fn add_shares(&mut self, form: &Affine, symbols: impl Iterator<Item = usize>, weight: f64) {
        let count = self.current.len();
        self.steps += 4 + form.symbols().len() * (2 + count) / 8;
        for symbol in symbols {
            let part = weight * form.coefficient(symbol).abs();
            for (share, origin) in self.current.iter_mut().zip(&self.origins[symbol * count..]) {
                *share += part * origin;
            }
        }
    }

    /// The current errors come from the variation of the known factors in the products of some equations.
    pub fn trace_products(
        &mut self,
        equations: &[&Equation],
        inputs: &[usize],
        ranges: &[Interval],
        forms: &[Affine],
    ) {
        if self.current.len() <= 1 {
            return;
        }
        self.current.fill(0.0);
        for &input in inputs {
            let mut slope = 0.0;
            for term in equations.iter().flat_map(|equation| equation.nonlinear_terms()) {
                if let Some(position) = term.factors.iter().position(|factor| factor.variable == input) {
                    slope += term.derivative(position, ranges).magnitude();
                }
            }
            let weight = slope * Centred::from(ranges[input]).radius / forms[input].radius();
            if weight.is_normal() {
                self.add_shares(&forms[input], forms[input].symbols(), weight);
            }
        }
        normalize(&mut self.current);
    }

    /// Makes the current shares those of a form's error, which is from the current stage, and of some of its symbols.
    fn trace(&mut self, form: &Affine, symbols: impl Iterator<Item = usize>) {
        for share in &mut self.current {
            *share *= form.error();
        }
        self.add_shares(form, symbols, 1.0);
        normalize(&mut self.current);
    }

    /// The next symbol replaces a form, whose error is from the current stage.
    pub fn trace_form(&mut self, form: &Affine) {
        if self.current.len() > 1 && form.error().is_finite() {
            self.trace(form, form.symbols());
        }
    }

    /// Blames the tears for the slack of an equation that is left over. Once there is much slack, later equations say little.
    pub fn charge(&mut self, residual: &Affine) {
        let tear_symbols = std::mem::take(&mut self.tear_symbols);
        let linear: f64 = tear_symbols.iter().map(|&symbol| residual.coefficient(symbol).abs()).sum();
        let slack = (1.0 - linear / residual.radius()).max(0.0);
        if self.current.len() > 1 && residual.error().is_finite() {
            self.trace(
                residual,
                residual.symbols().filter(|symbol| tear_symbols.binary_search(symbol).is_err()),
            );
        }
        let weight = slack / ((1.0 + self.slack) * (1.0 + self.slack));
        for (score, share) in self.scores.iter_mut().zip(&self.current) {
            *score += weight * share;
        }
        self.slack += slack;
        self.tear_symbols = tear_symbols;
    }
}
