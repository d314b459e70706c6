//! The simple poles of a rational function, by Hermite's reduction, and their places and residues in radicals.
//!
//! See Bronstein, "Symbolic Integration I: Transcendental Functions", 1997.

use super::{Fraction, Polynomial, Rational, compact, root};
use crate::term::{Number, Term, Terms};

/// A rational function without its polynomial part: the derivative of `exact`, plus the `fractions`.
pub struct SimplePoles {
    pub exact: Term,
    /// Numerators, each with its irreducible denominator of higher degree.
    pub fractions: Vec<(Polynomial, Polynomial)>,
}

impl SimplePoles {
    pub fn of(function: Term, x: Term) -> Option<SimplePoles> {
        let (mut exact, mut fractions) = (Terms::new(), Vec::new());
        for part in Rational::read(function, x)?.polar_parts()? {
            let (base, slope) = (part.base.to_term(x), part.base.derivative());
            let mut carried = Polynomial::default();
            for (count, numerator) in part.numerators.iter().enumerate().skip(1).rev() {
                // With v = -s/k, (s*p' + t*p)/p^(k + 1) is the derivative of v/p^k, plus (t - v')/p^k.
                let (s, t) = slope.bezout(&part.base, &(numerator + &carried))?;
                let above = s.scale(&Fraction::from(-(count as i64)).recip()?);
                exact.push(above.to_factored_term(x) / base.powi(count as i64));
                carried = &t - &above.derivative();
            }
            let above = part.numerators.first()? + &carried;
            if !above.is_zero() {
                fractions.push((above, part.base));
            }
        }
        Some(SimplePoles { exact: Term::sum(exact), fractions })
    }

    /// Each residue, with its pole. `None` where a pole has no simple form in radicals.
    pub fn residues(&self, x: Term) -> Option<Vec<[Term; 2]>> {
        let mut found = Vec::new();
        for (above, below) in &self.fractions {
            let residue = (above * &below.derivative().inverse_modulo(below)?).remainder(below).to_factored_term(x);
            found.extend(roots(below)?.into_iter().map(|pole| [compact(residue.substitute(x, pole)), pole]));
        }
        // A numerator with I or a root in it may vanish at some roots of an irreducible denominator.
        found.retain(|[residue, _]| !residue.is_zero());
        Some(found)
    }
}

/// The roots of a square-free polynomial that is linear or quadratic in a power of its variable.
fn roots(polynomial: &Polynomial) -> Option<Terms> {
    let stride = polynomial.stride();
    let powers = match polynomial.every(stride, 0).coefficients() {
        [a, b] => vec![(-&(a * &b.recip()?)).to_term()],
        [a, b, c] => {
            let discriminant = &(b * b) - &(a * c).scale(&Number::from(4));
            let over = c.scale(&Number::from(2)).recip()?;
            let (centre, radius) = ((-&(b * &over)).to_term(), root(discriminant.to_term(), 2) * over.to_term());
            vec![compact(centre + radius), compact(centre - radius)]
        }
        _ => return None,
    };
    let index = stride as i64;
    // The roots of unity are the even powers of (-1)^(1/index).
    let unity = |turn: i64| Term::integer(-1).pow(Term::ratio(2 * turn, index));
    let principal = powers.into_iter().map(|power| if index == 1 { power } else { root(power, index) });
    Some(principal.flat_map(|first| (0..index).map(move |turn| first * unity(turn))).collect())
}
