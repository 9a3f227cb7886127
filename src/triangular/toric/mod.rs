//! The method for monomials and binomials, which needs no polynomial arithmetic.
//!
//! A binomial vanishes where both its terms do, or where neither does and their quotient is a constant.
//! So solutions split into cells, each a pattern of zeros with a lattice on the other variables; monomial
//! systems are the case of trivial lattices. Cells of a message may overlap, as a torus and a subtorus
//! do. The chains through them stay disjoint, since they differ in a pattern further down.

mod cell;
mod lattice;
mod space;

pub(crate) use cell::MAX_CLIQUE;
pub(crate) use lattice::{Lattice, Relation};

use super::clique::Cells;
use super::step::{Builder, Ports, Step, gathered};
use super::{Clique, Content, Domains, Factor, Interner, Join, Message, Placed, System, intern};
use crate::algebra::Base;
use crate::control::{Budget, Stop, Work};
use cell::{Cell, aligned, spread};
use space::Space;

/// A cell reached in more ways than this is better served by the disjoint cells of the general method.
const MAX_AMBIGUITY: usize = 20_000;

/// The cells of a message, sorted, and their lattices, sorted too.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tori {
    lattices: Vec<Lattice>,
    cells: Vec<(Cell, Ports)>,
}

/// What a cell says about its first variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Top {
    Free,
    Zero,
    NonZero,
    Root(u32),
}

impl Top {
    fn of(cell: Cell, variable: usize, root: Option<u32>) -> Top {
        match root {
            Some(relation) => Top::Root(relation),
            None if cell.zero >> variable & 1 == 1 => Top::Zero,
            None if cell.nonzero >> variable & 1 == 1 => Top::NonZero,
            None => Top::Free,
        }
    }

    fn content<'a>(self, base: Base, variable: usize, relation: impl Fn(usize) -> &'a Relation) -> Content {
        match self {
            Top::Free => Content::Free,
            Top::Zero => Content::Equation(Factor::variable(base, variable)),
            Top::NonZero => Content::Inequations(vec![Factor::variable(base, variable)]),
            Top::Root(at) => Content::Equation(relation(at as usize).factor(base)),
        }
    }
}

impl Tori {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Puts cells in canonical order, keeping only the lattices in use.
    fn new(mut cells: Vec<(Cell, Ports)>, lattices: &Interner<Lattice>) -> Tori {
        let mut used: Vec<u32> =
            cells.iter().map(|cell| cell.0.lattice).collect::<Interner<_>>().into_iter().collect();
        used.sort_unstable_by_key(|&lattice| &lattices[lattice as usize]);
        let mut numbers = vec![0; lattices.len()];
        used.iter().zip(0..).for_each(|(&old, new)| numbers[old as usize] = new);
        cells.iter_mut().for_each(|(cell, _)| cell.lattice = numbers[cell.lattice as usize]);
        Tori {
            lattices: used.iter().map(|&lattice| lattices[lattice as usize].clone()).collect(),
            cells: gathered(cells),
        }
    }

    pub fn systems(&self, base: Base, size: usize, budget: &Budget) -> Work<Vec<(System, Ports)>> {
        let system = |(cell, ports): &(Cell, Ports)| {
            let rows = self.lattices[cell.lattice as usize].rows();
            let level = |variable| {
                let root = rows.iter().position(|row| row.pivot() == Some(variable));
                Top::of(*cell, variable, root.map(|at| at as u32)).content(base, variable, |at| &rows[at])
            };
            budget.check().map(|()| (System::new((0..size).map(level).collect()), ports.clone()))
        };
        self.cells.iter().map(system).collect()
    }

    /// The same message in disjoint cells, if splitting by zeros is enough for that.
    pub fn separated(&self, budget: &Budget) -> Work<Option<Tori>> {
        let pattern = |cell: &(Cell, Ports)| (cell.0.zero, cell.0.nonzero);
        let cells = aligned(&self.cells, usize::MAX, budget)?;
        let disjoint =
            cells.filter(|cells| cells.windows(2).all(|pair| pattern(&pair[0]) != pattern(&pair[1])));
        Ok(disjoint.map(|cells| Tori { lattices: self.lattices.clone(), cells }))
    }
}

