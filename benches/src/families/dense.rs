//! Families in which each equation involves most of the variables.

use super::system::{System, sum};

fn sum_of_all(n: usize) -> String {
    sum((1..=n).map(|j| format!("x({j})")))
}

fn sum_of_others(i: usize, n: usize) -> String {
    sum((1..=n).filter(|&j| j != i).map(|j| format!("x({j})")))
}

fn brown_with(n: usize, linear_part: impl Fn(usize) -> String) -> System {
    let product = (1..=n).map(|j| format!("x({j})")).collect::<Vec<_>>().join("*");
    System::vector(n, "[-1e8, 1e8]")
        .zeros((1..n).map(|i| format!("{} - {}", linear_part(i), n + 1)))
        .zeros([format!("{product} - 1")])
}

pub fn brown(n: usize) -> System {
    brown_with(n, |i| format!("2*x({i}) + {}", sum_of_others(i, n)))
}

pub fn brown_star(n: usize) -> System {
    brown_with(n, |i| format!("x({i}) + ({})", sum_of_all(n)))
}

/// The integrand at grid point `j`, weighted for a point on its left (`1 - t`) or its right (`t`).
fn integrand(j: usize, i: usize) -> String {
    let weight = if j <= i { format!("{j}*h") } else { format!("(1 - {j}*h)") };
    format!("{weight}*(x({j}) + {j}*h + 1)^3")
}

pub fn discrete_integral(n: usize) -> System {
    System::vector(n, "[-100, 100]")
        .constant(format!("h = 1/{}", n + 1))
        .zeros((1..=n).map(|i| format!("x({i}) + h*({})", sum((1..=n).map(|j| integrand(j, i))))))
}

pub fn more_cosnard(n: usize) -> System {
    System::vector(n, "[-4, 5]").constant(format!("h = 1/{}", n + 1)).zeros((1..=n).map(|i| {
        let left = format!("(1 - {i}*h)*({})", sum((1..=i).map(|j| integrand(j, i))));
        let right =
            (i < n).then(|| format!("{i}*h*({})", sum((i + 1..=n).map(|j| integrand(j, i)))));
        format!("x({i}) + h/2*({})", sum([left].into_iter().chain(right)))
    }))
}

/// Eco `n`, with its last unknown eliminated, which leaves `n - 1`.
pub fn eco(n: usize) -> System {
    let last = n - 1;
    System::vector(last, "[-100, 100]")
        .zeros((1..last).map(|k| {
            let products = (1..=last - k).map(|i| format!("x({i})*x({})", i + k));
            format!("x({k}) + {} - {k}/{last}*x({last})", sum(products))
        }))
        .zeros([format!("{} + 1", sum_of_all(last))])
}

/// `u(m) = Σ u(l) u(m - l)` over `|l| <= n`, with `u(-l) = u(l)` and `Σ u(l) = 1`.
/// `u(l)` is `x(l + 1)`.
pub fn katsura(n: usize) -> System {
    let equation = |m: usize| {
        // Each unordered pair {l, m - l} once, by its larger member.
        let products = (m.div_ceil(2)..=n).map(|l| match l.abs_diff(m) {
            _ if 2 * l == m => format!("x({})^2", l + 1),
            other if other == l => format!("2*x({})^2", l + 1),
            other => format!("2*x({})*x({})", other + 1, l + 1),
        });
        format!("{} - x({})", sum(products), m + 1)
    };
    System::vector(n + 1, "[0, 1]")
        .zeros((0..n).map(equation))
        .zeros([format!("x(1) + {} - 1", sum((2..=n + 1).map(|j| format!("2*x({j})"))))])
}

pub fn trigonometric(n: usize) -> System {
    let cosines = sum((1..=n).map(|j| format!("-cos(x({j}))")));
    System::vector(n, "[0, 2*pi - 0.001]")
        .zeros((1..=n).map(|i| format!("{n} + {cosines} + {i}*(1 - cos(x({i}))) - sin(x({i}))")))
}

pub fn trigo1(n: usize) -> System {
    trigonometric(n).with_domain("[1e-8, 2*pi - 1e-8]")
}

fn yamamura_with(n: usize, linear_part: impl Fn(usize) -> String) -> System {
    System::vector(n, "[-1e8, 1e8]")
        .zeros((1..=n).map(|i| format!("2.5*x({i})^3 - 10.5*x({i})^2 + {} - {i}", linear_part(i))))
}

pub fn yamamura(n: usize) -> System {
    yamamura_with(n, |i| format!("12.8*x({i}) + {}", sum_of_others(i, n)))
}

pub fn yamamura_star(n: usize) -> System {
    yamamura_with(n, |i| format!("11.8*x({i}) + ({})", sum_of_all(n)))
}
