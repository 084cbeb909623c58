//! Hand-to-hand Combat in a battle: the figures eligible, and the blows.

use super::field::{Field, aspect};
use super::shooting::is_unshielded_towards;
use super::steering::facing_towards;
use super::{Context, Unit};
use crate::board::Terrain;
use crate::dice::recorded;
use crate::hex::{Aspect, Direction, Facing, Hex};
use crate::rules::wrg::{Fighting, Tactics, casualties};
use crate::rules::{AttackKind, Cause, Event, Gait, Lapping};

/// One unit's blows at another, worked out but not yet thrown.
pub struct Assault {
    pub unit: Unit,
    pub target: Unit,
    pub fighting: Fighting,
}

/// What a unit did and suffered in a period's fighting, in men.
#[derive(Debug, Clone, Copy)]
pub struct Casualties {
    /// As it was before the blows.
    pub unit: Unit,
    pub inflicted: u16,
    pub suffered: u16,
}

impl Unit {
    fn strikes_at(&self, enemy: &Unit) -> bool {
        self.in_square || self.pose.fronts(enemy.hex())
    }

    fn face_towards(&self, enemy: &Unit) -> Aspect {
        if self.in_square { Aspect::Front } else { aspect(self.pose, enemy.hex()) }
    }
}

impl Field {
    /// The figures in contact along the narrower of the two edges, and a second rank of regulars.
    /// Units that attack one edge share it, and a unit shares its own front among those before it.
    fn eligible(&self, unit: &Unit, target: &Unit) -> u16 {
        let edge = target.face_towards(unit);
        let rivals = self.opponents(target).into_iter().filter(|it| {
            it.id != unit.id
                && !target.in_square
                && target.face_towards(it) == edge
                && (edge != Aspect::Flank || it.hex() == unit.hex())
        });
        let length = if edge == Aspect::Flank { target.depth() } else { target.frontage() };
        let length = length.div_ceil(1 + rivals.count() as u16);
        let before = self.opponents(unit).iter().filter(|it| unit.pose.fronts(it.hex())).count();
        let shares = if unit.in_square { 1 } else { before.max(1) as u16 };
        let files = unit.files().div_ceil(shares).min(length.div_ceil(unit.base()[0]));
        let has_second_rank = unit.fights_two_deep() && !unit.in_square;
        files
            + if has_second_rank {
                files.min((unit.figures - unit.files()).div_ceil(shares))
            } else {
                0
            }
    }

    /// The notes: a bridge is higher only than the bed of its stream.
    fn stands_above(&self, own: Hex, enemy: Hex) -> bool {
        let board = self.board();
        let is_water = |hex| matches!(board.terrain(hex), Terrain::Stream | Terrain::River);
        let spans = |way: Direction| is_water(own.step(way)) && is_water(own.step(way.opposite()));
        let is_bridge =
            board.terrain(own) == Terrain::Road && Direction::ALL.into_iter().any(spans);
        board.height(own) > board.height(enemy) || is_bridge && is_water(enemy)
    }

    pub fn fighting(&self, unit: &Unit, target: &Unit) -> Fighting {
        let is_exposed = !target.in_square && is_unshielded_towards(target.pose, unit.hex());
        Fighting {
            weapon: unit.troops.weapon,
            training: unit.troops.training,
            figures: self.eligible(unit, target),
            target: target.troops.kind,
            charging: unit.is_charging() || unit.is_following_up,
            general: self.has_general(unit),
            tactics: Tactics {
                target_in_cover: self.is_covered_from(target.hex(), unit.hex()),
                disorganised: self.disorganisation(unit).is_some(),
                target_shieldless: target.troops.is_shieldless_in_a_fight()
                    || is_exposed && target.troops.kind.needs_a_shield(),
                higher_ground: self.stands_above(unit.hex(), target.hex()),
                special: Vec::new(),
            },
        }
    }

