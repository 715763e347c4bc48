//! Curves and regions in the plane, after the problems named by Pelleau, Truchet and Benhamou.

use super::system::System;

fn plane<const N: usize>(constraints: [&str; N]) -> System {
    System::named(&["x", "y"], "[-50, 50]").constraints(constraints)
}

pub fn a(_: usize) -> System {
    plane(["x^2 + y^2 <= 1", "x^2 <= y"])
}

pub fn booth(_: usize) -> System {
    plane(["(x + 2*y - 7)^2 + (2*x + y - 5)^2 = 1"])
}

pub fn cercle(_: usize) -> System {
    plane(["x^2 + y^2 = 1"])
}

pub fn hs8(_: usize) -> System {
    plane(["x^2 + y^2 <= 25", "x*y >= 9"])
}

pub fn triangle(_: usize) -> System {
    plane(["y >= 0", "y <= 2*x", "x + y <= 3"])
}

pub fn two_discs(_: usize) -> System {
    plane(["(x - 20)^2 + (y - 20)^2 <= 600", "x^2 + y^2 <= 1000"]).with_domain("[0, 40]")
}
