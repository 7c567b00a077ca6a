//! Numbers as the jobs' notes give them.

/// With two significant digits.
pub fn percent(share: f64) -> String {
    if share < 1e-4 {
        return "under 0.01%".into();
    }
    let decimals = (1.0 - (100.0 * share).log10().floor()).max(0.0) as usize;
    format!("{:.decimals$}%", 100.0 * share)
}