    /// From the second period the wider unit may lap round, which disorganises it.
    fn lapping(&self, unit: &Unit, target: &Unit, plain: &Fighting) -> Option<Fighting> {
        let fight = self.fight_between(unit.id, target.id)?;
        let is_alone = [unit, target].iter().all(|it| self.opponents(it).len() == 1);
        let width = unit.base()[0];
        let spare = unit.files().saturating_sub(target.frontage().div_ceil(width));
        let room = (2 * target.depth() + target.frontage()) / width;
        let mut lapping = Fighting { figures: plain.figures + spare.min(room), ..plain.clone() };
        lapping.tactics.disorganised = true;
        let effect = |it: &Fighting| casualties(it.factors().total(), it.figures);
        let is_able = fight.periods > 0 && is_alone && !unit.in_square;
        let is_wanted = match self.brief(unit).lapping {
            Lapping::IfBetter => effect(&lapping) > effect(plain),
            Lapping::Always => spare > 0,
            Lapping::Never => false,
        };
        (is_able && is_wanted).then_some(lapping)
    }
}

impl Context<'_> {
    /// A unit that was taken in flank or rear last period, and has nobody in front, turns.
    fn turn_to_face(&mut self) {
        let field = &*self.field;
        let turn = |unit: &Unit| {
            let opponents = field.opponents(unit);
            let enemy =
                opponents.first().filter(|_| !opponents.iter().any(|it| unit.strikes_at(it)))?;
            let is_old = field.fight_between(unit.id, enemy.id)?.periods > 0;
            // A retiring unit "will face attack".
            (is_old || unit.is_falling_back() && unit.shaken.is_some())
                .then(|| (*unit, facing_towards(unit.pose, enemy.hex(), Facing::ALL.into_iter())))
        };
        for (unit, facing) in Vec::from_iter(field.units.iter().filter_map(turn)) {
            self.shift(unit.id, Gait::Move, &[], facing);
            if unit.is_barbarian() {
                self.shake(unit.id, Cause::Turning, 1);
            }
        }
    }

    /// All strike at once: every blow is worked out before any casualty is taken.
    pub fn fight(&mut self) -> Vec<Casualties> {
        self.turn_to_face();
        let (field, mut assaults, mut lappers) = (&*self.field, Vec::new(), Vec::new());
        for fight in &field.fights {
            let [a, b] = fight.units;
            let Some((a, b)) = field.unit(a).zip(field.unit(b)) else { continue };
            for (unit, target) in [(a, b), (b, a)].into_iter().filter(|it| it.0.strikes_at(&it.1)) {
                let plain = field.fighting(&unit, &target);
                let lapping = field.lapping(&unit, &target, &plain);
                lappers.extend(lapping.is_some().then_some(unit.id));
                assaults.push(Assault { unit, target, fighting: lapping.unwrap_or(plain) });
            }
        }
        let engaged = field.units.iter().filter(|unit| field.is_engaged(unit.id));
        let mut bills: Vec<Casualties> =
            engaged.map(|&unit| Casualties { unit, inflicted: 0, suffered: 0 }).collect();
        lappers.into_iter().for_each(|id| self.shake(id, Cause::LappingRound, 0));
        for assault in &assaults {
            let men = self.strike(assault, AttackKind::HandToHand);
            for bill in &mut bills {
                bill.inflicted += if bill.unit.id == assault.unit.id { men } else { 0 };
                bill.suffered += if bill.unit.id == assault.target.id { men } else { 0 };
            }
        }
        self.field.fights.iter_mut().for_each(|it| it.periods = it.periods.saturating_add(1));
        self.field.units.change_all(|unit| unit.is_following_up = false);
        self.test_below_half();
        bills
    }

    /// Gives the casualties.
    pub fn strike(&mut self, assault: &Assault, blow: AttackKind) -> u16 {
        let Assault { unit, target, fighting } = assault;
        let (strike, thrown) = recorded(self.dice, |dice| fighting.fight(dice));
        let (men, from, to) = (strike.casualties, unit.hex(), target.hex());
        self.emit(Event::Struck {
            blow,
            unit: unit.id,
            from,
            target: target.id,
            to,
            thrown,
            strike,
        });
        self.wound(target, men, Cause::Melee, unit.id);
        men
    }
}
