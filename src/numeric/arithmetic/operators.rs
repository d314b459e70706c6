//! Operators on balls and floats, so that the formulas of the kernels read as formulas.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Ball, Real};

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<R: Real> $operator<&Ball<R>> for &Ball<R> {
            type Output = Ball<R>;

            #[inline(never)]
            fn $method(self, other: &Ball<R>) -> Ball<R> {
                Ball::$method(self, other)
            }
        }
        operators!($operator $method, Ball<R>, Ball<R>, |a, b| (&a, &b));
        operators!($operator $method, Ball<R>, &Ball<R>, |a, b| (&a, b));
        operators!($operator $method, &Ball<R>, Ball<R>, |a, b| (a, &b));
        operators!($operator $method, Ball<R>, f64, |a, b| (&a, &a.float(b)));
        operators!($operator $method, &Ball<R>, f64, |a, b| (a, &a.float(b)));
        operators!($operator $method, f64, Ball<R>, |a, b| (&b.float(a), &b));
        operators!($operator $method, f64, &Ball<R>, |a, b| (&b.float(a), b));
    )*};
    ($operator:ident $method:ident, $left:ty, $right:ty, |$a:ident, $b:ident| ($first:expr, $second:expr)) => {
        impl<R: Real> $operator<$right> for $left {
            type Output = Ball<R>;

            fn $method(self, $b: $right) -> Ball<R> {
                let $a = self;
                <&Ball<R> as $operator<&Ball<R>>>::$method($first, $second)
            }
        }
    };
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<R: Real> Neg for &Ball<R> {
    type Output = Ball<R>;

    fn neg(self) -> Ball<R> {
        Ball::neg(self)
    }
}

impl<R: Real> Neg for Ball<R> {
    type Output = Ball<R>;

    fn neg(self) -> Ball<R> {
        Ball::neg(&self)
    }
}
