//! Polynomials and fractions in several variables.
