//! The field as a player sees it: the picture for the map, and a unit's particulars.

use super::field::Field;
use super::illegal::hexes;
use super::terrain::Going;
use super::unit::Progress;
use super::{Arms, Kind, Pursuit, Troops, Unit, Weapon};
use crate::board::{Counter, GeneralMarker, Marks, Position, Symbol, Terrain};
use crate::rules::engine::{Piece, empty_position};
use crate::rules::{Decision, Handling, Profile, Role, UnitDetails};

impl Troops {
    pub const fn symbol(&self) -> Symbol {
        match (self.kind, self.arms) {
            (Kind::HeavyCavalry, _) => Symbol::HeavyCavalry,
            (Kind::MediumCavalry, _) => Symbol::MediumCavalry,
            (Kind::LightCavalry, _) => Symbol::LightCavalry,
            (Kind::HeavyChariots | Kind::ScythedChariots, _) => Symbol::Chariots,
            (Kind::LightChariots, _) => Symbol::LightChariots,
            (Kind::Skirmishers, _) => Symbol::Skirmishers,
            (Kind::MissileTroops, _) => Symbol::Archers,
            (Kind::Elephants, _) => Symbol::Elephants,
            (Kind::Artillery, _) => Symbol::Artillery,
            (Kind::Wagons, _) => Symbol::Wagons,
            (_, Some(Arms::Pikes)) => Symbol::Pikes,
            (_, Some(Arms::LongSpears)) => Symbol::Spears,
            _ if self.impetuous => Symbol::Warband,
            (Kind::HeavyInfantry, _) => Symbol::HeavyInfantry,
            (Kind::LightInfantry, _) => Symbol::LightInfantry,
        }
    }
}

impl Unit {
    /// The VBU of what is left of it, the front unit first.
    pub fn ranks(&self) -> Vec<u8> {
        [self.vbu, self.rear_vbu].into_iter().filter(|&vbu| vbu > 0).collect()
    }
}

impl Field {
    pub fn picture(&self, decisions: &[Decision]) -> Position {
        let counter = |unit: &Unit| Counter {
            id: unit.id,
            side: unit.side(),
            group: unit.command.index,
            symbol: unit.troops.symbol(),
            hex: unit.hex(),
            facing: unit.pose.facing,
            ranks: unit.ranks(),
            marks: Marks {
                worn: unit.strength() < unit.full_strength(),
                disordered: unit.disordered,
                moved: self.outcome.is_none()
                    && (self.was_activated(unit.command)
                        || !matches!(unit.progress, Progress::Ready | Progress::FiredOnTheMove)),
                ..Marks::default()
            },
        };
        let general = |unit: &Unit| {
            let (side, group, hex) = (unit.side(), unit.command.index, unit.hex());
            Some(GeneralMarker { id: unit.general?, side, group, hex, attached: true })
        };
        let places = |&[a, b]: &[_; 2]| Some((self.unit(a)?.hex(), self.unit(b)?.hex()));
        Position {
            round: self.turn,
            counters: self.units.iter().map(counter).collect(),
            generals: self.units.iter().filter_map(general).collect(),
            melees: self.melees.iter().filter_map(places).collect(),
            ..empty_position(self, decisions, self.active, |side| {
                (self.lost[side], self.breaks_at[side])
            })
        }
    }

    pub fn profile_of(&self, unit: &Unit) -> Profile {
        let kind = unit.kind();
        let shoots = unit.troops.weapon.is_some();
        Profile {
            role: match kind {
                Kind::Skirmishers => Role::Screen,
                Kind::LightCavalry | Kind::LightChariots if shoots => Role::Screen,
                Kind::MissileTroops | Kind::Artillery | Kind::Wagons => Role::Shot,
                _ if kind.is_mounted() => Role::Shock,
                _ => Role::Line,
            },
            pace: unit.pace(),
            range: unit.troops.weapon.map_or(0, Weapon::hexes),
            worth: unit.troops.break_points(unit.general.is_some() && unit.rear_vbu == 0),
            edge: if unit.is_fresh() && unit.rear_vbu == 0 { unit.troops.impetus } else { 0 },
            handling: Handling::Wheeling,
            can_evade: false,
            // There are no extra moves, and a rally always takes the place of a move.
            steadiness: 0.0,
            moves: 0,
            is_engaged: self.in_melee(unit),
            bad_going: Terrain::ALL
                .into_iter()
                .filter(|&it| Going::of(it).disorders(kind))
                .collect(),
        }
    }

