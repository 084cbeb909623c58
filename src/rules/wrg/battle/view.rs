//! The field as anybody sees it, and the order sheet that only its own side sees.

use super::field::Field;
use super::riding::{GALLOP, TROT};
use super::staff::{Brief, Goal};
use super::unit::{Conduct, small};
use super::{Commander, Unit};
use crate::board::{
    ArmyStanding, Counter, GeneralMarker, Marks, ObjectiveMarker, PerSide, Position, Side, UnitId,
};
use crate::rules::wrg::{GENERAL_POINTS, MEN_TO_A_FIGURE};
use crate::rules::{Cause, Reaction, Task, UnitDetails, UnitOrders};

impl Field {
    pub fn position(&self, (headline, spotlight): (String, Option<Side>)) -> Position {
        let info = &self.scenario.info;
        let counter = |unit: &Unit| Counter {
            id: unit.id,
            side: unit.side(),
            group: unit.group.index,
            symbol: unit.symbol(),
            hex: unit.hex(),
            facing: unit.pose.facing,
            ranks: vec![small(unit.figures)],
            marks: Marks {
                worn: unit.strength().lost > 0,
                disordered: !unit.is_routing() && self.disorganisation(unit).is_some(),
                routing: unit.is_routing() || unit.has_quit,
                ..Marks::default()
            },
        };
        let marker = |general: &Commander| {
            let (id, side, group) = (general.id, general.group.side, general.group.index);
            let attached = general.with.is_some();
            Some(GeneralMarker { id, side, group, hex: general.hex?, attached })
        };
        let melees = (self.fights.iter())
            .filter_map(|fight| self.hex_of(fight.units[0]).zip(self.hex_of(fight.units[1])));
        let objectives = self.scenario.features.iter().map(|&feature| ObjectiveMarker {
            hex: feature.hex,
            held_by: self.control(feature).map(|control| control.0),
        });
        Position {
            round: self.period,
            round_limit: info.round_limit,
            words: info.words,
            headline,
            spotlight,
            armies: PerSide::from_fn(|side| ArmyStanding {
                name: info.armies[side].name.clone(),
                groups: info.armies[side].groups.clone(),
                lost: self.lost[side],
                breaks_at: self.full_points(side),
                ground: self.feature_points(side),
            }),
            counters: self.units.iter().map(counter).collect(),
            generals: self.generals.0.iter().filter_map(marker).collect(),
            melees: melees.collect(),
            objectives: objectives.collect(),
            messengers: self.riders.clone(),
        }
    }

    pub fn unit_details(&self, id: UnitId) -> Option<UnitDetails> {
        let general = || self.general(id).map(|it| self.general_card(it));
        self.units.get(id).map(|unit| self.unit_card(unit)).or_else(general)
    }

    fn unit_card(&self, unit: &Unit) -> UnitDetails {
        let (troops, [pace, charge]) = (&unit.troops, [unit.pace(), unit.charge_move()]);
        let strength = match unit.figures {
            figures if figures == troops.figures => figures.to_string(),
            figures => format!("{figures} of {}", troops.figures),
        };
        let ranks = if unit.in_square { "square".to_owned() } else { unit.ranks().to_string() };
        let mut figures = vec![
            ("Figures", strength),
            ("Ranks", ranks),
            (
                "Move",
                if unit.is_engine() {
                    pace.to_string()
                } else {
                    format!("{pace}, charge {charge}")
                },
            ),
            ("Weapon", troops.weapon.name().replace('-', " ")),
        ];
        if let Some(missile) = troops.missile {
            let (name, range) = (missile.name().replace('-', " "), self.profile(unit).range);
            figures.push(("Shoots", format!("{name}, {range} hexes")));
        }
        figures.push(("Points", unit.points().to_string()));
        let opponents: Vec<UnitId> = self.opponents(unit).iter().map(|enemy| enemy.id).collect();
        let notes = [
            self.bound(unit).map(|state| format!("It is {state}.")),
            (!opponents.is_empty())
                .then(|| format!("Hand to hand with {}.", UnitId::list(&opponents))),
            (unit.pushed_back > 0).then(|| format!("Pushed back {} of 3 times.", unit.pushed_back)),
            self.disorganisation(unit).map(|cause| format!("Disorganised {}: −1.", because(cause))),
            unit.is_heedful.then(|| "It will take a new order at once.".to_owned()),
            self.has_general(unit).then(|| "The general is with it.".to_owned()),
            (unit.carried > 0).then(|| format!("Casualties carried forward: {}.", unit.carried)),
            (unit.guards > 0).then(|| format!("Figures guarding prisoners: {}.", unit.guards)),
            troops.is_shieldless().then(|| "It has no shields.".to_owned()),
            unit.rides_camels().then(|| "It rides camels, which upset horses.".to_owned()),
        ];
        let (training, class) = (troops.training.name(), troops.class.letter());
        let kind = format!("{training} {}, class {class}", troops.kind.name());
        UnitDetails { kind, figures, notes: notes.into_iter().flatten().collect() }
    }

