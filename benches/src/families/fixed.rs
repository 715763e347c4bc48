//! Short classical systems of a fixed size.

use super::system::{System, sum};

/// Three points on three spheres, at given distances from one another.
pub fn bellido(_: usize) -> System {
    let names = ["x1", "y1", "z1", "x2", "y2", "z2", "x3", "y3", "z3"];
    System::named(&names, "[-1e8, 1e8]").constraints([
        "(x1 - 6)^2 + y1^2 + z1^2 = 104",
        "x2^2 + (y2 - 6)^2 + z2^2 = 104",
        "x3^2 + (y3 - 12)^2 + (z3 - 6)^2 = 80",
        "x1*(x2 - 6) + y2*(y1 - 6) + z1*z2 = 52",
        "x1*(x3 - 6) + y3*(y1 - 12) + z3*(z1 - 6) = -64",
        "x2*x3 + y3*(y2 - 12) + z3*(z2 - 6) - 6*y2 = -32",
        "2*y1 + 2*z1 - x2 - y2 - 2*z2 - x3 - z3 = -18",
        "x1 + y1 + 2*z1 + 2*x2 + 2*z2 - 2*x3 + y3 - z3 = 38",
        "x1 + z1 - 2*x2 + y2 - z2 + 2*x3 - 2*y3 = -8",
    ])
}

pub fn caprasse(_: usize) -> System {
    System::named(&["x", "y", "z", "t"], "[-10, 10]").zeros([
        "y^2*z + 2*x*y*t - 2*x - z",
        "-x^3*z + 4*x*y^2*z + 4*x^2*y*t + 2*y^3*t + 4*x^2 - 10*y^2 + 4*x*z - 10*y*t + 2",
        "2*y*z*t + x*t^2 - x - 2*z",
        "-x*z^3 + 4*y*z^2*t + 4*x*z*t^2 + 2*y*t^3 + 4*x*z + 4*z^2 - 10*y*t - 10*t^2 + 2",
    ])
}

/// Four conservation laws and six laws of mass action.
pub fn combustion(_: usize) -> System {
    System::vector(10, "[0, 1e8]").constraints([
        "x(2) + 2*x(6) + x(9) + 2*x(10) = 1e-5",
        "x(3) + x(8) = 3e-5",
        "x(1) + x(3) + 2*x(5) + 2*x(8) + x(9) + x(10) = 5e-5",
        "x(4) + 2*x(7) = 1e-5",
        "x(1)^2 = 5.140437e-8*x(5)",
        "2*x(2)^2 = 1.006932e-7*x(6)",
        "x(4)^2 = 7.816278e-16*x(7)",
        "x(1)*x(3) = 1.496236e-7*x(8)",
        "x(1)*x(2) = 6.194411e-8*x(9)",
        "x(1)*x(2)^2 = 2.089296e-15*x(10)",
    ])
}

pub fn design(_: usize) -> System {
    // Two voltages and three currents, measured at four operating points.
    const MEASURED: [[&str; 5]; 4] = [
        ["0.485", "0.369", "5.2095", "23.3037", "28.5132"],
        ["0.752", "1.254", "10.0677", "101.779", "111.8467"],
        ["0.869", "0.703", "22.9274", "111.461", "134.3884"],
        ["0.982", "1.455", "20.2153", "191.267", "211.4823"],
    ];
    let equations = MEASURED.into_iter().flat_map(|[g1, g2, g3, g4, g5]| {
        let forward = format!("exp(x(5)*({g1} - {g3}e-3*x(7) - {g5}e-3*x(8)))");
        let reverse = format!("exp(x(6)*({g1} - {g2} - {g3}e-3*x(7) + {g4}e-3*x(9)))");
        [
            format!("(1 - x(1)*x(2))*x(3)*({forward} - 1) - {g5} + {g4}*x(2)"),
            format!("(1 - x(1)*x(2))*x(4)*({reverse} - 1) - {g5}*x(1) + {g4}"),
        ]
    });
    System::vector(9, "[0, 10]").zeros(equations).zeros(["x(1)*x(3) - x(2)*x(4)"])
}

pub fn eq_combustion(_: usize) -> System {
    System::named(&["a", "b", "c", "d", "e"], "[-1e8, 1e8]")
        .constant("R = 10")
        .constant("R5 = 0.193")
        .constant("R6 = 4.106217542e-4")
        .constant("R7 = 5.451766686e-4")
        .constant("R8 = 4.4975e-7")
        .constant("R9 = 3.407354179e-5")
        .constant("R10 = 9.615e-7")
        .zeros([
            "a*b + a - 3*e",
            "2*a*b + a + 3*R10*b^2 + b*c^2 + R7*b*c + R9*b*d + R8*b - R*e",
            "2*b*c^2 + R7*b*c + 2*R5*c^2 + R6*c - 8*e",
            "R9*b*d + 2*d^2 - 4*R*e",
            "a*b + a + R10*b^2 + b*c^2 + R7*b*c + R9*b*d + R8*b + R5*c^2 + R6*c + d^2 - 1",
        ])
}

