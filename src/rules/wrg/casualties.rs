//! Casualty Calculation.

pub const MEN_TO_A_FIGURE: u16 = 20;

const LOWEST_FACTOR: i16 = -5;
const HIGHEST_FACTOR: i16 = 12;

/// Men lost: a row to a factor from -5 to 12, a column to a number of figures from 1 to 20.
#[rustfmt::skip]
const TABLE: [[u8; 20]; 18] = [
    [ 0,  0,  0,  0,  0,  1,  1,   1,   1,   1,   1,   2,   2,   2,   2,   2,   2,   3,   3,   3],
    [ 0,  0,  0,  0,  1,  1,  1,   1,   2,   2,   2,   2,   2,   2,   3,   3,   3,   3,   4,   4],
    [ 0,  0,  1,  1,  1,  2,  2,   2,   3,   3,   3,   4,   4,   4,   5,   5,   5,   5,   6,   6],
    [ 0,  1,  2,  2,  2,  3,  3,   3,   4,   4,   4,   5,   5,   6,   6,   6,   7,   7,   8,   8],
    [ 1,  1,  2,  2,  3,  3,  4,   4,   5,   5,   6,   6,   7,   7,   8,   8,   9,   9,  10,  10],
    [ 1,  1,  2,  3,  3,  4,  4,   5,   6,   6,   7,   7,   8,   9,   9,  10,  10,  11,  12,  12],
    [ 1,  2,  2,  3,  4,  5,  6,   6,   7,   8,   9,  10,  10,  11,  12,  13,  14,  14,  15,  16],
    [ 1,  3,  4,  5,  6,  8,  9,  10,  11,  13,  14,  16,  17,  18,  19,  21,  22,  23,  24,  26],
    [ 2,  3,  5,  6,  8,  9, 11,  13,  14,  16,  18,  19,  21,  22,  24,  25,  27,  29,  30,  32],
    [ 2,  4,  6,  8, 10, 12, 14,  16,  18,  20,  22,  24,  26,  28,  30,  32,  34,  36,  38,  40],
    [ 3,  5,  8, 10, 13, 15, 18,  20,  23,  25,  28,  30,  33,  35,  38,  40,  43,  45,  48,  50],
    [ 3,  6,  9, 13, 16, 19, 22,  25,  28,  32,  35,  38,  41,  45,  48,  51,  54,  57,  60,  64],
    [ 4,  8, 12, 16, 20, 24, 28,  32,  36,  40,  44,  48,  52,  56,  60,  64,  68,  72,  76,  80],
    [ 5, 10, 15, 20, 25, 30, 35,  40,  45,  50,  55,  60,  65,  70,  75,  80,  85,  90,  95, 100],
    [ 6, 13, 19, 25, 32, 38, 44,  50,  57,  63,  69,  76,  82,  88,  95, 101, 108, 114, 120, 126],
    [ 8, 16, 24, 32, 40, 48, 56,  64,  72,  80,  88,  96, 104, 112, 120, 128, 136, 144, 152, 160],
    [10, 20, 30, 40, 50, 60, 70,  80,  90, 100, 110, 120, 130, 140, 150, 160, 170, 180, 190, 200],
    [13, 25, 38, 50, 63, 76, 88, 101, 114, 126, 139, 151, 164, 176, 189, 202, 214, 227, 240, 252],
];

/// A total beyond the table reads its nearest row.
pub fn casualty_row(factor: i16) -> i16 {
    factor.clamp(LOWEST_FACTOR, HIGHEST_FACTOR)
}

/// The men lost to so many figures. More than twenty are read in tens, plus the remainder.
pub fn casualties(factor: i16, figures: u16) -> u16 {
    let row = &TABLE[usize::from(casualty_row(factor).abs_diff(LOWEST_FACTOR))];
    let column = |figures: u16| figures.checked_sub(1).map_or(0, |at| row[usize::from(at)].into());
    match figures {
        ..=20 => column(figures),
        _ => (figures / 10).saturating_mul(column(10)).saturating_add(column(figures % 10)),
    }
}

/// Casualties as the figures to remove, and the men to carry forward.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Losses {
    pub figures: u16,
    pub carried: u16,
}

impl Losses {
    pub const fn of(casualties: u16, carried_before: u16) -> Self {
        let men = casualties.saturating_add(carried_before);
        Self { figures: men / MEN_TO_A_FIGURE, carried: men % MEN_TO_A_FIGURE }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The book's columns: the figures, then the casualties at each factor from -5 up.
    const COLUMNS: &str = "\
         1: 0 0 0 0 1 1 1 1 2 2 3 3 4 5 6 8 10 13
         2: 0 0 0 1 1 1 2 3 3 4 5 6 8 10 13 16 20 25
         3: 0 0 1 2 2 2 2 4 5 6 8 9 12 15 19 24 30 38
         4: 0 0 1 2 2 3 3 5 6 8 10 13 16 20 25 32 40 50
         5: 0 1 1 2 3 3 4 6 8 10 13 16 20 25 32 40 50 63
         6: 1 1 2 3 3 4 5 8 9 12 15 19 24 30 38 48 60 76
         7: 1 1 2 3 4 4 6 9 11 14 18 22 28 35 44 56 70 88
         8: 1 1 2 3 4 5 6 10 13 16 20 25 32 40 50 64 80 101
         9: 1 2 3 4 5 6 7 11 14 18 23 28 36 45 57 72 90 114
        10: 1 2 3 4 5 6 8 13 16 20 25 32 40 50 63 80 100 126
        11: 1 2 3 4 6 7 9 14 18 22 28 35 44 55 69 88 110 139
        12: 2 2 4 5 6 7 10 16 19 24 30 38 48 60 76 96 120 151
        13: 2 2 4 5 7 8 10 17 21 26 33 41 52 65 82 104 130 164
        14: 2 2 4 6 7 9 11 18 22 28 35 45 56 70 88 112 140 176
        15: 2 3 5 6 8 9 12 19 24 30 38 48 60 75 95 120 150 189
        16: 2 3 5 6 8 10 13 21 25 32 40 51 64 80 101 128 160 202
        17: 2 3 5 7 9 10 14 22 27 34 43 54 68 85 108 136 170 214
        18: 3 3 5 7 9 11 14 23 29 36 45 57 72 90 114 144 180 227
        19: 3 4 6 8 10 12 15 24 30 38 48 60 76 95 120 152 190 240
        20: 3 4 6 8 10 12 16 26 32 40 50 64 80 100 126 160 200 252";

    #[test]
    fn every_cell_of_the_casualty_table() {
        assert_eq!(COLUMNS.lines().count(), 20);
        for (figures, column) in (1..).zip(COLUMNS.lines()) {
            let ours = (-5..=12).map(|factor| casualties(factor, figures).to_string());
            assert_eq!(format!("{figures}: {}", ours.collect::<Vec<_>>().join(" ")), column.trim());
        }
    }

    #[test]
    fn the_books_thirty_two_figures_at_factor_three() {
        assert_eq!(casualties(3, 32), 51);
    }

    #[test]
    fn twenty_one_figures_are_two_tens_and_one_not_twenty_and_one() {
        assert_eq!([20, 21, 30].map(|figures| casualties(-5, figures)), [3, 2, 3]);
    }

    #[test]
    fn totals_beyond_the_table_read_its_edge() {
        assert_eq!([casualties(-9, 20), casualties(15, 20), casualties(4, 0)], [3, 252, 0]);
    }

    #[test]
    fn men_carried_forward_count_towards_the_next_figure() {
        assert_eq!(Losses::of(51, 13), Losses { figures: 3, carried: 4 });
    }
}
