//! The problems of Goualard and Jermann's paper, and its times in seconds on a Pentium 4.

/// Not solved within an hour.
const NA: f64 = f64::INFINITY;

pub struct Published {
    pub name: &'static str,
    pub family: &'static str,
    pub size: usize,
    /// Table 3: BC3, Best1, GH, BC3rwa-1 and BC3rwa-r.
    pub standard: [f64; 5],
    /// Table 4: the same on widened domains.
    pub widened: [f64; 5],
    /// Table 5: the same over the best of each row, as printed.
    pub to_best: [f64; 5],
}

const fn problem(
    (name, family, size): (&'static str, &'static str, usize),
    standard: [f64; 5],
    widened: [f64; 5],
    to_best: [f64; 5],
) -> Published {
    Published { name, family, size, standard, widened, to_best }
}

#[rustfmt::skip]
pub const PROBLEMS: [Published; 13] = [
    problem(("bb 1000", "broyden-banded", 1000),
        [11., 3., 5., 12., 11.], [12., 4., 5., 12., 12.], [3.7, 1.0, 1.7, 4.0, 3.7]),
    problem(("bt 20", "broyden-tridiagonal", 20),
        [79., 18., 170., 27., 30.], [29., 18., 217., 30., 31.], [4.4, 1.0, 9.5, 1.5, 1.7]),
    problem(("cap", "caprasse", 4),
        [370., 133., 280., 201., 213.], [NA; 5], [2.8, 1.0, 2.1, 1.5, 1.6]),
    problem(("com", "combustion", 10),
        [0.1, 0.6, 0.1, 0.1, 0.1], [3., NA, 4., 3., 3.], [1.0, 6.0, 1.0, 1.0, 1.0]),
    problem(("dbvf 100", "discrete-boundary", 100),
        [128., 70., 68., 70., 71.], [127., 70., 67., 69., 70.], [1.9, 1.0, 1.0, 1.0, 1.0]),
    problem(("ecl 8", "cragg-levy", 8),
        [30., 33., 81., 32., 28.], [NA; 5], [1.1, 1.2, 2.9, 1.1, 1.0]),
    problem(("ef 20", "freudenstein", 20),
        [0.2, 316., 3., 0.1, 0.1], [141., 7., 0.4, 0.1, 0.1], [2.0, 3160.0, 3.0, 1.0, 1.0]),
    problem(("ep 16", "powell", 16),
        [3., 47., 3., 2., 2.], [6., 44., 19., 6., 6.], [1.5, 15.7, 1.5, 1.0, 1.0]),
    problem(("mc 200", "more-cosnard", 200),
        [1054., 67., 189., 976., 97.], [NA; 5], [15.7, 1.0, 2.8, 14.6, 1.4]),
    problem(("te1 10", "trigexp1", 10),
        [10., 442., 52., 10., 10.], [129., NA, NA, 113., 105.], [1.0, 44.2, 5.2, 1.0, 1.0]),
    problem(("te3 2000", "trigexp3", 2000),
        [1.0, 1.9, 4.5, 0.5, 95.], [2., 2., 5., 0.9, 93.], [2.0, 3.8, 9.0, 1.0, 190.0]),
    problem(("tro 200", "troesch", 200),
        [98., 55., 57., 56., 57.], [96., 56., 56., 56., 56.], [1.8, 1.0, 1.0, 1.0, 1.0]),
    problem(("yam 10", "yamamura", 10),
        [470., 56., 1504., 68., 68.], [278., 57., NA, 68., 69.], [8.4, 1.0, 26.9, 1.2, 1.2]),
];

/// The problems that the paper names and does not define.
pub const RECONSTRUCTED: [&str; 3] = ["ecl 8", "ep 16", "te3 2000"];

/// The sample of Tables 1 and 2: α from 0.1 to 0.9, then the starts 1, b and r.
pub const SAMPLE: [(&str, [f64; 5], [f64; 3]); 7] = [
    ("bb 1000", [12., 9., 8., 7., 6.], [12., 11., 11.]),
    ("bt 20", [28., 28., 30., 30., 27.], [28., 27., 30.]),
    ("ecl 8", [32., 32., 32., 34., 34.], [32., 31., 28.]),
    ("ep 16", [2.; 5], [2.; 3]),
    ("mc 200", [976., 1087., 1116., 1368., 1522.], [976., 208., 97.]),
    ("tro 200", [56., 55., 56., 55., 55.], [56., 59., 57.]),
    ("yam 10", [68., 68., 69., 67., 68.], [68., 69., 68.]),
];
