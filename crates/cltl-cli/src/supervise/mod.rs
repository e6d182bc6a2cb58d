//! Limits and Ctrl-C.

mod cgroup;
mod memory;

use std::io::IsTerminal;
use std::time::Duration;

use cltl::{CancelToken, Limits};

use crate::args::LimitArgs;
use crate::failure::{Failure, Outcome, Status};
use crate::output::{self, progress, warn};

/// How long a cancelled run gets to report what it knows.
const GRACE: Duration = Duration::from_secs(3);

/// The limits of the whole command, counted from now. Ctrl-C cancels whatever runs under them.
pub(crate) fn limits(args: &LimitArgs) -> Outcome<Limits> {
    let mut limits = Limits::new().cancel_token(cancelled_by_ctrl_c());
    if let Some(bytes) = memory_limit(args.max_memory, Limits::can_measure_memory())? {
        limits = limits.max_memory(bytes);
    }
    if let Some(states) = args.max_states {
        limits = limits.max_states(states);
    }
    if let Some(time) = args.timeout {
        limits = limits.timeout(time);
    }
    if std::io::stderr().is_terminal() {
        limits = limits.on_progress(progress::show);
    }
    Ok(limits.started())
}

fn memory_limit(given: Option<u64>, measurable: bool) -> Outcome<Option<u64>> {
    const UNMEASURED: &str = "this process cannot measure its memory (is /proc mounted?)";
    let limit = match (measurable, given) {
        (false, Some(_)) => return Err(Failure::input(UNMEASURED).within("--max-memory")),
        (false, None) => Err(UNMEASURED),
        (true, _) => {
            given.or_else(memory::default_limit).ok_or("the size of this machine's memory is unknown")
        }
    };
    Ok(limit.inspect_err(|why| warn(format_args!("there is no limit on memory: {why}"))).ok())
}

fn cancelled_by_ctrl_c() -> CancelToken {
    let token = CancelToken::new();
    let cancel = token.clone();
    // This fails if the parent ignores the signal, which then stays ignored. After any other failure Ctrl-C
    // still ends the process.
    drop(ctrlc::try_set_handler(move || {
        cancel.cancel();
        // A run that is blocked on its input never looks at the token.
        std::thread::sleep(GRACE);
        output::error("cancelled");
        std::process::exit(Status::Limit as i32);
    }));
    token
}

#[cfg(test)]
mod tests {
    use super::memory_limit;

    #[test]
    fn where_memory_cannot_be_measured_a_given_limit_is_an_error_and_the_default_is_off() {
        assert!(memory_limit(Some(1 << 30), false).unwrap_err().to_string().starts_with("--max-memory"));
        assert_eq!(memory_limit(None, false).unwrap(), None);
        assert_eq!(memory_limit(Some(1 << 30), true).unwrap(), Some(1 << 30));
    }
}
