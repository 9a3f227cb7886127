//! A value of the language, and the few things about it that the language itself cannot say.

use crate::calls::{Failure, guarded, supervised};
use crate::values::{from_python, to_python};
use chordalnet::supervisor::MemoryGauge;
use chordalnet::{
    BigRational, Budget, DrawOptions, Field, Graph, Picture, Polynomial, Region, Ring, System, Value,
};
use pyo3::prelude::*;

#[pyclass(frozen, module = "chordalnet._native")]
pub struct Handle(pub Value);

#[pyclass(frozen, eq, hash, module = "chordalnet._native")]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Number,
    Field,
    Ring,
    Polynomial,
    Ideal,
    Network,
    Graph,
    ChordalGraph,
    Node,
    Chain,
    StateDiagram,
    Region,
    Solution,
}

/// A coefficient, the exponent of the field's generator, and each variable that occurs with its exponent.
type Term = (BigRational, u32, Vec<(String, u32)>);

/// The value in a handle, which the package's Python code knows to be of one kind.
macro_rules! held {
    ($handle:expr, $kind:ident) => {
        match &$handle.0 {
            Value::$kind(value) => Ok(value),
            _ => Err(Failure::invalid(concat!("expected a ", stringify!($kind)))),
        }
    };
}

/// The ring's twin in the variables `_v0`, `_v1` and so on. A text can name those, whatever the ring calls its own.
fn numbered(ring: &Ring) -> Result<Ring, Failure> {
    Ok(Ring::new(ring.field(), (0..ring.variable_count()).map(|at| format!("_v{at}")))?)
}

/// The ring with the same variables over another field.
fn over(ring: &Ring, field: Field) -> Result<Ring, Failure> {
    Ok(Ring::with_indices(field, ring.variables().map(|variable| variable.to_string()))?)
}

#[pymethods]
impl Handle {
    #[staticmethod]
    fn rationals() -> Handle {
        Handle(Value::Field(Field::QQ))
    }

    #[staticmethod]
    fn ring(field: &Handle, names: Vec<String>) -> PyResult<Handle> {
        guarded(|| Ok(Handle(Value::Ring(Ring::with_indices(*held!(field, Field)?, names)?))))
    }

    #[staticmethod]
    fn graph(names: Vec<String>, edges: Vec<(u32, u32)>) -> PyResult<Handle> {
        guarded(|| Ok(Handle(Value::Graph(Graph::new(names.len(), edges)?.named(names)?))))
    }

    fn kind(&self) -> PyResult<Kind> {
        Ok(match self.0 {
            Value::Number(_) => Kind::Number,
            Value::Field(_) => Kind::Field,
            Value::Ring(_) => Kind::Ring,
            Value::Polynomial(_) => Kind::Polynomial,
            Value::System(_) => Kind::Ideal,
            Value::Set(_) => Kind::Network,
            Value::Graph(_) => Kind::Graph,
            Value::ChordalGraph(_) => Kind::ChordalGraph,
            Value::Node(_) => Kind::Node,
            Value::Chain(_) => Kind::Chain,
            Value::StateDiagram(_) => Kind::StateDiagram,
            Value::Region(_) => Kind::Region,
            Value::Solution(_) => Kind::Solution,
            _ => return Err(Failure::invalid("this value has no form in Python").into()),
        })
    }

