//! The Firing Table.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Weapon {
    LongBowA,
    LongBowB,
    ShortBowA,
    ShortBowB,
    CompositeBowA,
    CompositeBowB,
    CompositeBowC,
    CrossbowA,
    CrossbowB,
    Handgun,
    ArquebusA,
    ArquebusB,
    Musket,
    Javelin,
    Sling,
    ArtilleryA,
    ArtilleryB,
    ArtilleryC,
    Various,
}

use Weapon::*;

/// The dice added against foot, and against mounted.
type Cell = [Option<i8>; 2];

const NO: Cell = [None, None];

const fn at(foot: i8, mounted: i8) -> Cell {
    [Some(foot), Some(mounted)]
}

/// Where short, long and extreme range end, in U.
const BANDS: [u8; 3] = [10, 20, 50];

impl Weapon {
    pub const ALL: [Self; 19] = [
        LongBowA,
        LongBowB,
        ShortBowA,
        ShortBowB,
        CompositeBowA,
        CompositeBowB,
        CompositeBowC,
        CrossbowA,
        CrossbowB,
        Handgun,
        ArquebusA,
        ArquebusB,
        Musket,
        Javelin,
        Sling,
        ArtilleryA,
        ArtilleryB,
        ArtilleryC,
        Various,
    ];

    pub const fn name(self) -> &'static str {
        self.row().0
    }

    const fn row(self) -> (&'static str, [Cell; 3]) {
        match self {
            LongBowA => ("long bow A", [at(0, 2), at(-1, 1), NO]),
            LongBowB => ("long bow B", [at(0, 1), at(-2, 0), NO]),
            ShortBowA => ("short bow A", [at(0, 1), at(-3, 0), NO]),
            ShortBowB => ("short bow B", [at(-1, 0), [None, Some(-1)], NO]),
            CompositeBowA => ("composite bow A", [at(0, 1), at(-2, -1), NO]),
            CompositeBowB => ("composite bow B", [at(0, 1), at(-4, -3), NO]),
            CompositeBowC => ("composite bow C", [at(-2, 0), at(-4, -3), NO]),
            CrossbowA => ("crossbow A", [at(0, 2), at(-2, 0), NO]),
            CrossbowB => ("crossbow B", [at(0, 1), NO, NO]),
            Handgun => ("handgun", [at(-1, 0), NO, NO]),
            ArquebusA => ("arquebus A", [at(1, 2), at(-2, -1), NO]),
            ArquebusB => ("arquebus B", [at(1, 2), NO, NO]),
            Musket => ("musket", [at(2, 3), at(-1, 0), NO]),
            Javelin => ("javelin", [at(-1, 0), NO, NO]),
            Sling => ("sling", [at(0, 1), NO, NO]),
            ArtilleryA => ("artillery A", [at(4, 4), at(2, 2), at(0, 0)]),
            ArtilleryB => ("artillery B", [at(3, 3), at(2, 2), NO]),
            ArtilleryC => ("artillery C", [at(3, 3), at(2, 2), at(0, 0)]),
            Various => ("various weapons", [at(0, 0), NO, NO]),
        }
    }

    pub const fn is_artillery(self) -> bool {
        matches!(self, ArtilleryA | ArtilleryB | ArtilleryC)
    }

    /// The ranges at which it can shoot, in U.
    pub fn reach(self, mounted_target: bool) -> RangeInclusive<u8> {
        let cells = self.row().1.map(|cell| cell[usize::from(mounted_target)]);
        let farthest = cells.iter().rposition(Option::is_some).map_or(0, |band| BANDS[band]);
        match self {
            Javelin | Sling => 0..=5,
            ArtilleryC => 5..=farthest,
            _ => 0..=farthest,
        }
    }

    /// The dice added at this range, if it can shoot there.
    pub fn dice(self, range: u8, mounted_target: bool) -> Option<i8> {
        let band = BANDS.iter().position(|&end| range <= end)?;
        self.row().1[band][usize::from(mounted_target)]
            .filter(|_| self.reach(mounted_target).contains(&range))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Against foot and mounted, at 5, 20 and 50 U.
    const TABLE: &str = "\
        long bow A 0/2 -1/1 no/no
        long bow B 0/1 -2/0 no/no
        short bow A 0/1 -3/0 no/no
        short bow B -1/0 no/-1 no/no
        composite bow A 0/1 -2/-1 no/no
        composite bow B 0/1 -4/-3 no/no
        composite bow C -2/0 -4/-3 no/no
        crossbow A 0/2 -2/0 no/no
        crossbow B 0/1 no/no no/no
        handgun -1/0 no/no no/no
        arquebus A 1/2 -2/-1 no/no
        arquebus B 1/2 no/no no/no
        musket 2/3 -1/0 no/no
        javelin -1/0 no/no no/no
        sling 0/1 no/no no/no
        artillery A 4/4 2/2 0/0
        artillery B 3/3 2/2 no/no
        artillery C 3/3 2/2 0/0
        various weapons 0/0 no/no no/no";

    #[test]
    fn every_cell_of_the_firing_table() {
        let ours = Weapon::ALL.map(|weapon| {
            let cell =
                |range, mounted| weapon.dice(range, mounted).map_or("no".into(), |n| n.to_string());
            let cells =
                [5, 20, 50].map(|range| format!("{}/{}", cell(range, false), cell(range, true)));
            format!("{} {}", weapon.name(), cells.join(" "))
        });
        assert_eq!(ours.to_vec(), TABLE.lines().map(str::trim).collect::<Vec<_>>());
    }

    #[test]
    fn each_band_includes_its_end() {
        let dice = [10, 11, 20, 21, 50, 51].map(|range| ArtilleryA.dice(range, false));
        assert_eq!(dice, [Some(4), Some(2), Some(2), Some(0), Some(0), None]);
    }

    #[test]
    fn the_footnotes_limit_javelins_slings_and_lobbing_artillery() {
        assert_eq!(
            [Javelin.dice(6, true), Sling.dice(6, true), ArtilleryC.dice(4, true)],
            [None; 3]
        );
    }
}
