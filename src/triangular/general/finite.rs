//! Systems with finitely many solutions, through a Gröbner basis and Lazard's triangular sets.

use super::split::Want;
use super::{Solver, System};
use crate::algebra::{Finite, Poly, solve_finite};
use crate::control::Work;

impl Solver<'_> {
    /// Disjoint squarefree triangular sets for the solutions in the variables that occur, unless there are infinitely many.
    pub(super) fn triangular_sets(&mut self, equations: &[Poly]) -> Work<Option<Vec<Vec<Poly>>>> {
        let mut basis = match solve_finite(equations, self.budget)? {
            None => return Ok(None),
            Some(Finite::Shape(set)) => return Ok(Some(vec![set])),
            Some(Finite::Lex(basis)) if basis[0].is_constant() => return Ok(Some(Vec::new())),
            Some(Finite::Lex(basis)) => basis,
        };
        basis.reverse();
        let mut systems = vec![System::free(basis[0].span())];
        for level in basis.chunk_by(|a, b| a.main_var() == b.main_var()) {
            let mut open = std::mem::take(&mut systems);
            // By the theorem of Gianni and Kalkbrener, the first member whose initial survives implies the others.
            for poly in level {
                let initial = poly.initial(poly.main_var().unwrap_or(0));
                for system in std::mem::take(&mut open) {
                    let parts = self.split(&initial, system, Want::Both)?;
                    open.extend(parts.zero);
                    for system in self.restrict(poly, true, parts.nonzero)? {
                        systems.extend(self.tidy(system)?);
                    }
                }
            }
        }
        Ok(Some(systems.iter().map(|system| system.equations().cloned().collect()).collect()))
    }
}
