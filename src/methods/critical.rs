//! Polynomials in the parameters, away from whose zeros the solutions move without meeting, escaping or changing a sign.
//! So the number of real ones is constant there. The zeros may be more than that needs.
//!
//! They are a discriminant variety, in the sense of Lazard and Rouillier, *Solving parametric polynomial systems* (2007).

use super::primes::{generic_degree, initials};
use crate::algebra::{Base, Basis, Poly, Task, eliminate, gcd, resultant, squarefree};
use crate::control::{Budget, Work};
use crate::network::Network;
use crate::system::{SignCondition, Source};

/// A system without inequations, whose last variables are the parameters.
struct Family<'a> {
    polys: Vec<Poly>,
    unknowns: usize,
    parameters: usize,
    budget: &'a Budget,
}

impl Family<'_> {
    /// The members of the ideal with one more equation that lack the unknowns, in the parameters as the first variables,
    /// and one further variable.
    fn relations(&self, more: Poly) -> Work<Vec<Poly>> {
        let members = eliminate(&[&self.polys[..], &[more]].concat(), self.unknowns, self.budget)?;
        Ok(members.iter().map(|member| member.rename(|v| v - self.unknowns)).collect())
    }

    /// The squarefree part of the greatest common divisor of some polynomials, unless there are none.
    fn common_part(&self, polys: Vec<Poly>) -> Work<Option<Poly>> {
        let Some((first, others)) = polys.split_first() else { return Ok(None) };
        let common =
            others.iter().try_fold(first.clone(), |common, other| gcd(&common, other, self.budget))?;
        squarefree(&common, self.budget).map(Some)
    }

    /// The squarefree relation between the parameters and the values of a polynomial.
    fn graph(&self, element: &Poly) -> Work<Poly> {
        let value = Poly::variable(element.domain(), self.unknowns + self.parameters);
        Ok(self.common_part(self.relations(value.sub(element))?)?.expect("finite fibres give a relation"))
    }

    /// `None` if the solutions are too many for this method.
    fn critical(&self, conditions: &[Poly], base: Base) -> Work<Option<Vec<Poly>>> {
        let Family { unknowns, parameters, budget, .. } = *self;
        // Where no leading coefficient vanishes, the fibres keep their degree, so no solution appears or escapes.
        let basis = Basis::new(base, &self.polys, unknowns + parameters, Task::Generic(unknowns), budget)?;
        let leads = basis.leads();
        let mut critical: Vec<Poly> = initials(&basis.polys(budget)?, &leads, unknowns)
            .iter()
            .map(|initial| initial.rename(|v| v - unknowns))
            .collect();
        let degree = match generic_degree(base, &leads, unknowns, budget)? {
            None => return Ok(None),
            Some(0) => return Ok(Some(critical)),
            Some(degree) => degree,
        };
        // Solutions meet only where two values of some unknown do. One that tells them all apart is enough.
        let mut meetings = Vec::new();
        for unknown in (0..unknowns).rev() {
            let curve = self.graph(&Poly::variable(&base, unknown))?;
            let separates = curve.degree(parameters) as usize == degree;
            meetings.retain(|_| !separates);
            meetings.push(curve);
            if separates {
                break;
            }
        }
        for curve in meetings.iter().filter(|curve| curve.degree(parameters) > 1) {
            critical.push(resultant(curve, &curve.derivative(parameters), parameters, budget)?);
        }
        for condition in conditions {
            critical.push(match self.common_part(self.relations(condition.clone())?)? {
                Some(zeros) => zeros,
                // It vanishes on a whole branch. On the others it does so only where the lowest coefficient does.
                None => self.graph(condition)?.collect(parameters).pop().expect("a relation is not zero").1,
            });
        }
        Ok(Some(critical))
    }
}

/// The polynomials from the leading coefficients of a basis and the discriminants of eliminants, unless the solutions
/// are too many for that. The parameters, which ascend, become the first variables. The system must be packable, and have an unknown.
pub(crate) fn by_eliminants(
    source: &Source,
    parameters: &[u32],
    conditions: &[SignCondition],
    budget: &Budget,
) -> Work<Option<Vec<Poly>>> {
    let inverses = source.nonzero.len();
    let unknowns = inverses + source.ring().variable_count() - parameters.len();
    let place = |v: u32| {
        parameters.binary_search(&v).map_or_else(|before| inverses + v as usize - before, |at| unknowns + at)
    };
    let polys = source.with_inverses(place);
    let conditions: Vec<Poly> =
        conditions.iter().map(|condition| condition.polynomial.localize(place)).collect();
    Family { polys, unknowns, parameters: parameters.len(), budget }
        .critical(&conditions, source.ring().field().base())
}

/// Those of a network whose last ranks are the parameters. Each chain is a covering wherever no node of those has a zero.
pub(crate) fn of_last_ranks(network: &Network, parameters: &[u32]) -> Vec<Poly> {
    let shape = network.shape();
    let mut polys = Vec::new();
    for rank in shape.len() - parameters.len()..shape.len() {
        let places: Vec<usize> =
            shape.clique_vertices(rank).map(|v| parameters.partition_point(|&other| other < v)).collect();
        let factors = network.layer(rank).contents.iter().flat_map(|content| content.polys());
        polys.extend(factors.map(|factor| factor.poly.rename(|place| places[place])));
    }
    polys
}
