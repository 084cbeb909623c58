//! 10.2, 10.7 and 11.4: sorting a charge into melees, with their battle stands and supports.

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::evasion::Screen;
use super::field::Field;
use super::fight::Fight;
use super::frame::{Flow, Procedure, Reply};
use super::{Stand, terrain};
use crate::board::UnitId;
use crate::rules::{Answer, Decision, Question};

/// How the attackers came to be in contact.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Onset {
    /// With the enemy that the order named, if it named one.
    Charge(Option<UnitId>),
    Opportunity(UnitId),
    Pursuit(UnitId),
}

impl Onset {
    /// The stand that has to be fought if it is reached, and can neither evade nor fire.
    pub const fn quarry(self) -> Option<UnitId> {
        match self {
            Self::Charge(_) => None,
            Self::Opportunity(unit) | Self::Pursuit(unit) => Some(unit),
        }
    }
}

/// A charger, and an enemy that it can take on.
type Pair = (UnitId, UnitId);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Contact {
    /// Those that have not yet led an attack.
    chargers: Vec<UnitId>,
    onset: Onset,
    /// The stands that have led a melee so far. One charge is one melee for each of them.
    fought: Vec<UnitId>,
    along_the_line: bool,
    /// The next melee, and the stands that have still to say whether they support it.
    forming: Option<(Fight, Vec<UnitId>)>,
    /// Under the house rule, the charged have taken their reaction tests.
    #[serde(default)]
    has_tested: bool,
}

impl Contact {
    pub const fn new(chargers: Vec<UnitId>, onset: Onset) -> Self {
        let fought = Vec::new();
        Self { chargers, onset, fought, along_the_line: false, forming: None, has_tested: false }
    }

    /// A pursuit is no fresh charge, and is not tested for.
    fn awaits_tests(&self, field: &Field) -> bool {
        field.scenario.special.reaction_tests
            && !self.has_tested
            && !matches!(self.onset, Onset::Pursuit(_))
    }

    /// Lets light troops give way, then fights those who are left.
    pub fn begin(context: &mut Context, chargers: Vec<UnitId>, onset: Onset) {
        context.call(Screen::new(chargers.clone(), onset.quarry()));
        context.call(Self::new(chargers, onset));
    }

    /// 10.2: the enemies that a charger may choose between.
    fn opponents(&self, field: &Field, charger: &Stand) -> Vec<UnitId> {
        let in_front: Vec<&Stand> = field.enemies_in_front(charger.side(), charger.pose).collect();
        let is_open = |enemy: &&Stand| match field.melee_of(enemy.id) {
            None => !self.fought.contains(&enemy.id),
            Some(melee) if melee.battle_stands.iter().any(|it| self.fought.contains(it)) => false,
            // 11.4: a support is pulled out only by a stand that misses its battle stand.
            Some(melee) => {
                melee.battle_stands.contains(&enemy.id)
                    || in_front.iter().all(|other| !melee.battle_stands.contains(&other.id))
            }
        };
        let rank = |enemy: &Stand| {
            let facing = field.meets_frontally(enemy.pose, charger.hex());
            (Some(enemy.id) == self.onset.quarry(), enemy.category().is_combat(), facing)
        };
        let open =
            || in_front.iter().copied().filter(is_open).filter(|it| field.can_reach(charger, it));
        let best = open().map(rank).max();
        open().filter(|enemy| Some(rank(enemy)) == best).map(|enemy| enemy.id).collect()
    }

    fn pairs(&self, field: &Field) -> Vec<Pair> {
        let free = field.survivors(&self.chargers).into_iter().filter(|it| !field.in_melee(it.id));
        free.flat_map(|charger| {
            self.opponents(field, &charger).into_iter().map(move |it| (charger.id, it))
        })
        .collect()
    }

    /// A1: the melees that can come next, and still leave a battle stand for every enemy.
    fn next_melees(&self, field: &Field) -> Vec<Pair> {
        let pairs = self.pairs(field);
        let most = most_melees(&pairs);
        let mut next = pairs.clone();
        next.retain(|&(charger, enemy)| {
            most_melees(&without(&pairs, &[charger, enemy])) + 1 == most
        });
        // Naming the enemy in the order was the player's choice already.
        if let (Onset::Charge(Some(target)), [_]) = (self.onset, &self.chargers[..])
            && next.iter().any(|&(_, enemy)| enemy == target)
        {
            next.retain(|&(_, enemy)| enemy == target);
        }
        next
    }

    /// The melee that a player can expect with `target`, if every stand that can supports it.
    pub fn foresee(&self, field: &Field, target: Option<UnitId>) -> Option<Fight> {
        let next = self.next_melees(field);
        let pair = next.iter().find(|&&(_, enemy)| Some(enemy) == target).or(next.first())?;
        let (mut fight, torn) = self.form(field, *pair);
        fight.supports.extend(torn);
        Some(fight)
    }

