//! Seeded sample points that cover the signs and sizes of the symbols.

use smallvec::SmallVec;

use crate::term::{Sign, Term};

/// A value for each symbol of a tape.
pub type Point = SmallVec<[f64; 8]>;

/// How far the sizes of coordinates range on either side of 1, in powers of two.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Near = 2,
    /// Far enough for an angle to make a few turns.
    Turns = 4,
    Far = 10,
}

/// The sign of the symbol at each place is the parity of these bits of a counter. Any 32 counts in a row give
/// every pattern of the first five symbols, and of any three.
const SIGN_MASKS: [u32; 16] = [1, 2, 4, 8, 16, 7, 11, 13, 14, 19, 21, 22, 25, 26, 28, 31];

/// Whether every coordinate is within [`Reach::Near`].
pub fn is_near(point: &[f64]) -> bool {
    point.iter().all(|coordinate| coordinate.abs().log2().abs() <= f64::from(Reach::Near as u8))
}

/// The SplitMix64 generator.
pub struct Random(pub u64);

impl Random {
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// A number between 0 and 1.
    pub fn share(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// A positive number whose logarithm is about uniform.
    pub fn size(&mut self, reach: Reach) -> f64 {
        let span = (reach as u64) << 52;
        let offset = (u128::from(self.bits()) * u128::from(2 * span)) >> 64;
        f64::from_bits(1.0_f64.to_bits() - span + offset as u64)
    }
}

pub struct Points {
    random: Random,
    /// The sign that each symbol is assumed to have.
    assumed: SmallVec<[Option<Sign>; 8]>,
    /// A factor on the size of the main variable.
    scale: f64,
    drawn: u32,
}

impl Points {
    /// Points for `symbols`, of which the first is the main variable.
    pub fn new(symbols: &[Term]) -> Points {
        Points::scaled(symbols, 1.0)
    }

    /// The same, with the main variable's sizes around `scale`.
    pub fn scaled(symbols: &[Term], scale: f64) -> Points {
        Points { random: Random(0), assumed: symbols.iter().map(|symbol| symbol.sign()).collect(), scale, drawn: 0 }
    }

    /// The next point. In one of three only the main variable takes both signs, since parameters are most often
    /// positive; the others go through the patterns of signs.
    pub fn draw(&mut self, reach: Reach) -> Point {
        let (round, turn) = (self.drawn / 3, self.drawn % 3);
        self.drawn += 1;
        // An odd multiplier permutes the patterns, so that the first few already differ in every symbol.
        let pattern = (2 * round + turn).wrapping_mul(27);
        self.with_signs(reach, |place| match turn {
            0 => place == 0 && round % 2 == 1,
            _ => (pattern & SIGN_MASKS[place % SIGN_MASKS.len()]).count_ones() % 2 == 1,
        })
    }

    /// A point whose symbols are positive unless assumed negative.
    pub fn draw_positive(&mut self) -> Point {
        self.with_signs(Reach::Near, |_| false)
    }

    fn with_signs(&mut self, reach: Reach, is_negative: impl Fn(usize) -> bool) -> Point {
        let coordinate = |(place, assumed): (usize, &Option<Sign>)| {
            let size = self.random.size(reach) * if place == 0 { self.scale } else { 1.0 };
            if assumed.map_or_else(|| is_negative(place), |sign| sign == Sign::Negative) { -size } else { size }
        };
        self.assumed.iter().enumerate().map(coordinate).collect()
    }
}