    /// Reads on from "It is".
    fn bound(&self, unit: &Unit) -> Option<String> {
        Some(match unit.conduct {
            _ if unit.has_quit => "leaving the field for good".to_owned(),
            Conduct::Obedient => return None,
            Conduct::Routing { .. } => "routing".to_owned(),
            Conduct::BreakingOff => "breaking off".to_owned(),
            Conduct::Pursuing { quarry, .. } => format!("pursuing {quarry}"),
            Conduct::RallyingBack { .. } => "rallying back".to_owned(),
            Conduct::Reacting { reaction, until } => {
                let doing = match reaction {
                    Reaction::Retreat => "retreating",
                    Reaction::Retire => "retiring",
                    Reaction::SeekFriends => "making for safety",
                    Reaction::ApproachEnemy => "moving towards the enemy",
                    Reaction::UncontrolledAdvance => "advancing out of control",
                    _ => "halted",
                };
                format!("{doing} to the end of period {until}")
            }
        })
    }

    pub fn written_orders(&self, side: Side) -> Vec<UnitOrders> {
        let (staff, general) = (&self.staffs[side], &self.generals[side]);
        let written = |id| staff.draft.iter().filter(|it| it.0 == id).map(|it| it.1).collect();
        let lapsed =
            |id| staff.lapsed.iter().filter(|it| it.unit == id).map(ToString::to_string).collect();
        let usual = Brief::default().preferences();
        let line = |unit: &Unit| UnitOrders {
            unit: unit.id,
            current: self.brief(unit).order,
            is_halted: self.brief(unit).is_halted,
            coming: self.coming(unit),
            on_signal: (staff.signals.iter().filter(|it| it.unit == unit.id))
                .map(|it| it.instruction)
                .collect(),
            waiting: self.brief(unit).waiting.map(|it| it.instruction),
            preferences: (self.brief(unit).preferences().into_iter())
                .filter(|it| !usual.contains(it))
                .collect(),
            lapsed: lapsed(unit.id),
            written: written(unit.id),
            reached_in: self.reached_in(unit),
            better_in: unit.better_in().map(small),
            bound: self.bound(unit),
        };
        let his = general.hex.map(|_| UnitOrders {
            unit: general.id,
            current: staff.errand.map(|errand| match errand.goal {
                Goal::Hex(hex) => Task::To { hex, facing: None }.into(),
                Goal::Unit(unit) => Task::Follow(unit).into(),
            }),
            is_halted: false,
            coming: None,
            on_signal: Vec::new(),
            waiting: None,
            preferences: Vec::new(),
            lapsed: lapsed(general.id),
            written: written(general.id),
            reached_in: Some(self.period),
            better_in: None,
            bound: general.with.map(|unit| format!("with {unit}")),
        });
        self.army(side).map(line).chain(his).collect()
    }

    fn general_card(&self, general: &Commander) -> UnitDetails {
        let place = match general.with {
            Some(unit) => {
                format!("With {unit}, which obeys him at once. He shares its casualties.")
            }
            None => "With no unit. His orders go by messenger.".to_owned(),
        };
        let men = MEN_TO_A_FIGURE - general.men_lost();
        let side = general.group.side;
        let breaking = self.scenario.breaks_at[side].map(|most| {
            let out = self.points_out_of_the_fight(side);
            format!("His army has {out} points out of the fight, and breaks at {most}.")
        });
        UnitDetails {
            kind: "general".to_owned(),
            figures: vec![
                ("Men", format!("{men} of {MEN_TO_A_FIGURE}")),
                ("Bodyguard", format!("{} men", self.bodyguard(side))),
                ("Move", format!("{TROT}, gallop {GALLOP}")),
                ("Points", GENERAL_POINTS.to_string()),
            ],
            notes: [place].into_iter().chain(breaking).collect(),
        }
    }
}

fn because(cause: Cause) -> String {
    let reason = match cause {
        Cause::Terrain(terrain) => return format!("by the {}", terrain.name()),
        Cause::Slope => "by the slope",
        Cause::Defences => "by the defences",
        Cause::Beasts => "by camels or elephants",
        Cause::Outflanked => "by an enemy behind its flank",
        Cause::Pursuit => "by the pursuit",
        Cause::Repulsed => "by its repulse",
        Cause::Engines => "by the engines' fire",
        Cause::LappingRound => "by lapping round",
        Cause::PassedThrough => "by friends passing through",
        Cause::Turning => "by turning",
        Cause::FailedTest => "by its reaction",
        _ => "by the umpire's ruling",
    };
    reason.to_owned()
}
