//! How the cost of a bound grows with the answer, and with the number of waits.

use std::error::Error;
use std::time::Duration;

use cltl::{Analysis, FnSystem, Formula, Question, Value, compute_sup_bound, patterns};
use criterion::{BenchmarkId, Criterion};

type Outcome = Result<(), Box<dyn Error>>;

/// A ring with `p` at its first state and `q` at its last, and a chord that halves the way between them.
fn ring(size: u64) -> FnSystem<'static, u64> {
    FnSystem::new([0], move |&at: &u64| {
        [Some((at + 1) % size), (at == 0).then_some(size / 2)].into_iter().flatten()
    })
    .with_proposition("p", |&at| at == 0)
    .with_proposition("q", move |&at| at == size - 1)
}

fn rings(criterion: &mut Criterion) -> Outcome {
    let (wait, reach, gap): (Formula, Formula, Formula) =
        ("G(p -> F<= q)".parse()?, "F<= q".parse()?, "G F<= q".parse()?);
    let mut group = criterion.benchmark_group("ring");
    for size in [100_000, 1_000_000] {
        let system = ring(size);
        let analysis = Analysis::new(&system);
        for (name, question, value) in [
            ("sup wait", Question::sup(&wait), size - 1),
            ("inf reach", Question::inf(&reach), size / 2),
            ("inf gap", Question::inf(&gap), size / 2),
        ] {
            assert_eq!(analysis.bounds([question])?[0].value(), Value::Finite(value));
            group.bench_function(BenchmarkId::new(name, size), |bencher| {
                bencher.iter(|| analysis.bounds([question]))
            });
        }
        let bound = analysis.sup(&wait)?;
        analysis.verify(&wait, &bound)?;
        group.bench_function(BenchmarkId::new("verify wait", size), |bencher| {
            bencher.iter(|| analysis.verify(&wait, &bound))
        });
    }
    Ok(())
}

/// On a ring of 200,000 states, wait `i` starts every `1000 + 2i` steps and ends every `1001 + 2i`.
fn waits(criterion: &mut Criterion) -> Outcome {
    let mut system = FnSystem::new([0], |&at: &u32| [(at + 1) % 200_000]);
    let mut waits = Vec::new();
    for index in 0..20 {
        let (p, q, period) = (format!("p{index}"), format!("q{index}"), 1000 + 2 * index);
        system = system.with_proposition(&p, move |at| at % period == 1);
        system = system.with_proposition(&q, move |at| at % (period + 1) == 0);
        waits.push(patterns::wait(Formula::proposition(p), Formula::proposition(q)));
    }
    let mut group = criterion.benchmark_group("waits");
    for count in [1, 20] {
        let all = Formula::all(waits[..count].iter().cloned());
        assert_eq!(compute_sup_bound(&system, &all)?.value(), Value::Finite(998 + 2 * count as u64));
        group.bench_function(BenchmarkId::from_parameter(count), |bencher| {
            bencher.iter(|| compute_sup_bound(&system, &all))
        });
    }
    Ok(())
}

fn main() -> Outcome {
    let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_secs(1));
    let mut criterion = quick.configure_from_args();
    rings(&mut criterion)?;
    waits(&mut criterion)?;
    criterion.final_summary();
    Ok(())
}
