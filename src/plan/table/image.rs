//! The image of a region in some of its variables, as a predicate in those alone.

use crate::algebra::{Algebraic, Polynomial};
use crate::control::{Budget, Work};
use crate::methods::cylinder::{self, Order, Outline};
use crate::methods::real::fourier;
use crate::methods::real::relaxation::is_polyhedron;
use crate::methods::real::simplify::{Reduction, merged};
use crate::plan::ask::{Question, Row, Turn, ask};
use crate::region::{Predicate, Region, Stretch, representatives};
use crate::system::Effort;
use std::collections::BTreeMap;

/// Up to so many variables, a formula that comes in pieces is shortened by a decomposition of their whole space.
const MAX_TIDIED_VARIABLES: usize = 4;
/// The steps for shortening a formula that is right already, and for showing that one of its conjuncts is needless.
const TIDYING_STEPS: u64 = 1 << 25;
const PRUNING_STEPS: u64 = 1 << 21;

/// An image, in the ring of the region that it comes from.
pub(crate) enum Image {
    /// In one variable.
    Intervals(Vec<Stretch>),
    Formula(Predicate),
}

/// The variables that stay.
#[derive(Clone, Copy)]
pub(in crate::plan) struct Onto<'a> {
    /// Ascending.
    pub kept: &'a [u32],
    /// The value of the ring's last variable, if that is the generator of a number field. It is not among those kept.
    pub generator: Option<&'a Algebraic>,
    pub outline: Outline,
}

pub(in crate::plan) struct ImageOf<'a> {
    pub region: &'a Region,
    pub onto: Onto<'a>,
}

impl Onto<'_> {
    fn stays(&self, variable: u32, region: &Region) -> bool {
        self.kept.binary_search(&variable).is_ok()
            || self.generator.is_some() && variable as usize + 1 == region.variable_count()
    }

    /// The variables of a region that must go, ascending.
    fn bound(&self, region: &Region) -> Vec<u32> {
        region.predicate.variables().into_iter().filter(|&variable| !self.stays(variable, region)).collect()
    }

    fn staying(&self, region: &Region) -> Vec<u32> {
        self.kept.iter().copied().chain(self.generator.map(|_| region.variable_count() as u32 - 1)).collect()
    }

    /// The same onto other variables.
    fn with<'b>(&'b self, kept: &'b [u32]) -> Onto<'b> {
        Onto { kept, generator: self.generator, outline: Outline::Unknown }
    }

    /// Those of some variables of a region that are kept.
    fn among(&self, variables: Vec<u32>) -> Vec<u32> {
        variables.into_iter().filter(|variable| self.kept.binary_search(variable).is_ok()).collect()
    }
}

impl Image {
    pub(in crate::plan) fn into_predicate(
        self,
        region: &Region,
        kept: &[u32],
        budget: &Budget,
    ) -> Work<Predicate> {
        match self {
            Image::Intervals(stretches) => {
                Stretch::predicate(&stretches, &Polynomial::variable(&region.ring, kept[0]), budget)
            }
            Image::Formula(predicate) => Ok(predicate),
        }
    }
}

/// The same region without those conjuncts that the others are quickly seen to imply. The longest go first.
fn pruned(region: &Region, budget: &Budget) -> Work<Region> {
    let mut conjuncts = merged(&region.predicate).conjuncts().to_vec();
    conjuncts.sort_by_key(Predicate::size);
    for at in (0..conjuncts.len()).rev() {
        let conjunct = conjuncts.remove(at);
        let exception = region.with(Predicate::all(conjuncts.iter().cloned().chain([conjunct.negated()])));
        if budget.attempt(PRUNING_STEPS, |budget| exception.has_point(budget))? != Some(false) {
            conjuncts.insert(at, conjunct);
        }
    }
    Ok(region.with(Predicate::all(conjuncts)))
}

