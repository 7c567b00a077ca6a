//! How much memory this process may still take.

/// What goes beside a problem: its report, a drawing, and the allocator's slack.
const RESERVE: f64 = 3e8;
const STATUS: &str = "/proc/self/status";

/// The least of the free memory and of what the container's limit and the process's own leave.
/// `None` where Linux's files do not tell.
pub fn free_gigabytes() -> Option<f64> {
    let number_after = |path: &str, label: &str| {
        let text = std::fs::read_to_string(path).ok()?;
        text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse::<f64>().ok()
    };
    let left = |path, label, used| Some(number_after(path, label)? - 1024.0 * number_after(STATUS, used)?);
    let limits = [
        number_after("/proc/meminfo", "MemAvailable:").map(|kibibytes| 1024.0 * kibibytes),
        left("/sys/fs/cgroup/memory.max", "", "VmRSS:"),
        left("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", "VmRSS:"),
        left("/proc/self/limits", "Max address space", "VmSize:"),
        left("/proc/self/limits", "Max data size", "VmData:"),
    ];
    limits.into_iter().flatten().reduce(f64::min).map(|bytes| (bytes - RESERVE).max(bytes / 2.0).max(1.0) / 1e9)
}