/// `(A0 + λ A1 + λ² A2) x = 0`, with the entries of `x` adding up to 1.
pub fn geneig(_: usize) -> System {
    #[rustfmt::skip]
    const MATRICES: [(&str, [[i8; 5]; 5]); 3] = [
        ("", [[10, 2, -1, 2, -2], [2, 9, 3, -1, -2], [-1, 3, 10, 2, -1], [2, -1, 2, 12, 1], [-2, -2, -1, 1, 10]]),
        ("*x(6)", [[1, 2, 1, 2, 1], [2, 1, 2, 1, 3], [1, 2, 0, -2, -2], [2, 1, -2, 2, 3], [1, 3, -2, 3, 3]]),
        ("*x(6)^2", [[-10, 2, -1, 1, 3], [2, -11, 2, -2, 1], [-1, 2, -12, -1, 1], [1, -2, -1, -10, 2], [3, 1, 1, 2, -11]]),
    ];
    let row = |i: usize| {
        sum(MATRICES.iter().flat_map(|(power, matrix)| {
            let entries = matrix[i].iter().zip(1..).filter(|(entry, _)| **entry != 0);
            entries.map(move |(entry, j)| format!("{entry}*x({j}){power}"))
        }))
    };
    System::vector(6, "[-1e8, 1e8]")
        .zeros((0..5).map(row))
        .zeros(["x(1) + x(2) + x(3) + x(4) + x(5) - 1"])
}

pub fn i5(_: usize) -> System {
    const ROWS: [(&str, &str, [u8; 3]); 10] = [
        ("0.25428722", "0.18324757", [4, 3, 9]),
        ("0.37842197", "0.16275449", [1, 10, 6]),
        ("0.27162577", "0.16955071", [1, 2, 10]),
        ("0.19807914", "0.15585316", [7, 1, 6]),
        ("0.44166728", "0.19950920", [7, 6, 3]),
        ("0.14654113", "0.18922793", [8, 5, 10]),
        ("0.42937161", "0.21180486", [2, 5, 8]),
        ("0.07056438", "0.17081208", [1, 7, 6]),
        ("0.34504906", "0.19612740", [10, 6, 8]),
        ("0.42651102", "0.21466544", [4, 8, 1]),
    ];
    System::vector(10, "[-100, 100]").zeros(ROWS.iter().zip(1..).map(|((a, b, [p, q, r]), i)| {
        format!("x({i}) - {a} - {b}*(x({p})*x({q})*x({r}))^3 + x({q})^4*x({r})^7")
    }))
}

pub fn kin1(_: usize) -> System {
    // Written with `s2` for the sine of the second joint angle, and so on.
    let equations = [
        "s2*c5*s6 - s3*c5*s6 - s4*c5*s6 + c2*c6 + c3*c6 + c4*c6 = 0.4077",
        "c1*c2*s5 + c1*c3*s5 + c1*c4*s5 + s1*c5 = 1.9115",
        "s2*s5 + s3*s5 + s4*s5 = 1.9791",
        "3*c1*c2 + 2*c1*c3 + c1*c4 = 4.0616",
        "3*s1*c2 + 2*s1*c3 + s1*c4 = 1.7172",
        "3*s2 + 2*s3 + s4 = 3.9701",
    ];
    System::vector(6, "[0, 2*pi]").constraints(equations.map(|equation| {
        (1..=6).fold(equation.to_owned(), |text, i| {
            text.replace(&format!("s{i}"), &format!("sin(x({i}))"))
                .replace(&format!("c{i}"), &format!("cos(x({i}))"))
        })
    }))
}

pub fn rose(_: usize) -> System {
    System::named(&["x", "y", "z"], "[-1e7, 1e7]").zeros([
        "y^4 - 20/7*x^2",
        "x^2*z^4 + 7/10*x*z^4 + 7/48*z^4 - 50/27*x^2 - 35/27*x - 49/216",
        "x^5*y^3 + 7/5*x^4*y^3 + 609/1000*x^3*y^3 + 49/1250*x^2*y^3 - 27391/800000*x*y^3 \
         - 1029/160000*y^3 + 3/5*x^6*y^2*z + 3/7*x^5*y^2*z + 63/200*x^3*y^2*z \
         + 147/2000*x^2*y^2*z + 4137/800000*x*y^2*z - 7/20*x^4*y*z^2 - 77/125*x^3*y*z^2 \
         - 23863/60000*x^2*y*z^2 - 1078/9375*x*y*z^2 - 24353/1920000*y*z^2 - 3/20*x^4*z^3 \
         - 21/50*x^3*z^3 - 91/400*x^2*z^3 - 5887/200000*x*z^3 - 343/128000*z^3",
    ])
}

/// `b`, `d` and `f` are squared distances, and `B`, `D` and `F` their powers -3/2.
pub fn six_body(_: usize) -> System {
    System::named(&["B", "D", "F", "b", "d", "f"], "[-100, 100]").zeros([
        "3*(b - d)*(B - D) + B + D - 6*F + 4",
        "3*(b - d)*(B + D - 2*F) + 5*(B - D)",
        "3*(b - d)^2 - 6*(b + d) + 4*f + 3",
        "B^2*b^3 - 1",
        "D^2*d^3 - 1",
        "F^2*f^3 - 1",
    ])
}
