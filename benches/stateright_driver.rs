//! One search of one of Stateright's examples: `driver MODEL SEARCH THREADS`.
//!
//! `bounds_vs_stateright.py` builds this file in a crate of its own, beside the examples that it includes. It
//! prints the number of states, the value if the search is one of ours, and its peak memory in bytes.

use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;

use cltl::stateright::{ActorSystem, ModelSystem};
use cltl::{Analysis, Formula, Owned, System};
use stateright::actor::{Actor, ActorModel, ActorModelAction};
use stateright::{Checker, Model, Property};

type Outcome = Result<(), Box<dyn Error>>;

struct Run {
    search: String,
    threads: usize,
}

impl Run {
    fn stateright<M>(&self, model: M) -> Outcome
    where
        M: Model<State: Clone + PartialEq + Hash + Send + Sync, Action: Clone + PartialEq>,
        M: Send + Sync + 'static,
    {
        let checker = model.checker().threads(self.threads).spawn_bfs().join();
        println!("{}", checker.unique_state_count());
        Ok(())
    }

    /// A sup that is finite, so that every state is explored, with its witness replayed.
    fn sup<S>(&self, system: &S, formula: &str) -> Outcome
    where
        S: System<Action: PartialEq + Send> + Sync,
        Owned<S>: Send + Sync,
    {
        let formula: Formula = formula.parse()?;
        let fingerprints = self.search.ends_with("fingerprints");
        let analysis = Analysis::new(system).threads(self.threads).fingerprints(fingerprints);
        let bound = analysis.sup(&formula)?;
        let witness = bound.witness().ok_or("no witness")?;
        assert_eq!(analysis.replay(&formula, witness)?, bound.value());
        println!("{} {}", bound.statistics().states(), bound.value());
        Ok(())
    }

    fn actors<A, C, H>(&self, mut model: ActorModel<A, C, H>) -> Outcome
    where
        A: Actor<Msg: Ord + Send + Sync, Timer: Ord + Send + Sync> + Send + Sync + 'static,
        A: Actor<State: Send + Sync, Random: Send + Sync, Storage: Send + Sync>,
        C: Send + Sync + 'static,
        H: Clone + Debug + Hash + PartialEq + Send + Sync + 'static,
    {
        let formula = r#"count(deliver & !"value chosen")"#;
        match self.search.as_str() {
            "stateright" => {
                // The search alone: testing linearizability can take ten times as long, and a discovery ends the
                // search early. With no property at all, it would not start.
                model.properties = vec![Property::always("anything", |_, _| true)];
                self.stateright(model)
            }
            search if !search.starts_with("whole") => self.sup(&ActorSystem::new(model), formula),
            _ => {
                let system = ModelSystem::new(model).with_step_proposition("deliver", |_, _, action| {
                    matches!(action, ActorModelAction::Deliver { .. })
                });
                self.sup(&system.assume_eq(), formula)
            }
        }
    }
}

/// The items of an example are private, so what builds its model goes in the same module.
#[allow(unused)]
mod commit {
    include!("2pc.rs");

    pub fn run(run: &crate::Run, managers: usize) -> crate::Outcome {
        let model = TwoPhaseSys { rms: 0..managers };
        if run.search == "stateright" {
            return run.stateright(model);
        }
        let system = crate::ModelSystem::new(model)
            .with_step_proposition("prepare", |_, _, action| matches!(action, Action::RmPrepare(_)));
        run.sup(&system, r#"count(prepare & !"abort agreement")"#)
    }
}

macro_rules! register {
    ($module:ident, $file:literal, $configuration:ident) => {
        #[allow(unused)]
        mod $module {
            include!($file);

            pub fn run(run: &crate::Run, clients: usize, servers: usize, network: &str) -> crate::Outcome {
                let (client_count, server_count, network) = (clients, servers, network.parse()?);
                run.actors($configuration { client_count, server_count, network }.into_model())
            }
        }
    };
}

register!(paxos, "paxos.rs", PaxosModelCfg);
register!(single_copy, "single-copy-register.rs", SingleCopyModelCfg);
register!(linearizable, "linearizable-register.rs", AbdModelCfg);

/// What the parent is told is at least its own size, which is more than a small search takes.
fn peak_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(1024 * line.trim_end_matches("kB").trim().parse::<u64>().ok()?)
}

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [model, search, threads] = &arguments[..] else {
        return Err("usage: driver MODEL SEARCH THREADS".into());
    };
    let run = Run { search: search.clone(), threads: threads.parse()? };
    match model.as_str() {
        "2pc-7" => commit::run(&run, 7),
        "paxos-2" => paxos::run(&run, 2, 3, "ordered"),
        "paxos-3" => paxos::run(&run, 3, 3, "unordered_nonduplicating"),
        "single-copy-4" => single_copy::run(&run, 4, 1, "unordered_nonduplicating"),
        "linearizable-3" => linearizable::run(&run, 3, 2, "unordered_nonduplicating"),
        _ => Err(format!("no model is called {model}").into()),
    }?;
    println!("{}", peak_bytes().ok_or("the peak memory is read from Linux's /proc")?);
    Ok(())
}
