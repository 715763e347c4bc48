//! Long searches that are kept aside: no default of the solver is tuned on them.

use super::system::{System, irregular, neighbours, round, sum};

/// The rest states of a ring of n pendulums, joined by springs, each under its own torque.
pub fn pendulums(n: usize) -> System {
    System::vector(n, "[-7, 7]").zeros((1..=n).map(|i| {
        let [next, last] = round(i, n);
        format!("0.4*(x({next}) - 2*x({i}) + x({last})) - sin(x({i})) + 0.5*{}", irregular(&[i]))
    }))
}

/// The stationary points of a quartic field on a lattice of 3 × n sites, closed to a torus.
pub fn lattice(n: usize) -> System {
    let site = move |row: usize, column: usize| format!("x({})", (row - 1) * n + column);
    let sites = (1..=3).flat_map(|row| (1..=n).map(move |column| (row, column)));
    System::vector(3 * n, "[-3, 3]").zeros(sites.map(|(row, column)| {
        let near = round(row, 3).map(|r| site(r, column)).into_iter();
        let (near, own) = (near.chain(round(column, n).map(|c| site(row, c))), site(row, column));
        format!("{own}^3 - {own} + 0.15*(4*{own} - ({}))", sum(near))
    }))
}

/// The steady states of n genes, each of which promotes itself and is repressed by two others.
pub fn genes(n: usize) -> System {
    System::vector(n, "[0, 10]").zeros((1..=n).map(|i| {
        let ([a, b], rate) = (round(i, n), 3.0 + irregular(&[i]));
        let rivals = format!("0.3*x({a})^2 + 0.1*x({b})^3");
        format!("0.05 + {rate:.3}*x({i})^4/(1 + x({i})^4 + {rivals}) - x({i})")
    }))
}

/// The n switching angles of an inverter that cancel its first harmonics, but for multiples of 3.
pub fn harmonics(n: usize) -> System {
    let orders = (1..).step_by(2).filter(|k| k % 3 != 0).take(n);
    System::vector(n, "[0, 1.57]").constraints(orders.map(|k: usize| {
        let edges =
            (1..=n).map(|i| format!("{}cos({k}*x({i}))", if i % 2 == 0 { "-" } else { "" }));
        format!("{} = {}", sum(edges), if k == 1 { 0.6 } else { 0.0 })
    }))
}

/// The orbits of Ikeda's map whose period divides n.
pub fn ikeda(n: usize) -> System {
    let equations = (1..=n).flat_map(|i| {
        let (next, turn) = (round(i, n)[0], format!("0.4 - 6/(1 + x({i})^2 + y({i})^2)"));
        [
            format!("x({next}) = 1 + 0.9*(x({i})*cos({turn}) - y({i})*sin({turn}))"),
            format!("y({next}) = 0.9*(x({i})*sin({turn}) + y({i})*cos({turn}))"),
        ]
    });
    System::named(&[&format!("x[{n}]"), &format!("y[{n}]")], "[-10, 10]").constraints(equations)
}

/// The shapes of a buckled rod under a small side load, by its angle at n points.
pub fn rod(n: usize) -> System {
    System::vector(n, "[-3, 3]").zeros((1..=n).map(|i| {
        let (near, steps) = (neighbours(i, n).map(|j| format!("x({j})")), (n + 1) * (n + 1));
        format!("{} - 2*x({i}) + (50*sin(x({i})) + cos(x({i})))/{steps}", sum(near))
    }))
}

/// The rest positions of n loaded joints, each held by springs to the ground and to its neighbours.
pub fn truss(n: usize) -> System {
    let pull = |d: String| format!("{d}*(1 - 1.5/sqrt(1 + {d}^2))");
    System::vector(n, "[-4, 4]").zeros((1..=n).map(|i| {
        let springs =
            neighbours(i, n).map(|j| format!("0.3*{}", pull(format!("(x({i}) - x({j}))"))));
        format!("{} + {} + 0.1*{}", pull(format!("x({i})")), sum(springs), irregular(&[i]))
    }))
}

/// The postures of a closed chain of n links in the plane, whose further joints keep given distances
/// from pegs.
pub fn linkage(n: usize) -> System {
    let joint = |f: &str, i: usize| {
        sum((1..=i).map(|j| format!("{:.3}*{f}(x({j}))", 1.0 + 0.3 * irregular(&[j]))))
    };
    let pegs = (2..n).map(|i| {
        let [x, y] = [1, 2].map(|axis| irregular(&[i, axis]));
        format!("({} + {x})^2 + ({} + {y})^2 = 2", joint("cos", i), joint("sin", i))
    });
    let closure = [format!("{} = 0.7", joint("cos", n)), format!("{} = 0.2", joint("sin", n))];
    System::vector(n, "[-3.1, 3.1]").constraints(pegs.chain(closure))
}

/// The rest points of n species that compete, with a saturating predator and a little immigration.
pub fn species(n: usize) -> System {
    System::vector(n, "[0, 5]").zeros((1..=n).map(|i| {
        let rivals = (1..=n).map(|j| format!("{:.3}*x({j})", 1.0 + 0.9 * irregular(&[j, i, j])));
        format!("x({i})*(3 - ({})) - x({i})^2/(0.1 + x({i})^2) + 0.01", sum(rivals))
    }))
}
