//! Row-major storage, shared by every kind of matrix.

use std::ops::{Index, IndexMut, Range};

/// `grid[i]` is row i as a slice.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Grid<T> {
    rows: usize,
    columns: usize,
    entries: Vec<T>,
}

impl<T> Grid<T> {
    pub fn from_entries(rows: usize, columns: usize, entries: Vec<T>) -> Self {
        assert_eq!(entries.len(), rows * columns);
        Self { rows, columns, entries }
    }

    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            entries.extend((0..columns).map(|j| entry(i, j)));
        }
        Self { rows, columns, entries }
    }

    pub fn from_rows(columns: usize, rows: Vec<Vec<T>>) -> Self {
        let count = rows.len();
        let mut entries = Vec::with_capacity(count * columns);
        rows.into_iter().for_each(|row| entries.extend(row));
        Self::from_entries(count, columns, entries)
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    pub fn into_entries(self) -> Vec<T> {
        self.entries
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator {
        (0..self.rows).map(|i| &self[i])
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        self.entries.chunks_mut(self.columns.max(1))
    }

    pub fn map<U>(&self, each: impl FnMut(&T) -> U) -> Grid<U> {
        Grid::from_entries(self.rows, self.columns, self.entries.iter().map(each).collect())
    }

    /// Two different rows at once.
    pub fn two_rows(&mut self, first: usize, second: usize) -> (&mut [T], &mut [T]) {
        let width = self.columns;
        let (head, tail) = self.entries.split_at_mut(first.max(second) * width);
        let (low, high) = (&mut head[first.min(second) * width..][..width], &mut tail[..width]);
        if first < second { (low, high) } else { (high, low) }
    }

    pub fn swap_rows(&mut self, first: usize, second: usize) {
        if first != second {
            let (a, b) = self.two_rows(first, second);
            a.swap_with_slice(b);
        }
    }

    pub fn swap_columns(&mut self, first: usize, second: usize) {
        self.iter_mut().for_each(|row| row.swap(first, second));
    }

    /// Moves row `from` up to position `to`, and the rows between down by one.
    pub fn move_row_up(&mut self, from: usize, to: usize) {
        self.entries[to * self.columns..(from + 1) * self.columns].rotate_right(self.columns);
    }

    /// The rows of `self`, then those of `below`.
    pub fn stacked(mut self, below: Self) -> Self {
        self.entries.extend(below.entries);
        Self::from_entries(self.rows + below.rows, self.columns, self.entries)
    }

    /// Overwrites the block whose corner is at (`top`, `left`).
    pub fn set_block(&mut self, top: usize, left: usize, mut block: Self) {
        for i in 0..block.rows {
            self[top + i][left..left + block.columns].swap_with_slice(&mut block[i]);
        }
    }
}

impl<T: Clone> Grid<T> {
    pub fn from_row(row: &[T]) -> Self {
        Self::from_entries(1, row.len(), row.to_vec())
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[j][i].clone())
    }

    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let mut entries = Vec::with_capacity(rows.len() * columns.len());
        rows.clone().for_each(|i| entries.extend_from_slice(&self[i][columns.clone()]));
        Self::from_entries(rows.len(), columns.len(), entries)
    }

    pub fn row_range(&self, rows: Range<usize>) -> Self {
        self.block(rows, 0..self.columns)
    }

    pub fn principal(&self, range: Range<usize>) -> Self {
        self.block(range.clone(), range)
    }

    pub fn select_rows(&self, rows: &[usize]) -> Self {
        Self::from_fn(rows.len(), self.columns, |i, j| self[rows[i]][j].clone())
    }

    /// The rows and columns with these indices.
    pub fn select_principal(&self, indices: &[usize]) -> Self {
        Self::from_fn(indices.len(), indices.len(), |i, j| self[indices[i]][indices[j]].clone())
    }

    /// The columns of `self`, then those of `right`.
    pub fn beside(&self, right: &Self) -> Self {
        let rows = self.iter().zip(right.iter()).map(|(a, b)| [a, b].concat()).collect();
        Self::from_rows(self.columns + right.columns, rows)
    }

    pub fn diagonal_entries(&self) -> Vec<T> {
        (0..self.rows).map(|i| self[i][i].clone()).collect()
    }
}

impl<T: Clone + Default> Grid<T> {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self::from_entries(rows, columns, vec![T::default(); rows * columns])
    }

    pub fn diagonal(entries: &[T]) -> Self {
        let mut matrix = Self::zeros(entries.len(), entries.len());
        entries.iter().enumerate().for_each(|(i, entry)| matrix[i][i] = entry.clone());
        matrix
    }

    pub fn identity(size: usize) -> Self
    where
        T: From<u8>,
    {
        Self::diagonal(&vec![T::from(1); size])
    }

    pub fn direct_sum(&self, other: &Self) -> Self {
        let mut sum = Self::zeros(self.rows + other.rows, self.columns + other.columns);
        sum.set_block(0, 0, self.clone());
        sum.set_block(self.rows, self.columns, other.clone());
        sum
    }
}

impl<T> Index<usize> for Grid<T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, row: usize) -> &[T] {
        &self.entries[row * self.columns..][..self.columns]
    }
}

impl<T> IndexMut<usize> for Grid<T> {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.entries[row * self.columns..][..self.columns]
    }
}
