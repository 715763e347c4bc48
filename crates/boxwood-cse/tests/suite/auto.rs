//! The rewrites of the automatic variant.

use boxwood_cse::Variant;
use insta::assert_snapshot;

use crate::{constraints, rewrite, space};

#[test]
fn rewrites() {
    let (empty, [x, y, z]) = space(["x", "y", "z"]);
    let mut text = String::new();
    for terms in [
        vec![x * (1 + x) + y],
        vec![(3 - 2 * x) * x + y.cos().sqr() - 3 * y.cos()],
        vec![x.powi(3) - 6 * x.sqr() + 9 * x],
        vec![x * (2 + 5 * x.sqr())],
        vec![(x.ln() + 1).sqr() - x.ln().sqr() - 2 * x.ln()],
        vec![x.sqr() + 1_000_000 * x],
        vec![3 * x.sin() + 4 * x.cos()],
        vec![(x - y).sin() * (x + y).sin()],
        vec![x * y + x * z + x],
        vec![x / z + y / z],
        vec![(x + 2 * y + z).exp(), 3 * x + 6 * y - 1],
        vec![x.exp() + y, x.exp() * z],
    ] {
        let mut model = empty.clone();
        terms.iter().for_each(|term| model.add(term.eq(0)));
        let rewritten = rewrite(&model, Variant::Auto);
        text += &format!("{}becomes\n{}\n", constraints(&model), constraints(rewritten.model()));
    }
    assert_snapshot!(text.trim_end());
}

#[test]
fn a_sum_that_precedes_a_term_of_the_large_sum_is_left_out_of_it() {
    let (mut model, [a, b, c, d, e]) = space(["a", "b", "c", "d", "e"]);
    let squares = a.sqr() + b.sqr() + c.sqr() + d.sqr();
    model.add(squares.eq(4));
    for x in [a, b, c, d] {
        model.add((&squares + e.sqr() + x).eq(6));
    }
    let text = constraints(rewrite(&model, Variant::Auto).model());
    assert!(text.contains("v1 = a^2 + b^2 + c^2 + d^2;"), "{text}");
}
