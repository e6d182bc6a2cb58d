//! Ants that carry a few crumbs from the food to their nest, as a [`System`].
//!
//! The state holds what steers the ants, and nothing that is there to be measured.

use std::convert::Infallible;

use cltl::{Proposition, PropositionError, Steps, System};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Nest,
    A,
    B,
    C,
    Food,
}

/// An ant follows these forwards on its way out, and backwards on its way home.
pub(crate) const EDGES: [(Node, Node); 6] = [
    (Node::Nest, Node::A),
    (Node::Nest, Node::B),
    (Node::A, Node::B),
    (Node::A, Node::Food),
    (Node::B, Node::C),
    (Node::C, Node::Food),
];
/// The length of each edge, in centimetres. The way with the fewest edges is the longest.
pub(crate) const LENGTHS: [u64; EDGES.len()] = [30, 20, 20, 90, 20, 20];
/// The edge that the propositions `add` and `rm` are about, from A to the food.
pub(crate) const WATCHED: usize = 3;
pub(crate) const ANTS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ant {
    pub(crate) node: Node,
    pub(crate) returning: bool,
}

impl Ant {
    pub(crate) const HOME: Self = Self { node: Node::Nest, returning: true };
}

/// The pheromone on an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Trail {
    pub(crate) amount: u8,
    /// The steps until it evaporates, unless an ant renews it.
    fresh_for: u8,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct World {
    pub(crate) ants: [Ant; ANTS],
    pub(crate) trails: [Trail; EDGES.len()],
    /// The crumbs that no ant has set out for yet.
    crumbs: u8,
    /// The ant that moves next.
    turn: usize,
}

/// What happens in one turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Turn {
    ant: usize,
    /// The edge that the ant crosses, unless it rests.
    crosses: Option<usize>,
    /// The ant after its move.
    becomes: Ant,
    /// The edge that loses its trail. A step renews at most one, so no two expire together.
    evaporates: Option<usize>,
}

impl Turn {
    /// How far the ant walks.
    pub(crate) fn length(&self) -> u64 {
        self.crosses.map_or(0, |edge| LENGTHS[edge])
    }
}

/// The parameters of the algorithm.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Colony {
    /// One trip is made for each crumb. After that the ants rest.
    pub(crate) crumbs: u8,
    /// A trail evaporates when it has not been renewed for this many steps, at least 1.
    pub(crate) lifetime: u8,
    /// An ant ignores an edge if another has more than this much pheromone over it.
    pub(crate) tolerance: u8,
}

impl Colony {
    pub(crate) const EXAMPLE: Self = Self { crumbs: 6, lifetime: 6, tolerance: 1 };

    /// The edges that `ant` is willing to cross, each with what it becomes.
    fn choices(&self, world: &World, ant: Ant) -> Vec<(usize, Ant)> {
        let returning = ant.returning && ant != Ant::HOME;
        let mut choices = Vec::new();
        for (edge, &(tail, head)) in EDGES.iter().enumerate() {
            let (from, node) = if returning { (head, tail) } else { (tail, head) };
            if from == ant.node {
                choices.push((edge, Ant { node, returning: returning || node == Node::Food }));
            }
        }
        let strongest = choices.iter().map(|&(edge, _)| world.trails[edge].amount).max().unwrap_or(0);
        choices.retain(|&(edge, _)| strongest - world.trails[edge].amount <= self.tolerance);
        choices
    }

    fn take_turn(&self, world: &World, crosses: Option<usize>, becomes: Ant) -> (Turn, World) {
        let mut turn = Turn { ant: world.turn, crosses, becomes, evaporates: None };
        let mut next = World { turn: (world.turn + 1) % ANTS, ..world.clone() };
        if crosses.is_some() && world.ants[turn.ant] == Ant::HOME {
            next.crumbs -= 1;
        }
        next.ants[turn.ant] = becomes;
        for (edge, trail) in next.trails.iter_mut().enumerate() {
            if crosses == Some(edge) {
                *trail = Trail { amount: trail.amount + 1, fresh_for: self.lifetime };
            } else if trail.fresh_for == 1 {
                *trail = Trail::default();
                turn.evaporates = Some(edge);
            } else {
                trail.fresh_for = trail.fresh_for.saturating_sub(1);
            }
        }
        (turn, next)
    }
}

const NAMES: [&str; 9] = ["home0", "home1", "home2", "at_b", "at_food", "advances", "delivers", "add", "rm"];

impl System for Colony {
    type State = World;
    type Action = Turn;
    type Error = Infallible;

    fn initial_states(&self) -> Vec<World> {
        vec![World { ants: [Ant::HOME; ANTS], trails: Default::default(), crumbs: self.crumbs, turn: 0 }]
    }

    fn successors(&self, world: &World, steps: &mut Steps<World, Turn>) -> Result<(), Infallible> {
        let ant = world.ants[world.turn];
        let mut push = |(turn, next)| {
            steps.push(turn, next);
        };
        if ant == Ant::HOME && world.crumbs == 0 {
            push(self.take_turn(world, None, ant));
        } else {
            for (edge, becomes) in self.choices(world, ant) {
                push(self.take_turn(world, Some(edge), becomes));
            }
        }
        Ok(())
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, World, Turn>, PropositionError> {
        let home = |ant: usize| Proposition::state(move |world: &World| world.ants[ant] == Ant::HOME);
        let at = |node| Proposition::state(move |world: &World| world.ants[0].node == node);
        let step = |test: fn(&Turn) -> bool| Proposition::step(move |_, turn| test(turn));
        Ok(match name {
            "home0" => home(0),
            "home1" => home(1),
            "home2" => home(2),
            "at_b" => at(Node::B),
            "at_food" => at(Node::Food),
            "advances" => {
                step(|turn| turn.ant == 0 && (!turn.becomes.returning || turn.becomes.node == Node::Food))
            }
            "delivers" => step(|turn| turn.crosses.is_some() && turn.becomes == Ant::HOME),
            "add" => step(|turn| turn.crosses == Some(WATCHED)),
            "rm" => step(|turn| turn.evaporates == Some(WATCHED)),
            _ => return Err(PropositionError::unknown(name, NAMES)),
        })
    }
}
