//! The shape of a profile: the log₂ lengths of the Gram–Schmidt vectors.

/// For each vector, how far the profile rises just before it above everything earlier, for good.
/// No swap ever crosses such a gap, so it can be closed by scaling.
pub(super) fn gaps(profile: &[f64]) -> Vec<f64> {
    let mut gaps = profile.to_vec();
    for i in (1..gaps.len()).rev() {
        gaps[i - 1] = gaps[i - 1].min(gaps[i]);
    }
    let mut highest = f64::NEG_INFINITY;
    for (i, gap) in gaps.iter_mut().enumerate() {
        *gap = if i == 0 { 0.0 } else { (*gap - highest).max(0.0) };
        highest = highest.max(profile[i]);
    }
    gaps
}

/// The largest fall from a vector to a later one, beyond `slope` for each step between them.
pub(super) fn excess_fall(profile: &[f64], slope: f64) -> f64 {
    let (mut allowed, mut excess) = (f64::NEG_INFINITY, 0.0f64);
    for &length in profile {
        allowed = (allowed - slope).max(length);
        excess = excess.max(allowed - length);
    }
    excess
}

pub(super) fn lowest(profile: &[f64]) -> f64 {
    profile.iter().copied().fold(f64::INFINITY, f64::min)
}