impl ImageOf<'_> {
    /// The region in the variables that occur or stay, with their numbers in the whole ring, and its orders.
    fn orders(&self, budget: &Budget) -> Work<(Region, Vec<u32>, Vec<Order>)> {
        let mut variables = [self.onto.bound(self.region), self.onto.staying(self.region)].concat();
        variables.sort_unstable();
        let region = self.region.within(&variables);
        let kept: Vec<u32> =
            self.onto.kept.iter().map(|kept| variables.partition_point(|v| v < kept) as u32).collect();
        let orders = Order::candidates(
            &region,
            &kept,
            self.onto.generator.map(|_| variables.len() as u32 - 1),
            budget,
        )?;
        Ok((region, variables, orders))
    }

    fn by_cells(&self, place: usize, budget: &Budget) -> Work<Option<Image>> {
        let (region, variables, orders) = self.orders(budget)?;
        let Some(order) = orders.get(place) else { return Ok(None) };
        let Onto { kept, generator, outline } = self.onto;
        if kept.len() == 1 {
            return Ok(Some(Image::Intervals(cylinder::line(&region, order, generator, outline, budget)?)));
        }
        let image = region.with(cylinder::image(&region, order, generator, budget)?);
        Ok(Some(Image::Formula(
            image.renamed(&self.region.ring, |place| variables[place as usize]).predicate,
        )))
    }

    /// Takes each variable but the last from the conjuncts that have it, in an order with small cliques.
    fn by_cliques(&self, budget: &Budget) -> Work<Option<Image>> {
        let (_, variables, orders) = self.orders(budget)?;
        let mut conjuncts = self.region.predicate.conjuncts().to_vec();
        let bound = self.onto.bound(self.region).len();
        for variable in orders[0].variables()[..bound - 1].iter().map(|&place| variables[place as usize]) {
            let clique = self.region.with(Predicate::all(
                conjuncts.extract_if(.., |conjunct| conjunct.variables().contains(&variable)),
            ));
            let mut others = clique.predicate.variables();
            others.retain(|&other| {
                other != variable
                    && (self.onto.generator.is_none() || other as usize + 1 < clique.variable_count())
            });
            let image =
                clique.image(self.onto.with(&others), budget)?.into_predicate(&clique, &others, budget)?;
            conjuncts.extend_from_slice(image.conjuncts());
        }
        self.region.with(Predicate::all(conjuncts)).image(self.onto, budget).map(Some)
    }

    fn by_fourier(&self, budget: &Budget) -> Work<Option<Image>> {
        let Some(smaller) = fourier::without_one_of(self.region, &self.onto.bound(self.region), budget)?
        else {
            return Ok(None);
        };
        let has_grown = smaller.predicate.conjuncts().len() > self.region.predicate.conjuncts().len();
        (if has_grown { pruned(&smaller, budget)? } else { smaller }).image(self.onto, budget).map(Some)
    }

    fn in_order<const PLACE: usize>(method: &'static str, wins_when: &'static str) -> Row<Self> {
        Row {
            method,
            wins_when,
            applies: |_| true,
            turn: |_| Turn::Share([8, 3, 2][PLACE]),
            run: |q, budget| q.by_cells(PLACE, budget),
        }
    }
}

impl Question for ImageOf<'_> {
    type Answer = Image;
    const NAME: &'static str = "the image";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Self::in_order::<0>("a cylindrical decomposition", "the variables are few"),
            Row {
                method: "pairs of bounds",
                wins_when: "a variable occurs only as a term of its own",
                applies: |q| !q.onto.bound(q.region).is_empty(),
                turn: |q| if is_polyhedron(q.region) { Turn::Alone } else { Turn::Share(4) },
                run: Self::by_fourier,
            },
            Row {
                method: "one clique at a time",
                wins_when: "the region is a long chain or tree",
                applies: |q| q.onto.bound(q.region).len() > 1,
                turn: |q| Turn::Share(if q.onto.bound(q.region).len() > 3 { 8 } else { 1 }),
                run: Self::by_cliques,
            },
            Self::in_order::<1>("a decomposition in a second order", "its resultants are smaller"),
            Self::in_order::<2>("a decomposition in a third order", "its resultants are the smallest"),
        ]
    }
}

