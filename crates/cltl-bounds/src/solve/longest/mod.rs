//! The sup, when a run observes its one counter at most once and never resets it.
//!
//! The score then comes from the heaviest path to an observation after which an accepting run goes on. One pass over the
//! components of the part before the observation finds it. The score is infinite if that part has an accepting cycle, or a
//! cycle with an increment from which such an observation can be reached. The cost is linear in the product, whatever the answer.

mod pass;
mod reach;
mod retrace;
mod scout;

use cltl_graph::{Graph, Liveness, Search};
use cltl_logic::Level;

use self::pass::Pass;
use self::reach::{ENDLESS, Results, score_of};
use self::retrace::Retrace;
use self::scout::Scouts;
use super::context::{Best, Context};
use super::infinite::turns_in_a_loop;
use super::runs::silent_run;
use crate::error::Cause;
use crate::product::SpaceProduct;
use crate::question::Side;
use crate::{Error, Infinity};

pub(super) fn longest(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Best, Error> {
    let marks_decide = product.duties().is_none();
    if !marks_decide && let Some(starving) = silent_run(product, context)? {
        return Ok(starving);
    }
    let may_starve = marks_decide && product.shape.can_avoid_observing;
    let starts = product.initial_nodes()?;
    let mut search = Search::new(product.node_bound());
    let mut pass = Pass { after: Liveness::new(product), product, results: Results::new() };
    let mut scouts = Scouts::new(context.settings, pass.product);
    // Most edges lead to later states. Taking those first keeps the search shallow, and its reads close together.
    let mut best = None;
    for (last, &start) in starts.iter().enumerate().rev() {
        scouts.send_if_due(&mut search, &mut pass, &starts[..=last])?;
        let Some(result) = search.run(&mut pass, start)? else {
            drop(search);
            return Ok(silent_run(pass.product, context)?.ok_or(Cause::LostRun)?);
        };
        if pass.results.reach(result) > best {
            best = pass.results.reach(result);
            context.attain(score_of(best));
            if best == ENDLESS && !may_starve {
                break;
            }
        }
    }
    let score = score_of(best);
    if score == Level::None {
        return Ok(Best::no_run(Side::Sup));
    }
    let mut lasso = None;
    if (context.wants)(score) {
        let retrace = Retrace::from_first(pass, search, &starts, best)?;
        lasso = Some(if best == ENDLESS {
            retrace.pumping(turns_in_a_loop(context))?
        } else {
            retrace.heaviest()?
        });
    }
    Ok(Best { score, infinity: (best == ENDLESS).then_some(Infinity::NoCommonBound), lasso })
}
