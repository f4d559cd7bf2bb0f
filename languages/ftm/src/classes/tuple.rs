//! The methods of `tuple`.

use deferent_core::Library;

use super::methods::{method, print_rows};
use crate::atom::count;
use crate::tuple::{elements, get, nth};

pub(super) fn declare(library: &mut Library) {
    method(library, "tuple.size", "The number of elements.", |_, tuple, _| Ok(count(elements(tuple)?.len())))
        .example("({a b c} size)", "3");
    method(library, "tuple.get", "The element at `index`, counted from 0.", get)
        .example("({a b c} get 1)", "b");
    method(library, "tuple.first", "The first element, if there is one.", |_, tuple, _| nth(tuple, 0))
        .example("({a b c} first)", "a");
    method(library, "tuple.second", "The second element, if there is one.", |_, tuple, _| nth(tuple, 1))
        .example("({a b c} second)", "b");
    method(library, "tuple.third", "The third element, if there is one.", |_, tuple, _| nth(tuple, 2))
        .example("({a b c} third)", "c");
    method(library, "tuple.print", "Writes the elements to the console.", print_rows)
        .example("({} print)", "{}");
}
