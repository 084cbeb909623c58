//! 10.1, 10.5 and 11.0 to 11.3: one melee on the table, from first contact to its result.

use serde::{Deserialize, Serialize};

use super::Stand;
use super::contact::Onset;
use super::context::Context;
use super::field::{Field, Melee};
use super::frame::{Flow, Procedure, Reply};
use super::melee::{Angle, Clash, Fighter, Party, Role};
use super::retreat::Rout;
use super::stand::Progress;
use crate::board::UnitId;
use crate::hex::{Facing, Pose};
use crate::rules::{Answer, Cause, Decision, Event, Gait, MeleeThrow, Question};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Fight {
    /// The attacker first.
    pub battle_stands: [UnitId; 2],
    /// Of both sides.
    pub supports: Vec<UnitId>,
    /// 10.2: contacted by the attacker but facing away. It retreats if the defender is beaten.
    pub bystander: Option<UnitId>,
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
        Self { battle_stands, supports, bystander: None, engaged, onset }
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

    /// The disorder that comes of the charge itself (10.5 and the terrain chart).
    pub fn collide(&self, context: &mut Context) {
        let [attacker, defender] = context.field.survivors(&self.battle_stands)[..] else { return };
        for stand in
            context.field.survivors(&self.members()).iter().filter(|it| it.charge.is_some())
        {
            let enemy = if stand.side() == attacker.side() { &defender } else { &attacker };
            let fighter = context.field.fighter(stand, enemy);
            if fighter.angle == Angle::FromBehind {
                context.disorder(enemy.id, Cause::FlankCharge);
            }
            if fighter.is_disordered_by_assault(&context.field.fighter(enemy, stand)) {
                let village = Cause::Terrain(context.field.terrain(enemy.hex()));
                let cause = if fighter.attacks_defences { Cause::Defences } else { village };
                context.disorder(stand.id, cause);
            }
        }
    }

    /// The two parties as they stand now, unless a battle stand is gone.
    pub fn clash(&self, field: &Field) -> Option<Clash> {
        let [attacker, defender] = field.survivors(&self.battle_stands)[..] else { return None };
        let party = |own: &Stand, enemy: &Stand| Party {
            battle_stand: field.fighter(own, enemy),
            supports: (self.supports_of(field, own).iter())
                .map(|support| {
                    (format!("{} supporting", support.id), field.fighter(support, enemy))
                })
                .collect(),
            morale: field.morale(own),
            remaining: own.ranks.total(),
            most_loss: field.loss_cap(own),
        };
        Some(Clash([party(&attacker, &defender), party(&defender, &attacker)]))
    }

    fn supports_of(&self, field: &Field, leader: &Stand) -> Vec<Stand> {
        let mut supports = field.survivors(&self.supports);
        supports.retain(|support| support.side() == leader.side());
        supports
    }

    fn resolve(&self, context: &mut Context) -> Option<()> {
        let clash = self.clash(context.field)?;
        let leaders: [Stand; 2] = context.field.survivors(&self.battle_stands).try_into().ok()?;
        let supports = leaders.map(|leader| {
            self.supports_of(context.field, &leader)
                .iter()
                .map(|stand| stand.id)
                .collect::<Vec<_>>()
        });
        self.members().into_iter().for_each(|unit| context.field.disengage(unit));
        let melee = Melee { battle_stands: self.battle_stands, supports: supports.concat() };
        context.field.melees.push(melee);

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
                let bystander = self.bystander.filter(|_| role == Role::Attacker);
                let others = supports[lost].iter().copied().chain(bystander).collect();
                Rout::begin(context, &leaders[lost], others, &leaders[won]);
            }
            None => context.bounce_from(leaders, &supports),
        }
        Some(())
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
        // A2: whoever fights in his own group's turn has moved.
        let active = context.field.active;
        for unit in self.members().into_iter().chain(self.bystander) {
            context.change(unit, |stand| {
                (stand.charge, stand.on_opportunity) = (None, false);
                if Some(stand.group) == active {
                    stand.progress = Progress::Fought;
                }
            });
        }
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

    /// A stand as it fights the enemy battle stand.
    pub fn fighter(&self, stand: &Stand, enemy: &Stand) -> Fighter {
        Fighter {
            category: stand.category(),
            strength: stand.strength(),
            rear_ranks: stand.ranks.count().saturating_sub(1),
            disordered: stand.disordered,
            ground: self.board().ground(stand.hex()),
            impact: (stand.has_momentum() && stand.fronts(enemy)).then(|| stand.impact()),
            angle: self.angle(stand, enemy),
            faces_enemy: self.meets_frontally(stand.pose, enemy.hex()),
            attacks_defences: self.is_defended_from(enemy.hex(), stand.hex()),
            special: self.scenario.special.terms(stand, |rule| rule.melee),
        }
    }
}
