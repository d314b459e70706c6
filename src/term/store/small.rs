//! The small whole numbers, which are made all the time: every arena shares one node for each.

use std::cell::Cell;
use std::marker::PhantomData;

use super::{Node, Term, View, mixed};
use crate::term::Number;

const LARGEST_SHARED: i64 = 64;
const SHARED_COUNT: usize = 2 * LARGEST_SHARED as usize + 1;

struct SharedNodes([Node; SHARED_COUNT]);

// SAFETY: the nodes hold no term, and are never changed: a length or bits are kept only where there are operands.
unsafe impl Sync for SharedNodes {}

static SHARED_NUMBERS: [Number; SHARED_COUNT] = {
    let mut numbers = [Number::ZERO; SHARED_COUNT];
    let mut index = 0;
    while index < SHARED_COUNT {
        std::mem::forget(std::mem::replace(&mut numbers[index], Number::whole(index as i32 - LARGEST_SHARED as i32)));
        index += 1;
    }
    numbers
};

static SHARED_NODES: SharedNodes = {
    const fn leaf(view: View<'static>, hash: u64) -> Node {
        Node {
            view,
            args: &[],
            hash,
            like_hash: hash,
            base_hash: hash,
            bits_for: Cell::new((None, 0)),
            symbols: 0,
            functions: 0,
            size: 1,
            depth: 0,
            longest_exponent: 0,
            has_divisor: false,
            length: Cell::new(0),
        }
    }
    let mut nodes = [const { leaf(View::Undefined, 0) }; SHARED_COUNT];
    let mut index = 0;
    while index < SHARED_COUNT {
        nodes[index] = leaf(View::Number(&SHARED_NUMBERS[index]), mixed(mixed(index as u64 + 1)));
        index += 1;
    }
    SharedNodes(nodes)
};

#[inline]
pub fn small_integer(value: i64) -> Option<Term> {
    let index = usize::try_from(value.checked_add(LARGEST_SHARED)?).ok()?;
    SHARED_NODES.0.get(index).map(|node| Term(node, PhantomData))
}
