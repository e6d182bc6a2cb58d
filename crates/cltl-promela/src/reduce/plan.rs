//! For each location, what its next step and all its future may touch: two backward fixpoints on the control graph.

use hashbrown::HashMap;

use super::channels::{ChannelSet, Ranges};
use super::footprint::{Footprint, Handle, Name, Surveyor, Touch, Use, VISIBLE, shared_bits};
use super::observer::Observer;
use crate::ir::action::Action;
use crate::ir::data::ProctypeId;
use crate::ir::definition::Definition;
use crate::ir::expr::Expr;
use crate::ir::graph::{Graph, LocationId};
use crate::liveness::Liveness;

/// The most locations in a model that is reduced.
const MOST_LOCATIONS: usize = 1 << 18;

#[derive(Debug)]
pub(crate) struct Plan {
    pub(super) proctypes: Vec<Outlook>,
    /// The channels on which a send is visible, and those on which a receive is.
    pub(super) visible: [ChannelSet; 2],
    pub(super) rendezvous: ChannelSet,
    pub(super) is_fair: bool,
}

/// The plan for one `proctype`.
#[derive(Debug)]
pub(super) struct Outlook {
    pub(super) locations: Vec<Summary>,
    pub(super) names: Vec<Name>,
}

#[derive(Debug)]
pub(super) struct Summary {
    pub(super) prospect: Prospect,
    /// The channels that its first statements wait on, and all else that a step from here touches.
    pub(super) waits: Vec<(Use, Handle)>,
    pub(super) step: Footprint,
    /// All that the process and those it starts touch from here on.
    pub(super) future: Footprint,
    /// The same for two locations of one `proctype` that have the same future.
    pub(super) future_id: usize,
    /// Each cycle of steps that may be safe has one that does not raise this.
    pub(super) rank: u32,
}

/// Whether a process with a step from some location is safe there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Prospect {
    Never,
    Always,
    Depends,
}

impl Plan {
    /// The plan for a question that looks at `seen` and counts no steps, unless every step is visible. It is yet
    /// to be [tuned](Self::tuned).
    pub(crate) fn new(
        definition: &Definition,
        liveness: &Liveness,
        seen: &[&Expr],
        is_fair: bool,
    ) -> Option<Self> {
        let locations: usize = definition.proctypes.iter().map(|it| it.graph.locations.len()).sum();
        if locations > MOST_LOCATIONS || is_fair && definition.features.rendezvous {
            return None;
        }
        let (ranges, bits) = (Ranges::new(definition), shared_bits(definition, liveness));
        let observer = Observer::new(definition, &ranges, seen)?;
        let ids = (0..=ProctypeId::MAX).take(definition.proctypes.len());
        let surveyor = || Surveyor::new(definition, &ranges, &observer, &bits);
        let surveys: Vec<_> = ids.map(|id| Survey::new(definition, id, &observer, surveyor())).collect();
        let offspring = offspring(&surveys);
        let proctypes: Vec<_> =
            surveys.into_iter().map(|survey| survey.outlook(&offspring, is_fair)).collect();
        let visible = [observer.sends, observer.receives];
        Some(Self { proctypes, visible, rendezvous: ranges.rendezvous, is_fair })
    }

    pub(super) fn summaries(&self) -> impl Iterator<Item = &Summary> {
        self.proctypes.iter().flat_map(|outlook| &outlook.locations)
    }

    pub(super) fn set_ranks(&mut self, definition: &Definition) {
        for (outlook, proctype) in self.proctypes.iter_mut().zip(&definition.proctypes) {
            rank(&proctype.graph, &mut outlook.locations);
        }
    }
}

/// The footprints of the statements of one `proctype`.
struct Survey<'a> {
    graph: &'a Graph,
    names: Vec<Name>,
    /// For each transition, what it touches and the names whose value it may change.
    touches: Vec<(Touch, u64)>,
    /// For each location, what coming to rest there does.
    arrivals: Vec<Footprint>,
}

