//! What the ground is like. What it does to troops is each rule set's business.

use serde::{Deserialize, Serialize};

use crate::hex::{Direction, Hex};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Terrain {
    #[default]
    Clear,
    Woods,
    Stream,
    /// A larger stream, which can still be waded.
    River,
    Swamp,
    Village,
    Fields,
    /// Scrub and stones.
    Rough,
    /// Impassable rock.
    Crags,
    /// Impassable lake or sea.
    Water,
    /// Clear ground to a rule set that has no roads. Across a stream or a river it is a bridge.
    Road,
}

impl Terrain {
    pub const ALL: [Self; 11] = [
        Self::Clear,
        Self::Woods,
        Self::Village,
        Self::Fields,
        Self::Rough,
        Self::Swamp,
        Self::Stream,
        Self::River,
        Self::Water,
        Self::Crags,
        Self::Road,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Clear => "clear ground",
            Self::Woods => "woods",
            Self::Stream => "stream",
            Self::River => "river",
            Self::Swamp => "swamp",
            Self::Village => "village",
            Self::Fields => "fields",
            Self::Rough => "rough ground",
            Self::Crags => "crags",
            Self::Water => "deep water",
            Self::Road => "road",
        }
    }

    pub const fn is_impassable(self) -> bool {
        matches!(self, Self::Crags | Self::Water)
    }
}

/// The ground of one hex.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Ground {
    pub terrain: Terrain,
    /// 0 on the plain, 1 to [`Ground::HIGHEST`] on hills.
    pub height: u8,
}

impl Ground {
    pub const HIGHEST: u8 = 3;
}

/// One side of a hex. Defences along it protect whoever stands in `hex`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Hexside {
    pub hex: Hex,
    pub side: Direction,
}

/// A place name printed on the map.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Label {
    pub hex: Hex,
    pub text: String,
}

/// A rectangle of hexes.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "StoredBoard", try_from = "StoredBoard")]
pub struct Board {
    columns: u8,
    rows: u8,
    ground: Vec<Ground>,
    pub defences: Vec<Hexside>,
    /// Hexes that are drawn as forts.
    pub strongpoints: Vec<Hex>,
    pub labels: Vec<Label>,
}

impl Board {
    pub const MAX_COLUMNS: u8 = 60;
    pub const MAX_ROWS: u8 = 40;

    /// A flat, clear board.
    pub fn plain(columns: u8, rows: u8) -> Self {
        let ground = vec![Ground::default(); usize::from(columns) * usize::from(rows)];
        let (defences, strongpoints, labels) = Default::default();
        Self { columns, rows, ground, defences, strongpoints, labels }
    }

    pub const fn columns(&self) -> u8 {
        self.columns
    }

    pub const fn rows(&self) -> u8 {
        self.rows
    }

    /// In hexes.
    pub fn area(&self) -> usize {
        self.ground.len()
    }

    /// The place of `hex` in [`Board::hexes`], if it is on the board.
    #[inline]
    pub fn index(&self, hex: Hex) -> Option<usize> {
        let column = usize::try_from(hex.column()).ok()?;
        let row = usize::try_from(hex.row()).ok()?;
        (column < self.columns.into() && row < self.rows.into())
            .then(|| row * usize::from(self.columns) + column)
    }

    #[inline]
    pub fn contains(&self, hex: Hex) -> bool {
        self.index(hex).is_some()
    }

    /// Whether a unit can stand in it.
    #[inline]
    pub fn is_passable(&self, hex: Hex) -> bool {
        self.contains(hex) && !self.terrain(hex).is_impassable()
    }

    /// Every hex, in reading order.
    pub fn hexes(&self) -> impl Iterator<Item = Hex> + use<> {
        let columns = i16::from(self.columns);
        (0..i16::from(self.rows))
            .flat_map(move |row| (0..columns).map(move |column| Hex::at(column, row)))
    }

    /// Off the board the ground is flat and clear.
    #[inline]
    pub fn ground(&self, hex: Hex) -> Ground {
        self.index(hex).map_or_else(Ground::default, |index| self.ground[index])
    }

    #[inline]
    pub fn terrain(&self, hex: Hex) -> Terrain {
        self.ground(hex).terrain
    }

    #[inline]
    pub fn height(&self, hex: Hex) -> u8 {
        self.ground(hex).height
    }

    pub fn set_ground(&mut self, hex: Hex, ground: Ground) {
        if let Some(index) = self.index(hex) {
            self.ground[index] = ground;
        }
    }

    /// Whether the height of `hex` hides two others from each other. Only the edge of a plateau is
    /// in sight from below, and only it sees down.
    pub fn is_crest_between(&self, hex: Hex, a: Hex, b: Hex) -> bool {
        let [height, a, b] = [hex, a, b].map(|hex| self.height(hex));
        height >= a.max(b) && height > a.min(b)
    }

    /// Whether defences protect `hex` along this side of it.
    pub fn is_defended(&self, hex: Hex, side: Direction) -> bool {
        self.defences.contains(&Hexside { hex, side })
    }
}

/// A board in a saved battle: only the hexes that are not flat and clear are listed.
#[derive(Serialize, Deserialize)]
struct StoredBoard {
    columns: u8,
    rows: u8,
    ground: Vec<(Hex, Terrain, u8)>,
    defences: Vec<Hexside>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    strongpoints: Vec<Hex>,
    labels: Vec<Label>,
}

impl From<Board> for StoredBoard {
    fn from(board: Board) -> Self {
        let ground = (board.hexes().zip(&board.ground))
            .filter(|(_, ground)| **ground != Ground::default())
            .map(|(hex, ground)| (hex, ground.terrain, ground.height))
            .collect();
        let Board { columns, rows, defences, strongpoints, labels, .. } = board;
        Self { columns, rows, ground, defences, strongpoints, labels }
    }
}

impl TryFrom<StoredBoard> for Board {
    type Error = &'static str;

    fn try_from(stored: StoredBoard) -> Result<Self, Self::Error> {
        if !(1..=Self::MAX_COLUMNS).contains(&stored.columns)
            || !(1..=Self::MAX_ROWS).contains(&stored.rows)
        {
            return Err("the board's size is outside the limits");
        }
        let mut board = Self::plain(stored.columns, stored.rows);
        for (hex, terrain, height) in stored.ground {
            board.set_ground(hex, Ground { terrain, height: height.min(Ground::HIGHEST) });
        }
        board.defences = stored.defences;
        board.strongpoints = stored.strongpoints;
        board.labels = stored.labels;
        Ok(board)
    }
}