impl Region {
    /// A formula in kept variables alone, made shorter if that is quick.
    fn tidied(&self, onto: Onto, budget: &Budget) -> Work<Predicate> {
        let kept = onto.among(self.predicate.variables());
        if (1..=MAX_TIDIED_VARIABLES).contains(&kept.len()) && !is_polyhedron(self) {
            let question = ImageOf { region: self, onto: onto.with(&kept) };
            if let Some(image) =
                budget.attempt(TIDYING_STEPS, |budget| question.by_cells(0, budget))?.flatten()
            {
                let tidy = image.into_predicate(self, &kept, budget)?;
                if tidy.size() <= self.predicate.size() {
                    return Ok(tidy);
                }
            }
        }
        Ok(pruned(self, budget)?.predicate)
    }

    /// The image of a region over QQ. Conjuncts that share no variable which goes are projected apart.
    pub(in crate::plan) fn image(&self, onto: Onto, budget: &Budget) -> Work<Image> {
        if onto.kept.is_empty() {
            return self
                .with_generator(onto, budget)?
                .has_point(budget)
                .map(|truth| Image::Formula(Predicate::constant(truth)));
        }
        let region = Reduction::new(self, Effort::Thorough, &onto.staying(self), budget)?.rest;
        if region.predicate.as_constant() == Some(false) {
            return Ok(if onto.kept.len() == 1 {
                Image::Intervals(Vec::new())
            } else {
                Image::Formula(region.predicate)
            });
        } else if onto.kept.len() == 1 {
            return ask(&ImageOf { region: &region, onto }, budget);
        }
        let conjuncts = region.predicate.conjuncts();
        let scopes: Vec<Vec<u32>> =
            conjuncts.iter().map(|conjunct| onto.bound(&region.with(conjunct.clone()))).collect();
        let representatives = representatives(region.variable_count(), scopes.iter().map(Vec::as_slice));
        let mut groups = BTreeMap::<Option<u32>, Vec<Predicate>>::new();
        for (conjunct, scope) in conjuncts.iter().zip(&scopes) {
            groups
                .entry(scope.first().map(|&variable| representatives[variable as usize]))
                .or_default()
                .push(conjunct.clone());
        }
        let mut untouched = groups.remove(&None).unwrap_or_default();
        let mut pieces = Vec::new();
        for mut group in groups.into_values() {
            let kept = onto.among(Predicate::all(group.iter().cloned()).variables());
            // Conditions on the same variables spare the decomposition the cells where they fail.
            let is_within = |conjunct: &mut Predicate| {
                onto.among(conjunct.variables()).iter().all(|variable| kept.contains(variable))
            };
            group.extend(untouched.extract_if(.., is_within));
            let part = region.with(Predicate::all(group));
            let image = match kept.len() {
                0 => part.image(onto.with(&kept), budget)?,
                _ => ask(&ImageOf { region: &part, onto: onto.with(&kept) }, budget)?,
            };
            pieces.push(image.into_predicate(&part, &kept, budget)?);
        }
        if pieces.len() == 1 && untouched.is_empty() {
            return Ok(Image::Formula(pieces.remove(0)));
        }
        region
            .with(Predicate::all(untouched.into_iter().chain(pieces)))
            .tidied(onto, budget)
            .map(Image::Formula)
    }

    /// The region with the condition that gives the generator its value, which a part of it may lack.
    fn with_generator(&self, onto: Onto, budget: &Budget) -> Work<Region> {
        let Some(value) = onto.generator else { return Ok(self.clone()) };
        let last = Polynomial::variable(&self.ring, self.variable_count() as u32 - 1);
        Ok(self.and(Predicate::compared(&last, crate::region::Relation::EQUAL, value, budget)?))
    }
}
