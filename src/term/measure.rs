//! What a node records of itself when it is made: its functions, its exponent and its written size.

use super::{Constant, Function, Number, View};

#[inline(always)]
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

/// The greater of the numerator and denominator of a power's exponent, up to 255.
#[inline(always)]
pub(super) fn own_exponent(view: View<'_>) -> u8 {
    let View::Power([_, exponent]) = view else { return 0 };
    let longer =
        |number: &Number| number.to_small().map_or(255, |(above, below)| above.abs().max(below).min(255) as u8);
    exponent.as_number().map_or(0, longer)
}

#[inline(always)]
pub(super) fn is_divisor(view: View<'_>) -> bool {
    matches!(view, View::Power([_, exponent]) if exponent.as_number().is_some_and(Number::is_negative))
}

/// Leaves and operators as they are printed, with signs and reciprocals free. `total` is the sizes of the operands, and 1.
#[inline(always)]
pub(super) fn written_size(view: View<'_>, total: u32) -> u32 {
    match view {
        _ if total == u32::MAX => total,
        View::Number(number) if !number.is_integer() => 3,
        View::Power([base, exponent]) => match exponent.as_number().and_then(Number::to_small) {
            Some((-1, 1)) => base.size(),
            Some((1 | -1, 2)) => base.size() + 1,
            _ if matches!(base.view(), View::Constant(Constant::E)) => total - 1,
            _ => total,
        },
        View::Product([first, rest @ ..]) if let Some(number) = first.as_number() => {
            let others = total - first.size();
            match number.to_small() {
                Some((-1, 1)) => others - u32::from(rest.len() == 1),
                Some((1 | -1, _) | (_, 1)) => others + 1,
                _ => others + 2,
            }
        }
        _ => total,
    }
}
