//! What a node records of itself when it is made: its functions and its written size.

use super::{Constant, Function, Number, Term, View};

pub(super) fn own_function_bits(view: View<'_>) -> u64 {
    match view {
        View::Call(function, _) => function.bit(),
        View::Named(name, args) => super::declared::bits_of(name, args.len()),
        View::Constant(Constant::I) => Function::IMAGINARY_BIT,
        View::Constant(Constant::Infinity) => Function::INFINITY_BIT,
        View::Power([_, exponent]) => match exponent.as_number() {
            Some(number) if number.is_integer() => 0,
            Some(_) => Function::RADICAL_BIT,
            None => Function::GENERAL_POWER_BIT,
        },
        _ => 0,
    }
}

/// Leaves and operators as they are printed, with signs and reciprocals free.
pub(super) fn written_size(view: View<'_>) -> u32 {
    let total = |terms: &[Term]| terms.iter().fold(1_u32, |total, term| total.saturating_add(term.size()));
    match view {
        View::Number(number) if !number.is_integer() => 3,
        View::Power([base, exponent]) => match exponent.as_number().and_then(Number::to_small) {
            Some((-1, 1)) => base.size(),
            Some((1 | -1, 2)) => total(&[*base]),
            _ if base.view() == View::Constant(Constant::E) => total(&[*exponent]),
            _ => total(&[*base, *exponent]),
        },
        View::Product(factors @ [first, rest @ ..]) => match first.as_number() {
            Some(number) => match number.to_small() {
                Some((-1, 1)) => total(rest) - u32::from(rest.len() == 1),
                Some((1 | -1, _) | (_, 1)) => total(rest).saturating_add(1),
                _ => total(rest).saturating_add(2),
            },
            None => total(factors),
        },
        _ => total(view.args()),
    }
}
