//! How much memory this process may take.

/// What the program and its threads need besides the problem.
const RESERVE: f64 = 3e8;

/// The least of the free memory, the container's limit and the process's own. `None` where Linux's
/// files do not tell.
pub fn free_gigabytes() -> Option<f64> {
    let number_after = |path: &str, label: &str| {
        let text = std::fs::read_to_string(path).ok()?;
        text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse::<f64>().ok()
    };
    let limits = [
        number_after("/proc/meminfo", "MemAvailable:").map(|kibibytes| 1024.0 * kibibytes),
        number_after("/sys/fs/cgroup/memory.max", ""),
        number_after("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
        number_after("/proc/self/limits", "Max address space"),
        number_after("/proc/self/limits", "Max data size"),
    ];
    limits.into_iter().flatten().reduce(f64::min).map(|bytes| (bytes - RESERVE).max(bytes / 4.0) / 1e9)
}
