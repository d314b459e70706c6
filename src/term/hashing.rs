//! A hash that is the same on every machine, for whatever orders terms or seeds a choice.
//!
//! The usual hashers work in machine words, so ties would break differently on 32 bits. This is a polynomial hash in
//! 64 bits, with the constants of FxHash on such machines: other values would reorder the results in users' snapshots.

use std::hash::{Hash, Hasher};

const MULTIPLIER: u64 = 0xf135_7aea_2e62_a9c5;
const SEEDS: [u64; 3] = [0x243f_6a88_85a3_08d3, 0x1319_8a2e_0370_7344, 0xa409_3822_299f_31d0];

/// The hash of a value that is made of whole numbers and text.
#[inline]
pub fn portable_hash(value: impl Hash) -> u64 {
    let mut hasher = PolynomialHash(0);
    value.hash(&mut hasher);
    hasher.finish()
}

struct PolynomialHash(u64);

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
}

/// The two halves of a product, laid over each other.
fn folded_product(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}

/// One word for a text, from its two ends and the blocks of sixteen bytes between them.
fn digest(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    let ends = |part: &[u8], width: usize| (little_endian(&part[..width]), little_endian(&part[part.len() - width..]));
    let (first, last) = match length {
        0 => (0, 0),
        1..4 => (bytes[0].into(), little_endian(&[bytes[length / 2], bytes[length - 1]])),
        4..8 => ends(bytes, 4),
        _ => ends(&bytes[length.saturating_sub(16)..], 8),
    };
    let blocks = bytes[..length.saturating_sub(1)].chunks_exact(16).map(|block| ends(block, 8));
    let (a, b) = blocks.fold((SEEDS[0], SEEDS[1]), |(a, b), (x, y)| (b, folded_product(a ^ x, SEEDS[2] ^ y)));
    folded_product(a ^ first, b ^ last) ^ length as u64
}

impl Hasher for PolynomialHash {
    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 = self.0.wrapping_add(word).wrapping_mul(MULTIPLIER);
    }

    fn write(&mut self, bytes: &[u8]) {
        self.write_u64(digest(bytes));
    }

    fn write_u8(&mut self, value: u8) {
        self.write_u64(value.into());
    }

    fn write_u16(&mut self, value: u16) {
        self.write_u64(value.into());
    }

    fn write_u32(&mut self, value: u32) {
        self.write_u64(value.into());
    }

    /// Lengths, and the variants of an enum, come this way.
    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }

    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Constant, Number, Term, scope};

    #[test]
    fn the_width_of_a_number_does_not_count() {
        assert_eq!([portable_hash(7_u32), portable_hash(7_usize), portable_hash(7_isize)], [portable_hash(7_u64); 3]);
    }

    /// Sums and products are ordered by these, so a change here changes results.
    #[test]
    fn fingerprints_are_pinned() {
        let fingerprints = scope(|| {
            let x = Term::symbol("x");
            let terms = [
                x,
                Term::symbol("a_name_of_more_than_sixteen_bytes"),
                Term::ratio(-3, 7),
                Term::number(Number::from(10).pow(30).unwrap()),
                Term::constant(Constant::Pi),
                Term::named("f", &[x, Term::symbol("theta")]),
                x.powi(2) * 3 + 1,
            ];
            terms.map(Term::fingerprint)
        });
        let expected = [
            0x46cb_f44b_70e5_1376,
            0xdc3c_c34c_4b80_f988,
            0x7584_18b4_674d_81a4,
            0xacc7_43ec_459d_d95b,
            0x5fa2_b8c5_540e_9a20,
            0xdaf7_f571_77df_3ce1,
            0xdc79_756e_835a_37eb,
        ];
        assert_eq!(fingerprints, expected);
    }
}
