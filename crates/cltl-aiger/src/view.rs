//! A circuit as one question sees it, or as a whole.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use cltl_graph::{LimitError, Marks};
use cltl_system::{Focus, Proposition, Quantity, Steps};

use crate::bits;
use crate::design::Design;
use crate::error::{Cause, Error, Fault, Kind};
use crate::expression::Compiled;
use crate::gates::Gates;
use crate::layout::{Inputs, Layout, Stage, latches_mut};
use crate::legend::Legend;
use crate::netlist::Lit;
use crate::probe::Probe;
use crate::properties::Part;
use crate::question::{self, Question};
use crate::stepper::Stepper;

/// With no question to go by, every valuation of the inputs is a step of its own.
const MAX_LISTED_INPUTS: usize = 16;

pub(crate) struct View {
    pub(crate) design: Arc<Design>,
    /// `None` for the whole circuit, of which any signal may be asked for.
    observed: Option<Observed>,
    /// The whole circuit is seldom explored, so its space is made on demand.
    space: OnceLock<Space>,
}

/// What the steps of a view tell apart.
struct Observed {
    propositions: BTreeMap<String, Probe>,
    quantities: BTreeMap<String, Probe>,
    failures: BTreeMap<String, Probe>,
}

struct Space {
    legend: Arc<Legend>,
    /// A system cannot refuse to give its initial states, so a limit waits here for the first step.
    stepper: Result<Stepper, LimitError>,
}

impl Space {
    fn of(design: &Design, mut question: Question<'_>) -> Self {
        let cone = question.cone();
        let legend = design.legend(&cone.latches, &cone.inputs, question.mentioned.iter().cloned().collect());
        Self { stepper: Stepper::new(design, &question, cone, &legend.layout), legend }
    }

    fn whole(design: &Design) -> Self {
        let (mut question, inputs) = (Question::empty(design, true), design.netlist.inputs);
        let what = "inputs to try one by one, with no question to focus on";
        if let Err(limit) = LimitError::ensure(what, MAX_LISTED_INPUTS, inputs) {
            return Self { stepper: Err(limit), ..Self::of(design, question) };
        }
        question.kept.extend((0..inputs).map(|input| design.netlist.input(input)));
        Self::of(design, question)
    }
}

impl View {
    pub(crate) fn whole(design: Design) -> Self {
        Self { design: Arc::new(design), observed: None, space: OnceLock::new() }
    }

    pub(crate) fn focused(design: &Arc<Design>, focus: &Focus) -> Result<Self, Error> {
        let question = Question::new(design, focus)?;
        let probe = |text: &String, bits: &[Lit]| (text.clone(), Probe::new(&question.gates, bits));
        let observed = Observed {
            propositions: question.propositions.iter().map(|(text, &lit)| probe(text, &[lit])).collect(),
            quantities: question.quantities.iter().map(|(text, bits)| probe(text, bits)).collect(),
            failures: question.failures.iter().map(|(text, &lit)| probe(text, &[lit])).collect(),
        };
        Ok(Self {
            design: design.clone(),
            observed: Some(observed),
            space: Space::of(design, question).into(),
        })
    }

    fn space(&self) -> &Space {
        self.space.get_or_init(|| Space::whole(&self.design))
    }

    fn layout(&self) -> &Layout {
        &self.space().legend.layout
    }

    fn stepper(&self) -> Result<&Stepper, LimitError> {
        self.space().stepper.as_ref().map_err(LimitError::clone)
    }

    pub(crate) fn initial_states(&self) -> Vec<Vec<u8>> {
        let mut first = self.layout().blank(false);
        for (place, &latch) in self.layout().latches.iter().enumerate() {
            bits::set(
                latches_mut(&mut first),
                place,
                self.design.netlist.latches[latch].initial == Some(true),
            );
        }
        match self.stepper() {
            Ok(stepper) => stepper.initial_states(first),
            Err(_) => vec![first],
        }
    }

    pub(crate) fn successors(&self, state: &[u8], steps: &mut Steps<[u8], Inputs>) -> Result<(), Fault> {
        Ok(self.stepper()?.successors(state, self.layout().position(state, None)?, steps)?)
    }

    /// With too many constraints, the first step fails.
    pub(crate) fn fairness(&self) -> Marks {
        let may_end = self.observed.as_ref().is_some_and(|observed| !observed.failures.is_empty());
        Marks::first(self.design.netlist.fairness.len()).ok().filter(|_| !may_end).unwrap_or(Marks::NONE)
    }

    pub(crate) fn proposition(&self, text: &str) -> Result<Proposition<'_, [u8], Inputs>, Error> {
        let holds = move |probe: &Probe, state: &[u8], inputs: Option<&Inputs>| {
            Ok::<_, Fault>(probe.read(self.layout().position(state, inputs)?)?.any(|bit| bit))
        };
        let stage = |inputs: Option<&Inputs>| inputs.map(|inputs| inputs.stage);
        let probe = match &self.observed {
            Some(Observed { failures, .. }) if failures.contains_key(text) => {
                let probe = &failures[text];
                return Ok(Proposition::try_step(move |state, inputs| {
                    Ok::<_, Fault>(stage(inputs) == Some(Stage::Last) && holds(probe, state, inputs)?)
                }));
            }
            Some(Observed { failures, propositions, .. }) if !failures.is_empty() => {
                let found = propositions.iter().enumerate().find(|(_, (known, _))| *known == text);
                let (index, (_, probe)) = found.ok_or_else(|| Kind::Unobserved(text.to_owned()))?;
                return Ok(Proposition::try_step(move |state, inputs: Option<&Inputs>| match inputs {
                    Some(Inputs { bits, stage: Stage::Ended }) => Ok(bits::get(bits, index)),
                    _ => holds(probe, state, inputs),
                }));
            }
            _ if matches!(Part::parse(text, &self.design.netlist), Some(Part::Failure(_))) => {
                return Ok(Proposition::try_state(|_| Err::<bool, _>(Fault::from(Cause::Unfocused))));
            }
            Some(Observed { propositions, .. }) if propositions.contains_key(text) => {
                propositions[text].clone()
            }
            _ => self.unobserved(text, question::proposition)?,
        };
        Ok(if probe.reads_inputs() {
            Proposition::try_step(move |state, inputs| holds(&probe, state, inputs))
        } else {
            Proposition::try_state(move |state| holds(&probe, state, None))
        })
    }

    pub(crate) fn quantity(&self, text: &str) -> Result<Quantity<'_, [u8], Inputs>, Error> {
        let probe = match self.observed.as_ref().and_then(|observed| observed.quantities.get(text)) {
            Some(probe) => probe.clone(),
            None => self.unobserved(text, question::quantity)?,
        };
        Ok(Quantity::new(move |state, inputs| match self.layout().position(state, inputs)? {
            position if position.has_ended => Ok(0),
            position => probe.integer(position),
        }))
    }

    /// Compiles a text that the focus lacks, if it has one value on all the inputs that a step stands for.
    fn unobserved(
        &self,
        text: &str,
        compile: fn(&str, &Design, &mut Gates<'_>) -> Result<Compiled, Error>,
    ) -> Result<Probe, Error> {
        let mut gates = Gates::new(&self.design.netlist);
        let bits = compile(text, &self.design, &mut gates)?.bits;
        let probe = Probe::new(&gates, &bits);
        let exact = self.observed.is_none() || !probe.reads_inputs() && probe.fits(self.layout());
        if exact { Ok(probe) } else { Err(Kind::Unobserved(text.to_owned()).into()) }
    }
}
