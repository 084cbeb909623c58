//! 6.1 to 6.3, 10.5 and 10.6: what befalls the stands of a melee before its dice are thrown.

use crate::rules::proconsul::{
    Angle, Clash, Fighter, Party, Readiness, Salvo, Slot, most_loss_to_fire,
};
use crate::rules::{Cause, Tally};
use crate::tabletop::proconsul::stand::Stand;

#[derive(Clone)]
pub struct Member {
    pub stand: Stand,
    pub fighter: Fighter,
    /// It is not destroyed, and not left out.
    pub takes_part: bool,
}

impl Member {
    /// Brings `fighter` up to date with the losses and the disorder of `stand`.
    pub fn new(stand: Stand, fighter: Fighter) -> Self {
        // 10.3
        let worn_impact = stand.troops.map_or(1, |troops| troops.worn_impact);
        let most = if stand.morale.lost > 0 { worn_impact } else { u8::MAX };
        let fighter = Fighter {
            strength: stand.strength(),
            rear_ranks: stand.ranks.count().saturating_sub(1),
            disordered: stand.morale.disordered,
            impact: fighter.impact.map(|impact| impact.min(most)),
            ..fighter
        };
        Self { takes_part: stand.remaining() > 0, stand, fighter }
    }
}

/// Each battle stand followed by its supports, the attacker's first.
#[derive(Clone)]
pub struct Melee(pub [Vec<Member>; 2]);

/// One thing that happens before the melee.
#[derive(Clone)]
pub enum Incident {
    Salvo(Salvo<Slot>),
    /// Skirmishers are destroyed by this charger.
    Overrun {
        stand: Slot,
        by: Slot,
    },
    /// Skirmishers do not support against troops who would destroy them.
    KeepsOut(Slot),
    Disorder(Slot, Cause),
}

/// A salvo that has dice to throw.
pub struct Shot {
    pub firers: Vec<Slot>,
    pub pool: Tally,
    pub most_loss: u8,
}

impl Melee {
    pub fn member(&self, slot: Slot) -> &Member {
        slot.of(&self.0)
    }

    pub fn stand(&self, slot: Slot) -> &Stand {
        &self.member(slot).stand
    }

    /// The party whose battle stand is gone, so that there is no melee.
    pub fn fallen(&self) -> Option<usize> {
        self.0.iter().position(|party| !party[0].takes_part)
    }

    pub fn clash(&self) -> Clash {
        let named = |Member { stand, fighter, .. }: &Member| match stand.who.id {
            Some(id) => (format!("{id} supporting"), fighter.clone()),
            None => (format!("support of {} SP", fighter.strength), fighter.clone()),
        };
        Clash(self.0.each_ref().map(|party| Party {
            battle_stand: party[0].fighter.clone(),
            supports: party[1..].iter().filter(|it| it.takes_part).map(named).collect(),
            morale: party[0].stand.morale.clone(),
            remaining: party[0].stand.remaining(),
            most_loss: party[0].stand.loss_cap(),
        }))
    }

    /// In the order of a battle: skirmishers are overrun, the charge disorders, and all throw.
    pub fn incidents(&self) -> Vec<Incident> {
        let mut incidents = Vec::new();
        let mut left = self.clone();
        for (slot, incident) in
            Slot::all(&self.0).filter_map(|it| Some((it.0, self.overrun(it.0)?)))
        {
            let Fighter { has_missiles, faces_enemy, readiness, .. } = self.member(slot).fighter;
            if let Incident::Overrun { by, .. } = incident
                && has_missiles
                && readiness == Readiness::Ready
                && (faces_enemy || by.index > 0)
            {
                incidents.push(Incident::Salvo(Salvo::defensive(slot, by)));
            }
            incidents.push(incident);
            left.0[slot.party][slot.index].takes_part = false;
        }
        // The clash leaves out the supports who are gone.
        let slots = [0, 1].map(|party| {
            let members = left.0[party].iter().enumerate();
            let present = members.filter(|(index, it)| *index == 0 || it.takes_part);
            present.map(|(index, _)| Slot { party, index }).collect::<Vec<_>>()
        });
        let (clash, place) = (left.clash(), |slot: Slot| *slot.of(&slots));
        let collisions = clash.collisions().into_iter();
        incidents.extend(collisions.map(|(slot, cause)| Incident::Disorder(place(slot), cause)));
        incidents.extend(clash.salvos().into_iter().map(|salvo| Incident::Salvo(salvo.map(place))));
        incidents
    }

    /// 10.6: what becomes of a stand, if it is skirmishers who cannot face the enemy.
    fn overrun(&self, slot: Slot) -> Option<Incident> {
        let (stand, leader) = (&self.member(slot).fighter, &self.member(slot.enemy()).fighter);
        let is_attack = slot.party == 1 && leader.readiness != Readiness::Engaged;
        let charges = |index, it: &Fighter| it.impact.is_some() || index == 0 && is_attack;
        if slot.index > 0 {
            let leader = Fighter { angle: Angle::Front, ..leader.clone() };
            let is_caught = charges(0, &leader);
            let is_fighting = stand.readiness == Readiness::Engaged || stand.impact.is_some();
            let is_open = (is_caught || !is_fighting) && leader.overruns(stand);
            return is_open.then_some(match is_caught {
                true => Incident::Overrun { stand: slot, by: slot.enemy() },
                false => Incident::KeepsOut(slot),
            });
        }
        let mut enemies = self.0[1 - slot.party].iter().map(|it| &it.fighter).enumerate();
        let (index, _) = enemies.find(|&(index, it)| charges(index, it) && it.overruns(stand))?;
        Some(Incident::Overrun { stand: slot, by: Slot { party: 1 - slot.party, index } })
    }

    pub fn load(&self, salvo: &Salvo<Slot>) -> Option<Shot> {
        let state = |slot| Some(self.member(slot)).filter(|it| it.takes_part);
        let (firers, pool) = salvo.dice(|slot| state(slot).map(|it| it.stand.morale.clone()));
        let most_loss = most_loss_to_fire(salvo.kind, self.stand(*firers.first()?).category);
        let target = &state(salvo.target)?.stand;
        let most_loss = most_loss.min(target.loss_cap()).min(target.remaining());
        (pool.dice() > 0).then_some(Shot { firers, pool, most_loss })
    }

    /// Disorders a stand, and takes this much of its strength.
    pub fn harm(&mut self, slot: Slot, loss: u8) {
        let member = &mut self.0[slot.party][slot.index];
        *member = Member::new(member.stand.after_test(loss), member.fighter.clone());
    }

    /// Applies an incident that throws no dice, and says whether it changed anything.
    pub fn befall(&mut self, incident: &Incident) -> bool {
        match *incident {
            Incident::Overrun { stand, by } if self.member(by).takes_part => {
                self.harm(stand, u8::MAX);
            }
            Incident::KeepsOut(slot) => self.0[slot.party][slot.index].takes_part = false,
            Incident::Disorder(slot, _) if !self.stand(slot).morale.disordered => {
                self.harm(slot, 0)
            }
            _ => return false,
        }
        true
    }
}
