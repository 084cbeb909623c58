//! 10.1, 10.5 and 11.0 to 11.3: one melee on the table, from first contact to its result.

use serde::{Deserialize, Serialize};

use super::bounce::Bounce;
use super::contact::Onset;
use super::context::Context;
use super::field::{Field, Melee};
use super::frame::{Flow, Procedure, Reply};
use super::melee::{Angle, Clash, Fighter, Party, Readiness};
use super::retreat::Rout;
use super::salvo::Salvo;
use super::stand::Progress;
use super::{Category, Stand};
use crate::board::{Side, UnitId};
use crate::hex::{Facing, Pose};
use crate::rules::{Answer, Cause, Decision, Event, Gait, MeleeThrow, Question};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Fight {
    /// The attacker first.
    pub battle_stands: [UnitId; 2],
    /// Of both sides.
    pub supports: Vec<UnitId>,
    /// Those who were in a melee already.
    pub engaged: Vec<UnitId>,
    /// `None` when an ongoing melee is simply fought again.
    pub onset: Option<Onset>,
}

impl Fight {
    /// With the supports that the two already have, if they are fighting each other.
    pub fn new(field: &Field, battle_stands: [UnitId; 2], onset: Option<Onset>) -> Self {
        let [attacker, defender] = battle_stands;
        let ongoing =
            field.melee_of(attacker).filter(|melee| melee.opponent(attacker) == Some(defender));
        let supports = ongoing.map(|melee| melee.supports.clone()).unwrap_or_default();
        let engaged = battle_stands.into_iter().filter(|&unit| field.in_melee(unit));
        let engaged = engaged.chain(supports.iter().copied()).collect();
        Self { battle_stands, supports, engaged, onset }
    }

    /// 11.3: the next bout of the ongoing melee in which `unit` is a battle stand.
    pub fn renewed(field: &Field, unit: UnitId) -> Option<Self> {
        let mut fight = Self::new(field, [unit, field.opponent(unit)?], None);
        let newcomers = field.would_support(fight.battle_stands);
        fight.supports.extend(newcomers.iter().map(|stand| stand.id));
        Some(fight)
    }

    pub fn renew(context: &mut Context, unit: UnitId) {
        context.called.extend(Self::renewed(context.field, unit).map(Into::into));
    }

    fn members(&self) -> Vec<UnitId> {
        self.battle_stands.iter().chain(&self.supports).copied().collect()
    }

    /// 10.5: the ways in which a stand attacked from behind may turn before it fights again.
    pub fn turns(&self, field: &Field) -> Vec<Facing> {
        let [stand, enemy] = field.survivors(&self.battle_stands)[..] else { return Vec::new() };
        if self.onset.is_some() {
            return Vec::new();
        }
        let meets = |&facing: &Facing| Pose::new(stand.hex(), facing).fronts(enemy.hex());
        let mut facings: Vec<Facing> = field.turns_to_meet(&stand).filter(meets).collect();
        facings.sort_by_key(|&facing| stand.pose.facing.turns_to(facing));
        facings
    }

    /// Each battle stand followed by its supports, unless a battle stand is gone.
    pub fn parties(&self, field: &Field) -> Option<[Vec<Stand>; 2]> {
        field.parties(self.battle_stands, &self.supports)
    }

    /// The disorder that comes of the charge itself.
    pub fn collide(&self, context: &mut Context) -> Option<()> {
        let parties = self.parties(context.field)?;
        for (slot, cause) in self.clash(context.field)?.collisions() {
            context.disorder(slot.of(&parties).id, cause);
        }
        Some(())
    }

    pub fn salvos(&self, field: &Field) -> Vec<Salvo> {
        let Some((parties, clash)) = self.parties(field).zip(self.clash(field)) else {
            return Vec::new();
        };
        clash.salvos().into_iter().map(|salvo| salvo.map(|slot| slot.of(&parties).id)).collect()
    }

    /// The side that attacked in the first bout.
    fn begun_by(&self, field: &Field) -> Option<Side> {
        let [attacker, defender] = self.battle_stands;
        let ongoing = field.melee_of(attacker).filter(|it| it.opponent(attacker) == Some(defender));
        let first = ongoing.map_or(attacker, |melee| melee.battle_stands[0]);
        ongoing.and_then(|melee| melee.begun_by).or_else(|| Some(field.stand(first)?.side()))
    }

    fn readiness(&self, field: &Field, unit: UnitId, is_defending: bool) -> Readiness {
        match self.onset {
            _ if self.engaged.contains(&unit) => Readiness::Engaged,
            Some(Onset::Opportunity(target)) if target == unit => Readiness::OpportunityCharged,
            Some(Onset::Pursuit(quarry))
                if is_defending && (quarry == unit || field.beaten.contains(&unit)) =>
            {
                Readiness::Pursued
            }
            _ => Readiness::Ready,
        }
    }

    /// The two parties as they stand now, unless a battle stand is gone.
    pub fn clash(&self, field: &Field) -> Option<Clash> {
        let (parties, begun_by) = (self.parties(field)?, self.begun_by(field)?);
        Some(Clash([0, 1].map(|party| {
            let (own, enemy) = (&parties[party][0], &parties[1 - party][0]);
            let fighter = |stand: &Stand| {
                let mut fighter = field.fighter(stand, enemy);
                fighter.attacks |= stand.side() == begun_by;
                Fighter { readiness: self.readiness(field, stand.id, party == 1), ..fighter }
            };
            let support = |stand: &Stand| (format!("{} supporting", stand.id), fighter(stand));
            Party {
                battle_stand: fighter(own),
                supports: parties[party][1..].iter().map(support).collect(),
                morale: field.morale(own),
                remaining: own.ranks.total(),
                most_loss: field.loss_cap(own),
            }
        })))
    }