impl<'a> Survey<'a> {
    fn new(
        definition: &'a Definition,
        id: ProctypeId,
        observer: &Observer,
        mut surveyor: Surveyor<'_>,
    ) -> Self {
        let proctype = definition.proctype(id);
        let graph = &proctype.graph;
        let mut always = proctype.provided.as_ref().map(|it| surveyor.reading(it)).unwrap_or_default();
        always.writes |= if observer.movers.contains(&id) { VISIBLE } else { 0 };
        let touches: Vec<_> = graph.transitions.iter().map(|it| surveyor.touch(&it.action)).collect();
        let arrival = |location| {
            let mut arrival = Footprint::default();
            arrival.writes |= if observer.locations.contains(&(id, location)) { VISIBLE } else { 0 };
            for transition in graph.leaving(location).filter(|_| definition.features.rendezvous) {
                if let Action::Receive { channel, .. } = &transition.action {
                    arrival |= surveyor.using(Use::Await, channel);
                }
            }
            arrival
        };
        let arrivals = (0..graph.locations.len() as LocationId).map(arrival).collect();
        let touches = touches.into_iter().zip(&graph.transitions).map(|(mut touch, transition)| {
            let (spoiled, ends) =
                (surveyor.spoiled_by(&transition.action), matches!(transition.action, Action::End));
            touch.other |= always;
            touch.other.writes |= if ends && observer.lives.contains(&id) { VISIBLE } else { 0 };
            // A receive evaluates the index of one target after it has written to another.
            touch.other = touch.other.forget(spoiled, &surveyor.names);
            (touch, spoiled)
        });
        let touches = touches.collect();
        Self { graph, names: surveyor.names, touches, arrivals }
    }

    /// The least footprints that hold `own` for each location, and for each choice what `onward` makes of its target's.
    fn solve(
        &self,
        own: impl Fn(LocationId) -> Footprint,
        onward: impl Fn(usize, Footprint) -> Footprint,
    ) -> Vec<Footprint> {
        let (graph, before) = (self.graph, self.graph.predecessors());
        let mut pending: Vec<_> = (0..graph.locations.len() as LocationId).collect();
        let mut solved: Vec<_> = pending.iter().map(|&location| own(location)).collect();
        let mut is_pending = vec![true; pending.len()];
        while let Some(location) = pending.pop() {
            is_pending[location as usize] = false;
            let mut grown = solved[location as usize];
            for id in self.choices(location) {
                let after = onward(id, solved[graph.transitions[id].target as usize]);
                grown |= after.forget(self.touches[id].1, &self.names);
            }
            if std::mem::replace(&mut solved[location as usize], grown) != grown {
                let sources = before[location as usize].iter();
                pending.extend(
                    sources.filter(|&&source| !std::mem::replace(&mut is_pending[source as usize], true)),
                );
            }
        }
        solved
    }

