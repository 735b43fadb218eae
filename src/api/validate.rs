//! Whether the options of a reduction suit each other and the input.

use crate::arith::prelude::*;
use crate::certify::segments::Segments;
use crate::error::{Result, invalid};
use crate::types::limits;
use crate::{Matrix, Options, Ring};

pub(super) fn validate_delta(delta: &Rational, ring: Option<Ring>) -> Result<()> {
    match ring {
        Some(ring) if *delta <= ring.order().covering => invalid(format!(
            "delta must exceed C1 = {} for the {} ring, and is {delta}",
            ring.order().covering,
            ring.name()
        )),
        _ if *delta <= const { Rational::const_from_unsigneds(1, 4) } || *delta > 1u32 => {
            invalid(format!("delta must be above 1/4 and at most 1, and is {delta}"))
        }
        _ => Ok(()),
    }
}

/// Returns Koy and Schnorr's conditions if they are asked for.
pub(super) fn validate(input: &Matrix, options: &Options) -> Result<Option<Segments>> {
    validate_delta(&options.delta, input.ring)?;
    limits::within(options.cycle_steps, limits::MOST_CYCLE_STEPS, "too many cycle steps")?;
    if options.sort_rounds > 0 && input.ring.is_none() {
        return invalid("sorting rounds need a ring");
    }
    let Some(mut segments) = options.algorithm.segments(Vec::new()) else {
        let has_sizes = options.segment_size.is_some() || !options.levels.is_empty();
        return if has_sizes {
            invalid("a segment size or levels need one of the segment algorithms")
        } else {
            Ok(None)
        };
    };
    if !options.levels.is_empty() && (!segments.is_iterated || options.segment_size.is_some()) {
        return invalid("levels are for the iterated algorithms, in place of a segment size");
    }
    if options.segment_size == Some(0) || options.levels.iter().any(|&factor| factor < 2) {
        return invalid("a segment size must be at least 1, and each level at least 2");
    }
    let n = input.rows().max(1);
    let default = if segments.is_iterated { n.isqrt().clamp(2, 16) } else { n.isqrt().max(2) };
    let mut size = options.levels.first().copied().or(options.segment_size).unwrap_or(default).min(n);
    // The top level takes whatever the others leave.
    while segments.sizes.is_empty() || segments.is_iterated && size < n {
        segments.sizes.push(size);
        let factor =
            if options.levels.is_empty() { Some(&4) } else { options.levels.get(segments.sizes.len()) };
        size = factor.map_or(n, |factor| size.saturating_mul(*factor));
    }
    Ok(Some(segments))
}
