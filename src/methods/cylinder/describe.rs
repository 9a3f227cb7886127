//! A short formula that tells some cells from others by the signs of some polynomials (Hong, *Simple solution formula
//! construction in cylindrical algebraic decomposition based quantifier elimination*, 1992).
//!
//! Signs that no cell has may count either way, which is what makes the formula short.

use crate::algebra::Polynomial;
use crate::control::{Budget, Work};
use crate::region::{Predicate, Relation};

/// So many rows are widened at first, to give the cover a choice.
const SEEDS: usize = 64;

/// The signs that each polynomial may have.
pub(super) type Signs = Vec<Relation>;

fn lies_in(row: &Signs, cube: &Signs) -> bool {
    row.iter().zip(cube).all(|(signs, allowed)| signs.implies(*allowed))
}

fn meets(row: &Signs, cube: &Signs) -> bool {
    row.iter().zip(cube).all(|(signs, allowed)| signs.overlaps(*allowed))
}

struct Table<'a> {
    columns: &'a [Polynomial],
    /// The dearest first.
    by_cost: Vec<usize>,
    inside: &'a [Signs],
    outside: &'a [Signs],
    budget: &'a Budget,
}

impl Table<'_> {
    fn cost(&self, cube: &Signs) -> usize {
        let used = cube.iter().zip(self.columns).filter(|(signs, _)| **signs != Relation::ALWAYS);
        used.map(|(_, polynomial)| cost(polynomial)).sum()
    }

    /// Adds to each column in turn each of some signs, as far as no row outside gets in.
    fn widened(&self, mut cube: Signs, additions: &[Relation]) -> Work<Signs> {
        for &addition in additions {
            for &column in &self.by_cost {
                let before = cube[column];
                cube[column] = before.join(addition);
                self.budget.spend(self.outside.len())?;
                if cube[column] != before && self.outside.iter().any(|row| meets(row, &cube)) {
                    cube[column] = before;
                }
            }
        }
        Ok(cube)
    }

    /// Cubes that hold a row, from dropping whole conditions first, and from weakening them first.
    fn cubes_around(&self, row: &Signs) -> Work<[Signs; 2]> {
        let [all, zero, less, greater] =
            [Relation::ALWAYS, Relation::EQUAL, Relation::LESS, Relation::GREATER];
        Ok([
            self.widened(row.clone(), &[all, zero, less, greater])?,
            self.widened(row.clone(), &[zero, all, less, greater])?,
        ])
    }

    /// Few and cheap cubes that hold all rows inside, and none outside.
    fn cover(&self) -> Work<Vec<Signs>> {
        let mut candidates = indexmap::IndexSet::new();
        for row in self.inside.iter().step_by(self.inside.len() / SEEDS + 1) {
            candidates.extend(self.cubes_around(row)?);
        }
        let mut left: Vec<&Signs> = self.inside.iter().collect();
        let mut chosen: Vec<Signs> = Vec::new();
        while let Some(first) = left.first() {
            candidates.extend(self.cubes_around(first)?);
            self.budget.spend(candidates.len() * left.len())?;
            let merit = |cube: &&Signs| {
                (left.iter().filter(|row| lies_in(row, cube)).count() << 20) / (self.cost(cube) + 4)
            };
            let best = candidates.iter().max_by_key(merit).expect("a row has cubes").clone();
            left.retain(|row| !lies_in(row, &best));
            chosen.push(best);
        }
        for at in (0..chosen.len()).rev() {
            self.budget.spend(chosen.len() * self.inside.len())?;
            let cube = chosen.remove(at);
            if !self.inside.iter().all(|row| chosen.iter().any(|other| lies_in(row, other))) {
                chosen.insert(at, self.tightened(cube));
            }
        }
        Ok(chosen)
    }

    /// Allows in each of its conditions only the signs that its rows have.
    fn tightened(&self, cube: Signs) -> Signs {
        let rows: Vec<&Signs> = self.inside.iter().filter(|row| lies_in(row, &cube)).collect();
        let hull = |column: usize| rows.iter().fold(Relation::NEVER, |all, row| all.join(row[column]));
        cube.iter()
            .enumerate()
            .map(|(column, &signs)| if signs == Relation::ALWAYS { signs } else { hull(column) })
            .collect()
    }

    /// The union of some cubes, with shared conditions taken out.
    fn union(&self, mut cubes: Vec<Signs>) -> Predicate {
        let condition = |column: usize, signs| Predicate::sign(self.columns[column].clone(), signs);
        let conditions = || {
            cubes
                .iter()
                .flat_map(|cube| cube.iter().copied().enumerate())
                .filter(|(_, signs)| *signs != Relation::ALWAYS)
        };
        let saving = |&(column, signs): &(usize, Relation)| {
            (cubes.iter().filter(|cube| cube[column] == signs).count() - 1) * cost(&self.columns[column])
        };
        let Some((column, signs)) = conditions().max_by_key(saving).filter(|shared| saving(shared) > 0)
        else {
            let cheapest_first = |cube: &Signs| {
                Predicate::all(self.by_cost.iter().rev().map(|&column| condition(column, cube[column])))
            };
            return Predicate::any(cubes.iter().map(cheapest_first));
        };
        let mut sharing: Vec<Signs> = cubes.extract_if(.., |cube| cube[column] == signs).collect();
        for cube in &mut sharing {
            cube[column] = Relation::ALWAYS;
        }
        Predicate::any([Predicate::all([condition(column, signs), self.union(sharing)]), self.union(cubes)])
    }
}

fn cost(polynomial: &Polynomial) -> usize {
    1 + polynomial.terms().iter().map(|term| 1 + term.monomial.powers().len()).sum::<usize>()
}

/// A predicate that holds for each row inside, and for none outside. No row inside may meet one outside.
pub(super) fn describe(
    columns: &[Polynomial],
    mut rows: [Vec<Signs>; 2],
    budget: &Budget,
) -> Work<Predicate> {
    for side in &mut rows {
        side.sort_unstable();
        side.dedup();
    }
    let mut by_cost: Vec<usize> = (0..columns.len()).collect();
    by_cost
        .sort_by_key(|&column| std::cmp::Reverse((cost(&columns[column]), columns[column].factor_order())));
    let formula = |inside, outside| {
        let table = Table { columns, by_cost: by_cost.clone(), inside, outside, budget };
        Work::Ok(table.union(table.cover()?))
    };
    let direct = formula(&rows[0], &rows[1])?;
    let by_complement = formula(&rows[1], &rows[0])?.negated();
    Ok(if by_complement.size() < direct.size() { by_complement } else { direct })
}
