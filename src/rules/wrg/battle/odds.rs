//! Odds, and what a general needs to know of a unit in order to plan.

use std::collections::BTreeMap;

use super::Unit;
use super::aftermath::verdict;
use super::combat::Casualties;
use super::field::Field;
use super::going::is_bad_going;
use super::scale::reach;
use super::shooting::Trajectory;
use super::steering::{crow_flight, facing_towards};
use super::unit::{LastPeriod, small};
use crate::board::Terrain;
use crate::hex::{Facing, Pose};
use crate::rules::wrg::{Aftermath, Arm, Class, MEN_TO_A_FIGURE, Weapon};
use crate::rules::{Gait, Handling, Odds, Profile, Role};

fn mean(odds: &BTreeMap<u16, f64>) -> f64 {
    odds.iter().map(|(&men, chance)| f64::from(men) * chance).sum()
}

impl Field {
    /// The first period of a fight between two units that stand so, of whom the first has charged.
    pub fn clash(&self, unit: &Unit, enemy: &Unit) -> Odds {
        let charging = |it: &Unit, gait| Unit { lately: LastPeriod { gait, ..it.lately }, ..*it };
        let is_met = enemy.in_square || enemy.pose.ahead(unit.hex()) > 0;
        let counters = is_met && [unit, enemy].iter().all(|it| it.arm() == Arm::Horse);
        let unit = charging(unit, Some(Gait::Charge));
        let enemy = charging(enemy, counters.then_some(Gait::Countercharge));
        let [ours, theirs] = [self.fighting(&unit, &enemy), self.fighting(&enemy, &unit)];
        let inflicted = ours.odds();
        let suffered = if is_met { theirs.odds() } else { BTreeMap::from([(0, 1.0)]) };
        let (mut win, mut lose) = (0.0, 0.0);
        for (&inflicted, chance) in &inflicted {
            for (&suffered, other) in &suffered {
                match verdict(&Casualties { unit, inflicted, suffered }, &enemy, 1) {
                    Aftermath::Breaks(side)
                    | Aftermath::PushedBack(side)
                    | Aftermath::RalliesBack(side)
                        if side != unit.side() =>
                    {
                        win += chance * other;
                    }
                    Aftermath::Continues | Aftermath::BothRallyBack => {}
                    _ => lose += chance * other,
                }
            }
        }
        let figures = [ours.figures, if is_met { theirs.figures } else { 0 }];
        let casualties = [mean(&suffered), mean(&inflicted)];
        let losses = casualties.map(|men| men / f64::from(MEN_TO_A_FIGURE));
        Odds::Clash { figures, casualties, losses, win, lose }
    }

    /// As [`Field::clash`], if the unit came straight at the enemy from where it stands.
    pub fn charge_odds(&self, unit: &Unit, enemy: &Unit) -> Odds {
        let near = enemy.hex().neighbours().into_iter();
        let hex = near.min_by_key(|&hex| (crow_flight(hex, unit.hex()), -unit.pose.across(hex)));
        let pose = Pose { hex: hex.unwrap_or(unit.hex()), ..unit.pose };
        let facing = facing_towards(pose, enemy.hex(), Facing::ALL.into_iter());
        self.clash(&Unit { pose: Pose { facing, ..pose }, ..*unit }, enemy)
    }

    /// Whether light troops do better to stand than to evade.
    pub fn can_stand_up_to(&self, unit: &Unit, attacker: &Unit) -> bool {
        let Odds::Clash { casualties: [theirs, ours], win, .. } = self.charge_odds(attacker, unit)
        else {
            return false;
        };
        // Horse that foot beat off only rally back, so that is no reason to run.
        theirs > ours && (win < 0.2 || (attacker.arm(), unit.arm()) == (Arm::Infantry, Arm::Horse))
    }

    pub fn volley(&self, unit: &Unit, enemy: &Unit) -> Option<Odds> {
        let shooting =
            self.shooting(unit, (Some(enemy), enemy.hex()), Trajectory::Direct, false)?;
        let figures = shooting.figures * shooting.missile.shoots_as();
        Some(Odds::Volley { figures, casualties: mean(&shooting.odds()) })
    }

    pub fn profile(&self, unit: &Unit) -> Profile {
        use Terrain::*;
        let role = match unit.arm() {
            _ if unit.can_skirmish() && unit.is_light() => Role::Screen,
            Arm::Infantry if unit.troops.weapon == Weapon::MissileTroops => Role::Shot,
            Arm::Infantry if unit.is_engine() => Role::Shot,
            Arm::Infantry => Role::Line,
            Arm::Horse | Arm::Elephants => Role::Shock,
        };
        let hinders =
            |&it: &Terrain| !unit.is_light_infantry() && (it == Stream || is_bad_going(it));
        Profile {
            role,
            pace: small(unit.pace()),
            range: unit.troops.missile.map_or(0, |missile| reach(missile.range().into())),
            worth: unit.troops.kind.points(unit.troops.training) as u8,
            edge: 0,
            handling: if unit.is_light() { Handling::Nimble } else { Handling::Stiff },
            can_evade: unit.can_evade(),
            steadiness: 1.0 - 0.1 * f64::from(unit.troops.class as u8 - Class::A as u8),
            moves: 0,
            is_engaged: self.is_engaged(unit.id),
            bad_going: [Woods, Stream, River, Swamp, Village, Rough]
                .into_iter()
                .filter(hinders)
                .collect(),
        }
    }
}
