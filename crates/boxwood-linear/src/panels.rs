//! A dense floating-point matrix laid out for Gauss-Jordan pivots on vector units.

use std::marker::PhantomData;

use boxwood_interval::lanes::{Doubles, MAX_WIDTH, Mask};

/// The length of a row of `columns` entries that is a whole number of vectors on every back end.
pub(crate) fn padded(columns: usize) -> usize {
    columns.next_multiple_of(MAX_WIDTH)
}

/// The vectors that make up `floats`.
#[inline(always)]
pub(crate) fn vectors<D: Doubles>(floats: &[f64]) -> impl Iterator<Item = D> {
    floats.chunks_exact(D::WIDTH).map(
        #[inline(always)]
        |chunk| D::load(chunk),
    )
}

/// The vector with the given number in `floats`.
#[inline(always)]
pub(crate) fn vector<D: Doubles>(floats: &[f64], index: usize) -> D {
    D::load(&floats[index * D::WIDTH..][..D::WIDTH])
}

/// Overwrites the vector with the given number in `floats`.
#[inline(always)]
pub(crate) fn set_vector<D: Doubles>(floats: &mut [f64], index: usize, value: D) {
    value.store(&mut floats[index * D::WIDTH..][..D::WIDTH]);
}

/// The lane, if any, that place `place` has in the vector with the given number.
#[inline(always)]
pub(crate) fn lane_of<D: Doubles>(place: usize, index: usize) -> D::Mask {
    D::Mask::from_bits(u32::from(place / D::WIDTH == index) << (place % D::WIDTH))
}

/// The first place where `floats` holds `value`.
#[inline(always)]
pub(crate) fn position<D: Doubles>(floats: &[f64], value: f64) -> Option<usize> {
    // Masks are gathered a word at a time, since a branch on each would be mispredicted.
    const WORD: usize = u64::BITS as usize;
    for (word, floats) in floats.chunks(WORD).enumerate() {
        let mut found = 0;
        for (index, chunk) in floats.chunks_exact(D::WIDTH).enumerate() {
            found |= u64::from(D::load(chunk).eq(D::splat(value)).bits()) << (index * D::WIDTH);
        }
        if found != 0 {
            return Some(word * WORD + found.trailing_zeros() as usize);
        }
    }
    None
}

/// A matrix cut into panels one vector wide, each stored from top to bottom.
///
/// Rows are only a few vectors long, so the inner loops run down the panels.
pub(crate) struct Panels<'a, D> {
    floats: &'a mut [f64],
    rows: usize,
    count: usize,
    back_end: PhantomData<D>,
}

impl<'a, D: Doubles> Panels<'a, D> {
    /// Views `floats`, which holds at least `rows * padded(columns)` numbers.
    #[inline(always)]
    pub fn new(floats: &'a mut [f64], rows: usize, columns: usize) -> Self {
        Self { floats, rows, count: columns.div_ceil(D::WIDTH), back_end: PhantomData }
    }

    /// The number of panels.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn panel(&self, panel: usize) -> &[f64] {
        &self.floats[panel * self.rows * D::WIDTH..][..self.rows * D::WIDTH]
    }

    #[inline(always)]
    pub fn vector(&self, row: usize, panel: usize) -> D {
        vector(self.floats, panel * self.rows + row)
    }

    #[inline(always)]
    pub fn set_vector(&mut self, row: usize, panel: usize, value: D) {
        set_vector(self.floats, panel * self.rows + row, value);
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, column: usize, value: f64) {
        self.floats[(column / D::WIDTH * self.rows + row) * D::WIDTH + column % D::WIDTH] = value;
    }

    /// Overwrites a column with `scale` times the start of `from`.
    #[inline(always)]
    pub fn write_column(&mut self, column: usize, from: &[f64], scale: f64) {
        let height = self.rows * D::WIDTH;
        let panel = &mut self.floats[column / D::WIDTH * height..][..height];
        for (chunk, from) in panel.chunks_exact_mut(D::WIDTH).zip(from) {
            chunk[column % D::WIDTH] = scale * from;
        }
    }

    /// Copies a column into the start of `to`.
    #[inline(always)]
    pub fn read_column(&self, column: usize, to: &mut [f64]) {
        for (chunk, to) in self.panel(column / D::WIDTH).chunks_exact(D::WIDTH).zip(to) {
            *to = chunk[column % D::WIDTH];
        }
    }

    /// Reads the matrix as `outputs = matrix * inputs`, and rewrites it so that output `row` and
    /// input `column` change places. `factors` is a copy of that column.
    #[inline(always)]
    pub fn exchange(&mut self, row: usize, column: usize, factors: &[f64]) {
        let (home, height) = (column / D::WIDTH, self.rows * D::WIDTH);
        let (zero, in_column) = (D::zero(), lane_of::<D>(column, column / D::WIDTH));
        let scale = D::splat(-1.0 / factors[row]);

        let panel = &mut self.floats[home * height..][..height];
        let solved = D::select(in_column, D::splat(-1.0), vector(panel, row)) * scale;
        for (chunk, &factor) in panel.chunks_exact_mut(D::WIDTH).zip(factors) {
            let others = D::select(in_column, zero, D::load(chunk));
            solved.mul_add(D::splat(factor), others).store(chunk);
        }
        set_vector(panel, row, solved);

        for index in (0..self.count).filter(|&index| index != home) {
            let panel = &mut self.floats[index * height..][..height];
            let solved = vector::<D>(panel, row) * scale;
            if solved.eq(zero).all() {
                continue;
            }
            for (chunk, &factor) in panel.chunks_exact_mut(D::WIDTH).zip(factors) {
                solved.mul_add(D::splat(factor), D::load(chunk)).store(chunk);
            }
            set_vector(panel, row, solved);
        }
    }

    /// Applies one panel to inputs in `values ± radii`, after `update` has seen each of its vectors
    /// with that row's factor. The rows must be even in number: two sums hide the latency of one.
    #[inline(always)]
    pub fn apply(
        &mut self,
        panel: usize,
        [factors, values, radii]: [&[f64]; 3],
        update: impl Fn(&mut [f64], f64) -> D,
    ) -> [D; 2] {
        let height = self.rows * D::WIDTH;
        let pairs = self.floats[panel * height..][..height].chunks_exact_mut(2 * D::WIDTH);
        let [factors, values, radii] = [factors, values, radii].map(|all| all.as_chunks::<2>().0);
        let (mut sums, mut reaches) = ([D::zero(); 2], [D::zero(); 2]);
        for (pair, (factors, (values, radii))) in
            pairs.zip(factors.iter().zip(values.iter().zip(radii)))
        {
            for side in 0..2 {
                let entries = update(&mut pair[side * D::WIDTH..][..D::WIDTH], factors[side]);
                sums[side] = entries.mul_add(D::splat(values[side]), sums[side]);
                reaches[side] = entries.abs().mul_add(D::splat(radii[side]), reaches[side]);
            }
        }
        [sums[0] + sums[1], reaches[0] + reaches[1]]
    }

    /// The work of one pass over the matrix.
    #[inline(always)]
    pub fn pass_work(&self) -> usize {
        20 + self.rows * (self.count + 1) * D::WIDTH.div_ceil(4) / 3
    }
}
