use boxwood_interval::{Arithmetic, Interval};
use boxwood_linear::{Effort, Feasibility, LinearSystem};

use crate::random::Random;

/// A real matrix, as each row's columns and values.
type Rows = Vec<Vec<(usize, f64)>>;

fn system_of(rows: &Rows, unknowns: usize, arithmetic: Arithmetic) -> LinearSystem {
    let pattern = rows.iter().map(|row| row.iter().map(|&(column, _)| column));
    LinearSystem::sparse(pattern, unknowns, arithmetic)
}

fn thin(rows: &Rows) -> Vec<Interval> {
    rows.iter().flatten().map(|&(_, value)| Interval::point(value)).collect()
}

fn times(rows: &Rows, x: &[f64]) -> Vec<Interval> {
    let dot = |row: &Vec<(usize, f64)>| row.iter().map(|&(column, a)| a * x[column]).sum();
    rows.iter().map(dot).map(Interval::point).collect()
}

fn holds(sides: &[Interval], point: &[f64]) -> bool {
    sides.iter().zip(point).all(|(side, &x)| side.contains(x))
}

/// A band with the given diagonals, of which the middle one is the main one.
fn band(size: usize, diagonals: &[f64]) -> Rows {
    let entry = |row: usize, (offset, &value): (usize, &f64)| {
        let column = (row + offset).checked_sub(diagonals.len() / 2)?;
        (column < size && value != 0.0).then_some((column, value))
    };
    (0..size)
        .map(|row| diagonals.iter().enumerate().filter_map(|d| entry(row, d)).collect())
        .collect()
}

fn random_rows(unknowns: usize, random: &mut Random) -> Rows {
    let density = random.pick(&[1.0, 2.0 / unknowns as f64]);
    let (diagonal, is_dependent) = (random.pick(&[0.0, 4.0]), random.below(4) == 0);
    let mut rows = Rows::new();
    for index in 0..unknowns + random.pick(&[0, 0, 0, 3]) {
        let mut row = Vec::new();
        for column in 0..unknowns {
            if column == index {
                row.push((column, diagonal + random.short()));
            } else if random.unit() < density {
                row.push((column, random.short()));
            }
        }
        rows.push(row);
    }
    if is_dependent && unknowns > 1 {
        rows[1] = rows[0].clone();
        rows[1].last_mut().unwrap().1 += 2f64.powi(-24);
    }
    rows
}

#[test]
fn a_planted_solution_is_never_lost() {
    let (mut solved, mut narrowed) = (0, 0);
    for seed in 0..800 {
        let random = &mut Random::new(seed);
        let unknowns = random.pick(&[1, 2, 3, 7, 9, 17, 30, 70]);
        let mut rows = random_rows(unknowns, random);
        let mut point: Vec<_> = (0..unknowns).map(|_| random.short()).collect();
        let exponent = random.pick(&[0.0, 30.0, 450.0]);
        let scales: Vec<_> = (0..unknowns).map(|_| random.scale(exponent)).collect();
        point.iter_mut().zip(&scales).for_each(|(x, scale)| *x *= scale);
        for row in &mut rows {
            let scale = random.scale(exponent);
            row.iter_mut().for_each(|(column, a)| *a *= scale / scales[*column]);
        }

        let spread = random.pick(&[0.0, 0.0, 1e-9, 1e-2, 2.0]);
        let mut blur = |x: Interval| random.around(x.lo(), spread * x.mag());
        let matrix: Vec<_> = thin(&rows).into_iter().map(&mut blur).collect();
        let rhs: Vec<_> = times(&rows, &point).into_iter().map(&mut blur).collect();
        let mut start: Vec<_> = point.iter().map(|&x| random.around(x, x.abs())).collect();
        if random.below(5) == 0 {
            start[0] = Interval::ENTIRE;
        }
        for arithmetic in Arithmetic::available() {
            let counts = usize::from(arithmetic == Arithmetic::Portable);
            let mut system = system_of(&rows, unknowns, arithmetic);
            let mut sides = start.clone();
            let feasibility = system.narrow(&matrix, &rhs, &mut sides, &mut Effort::new());
            assert_eq!(feasibility, Feasibility::Possible, "seed {seed} on {arithmetic}");
            assert!(holds(&sides, &point), "seed {seed} on {arithmetic}");
            narrowed += counts * usize::from(sides != start);
            if let Some(solution) = system.solve(&matrix, &rhs, &mut Effort::new()) {
                assert!(holds(solution, &point), "seed {seed} on {arithmetic}");
                solved += counts;
            }
        }
    }
    assert!(solved > 350 && narrowed > 450, "{solved} solved, {narrowed} narrowed");
}

#[test]
fn a_singular_matrix_is_never_called_regular() {
    for seed in 0..400 {
        let random = &mut Random::new(seed);
        let unknowns = random.pick(&[2, 5, 20, 70]);
        let mut rows = random_rows(unknowns, random);
        rows.truncate(unknowns);
        // Rows that add up to zero make a vector of ones a null vector.
        for row in &mut rows {
            row[0].1 -= row.iter().map(|&(_, a)| a).sum::<f64>();
        }
        let spread = random.pick(&[0.0, 1e-15, 1e-3]);
        let matrix: Vec<_> = thin(&rows).iter().map(|a| random.around(a.lo(), spread)).collect();
        let rhs = vec![Interval::ZERO; unknowns];
        for arithmetic in Arithmetic::available() {
            let mut system = system_of(&rows, unknowns, arithmetic);
            assert!(system.solve(&matrix, &rhs, &mut Effort::new()).is_none(), "seed {seed}");
        }
    }
}

