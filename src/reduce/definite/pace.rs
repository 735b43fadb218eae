//! How far the next step of the lifting may go, learnt from the last ones.

/// A step shorter than this cannot tell whether the regulariser still matters.
pub(super) const SHORTEST_STEP: i64 = 4;
const LONGEST_STEP: i64 = 40;
/// Of a float's 53, for the condition number, the step and the cancellation together.
const USABLE_BITS: i64 = 48;

pub(super) struct Pace {
    /// Of the last float transform. Cancellation inside a step costs most of these bits.
    pub transform_bits: f64,
    /// Further bits held back since a step went wrong.
    caution: i64,
    /// Whether the last reduction did something, but was cut short.
    pub is_busy: bool,
    cramped_steps: usize,
    /// The range, in bits, that the rows may span in one scale, and the last step that kept to it.
    pub spread: f64,
    pub fitting_step: i64,
}

impl Pace {
    pub fn new() -> Self {
        Self {
            transform_bits: 24.0,
            caution: 0,
            is_busy: false,
            cramped_steps: 0,
            spread: 46.0,
            fitting_step: LONGEST_STEP,
        }
    }

    /// `None` if the condition number has left no room for several steps.
    pub fn next_step(&mut self, condition_bits: i64) -> Option<i64> {
        let room = USABLE_BITS - condition_bits;
        self.cramped_steps = if room <= 0 { self.cramped_steps + 1 } else { 0 };
        let lost = (0.65 * self.transform_bits) as i64 + self.caution;
        (self.cramped_steps <= 4).then(|| {
            (room - lost)
                .min(self.fitting_step + 4)
                .clamp(if self.is_busy { 1 } else { SHORTEST_STEP }, LONGEST_STEP)
        })
    }

    /// After a step that had to be taken back. Whether a shorter one is left to try.
    pub fn retreat(&mut self) -> bool {
        self.spread -= 6.0;
        self.spread > 16.0
    }

    /// Rows that are longer than the factor predicts show that rounding errors took over.
    pub fn learn(&mut self, excess: i64) {
        self.spread = (self.spread + 0.25).min(64.0);
        self.caution = (self.caution + if excess > 2 { excess } else { -1 }).clamp(0, 24);
    }
}