    fn resolve(&self, context: &mut Context) -> Option<()> {
        let (clash, begun_by) = (self.clash(context.field)?, self.begun_by(context.field));
        let parties = self.parties(context.field)?;
        let leaders = parties.each_ref().map(|party| party[0]);
        let supports = parties.map(|party| Vec::from_iter(party[1..].iter().map(|it| it.id)));
        self.members().into_iter().for_each(|unit| context.field.disengage(unit));
        let melee =
            Melee { battle_stands: self.battle_stands, supports: supports.concat(), begun_by };
        context.field.melees.push(melee);
        let bystanders = leaders.map(|leader| context.field.bystanders(&leader));

        let bout = clash.throw(context.dice);
        let throws = [0, 1].map(|party| MeleeThrow {
            unit: leaders[party].id,
            supports: supports[party].clone(),
            volley: bout.volleys[party].clone(),
        });
        context.emit(Event::Melee { throws });
        for (leader, test) in leaders.iter().zip(&bout.tests) {
            context.events.extend(test.clone().map(|test| Event::Morale { unit: leader.id, test }));
        }
        let winner = bout.verdict.winner.map(|role| self.battle_stands[role as usize]);
        context.emit(Event::MeleeDecided { units: self.battle_stands, winner });
        for party in [0, 1] {
            let (unit, enemy) = (leaders[party].id, leaders[1 - party].id);
            context.lose(unit, bout.verdict.losses[party], Cause::Melee, Some(enemy));
            if bout.tests[party].is_some() {
                context.disorder(unit, Cause::Melee);
            }
        }
        match bout.verdict.winner {
            Some(role) => {
                let (won, lost) = (role as usize, 1 - role as usize);
                context.have_fought(&bystanders[won]);
                let others = [&supports[lost][..], &bystanders[won]].concat();
                Rout::begin(context, &leaders[lost], others, &leaders[won]);
            }
            None => Bounce::begin(context, self.battle_stands[0]),
        }
        Some(())
    }
}

impl Context<'_> {
    /// A2: whoever fights in his own group's turn has moved.
    fn have_fought(&mut self, units: &[UnitId]) {
        let active = self.field.active;
        for &unit in units {
            self.change(unit, |stand| {
                (stand.charge, stand.on_opportunity) = (None, false);
                if Some(stand.group) == active {
                    stand.progress = Progress::Fought;
                }
            });
        }
    }
}

impl Procedure<Field> for Fight {
    fn question(&self, field: &Field) -> Option<Decision> {
        let ([unit, enemy], facings) = (self.battle_stands, self.turns(field));
        let stay = (!facings.is_empty()).then_some(Answer::No);
        let answers = facings.into_iter().map(Answer::Facing).chain(stay);
        Decision::new(field.stand(unit)?.side(), Question::TurnToFace { unit, enemy }, answers)
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        if let Some(Reply { answer: Answer::Facing(facing), .. }) = reply {
            context.shift(self.battle_stands[0], Gait::Move, &[], facing);
        }
        self.collide(context);
        for salvo in self.salvos(context.field) {
            if self.battle_stands.iter().all(|&unit| context.field.stand(unit).is_some()) {
                salvo.loose(context);
            }
        }
        self.resolve(context);
        context.have_fought(&self.members());
        Flow::Done
    }
}

impl Field {
    pub fn angle(&self, stand: &Stand, enemy: &Stand) -> Angle {
        match self.meets_frontally(enemy.pose, stand.hex()) {
            true => Angle::Front,
            false if stand.came_from_behind(enemy) => Angle::FromBehind,
            false => Angle::Flank,
        }
    }

    /// 10.2: the enemies that a battle stand touches in flank or rear, and that have no melee of
    /// their own, now or to come. They share their friend's defeat.
    fn bystanders(&self, leader: &Stand) -> Vec<UnitId> {
        let is_next =
            |it: &Stand| it.side() == leader.side() && it.charge.is_some() && !self.in_melee(it.id);
        let is_idle = |stand: &&Stand| {
            !self.meets_frontally(stand.pose, leader.hex())
                && !self.in_melee(stand.id)
                && !self.facing_into(stand.hex()).any(is_next)
        };
        self.enemies_in_front(leader.side(), leader.pose).filter(is_idle).map(|it| it.id).collect()
    }

    /// A stand as it fights the enemy battle stand.
    pub fn fighter(&self, stand: &Stand, enemy: &Stand) -> Fighter {
        let charge = stand.charge.filter(|_| stand.fronts(enemy));
        Fighter {
            category: stand.category(),
            strength: stand.strength(),
            rear_ranks: stand.ranks.count().saturating_sub(1),
            disordered: stand.disordered,
            ground: self.board().ground(stand.hex()),
            impact: charge.map(|charge| if charge.momentum { stand.impact() } else { 0 }),
            attacks: charge.is_some(),
            angle: self.angle(stand, enemy),
            faces_enemy: self.meets_frontally(stand.pose, enemy.hex()),
            against_defences: self.is_defended_from(enemy.hex(), stand.hex()),
            behind_defences: self.is_defended_from(stand.hex(), enemy.hex())
                || stand.category() == Category::Skirmishers && self.mans_defences(stand),
            is_garrison: self.is_garrison(stand),
            assault: self.assault_on(enemy),
            has_missiles: stand.troops.missile.is_some(),
            has_pilum: stand.troops.is_legionary(),
            readiness: Readiness::Ready,
            special: self.scenario.special.terms(stand, |rule| rule.melee),
        }
    }
}
