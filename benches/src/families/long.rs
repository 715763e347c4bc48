//! Long searches from physics, engineering and statistics.

use super::system::{System, irregular, neighbours, round, sum};

/// The phase-locked states of n + 1 oscillators, each coupled to every other. One has phase 0.
pub fn kuramoto(n: usize) -> System {
    System::vector(n, "[-3.1, 3.1]").zeros((1..=n).map(|i| {
        let pulls = (1..=n).filter(|&j| j != i).map(|j| format!("sin(x({i}) - x({j}))"));
        format!("sin(x({i})) + {} + {}", sum(pulls), irregular(&[i]))
    }))
}

/// The orbits of Hénon's map whose period divides n.
pub fn henon(n: usize) -> System {
    System::vector(n, "[-1.5, 1.5]").constraints((1..=n).map(|i| {
        let [next, last] = round(i, n);
        format!("x({next}) = 1 - 1.4*x({i})^2 + 0.3*x({last})")
    }))
}

/// The rest states of a recurrent network of n sigmoid neurons.
pub fn hopfield(n: usize) -> System {
    System::vector(n, "[-20, 20]").constraints((1..=n).map(|i| {
        let inputs = (1..=n).map(|j| format!("{}*tanh(3*x({j}))", irregular(&[i, j])));
        format!("x({i}) = {} + {}", sum(inputs), irregular(&[i]))
    }))
}

/// The temperatures of n exothermic tanks, each of which exchanges heat with its neighbours.
pub fn tanks(n: usize) -> System {
    System::vector(n, "[0, 8]").zeros((1..=n).map(|i| {
        let exchange = neighbours(i, n).map(|j| format!("0.06*(x({j}) - x({i}))"));
        format!("0.04*(8 - x({i}))*exp(x({i})/(1 + x({i})/40)) - 0.8*x({i}) + {}", sum(exchange))
    }))
}

/// The weights and the nodes of the n-point quadrature rule on [0, 1] with weight √t.
pub fn quadrature(n: usize) -> System {
    let moments = (0..2 * n).map(|k| {
        format!("{} = 2/{}", sum((1..=n).map(|i| format!("w({i})*x({i})^{k}"))), 2 * k + 3)
    });
    System::named(&[&format!("w[{n}]"), &format!("x[{n}]")], "[0, 1]").constraints(moments)
}

/// The heights and the centres of n bell curves whose sum passes through 2n points.
pub fn bells(n: usize) -> System {
    let points = (0..2 * n).map(|k| {
        let at = 4.0 * k as f64 / (2 * n - 1) as f64 - 2.0;
        let bells = (1..=n).map(|i| format!("h({i})*exp(-({at:.2} - c({i}))^2)"));
        format!("{} = {:.3}", sum(bells), 1.0 / (1.0 + (at - 0.3).powi(2)))
    });
    System::named(&[&format!("h[{n}]"), &format!("c[{n}]")], "[-3, 3]").constraints(points)
}

/// The mixed equilibria of a game in which each of n players has two moves, and heeds four others.
pub fn game(n: usize) -> System {
    System::vector(n, "[-5, 5]").zeros((1..=n).map(|i| {
        sum((0..16).map(|moves: usize| {
            let chance = |bit: usize| match (moves >> bit & 1, (i + bit) % n + 1) {
                (0, other) => format!("*x({other})"),
                (_, other) => format!("*(1 - x({other}))"),
            };
            format!("{}{}", irregular(&[i, moves]), (0..4).map(chance).collect::<String>())
        }))
    }))
}

/// The voltages e + jf of a ring of n loaded buses and one source, joined by reactances.
pub fn power_ring(n: usize) -> System {
    let part = |name: &str, bus: usize| match (bus > n, name) {
        (true, "e") => "1".to_owned(),
        (true, _) => "0".to_owned(),
        _ => format!("{name}({bus})"),
    };
    System::named(&[&format!("e[{n}]"), &format!("f[{n}]")], "[-1.5, 1.5]").zeros((1..=n).flat_map(
        |i| {
            let flows = round(i, n + 1).map(|j| {
                let line = 2.0 + irregular(&[i.min(j), i.max(j)]);
                format!("{line:.3}*(f({i})*{} - e({i})*{})", part("e", j), part("f", j))
            });
            [
                format!("{} + 0.1*{}", sum(flows), irregular(&[i]).abs()),
                format!("e({i})^2 + f({i})^2 - 1"),
            ]
        },
    ))
}

/// The rest points of n beads on a line, in a quartic well, that repel one another softly.
pub fn beads(n: usize) -> System {
    System::vector(n, "[-3, 3]").zeros((1..=n).map(|i| {
        let push = |j| format!("(x({i}) - x({j}))/(0.5 + (x({i}) - x({j}))^2)");
        let pushes = (1..=n).filter(|&j| j != i).map(push);
        format!("{} - x({i})^3 + {}*x({i}) + {}", sum(pushes), 1 + i % 2, irregular(&[i]))
    }))
}