/// Solves for a known point, checks the accuracy, and returns the work.
fn solve_closely(rows: &Rows) -> u64 {
    let random = &mut Random::new(1);
    let point: Vec<_> = rows.iter().map(|_| random.short()).collect();
    let mut system = system_of(rows, rows.len(), Arithmetic::best());
    let mut effort = Effort::new();
    let solution = system.solve(&thin(rows), &times(rows, &point), &mut effort).expect("regular");
    assert!(holds(solution, &point));
    let widest = solution.iter().map(|x| x.width()).fold(0.0, f64::max);
    assert!(widest < 1e-4, "a side is {widest:e} wide");
    effort.work()
}

#[test]
fn work_follows_the_non_zeros() {
    let chain = |size| band(size, &[-1.0, 3.0, -1.0]);
    let cycle = |size: usize| {
        let mut rows = band(size, &[0.0, 2.0, 1.0]);
        rows[size - 1].insert(0, (0, 1.0));
        rows
    };
    let arrow = |size: usize| {
        let mut rows: Rows = (0..size).map(|row| vec![(0, 1.0), (row, 4.0)]).collect();
        rows[0] = (0..size).map(|column| (column, 1.0)).collect();
        rows
    };
    let shuffled = |size: usize| {
        let mut rows = chain(size);
        for row in &mut rows {
            row.iter_mut().for_each(|(column, _)| *column = *column * 377 % size);
            row.sort_by_key(|&(column, _)| column);
        }
        rows.reverse();
        rows
    };
    let shapes: [&dyn Fn(usize) -> Rows; 4] = [&chain, &cycle, &arrow, &shuffled];
    for (index, shape) in shapes.iter().enumerate() {
        let (small, large) = (solve_closely(&shape(500)), solve_closely(&shape(5000)));
        assert!(large < 12 * small, "shape {index}: {small} then {large}");
    }
}

#[test]
fn indefinite_bands_are_solved() {
    solve_closely(&band(600, &[1.0, -1.875, 1.0]));
    solve_closely(&band(600, &[1.0, -3.0, 0.5, -3.0, 1.0]));
    solve_closely(&band(600, &[1.0, 0.0, 1.0]));
}

#[test]
fn a_wide_m_matrix_is_narrowed_from_the_whole_line() {
    let rows = band(300, &[-1.0, 2.0, -1.0]);
    let widen = |a: Interval| if a.lo() > 0.0 { Interval::new(2.0, f64::INFINITY) } else { a };
    let matrix: Vec<_> = thin(&rows).into_iter().map(widen).collect();
    let mut sides = vec![Interval::ENTIRE; 300];
    let mut system = system_of(&rows, 300, Arithmetic::best());
    let _ = system.narrow(&matrix, &[Interval::ONE; 300], &mut sides, &mut Effort::new());
    // With the least diagonal, x_i = i (301 - i) / 2.
    assert!(sides[149].contains(11325.0) && sides[149].is_subset(Interval::new(0.0, 11325.1)));
}

#[test]
fn a_box_away_from_the_solution_is_refuted() {
    for size in [2, 40] {
        let rows = band(size, &[1.0, 4.0, 1.0]);
        let rhs = times(&rows, &vec![1.0; size]);
        let mut sides = vec![Interval::new(-2.0, 2.0); size];
        sides[1] = Interval::new(1.001, 2.0);
        let mut system = system_of(&rows, size, Arithmetic::best());
        let feasibility = system.narrow(&thin(&rows), &rhs, &mut sides, &mut Effort::new());
        assert_eq!(feasibility, Feasibility::Infeasible);
    }
}

#[test]
fn surplus_rows_that_are_wide_are_passed_over() {
    let (wide, one) = (Interval::new(-50.0, 90.0), Interval::ONE);
    let matrix = [wide, wide, one, one, Interval::ENTIRE, one, one, -one];
    let rhs = [3.0, 3.0, 3.0, 1.0].map(Interval::point);
    let mut sides = [Interval::new(-9.0, 9.0); 2];
    let mut system = LinearSystem::dense(4, 2, Arithmetic::best());
    let _ = system.narrow(&matrix, &rhs, &mut sides, &mut Effort::new());
    assert!(holds(&sides, &[2.0, 1.0]) && sides[0].width() < 1e-12, "{sides:?}");
}

#[test]
fn a_cancelled_solve_proves_nothing() {
    for size in [3, 100] {
        let rows = band(size, &[1.0, 4.0, 1.0]);
        let mut system = system_of(&rows, size, Arithmetic::best());
        let effort = &mut Effort::new().with_cancel(&|| true);
        assert!(system.solve(&thin(&rows), &vec![Interval::ONE; size], effort).is_none());
    }
}