    /// The melee of a pair, and the stands that could support either it or another.
    fn form(&self, field: &Field, (charger, enemy): Pair) -> (Fight, Vec<UnitId>) {
        // 11.4: a charge on a battle stand reignites its melee, and supports it.
        let attacker = field.opponent(enemy).unwrap_or(charger);
        let mut fight = Fight::new(field, [attacker, enemy], Some(self.onset));
        let mut later = without(&self.pairs(field), &[charger, enemy]);
        let mut torn = Vec::new();
        fight.supports.extend((attacker != charger).then_some(charger));
        for stand in field.would_support([attacker, enemy]).iter().filter(|it| it.id != charger) {
            // A1: a stand that is needed to lead a later melee is kept out of this one.
            let others = without(&later, &[stand.id]);
            if most_melees(&others) < most_melees(&later) {
                continue;
            }
            let is_engaged = |other: &Stand| {
                ![attacker, enemy].contains(&other.id)
                    && (field.opponent(other.id).is_some()
                        || others.iter().any(|&(a, b)| a == other.id || b == other.id))
            };
            if field.enemies_in_front(stand.side(), stand.pose).any(is_engaged) {
                torn.push(stand.id);
            } else {
                fight.supports.push(stand.id);
            }
            later = others;
        }
        (fight, torn)
    }
}

impl Procedure<Field> for Contact {
    fn question(&self, field: &Field) -> Option<Decision> {
        if self.awaits_tests(field) {
            return None;
        } else if let Some((fight, torn)) = &self.forming {
            let stand = field.stand(*torn.first()?)?;
            let attacks = field.stand(fight.battle_stands[0])?.side() == stand.side();
            let [attacker, defender] = fight.battle_stands;
            let (friend, enemy) = if attacks { (attacker, defender) } else { (defender, attacker) };
            let no = (!(attacks && self.along_the_line)).then_some(Answer::No);
            let question = Question::Support { unit: stand.id, friend, enemy };
            return Decision::new(stand.side(), question, [Answer::Yes].into_iter().chain(no));
        }
        let mut next = self.next_melees(field);
        let side = field.stand(next.first()?.0)?.side();
        if self.along_the_line {
            next.truncate(1);
        }
        let leave_it = (next.len() > 1 && self.chargers.len() > 1).then_some(Answer::AlongTheLine);
        let melees = next.into_iter().map(|(charger, enemy)| Answer::Melee(charger, enemy));
        Decision::new(side, Question::NextMelee, leave_it.into_iter().chain(melees))
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        if self.awaits_tests(context.field) {
            self.has_tested = true;
            context.react_to_charge(&self.chargers);
            return Flow::Continue;
        }
        match (self.forming.take(), reply.map(|reply| reply.answer)) {
            (Some((mut fight, mut torn)), Some(answer)) if !torn.is_empty() => {
                let unit = torn.remove(0);
                fight.supports.extend((answer == Answer::Yes).then_some(unit));
                self.forming = Some((fight, torn));
            }
            (Some((fight, _)), _) => context.call(fight),
            (None, Some(Answer::Melee(charger, enemy))) => {
                self.forming = Some(self.form(context.field, (charger, enemy)));
                self.chargers.retain(|&other| other != charger);
                self.fought.extend([charger, enemy]);
            }
            (None, Some(_)) => self.along_the_line = true,
            (None, None) => {
                context.end_charge(&self.chargers);
                return Flow::Done;
            }
        }
        Flow::Continue
    }
}

impl Field {
    /// Whether `stand` can strike a blow at `enemy`, who is in front of it.
    pub fn can_reach(&self, stand: &Stand, enemy: &Stand) -> bool {
        let can_climb = terrain::can_assault_defences(stand.category());
        (can_climb || !self.is_defended_from(enemy.hex(), stand.hex()))
            && self.check_assault(stand, enemy).is_ok()
    }

    /// 10.7: the free stands, of either side, that have the enemy battle stand to their front.
    pub fn would_support(&self, battle_stands: [UnitId; 2]) -> Vec<Stand> {
        let supports = self.survivors(&battle_stands).into_iter().flat_map(|enemy| {
            self.facing_into(enemy.hex()).copied().filter(move |stand| {
                stand.side() != enemy.side()
                    && !battle_stands.contains(&stand.id)
                    && !self.in_melee(stand.id)
                    && self.can_reach(stand, &enemy)
                    && !self.assault_on(&enemy).alone
                    && !self.overruns(&enemy, stand)
            })
        });
        supports.collect()
    }
}

fn without(pairs: &[Pair], units: &[UnitId]) -> Vec<Pair> {
    pairs.iter().copied().filter(|(a, b)| !units.contains(a) && !units.contains(b)).collect()
}

/// The size of a largest matching, found by augmenting paths.
fn most_melees(pairs: &[Pair]) -> usize {
    fn find_enemy(
        charger: UnitId,
        pairs: &[Pair],
        made: &mut Vec<Pair>,
        tried: &mut Vec<UnitId>,
    ) -> bool {
        for &(_, enemy) in pairs.iter().filter(|pair| pair.0 == charger) {
            if tried.contains(&enemy) {
                continue;
            }
            tried.push(enemy);
            match made.iter().position(|pair| pair.1 == enemy) {
                None => made.push((charger, enemy)),
                Some(taken) if find_enemy(made[taken].0, pairs, made, tried) => {
                    made[taken].0 = charger
                }
                Some(_) => continue,
            }
            return true;
        }
        false
    }
    let mut made = Vec::new();
    for own in pairs.chunk_by(|a, b| a.0 == b.0) {
        find_enemy(own[0].0, pairs, &mut made, &mut Vec::new());
    }
    made.len()
}
