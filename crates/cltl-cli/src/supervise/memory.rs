//! How much memory a run may take unless the user says.

use std::path::Path;

use super::cgroup;

/// Three quarters of the machine's or the container's memory. Under a cap on address space it is a third of
/// the cap, since tables reserve more than they fill.
pub(super) fn default_limit() -> Option<u64> {
    let shares = [machine(), cgroup::memory_limit(Path::new("/"))].map(|bytes| Some(bytes? / 4 * 3));
    shares.into_iter().chain([address_space().map(|cap| cap / 3)]).flatten().filter(|&bytes| bytes > 0).min()
}

fn machine() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    Some(system.total_memory()).filter(|&bytes| bytes > 0)
}

#[cfg(unix)]
fn address_space() -> Option<u64> {
    rlimit::Resource::AS.get_soft().ok().filter(|&cap| cap != rlimit::INFINITY)
}

#[cfg(not(unix))]
fn address_space() -> Option<u64> {
    None
}