    pub fn general_card(escort: &Unit) -> UnitDetails {
        UnitDetails {
            kind: "general".to_owned(),
            figures: vec![("Initiative", "+2".to_owned())],
            notes: vec![format!(
                "He goes with {}, adds 1 to its cohesion tests, and falls with it.",
                escort.id
            )],
        }
    }

    pub fn unit_card(&self, unit: &Unit) -> UnitDetails {
        let troops = &unit.troops;
        let [now, fresh] = [*unit, unit.at_strength(unit.full_strength())]
            .map(|it| it.ranks().iter().map(u8::to_string).collect::<Vec<_>>().join("/"));
        let spent = if unit.is_fresh() || troops.impetus == 0 { "" } else { " (spent)" };
        let mut figures = vec![
            ("VBU", if now == fresh { now } else { format!("{now} of {fresh}") }),
            ("Move", format!("{} (M {})", hexes(unit.pace()), troops.movement)),
            ("Impetus", format!("{}{spent}", troops.impetus)),
            ("VD", unit.vd().to_string()),
        ];
        figures.extend(
            troops
                .weapon
                .map(|it| ("Missiles", format!("{}, to {}", it.name(), hexes(it.hexes())))),
        );
        let kind = format!("{} ({})", troops.kind.name(), troops.kind.code());
        UnitDetails { kind, figures, notes: self.notes(unit) }
    }

    fn notes(&self, unit: &Unit) -> Vec<String> {
        let (troops, arms) = (&unit.troops, unit.troops.arms);
        let must_pursue =
            Pursuit::of(troops.kind, troops.impetus, troops.impetuous) == Pursuit::Compulsory;
        let notes = [
            (
                self.in_melee(unit) && self.opponent(unit.id).is_none(),
                "Supports a melee with half its dice.",
            ),
            (
                unit.disordered,
                "Disordered: a die fewer, -1 to cohesion, and any hit costs it VBU. It rallies by not moving.",
            ),
            (unit.general.is_some(), "Holds the general: +1 to its cohesion tests."),
            (
                unit.rear_vbu > 0,
                "Two units deep: +2 dice against foot, +4 against mounted. The rear one takes the losses.",
            ),
            (
                matches!(arms, Some(Arms::Pikes | Arms::LongSpears)),
                "Mounted troops get no impetus against its front.",
            ),
            (
                arms == Some(Arms::Pilum) && unit.is_fresh(),
                "Throws the pilum: 3 dice when charged, 1 when charging.",
            ),
            (
                troops.schiltron,
                "A schiltron: any move disorders it, and an attack on its flank or rear does not.",
            ),
            (unit.halts_to_fire(), "Fires only when stationary, and only to its front."),
            (must_pursue, "Must pursue."),
            (troops.kind.is_open_order(), "Moves obliquely, sideways and back in good order."),
            (
                troops.kind == Kind::Skirmishers,
                "Disperses if formed troops charge it in the open. It cannot evade.",
            ),
            (troops.weapon.is_some() && unit.fires_all_round(), "Fires all round."),
            (troops.kind == Kind::Wagons, "Has no flanks, and never retreats."),
            (unit.rolling, "On the move: it must go on at half speed before it stops or turns."),
        ];
        let melee = self.opponent(unit.id).map(|enemy| format!("In melee with {enemy}."));
        let notes = notes.into_iter().filter(|note| note.0).map(|note| note.1.to_owned());
        melee.into_iter().chain(notes).collect()
    }
}