    fn choices(&self, location: LocationId) -> impl Iterator<Item = usize> + use<'a> {
        self.graph.location(location).choices.iter().map(|choice| choice.transition as usize)
    }

    /// What the statements at `location` touch. `within` says that a step has already begun.
    fn first_statements(&self, location: LocationId, within: bool) -> Footprint {
        let choices = &self.graph.location(location).choices;
        let overrides = (1..)
            .zip(choices)
            .any(|(next, it)| it.last_resort || it.resume != next || (it.end as usize) < choices.len());
        let mut footprint = Footprint::default();
        for id in self.choices(location) {
            footprint |= self.touches[id].0.waiting;
            footprint |= self.touches[id].0.other;
        }
        if within || overrides { footprint.sensitive() } else { footprint }
    }

    /// For each location, what a step that passes it touches from there on.
    fn rests(&self) -> Vec<Footprint> {
        let own = |location: LocationId| {
            let mut footprint = self.first_statements(location, true);
            footprint |= self.arrivals[location as usize];
            footprint
        };
        self.solve(own, |id, rest| self.after(id, rest))
    }

    /// What a step touches after transition `id`, given the `rest` of one that passes its target.
    fn after(&self, id: usize, rest: Footprint) -> Footprint {
        let transition = &self.graph.transitions[id];
        if transition.continues { rest } else { self.arrivals[transition.target as usize] }
    }

    fn outlook(self, offspring: &[Footprint], is_fair: bool) -> Outlook {
        let (graph, rests) = (self.graph, self.rests());
        let sequel = |id: usize| self.after(id, rests[graph.transitions[id].target as usize]);
        let futures = self.solve(
            |location| self.first_statements(location, false),
            |id, mut future| {
                future |= sequel(id);
                if let Action::Run { proctype, .. } = graph.transitions[id].action {
                    future |= offspring[usize::from(proctype)];
                }
                future
            },
        );
        let mut ids = HashMap::new();
        let summary = |(location, future): (LocationId, Footprint)| {
            let mut step =
                Footprint { writes: self.arrivals[location as usize].writes, ..Footprint::default() };
            let mut waits = Vec::new();
            for id in self.choices(location) {
                let (touch, spoiled) = &self.touches[id];
                waits.extend(touch.waits.iter().cloned());
                step |= touch.other;
                step |= sequel(id).forget(*spoiled, &self.names);
            }
            let prospect = match step {
                _ if step == Footprint::default() && waits.is_empty() => Prospect::Always,
                Footprint { writes, .. } if writes & VISIBLE != 0 || is_fair => Prospect::Never,
                _ => Prospect::Depends,
            };
            waits.dedup();
            let fresh = ids.len();
            Summary { prospect, waits, step, future, future_id: *ids.entry(future).or_insert(fresh), rank: 0 }
        };
        let locations = (0..).zip(futures).map(summary).collect();
        Outlook { locations, names: self.names }
    }
}

/// For each `proctype`, all that a new process of it may touch, together with those that it starts.
fn offspring(surveys: &[Survey<'_>]) -> Vec<Footprint> {
    let whole = |survey: &Survey<'_>| {
        let (mut footprint, mut children) = (Footprint::default(), Vec::new());
        for (id, transition) in survey.graph.transitions.iter().enumerate() {
            if let Action::Run { proctype, .. } = transition.action {
                children.push(usize::from(proctype));
            }
            footprint |= survey.touches[id].0.other;
            if transition.continues {
                footprint |= survey.first_statements(transition.target, true);
            }
        }
        (0..survey.graph.locations.len())
            .for_each(|it| footprint |= survey.first_statements(it as LocationId, false));
        children.sort_unstable();
        children.dedup();
        (footprint.forget(u64::MAX, &survey.names), children)
    };
    let (mut footprints, children): (Vec<_>, Vec<_>) = surveys.iter().map(whole).unzip();
    for _ in surveys {
        for (parent, children) in children.iter().enumerate() {
            for &child in children {
                let inherited = footprints[child];
                footprints[parent] |= inherited;
            }
        }
    }
    footprints
}

/// Ranks the locations in the reverse of the order in which a depth-first search leaves them. The search does not go on
/// from one that is never safe, so that few steps fail to raise the rank.
fn rank(graph: &Graph, locations: &mut [Summary]) {
    let (mut seen, mut next) = (vec![false; locations.len()], locations.len() as u32);
    for root in 0..locations.len() {
        let mut path = if std::mem::replace(&mut seen[root], true) { Vec::new() } else { vec![(root, 0)] };
        while let Some((location, tried)) = path.pop() {
            let choices = &graph.locations[location].choices;
            let Some(choice) = choices.get(tried).filter(|_| locations[location].prospect != Prospect::Never)
            else {
                locations[location].rank = next;
                next -= 1;
                continue;
            };
            let target = graph.transition(choice.transition).target as usize;
            path.push((location, tried + 1));
            path.extend((!std::mem::replace(&mut seen[target], true)).then_some((target, 0)));
        }
    }
}
