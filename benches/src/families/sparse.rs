//! Banded and block-diagonal families.

use super::system::{System, neighbours, sum};

/// `2x(i) - x(i-1) - x(i+1)`, with zeros beyond both ends.
fn second_difference(i: usize, n: usize) -> String {
    format!("2*x({i}) + {}", sum(neighbours(i, n).map(|j| format!("-x({j})"))))
}

/// The names of the variables, block by block.
fn blocks<const N: usize>(n: usize) -> impl Iterator<Item = [String; N]> {
    (1..=n).step_by(N).map(|first| std::array::from_fn(|k| format!("x({})", first + k)))
}

pub fn bratu(n: usize) -> System {
    System::vector(n, "[-1e8, 20]")
        .constant(format!("h = 1/{}", n + 1))
        .zeros((1..=n).map(|i| format!("{} - h^2*exp(x({i}))", second_difference(i, n))))
}

pub fn broyden_banded(n: usize) -> System {
    System::vector(n, "[-100, 100]").zeros((1..=n).map(|i| {
        let band = (i.saturating_sub(5).max(1)..=n.min(i + 1)).filter(|&j| j != i);
        let others = sum(band.map(|j| format!("-x({j})*(1 + x({j}))")));
        format!("x({i})*(2 + 5*x({i})^2) + 1 + {others}")
    }))
}

pub fn broyden_tridiagonal(n: usize) -> System {
    System::vector(n, "[-100, 100]").zeros((1..=n).map(|i| {
        let term = |j| if j < i { format!("-x({j})") } else { format!("-2*x({j})") };
        format!("(3 - 2*x({i}))*x({i}) + {} + 1", sum(neighbours(i, n).map(term)))
    }))
}

pub fn cragg_levy(n: usize) -> System {
    System::vector(n, "[-10, 10]").zeros(blocks(n).flat_map(|[a, b, c, d]| {
        [
            format!("(exp({a}) - {b})^2"),
            format!("10*({b} - {c})^3"),
            format!("tan({c} - {d})^2"),
            format!("{d} - 1"),
        ]
    }))
}

pub fn discrete_boundary(n: usize) -> System {
    System::vector(n, "[-100, 100]").constant(format!("h = 1/{}", n + 1)).zeros(
        (1..=n).map(|i| format!("{} + h^2*(x({i}) + {i}*h + 1)^3/2", second_difference(i, n))),
    )
}

pub fn freudenstein(n: usize) -> System {
    System::vector(n, "[-1e8, 1e8]").zeros(blocks(n).flat_map(|[a, b]| {
        [
            format!("{a} + ((5 - {b})*{b} - 2)*{b} - 13"),
            format!("{a} + (({b} + 1)*{b} - 14)*{b} - 29"),
        ]
    }))
}

pub fn powell(n: usize) -> System {
    System::vector(n, "[-100, 100]").constraints(blocks(n).flat_map(|[a, b]| {
        [format!("10000*{a}*{b} = 1"), format!("exp(-{a}) + exp(-{b}) = 1.0001")]
    }))
}

/// The benchmark's interior equations have `-4x(i)`, where the last one has `+4x(n)`.
pub fn trigexp1(n: usize) -> System {
    let ahead = |i: usize| {
        let (a, b) = (format!("x({i})"), format!("x({})", i + 1));
        format!("3*{a}^3 + 2*{b} - 5 + sin({a} - {b})*sin({a} + {b})")
    };
    let behind = |i: usize| format!("x({0})*exp(x({0}) - x({i})) - 3", i - 1);
    System::vector(n, "[-100, 100]")
        .zeros([ahead(1)])
        .zeros((2..n).map(|i| format!("{} - 4*x({i}) - {}", ahead(i), behind(i))))
        .zeros([format!("4*x({n}) - {}", behind(n))])
}

pub fn trigexp2(n: usize) -> System {
    let cube = |i: usize| format!("(x({}) - x({}))^3", i - 1, i + 1);
    let sines = |i: usize| {
        let (before, after) = (i - 1, i + 1);
        format!("sin(x({before}) - x({i}) - x({after}))*sin(x({before}) + x({i}) - x({after}))")
    };
    let behind = |i: usize| format!("-6*{} - 4*x({i}) - 2*{}", cube(i), sines(i));
    System::vector(n, "[-200, 200]").zeros((1..=n).map(|i| {
        let (before, after) = (i - 1, i + 1);
        if i == 1 {
            format!("3*{} + 2*x(2) + {} - 5", cube(2), sines(2))
        } else if i == n {
            format!("{} + 10", behind(before))
        } else if i.is_multiple_of(2) {
            let growth = format!("exp(x({before}) - x({i}) - x({after}))");
            format!("4*x({i}) - (x({before}) - x({after}))*{growth} - 3")
        } else {
            format!("{} + 3*{} - 2*x({after}) + {} + 5", behind(before), cube(after), sines(after))
        }
    }))
}

pub fn trigexp3(n: usize) -> System {
    System::vector(n, "[0.36, 2.72]").zeros((1..=n).map(|i| {
        let around = sum(neighbours(i, n).map(|j| format!("x({j})")));
        format!("x({i}) - exp(cos((x({i}) + {around})/{}))", n + 1)
    }))
}

pub fn troesch(n: usize) -> System {
    let system = System::vector(n, "[-10, 10]").constant(format!("h = 1/{}", n + 1));
    system.constraints((1..=n).map(|i| {
        let boundary = u8::from(i == n);
        format!("{} + 10*h^2*sinh(10*x({i})) = {boundary}", second_difference(i, n))
    }))
}

pub fn wood(n: usize) -> System {
    System::vector(n, "[-1e6, 1e6]").zeros(blocks(n).flat_map(|[a, b, c, d]| {
        [
            format!("-200*{a}*({b} - {a}^2) + {a} - 1"),
            format!("200*({b} - {a}^2) + 20*({b} - 1) + 19.8*({d} - 1)"),
            format!("-180*{c}*({d} - {c}^2) + {c} - 1"),
            format!("180*({d} - {c}^2) + 20.2*({d} - 1) + 19.8*({b} - 1)"),
        ]
    }))
}
