use std::sync::OnceLock;

/// Like `get_or_init`, for work that runs in parallel. While a thread waits for such work it takes
/// on other tasks, and one that needed the same cell would then wait for ever.
pub fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let made = make();
        cell.get_or_init(|| made)
    })
}
