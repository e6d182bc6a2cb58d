//! The memory limit of the process's control group, in versions 1 and 2.
//!
//! A group is bound by its own limit and by that of each group above it. `/proc/self/cgroup` names the group
//! within its hierarchy, and `/proc/self/mountinfo` says which part of the hierarchy is mounted where.

use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    One,
    Two,
}

/// A mounted part of a hierarchy that has the memory controller.
struct Mount {
    version: Version,
    /// The group that the mount point shows.
    top: PathBuf,
    point: PathBuf,
}

/// The smallest limit of the process's group and those above it, on the file system under `root`.
pub(super) fn memory_limit(root: &Path) -> Option<u64> {
    let read = |path: &str| Some(String::from_utf8_lossy(&std::fs::read(root.join(path)).ok()?).into_owned());
    let (groups, mounts) = (read("proc/self/cgroup")?, read("proc/self/mountinfo")?);
    let limit = |mount: Mount| {
        let group = groups.lines().find_map(|line| group(line, mount.version))?;
        // A container may see its group under another name than the mount's: then the top is that group.
        let below = group.strip_prefix(&mount.top).unwrap_or(Path::new(""));
        let folder = root.join(mount.point.strip_prefix("/").ok()?);
        let file = if mount.version == Version::One { "memory.limit_in_bytes" } else { "memory.max" };
        // No limit is `max` in version 2, and a huge number in version 1.
        let own = |group| std::fs::read_to_string(folder.join(group).join(file)).ok()?.trim().parse().ok();
        below.ancestors().filter_map(own).min()
    };
    mounts.lines().filter_map(mount).filter_map(limit).min()
}

fn has_memory(controllers: &str) -> bool {
    controllers.split(',').any(|name| name == "memory")
}

/// Reads `ID:CONTROLLERS:GROUP`.
fn group(line: &str, version: Version) -> Option<&Path> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let wanted = if version == Version::One { has_memory(controllers) } else { controllers.is_empty() };
    wanted.then_some(Path::new(group))
}

/// Reads `ID PARENT DEVICE TOP POINT ... - TYPE SOURCE OPTIONS`.
fn mount(line: &str) -> Option<Mount> {
    let (place, system) = line.split_once(" - ")?;
    let version = match system.split(' ').collect::<Vec<_>>()[..] {
        ["cgroup2", ..] => Version::Two,
        ["cgroup", _, options] if has_memory(options) => Version::One,
        _ => return None,
    };
    let mut paths = place.split(' ').skip(3).map(|path| path.replace("\\040", " ").replace("\\134", "\\"));
    Some(Mount { version, top: paths.next()?.into(), point: paths.next()?.into() })
}

#[cfg(test)]
mod tests {
    use super::memory_limit;

    const UNIFIED: &str = "30 24 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";

    fn limit(groups: &str, mounts: &str, limits: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let limits = limits.iter().map(|&(path, text)| (format!("sys/fs/cgroup/{path}"), text));
        let own = [("proc/self/cgroup".to_owned(), groups), ("proc/self/mountinfo".to_owned(), mounts)];
        for (path, text) in limits.chain(own) {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        memory_limit(root.path())
    }

    #[test]
    fn the_smallest_limit_on_the_way_to_the_top_counts() {
        let limits = [
            ("user/memory.max", "4096\n"),
            ("user/job/memory.max", "max\n"),
            ("user/job/step/memory.max", "8192\n"),
            ("user/tight/memory.max", "1024\n"),
        ];
        assert_eq!(limit("0::/user/job/step\n", UNIFIED, &limits), Some(4096));
        assert_eq!(limit("0::/user/tight\n", UNIFIED, &limits), Some(1024));
        assert_eq!(limit("0::/other\n", UNIFIED, &limits), None);
    }

    #[test]
    fn version_1_is_read_below_the_group_that_is_mounted() {
        let mounts = "31 24 0:27 /box/a /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n\
                      32 24 0:28 /box/a /sys/fs/cgroup/the\\040memory rw - cgroup cgroup rw,memory\n";
        let limits = [
            ("the memory/memory.limit_in_bytes", "9000\n"),
            ("the memory/job/memory.limit_in_bytes", "2048\n"),
            ("cpu/memory.limit_in_bytes", "1\n"),
        ];
        assert_eq!(limit("5:cpu:/box/a\n4:memory:/box/a/job\n0::/\n", mounts, &limits), Some(2048));
        assert_eq!(limit("4:memory:/\n", mounts, &limits), Some(9000));
    }

    #[test]
    fn without_proc_there_is_no_limit() {
        assert_eq!(memory_limit(tempfile::tempdir().unwrap().path()), None);
    }
}
