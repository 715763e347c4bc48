//! Encloses every solution of sin x = x / 10, by narrowing and bisection.

use boxwood_interval::Interval;

/// An interval this narrow is printed. A smaller value costs more bisections.
const PRECISION: f64 = 1e-12;

fn main() {
    let mut open = vec![Interval::ENTIRE];
    while let Some(x) = open.pop() {
        // At a solution the two sides share a value, and each side then tells where x can be.
        let shared = x.sin().intersect(x / 10.0);
        let narrowed = shared.sin_rev(x).intersect(shared * 10.0);
        if narrowed.is_empty() {
            continue;
        }
        if narrowed.width() < PRECISION {
            println!("{narrowed:.13}");
        } else if narrowed.width() < 0.9 * x.width() {
            open.push(narrowed);
        } else {
            let cut = narrowed.lo() + 0.45 * narrowed.width();
            open.extend([Interval::new(cut, narrowed.hi()), Interval::new(narrowed.lo(), cut)]);
        }
    }
}