/// A child's cells in the clique's variables, if they are binomial.
fn receive(
    child: &Placed<Message>,
    clique: &Clique,
    space: &mut Space,
    domains: &Domains,
    budget: &Budget,
) -> Work<Option<Vec<(Cell, Ports)>>> {
    let positions = child.positions;
    if let Cells::Toric(tori) = &child.item.cells {
        let place = |lattice: &Lattice| intern(&mut space.lattices, lattice.placed(positions, clique.size()));
        let lattices: Vec<u32> = tori.lattices.iter().map(place).collect();
        let placed =
            |cell: &Cell| cell.mapped(lattices[cell.lattice as usize], |mask| spread(mask, positions));
        return Ok(Some(tori.cells.iter().map(|(cell, ports)| (placed(cell), ports.clone())).collect()));
    }
    let mut cells = Vec::new();
    for (system, ports) in child.item.systems(clique.base, &clique.domains_at(positions), domains, budget)? {
        let mut constraints = Vec::new();
        for constraint in system.constraints() {
            if !constraint.is_binomial() {
                return Ok(None);
            }
            constraints.push(
                space.binomial(&constraint.poly.rename(|v| positions[v] as usize), constraint.vanishes)?,
            );
        }
        let mut pieces = vec![Cell::default()];
        space.restrict(&mut pieces, &constraints)?;
        cells.extend(pieces.into_iter().map(|cell| (cell, ports.clone())));
    }
    Ok(Some(cells))
}

/// Triangularizes a clique, if its system is binomial. See [`Method::Candidates`](super::Method) for `minimal`.
pub(super) fn step(
    clique: &Clique,
    minimal: bool,
    domains: &Domains,
    budget: &Budget,
) -> Work<Option<(Step, Message)>> {
    if clique.size() > MAX_CLIQUE
        || !clique.constraints.iter().all(|constraint| constraint.item.is_binomial())
    {
        return Ok(None);
    }
    let mut space = Space::new(clique.base.field(), clique.size(), minimal, budget);
    let mut join = Join::new(Cell::default());
    for child in &clique.children {
        let Some(mut cells) = receive(child, clique, &mut space, domains, budget)? else { return Ok(None) };
        if clique.children.len() > 1 {
            cells = aligned(&cells, 64 + 8 * cells.len(), budget)?.unwrap_or(cells);
        }
        join.add_child(space.intersect(&join.cells().copied().collect::<Vec<_>>(), &cells)?);
        if !minimal && join.ambiguity() > MAX_AMBIGUITY {
            return Ok(None);
        }
    }
    let binomials = clique.constraints.iter().map(|c| space.binomial(&c.poly(), c.item.vanishes));
    let binomials = binomials.collect::<Work<Vec<_>>>()?;

    let mut builder = Builder::new();
    let (mut roots, mut lattices) = (Interner::default(), Interner::default());
    let mut peeled: Vec<(Option<u32>, u32)> = Vec::new();
    let (mut cells, mut pieces) = (Vec::new(), Vec::new());
    for (cell, boxes) in join.finish(&mut builder) {
        pieces.push(cell);
        space.restrict(&mut pieces, &binomials)?;
        for lattice in space.lattices.iter().skip(peeled.len()) {
            let (root, rest) = lattice.peeled();
            peeled.push((root.map(|root| intern(&mut roots, root.clone())), intern(&mut lattices, rest)));
        }
        for piece in pieces.drain(..).filter(|piece| !minimal || piece.zero & !piece.needed & 1 == 0) {
            let (root, rest) = peeled[piece.lattice as usize];
            let nodes = boxes.iter().map(|&inputs| builder.node(Top::of(piece, 0, root), inputs)).collect();
            cells.push((piece.mapped(rest, |mask| mask >> 1), nodes));
        }
    }
    let mut tori = Tori::new(cells, &lattices);
    if let Some(fewer) = aligned(&tori.cells, tori.len(), budget)? {
        tori.cells = fewer;
    }
    tori.cells.iter_mut().for_each(|(_, nodes)| *nodes = builder.port(std::mem::take(nodes)));
    let step = builder.finish(|top| Ok::<_, Stop>(top.content(clique.base, 0, |at| &roots[at])))?;
    Ok(Some((step, Message { separated: tori.len() <= 1, cells: Cells::Toric(tori) })))
}
