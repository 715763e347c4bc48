//! The basic operations give the very bounds that inari gets from the rounding mode.

use boxwood_interval::Interval;

use crate::samples::Samples;

#[test]
fn basic_operations_are_tightest() {
    let mut samples = Samples::new(1);
    for _ in 0..300_000 {
        let (x, y) = (samples.interval(), samples.interval());
        let (a, b) = (inari::Interval::from(x), inari::Interval::from(y));
        let results = [
            ("conversion", x, a),
            ("add", x + y, a + b),
            ("sub", x - y, a - b),
            ("mul", x * y, a * b),
            ("div", x / y, a / b),
            ("sqr", x.sqr(), a.sqr()),
            ("sqrt", x.sqrt(), a.sqrt()),
            ("recip", x.recip(), a.recip()),
            ("abs", x.abs(), a.abs()),
            ("sign", x.sign(), a.sign()),
            ("floor", x.floor(), a.floor()),
            ("ceil", x.ceil(), a.ceil()),
            ("min", x.min(y), a.min(b)),
            ("max", x.max(y), a.max(b)),
            ("intersect", x.intersect(y), a.intersection(b)),
            ("hull", x.hull(y), a.convex_hull(b)),
        ];
        for (name, ours, theirs) in results {
            assert_eq!(ours, Interval::from(theirs), "{name} of {x:?} and {y:?}");
        }
    }
}

#[test]
fn measures_and_relations_agree() {
    let mut samples = Samples::new(2);
    for _ in 0..100_000 {
        let (x, y) = (samples.interval(), samples.interval());
        let (a, b) = (inari::Interval::from(x), inari::Interval::from(y));
        let ours = [x.mid(), x.width(), x.radius(), x.mag(), x.mig()];
        let theirs = [a.mid(), a.wid(), a.rad(), a.mag(), a.mig()];
        let agree = ours.iter().zip(theirs).all(|(&p, q)| p == q || (p.is_nan() && q.is_nan()));
        assert!(agree, "{x:?}: {ours:?} against {theirs:?}");
        assert_eq!(
            [x.is_subset(y), x.is_interior(y), x.is_disjoint(y)],
            [a.subset(b), a.interior(b), a.disjoint(b)],
            "{x:?} and {y:?}"
        );
    }
}