    fn names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        let ring = held!(self, Ring)?.clone();
        supervised(py, None, move |_, _| Ok(ring.variables().map(|variable| variable.to_string()).collect()))
    }

    fn system(
        &self,
        py: Python<'_>,
        equations: Vec<String>,
        by_number: bool,
        timeout: Option<f64>,
    ) -> PyResult<Handle> {
        let ring = held!(self, Ring)?.clone();
        supervised(py, timeout, move |budget, _| {
            Ok(Handle(Value::System(match by_number {
                true => {
                    System::from_equations(&numbered(&ring)?, &equations, budget)?.renamed(&ring, budget)?
                }
                false => System::from_equations(&ring, &equations, budget)?,
            })))
        })
    }

    /// Polynomials of a ring, from texts in its numbered variables that divide by constants alone.
    fn polynomials(&self, py: Python<'_>, texts: Vec<String>) -> PyResult<Vec<Handle>> {
        let ring = held!(self, Ring)?.clone();
        supervised(py, None, move |budget, _| {
            let twin = numbered(&ring)?;
            let zero = ring.constant(&BigRational::default())?;
            let read = |text: &String| -> Result<Handle, Failure> {
                let system = System::from_equations(&twin, &[text], budget)?.renamed(&ring, budget)?;
                // An ideal does not keep a generator that is zero.
                Ok(Handle(Value::Polynomial(
                    system.generators(budget)?.pop().unwrap_or_else(|| zero.clone()),
                )))
            };
            texts.iter().map(read).collect()
        })
    }

    /// The objective and the region of a text in a ring's numbered variables. The field is that of its square roots.
    fn problem(&self, py: Python<'_>, text: String, timeout: Option<f64>) -> PyResult<(Handle, Handle)> {
        let ring = held!(self, Ring)?.clone();
        supervised(py, timeout, move |budget, _| {
            let (objective, region) = Region::parse_problem(&text, &Default::default(), budget)?;
            let ring = over(&ring, region.ring().field())?;
            let twin = numbered(&ring)?;
            let system = System::new(&twin, &[objective], &[])?.renamed(&ring, budget)?;
            let objective =
                system.generators(budget)?.pop().unwrap_or(ring.constant(&BigRational::default())?);
            let region = region.moved_to(&twin)?.renamed(&ring)?;
            Ok((Handle(Value::Polynomial(objective)), Handle(Value::Region(region))))
        })
    }

    /// A region in the variables of a ring, over its own field.
    fn moved(&self, py: Python<'_>, ring: &Handle) -> PyResult<Handle> {
        let region = held!(self, Region)?.clone();
        let ring = held!(ring, Ring)?.clone();
        supervised(py, None, move |_, _| {
            Ok(Handle(Value::Region(region.moved_to(&over(&ring, region.ring().field())?)?)))
        })
    }

    /// A value's ring, and the rest of it in lists, fractions and texts.
    fn plain<'py>(&self, py: Python<'py>) -> PyResult<(Handle, Bound<'py, PyAny>)> {
        let value = self.0.clone();
        let (ring, plain) = supervised(py, None, move |budget, _| Ok(value.to_plain(budget)?))?;
        Ok((Handle(Value::Ring(ring)), to_python(py, plain)?))
    }

    /// The value of a ring that has a plain form.
    fn assembled(&self, plain: &Bound<'_, PyAny>) -> PyResult<Handle> {
        let ring = held!(self, Ring)?.clone();
        let parts = from_python(plain, &MemoryGauge::new(None))?;
        supervised(plain.py(), None, move |_, _| Ok(Handle(Value::from_plain(&ring, &parts)?)))
    }

    fn terms(&self, py: Python<'_>) -> PyResult<Vec<Term>> {
        let polynomial = held!(self, Polynomial)?.clone();
        supervised(py, None, move |_, _| {
            let named = |&(at, exponent): &(usize, u32)| {
                let variable = polynomial.ring().variable_at(at).expect("a term's variables are the ring's");
                (variable.to_string(), exponent)
            };
            let terms = polynomial.to_terms().into_iter();
            Ok(terms
                .map(|term| (term.coefficient, term.generator, term.powers.iter().map(named).collect()))
                .collect())
        })
    }

    /// The name of a field's generator and its minimal polynomial, for the field itself or for a polynomial over it.
    fn extension(&self) -> PyResult<Option<(String, String)>> {
        guarded(|| {
            let field =
                held!(self, Field).copied().or_else(|_| held!(self, Polynomial).map(|f| f.ring().field()))?;
            let name = |modulus: &Polynomial| {
                modulus.leading_variable().expect("a modulus is not constant").to_string()
            };
            Ok(field.minimal_polynomial().map(|modulus| (name(&modulus), modulus.to_string())))
        })
    }

    fn latex(&self) -> PyResult<String> {
        guarded(|| match &self.0 {
            Value::Region(region) => Ok(region.to_latex()),
            Value::Solution(solution) => Ok(solution.to_latex()),
            _ => Ok(held!(self, Polynomial)?.to_latex()),
        })
    }

    /// The text of a number, if it is an element of a finite field, which alone has no real part.
    fn element(&self) -> PyResult<Option<String>> {
        guarded(|| held!(self, Number).map(|number| number.parts().is_err().then(|| number.to_string())))
    }

    fn approximately(&self) -> PyResult<(f64, f64)> {
        guarded(|| Ok(held!(self, Number)?.to_complex()?))
    }

    fn svg(&self, py: Python<'_>, timeout: Option<f64>) -> PyResult<String> {
        let value = self.0.clone();
        let options = DrawOptions::default();
        supervised(py, timeout, move |budget: &Budget, _| {
            Ok(match value {
                Value::Set(set) => set.network(budget)?.to_svg(&options, budget)?,
                Value::Region(region) => region.to_svg(budget)?,
                Value::Graph(graph) => graph.to_svg(&options, budget)?,
                Value::ChordalGraph(graph) => graph.to_svg(&options, budget)?,
                Value::Chain(chain) => chain.to_svg(&options, budget)?,
                Value::StateDiagram(diagram) => diagram.to_svg(&options, budget)?,
                _ => return Err(Failure::invalid("this value has no picture")),
            })
        })
    }
}
