//! The principal branch of Lambert's function, by Newton's method from Winitzki's approximation.
//!
//! See Winitzki, "Uniform approximations for transcendental functions", 2003.

use crate::numeric::arithmetic::{Ball, Bound, Real};
use crate::term::budget;

const MAX_STEPS: usize = 200;

pub fn lambert<R: Real>(z: &Ball<R>) -> Option<Ball<R>> {
    let root = ((z * z.float(1.0).exp() + 1.0) * 2.0).sqrt();
    // At the branch point the function is `root - 1`, up to `root^2/3`.
    if root.size * root.size <= root.error.times(4.0) {
        return Some((&root - 1.0).widened(root.reach() * root.reach()));
    }
    let mut w = match (z.size.to_f64(), root.size.to_f64()) {
        (..0.1, _) => z.clone(),
        (_, ..0.5) => &root - &root * &root / 3.0 - 1.0,
        _ => {
            let growth = (&root * 0.8842 + 1.0).log() * 2.0;
            let correction = ((&root * 0.5106 + 1.0).log() * 0.9294 + 1.0).log();
            (&growth - correction - 1.213) / (1.0 + (&growth + 4.688).recip())
        }
    };
    for _ in 0..MAX_STEPS {
        budget::spend(3);
        w = w.if_known()?.without_error();
        let image = z * (-&w).exp();
        let step = (&w - &image) / (image + 1.0);
        if !step.is_nonzero() {
            return Some(w.widened(step.reach().times(2.0)));
        }
        w = w - step;
    }
    None
}
