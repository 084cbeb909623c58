//! The field as a player sees it: the picture for the map, and a stand's particulars.

use itertools::Itertools;

use super::field::Field;
use super::stand::Progress;
use super::{Drill, General, Impetuous, Stand};
use crate::board::{Counter, GeneralMarker, Marks, ObjectiveMarker, Position};
use crate::rules::engine::empty_position;
use crate::rules::{Decision, UnitDetails};

impl Field {
    pub fn position(&self, decisions: &[Decision]) -> Position {
        let counter = |stand: &Stand| Counter {
            id: stand.id,
            side: stand.side(),
            group: stand.group.index,
            symbol: stand.category().symbol(),
            hex: stand.hex(),
            facing: stand.pose.facing,
            ranks: stand.ranks.standing().collect(),
            marks: Marks {
                worn: stand.ranks != stand.troops.ranks,
                disordered: stand.disordered,
                moved: self.outcome.is_none()
                    && (self.moved.contains(&stand.group)
                        || stand.moves > 0
                        || stand.progress.is_finished()),
                opportunity: stand.on_opportunity,
                ..Marks::default()
            },
        };
        let marker = |general: &General| {
            let (side, group) = (general.group.side, general.group.index);
            Some(GeneralMarker {
                id: general.id,
                side,
                group,
                hex: general.hex?,
                attached: general.attached.is_some(),
            })
        };
        let melees = self.melees.iter().filter_map(|melee| {
            let [a, b] = melee.battle_stands;
            Some((self.stand(a)?.hex(), self.stand(b)?.hex()))
        });
        let objectives = self.scenario.special.objectives.iter().zip(&self.held);
        Position {
            round: self.round,
            counters: self.stands.iter().map(counter).collect(),
            generals: self.generals.iter().filter_map(marker).collect(),
            melees: melees.collect(),
            objectives: objectives
                .map(|(it, &held_by)| ObjectiveMarker { hex: it.hex, held_by })
                .collect(),
            ..empty_position(self, decisions, self.active, |side| {
                (self.lost[side], self.scenario.armies[side].breaks_at)
            })
        }
    }

    pub fn general_card(&self, general: &General) -> UnitDetails {
        let place = match general.attached {
            Some(stand) => format!(
                "Attached to {stand}: +1 to its morale and order tests, and he dies with it (2.2)."
            ),
            None => "Not attached. A stand in his hex has +1 to its order tests (3.4).".to_owned(),
        };
        UnitDetails {
            kind: if general.is_successor { "replacement general" } else { "general" }.to_owned(),
            figures: vec![
                ("Initiative", format!("{:+}", general.bonus)),
                ("Command range", self.command_range(general).to_string()),
                ("Can ride", general.ride_left().to_string()),
            ],
            notes: vec![place],
        }
    }

    pub fn stand_card(&self, stand: &Stand) -> UnitDetails {
        let troops = &stand.troops;
        let [now, fresh] = [stand.ranks, troops.ranks].map(|ranks| ranks.standing().join("/"));
        let each = if troops.ranks.count() > 1 { " a rank" } else { "" };
        let mut figures = vec![
            ("Strength (SP)", if now == fresh { now } else { format!("{now} of {fresh}") }),
            ("Move (MP)", [troops.mp, troops.extra_mp].iter().dedup().join("/")),
            ("Impact (IF)", stand.impact().to_string()),
            ("Break points", format!("{}{each}", troops.break_points)),
        ];
        if let Some(missile) = troops.missile {
            let column = |range| Some(format!("{:+} at {range}", missile.factor(range)?));
            let columns = (2..=missile.reach()).filter_map(column).join(", ");
            figures.push(("Missiles", format!("{}: {columns}", missile.weapon.name())));
        }
        let role = if stand.category().is_combat() { "combat" } else { "support" };
        let kind =
            format!("{}, a {role} stand of class {:?}", stand.category().name(), troops.class);
        UnitDetails { kind, figures, notes: self.notes(stand) }
    }

    fn notes(&self, stand: &Stand) -> Vec<String> {
        let troops = &stand.troops;
        let has_moved = self.moved.contains(&stand.group) || stand.progress == Progress::Fought;
        let notes = [
            (
                stand.disordered,
                "Disordered: a die fewer, -1 morale, and any hit costs it strength (7.3).",
            ),
            (
                stand.on_opportunity,
                "On opportunity: it can fire or charge in the enemy's turn (5.0).",
            ),
            (stand.is_halted(), "Halted by its reaction test: it cannot move (house rule)."),
            (
                stand.is_out_of_control(),
                "Out of control by its reaction test: it must advance on an enemy within 4 hexes (house rule).",
            ),
            (has_moved, "It has had its turn this round."),
            (!self.in_command(stand), "Out of command: -1 to its order tests (2.0)."),
            (
                self.has_general_attached(stand.id),
                "Its general is attached: +1 to morale and order tests (2.2).",
            ),
            (
                troops.drill == Some(Drill::Legionary) && stand.strength() > 3,
                "Throws the pilum before a melee (6.1).",
            ),
            (
                troops.drill == Some(Drill::RomanArcher),
                "Shoots over Roman infantry for one die fewer (firing chart).",
            ),
            (
                troops.impetuous == Some(Impetuous::PoorlyTrained),
                "Impetuous: must advance on an enemy within 4 hexes, and must pursue (9.1).",
            ),
            (
                troops.impetuous == Some(Impetuous::Steady),
                "Impetuous but steady: within 3 hexes of an enemy it stands or goes at him, and it must pursue (9.2).",
            ),
            (stand.category().moves_freely(), "Moves in any direction, and can evade (3.1, 4.0)."),
            (troops.sidesteps, "Moves sideways in good order (3.7)."),
        ];
        let melee = self.melee_of(stand.id).map(|melee| match melee.opponent(stand.id) {
            Some(enemy) => format!("In melee with {enemy} (11.3)."),
            None => format!(
                "Supports the melee of {} and {} (10.7).",
                melee.battle_stands[0], melee.battle_stands[1]
            ),
        });
        melee
            .into_iter()
            .chain(notes.into_iter().filter(|note| note.0).map(|note| note.1.to_owned()))
            .chain(self.strongpoint_notes(stand))
            .collect()
    }
}
