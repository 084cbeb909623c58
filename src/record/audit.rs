//! Checking a record's dice against the seeds that it committed to.

use std::collections::{HashSet, VecDeque};

use serde::Serialize;

use super::{Entry, EntryKind, Record, Seal};
use crate::board::UnitId;
use crate::dice::{Commitment, Dice, Die, Seed, SeededDice};
use crate::rules::Event;

/// What can be said of a record in which nothing was found wrong.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
pub struct Audit {
    /// One for the battle, and one more for each time that it was taken up from a record.
    pub seeds: Vec<SeedSpan>,
    /// The dice that an umpire fixed.
    pub supplied: Vec<Run>,
    /// The dice thrown in play that was taken back.
    pub discarded: Vec<Run>,
    pub seals: Vec<Seal>,
}

/// The part of a battle that one seed served.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct SeedSpan {
    pub commitment: Commitment,
    /// `None` if it was never revealed, and its dice cannot be checked.
    pub seed: Option<Seed>,
    pub first_entry: u32,
    pub last_entry: u32,
    pub dice: u64,
}

/// Dice that follow one another in one entry.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Run {
    pub entry: u32,
    /// The number of the first, counted from 0 for each seed.
    pub first: u64,
    pub faces: Vec<Die>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub umpire: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Discrepancy {
    #[error("die {die}, in entry {entry}, was altered: it shows {shown}, and {thrown} was thrown")]
    DieAltered { entry: u32, die: u64, shown: Die, thrown: Die },
    #[error("a die was added to entry {entry}, at die {die}")]
    DieAdded { entry: u32, die: u64 },
    #[error("a die was left out of entry {entry}, at die {die}")]
    DieLeftOut { entry: u32, die: u64 },
    #[error("entry {0} was left out or moved")]
    EntryLeftOut(u32),
    #[error("an entry was added at number {0}")]
    EntryAdded(u32),
    #[error("the log does not begin with a commitment to a seed")]
    NoCommitment,
    #[error("the seed revealed in entry {0} is not the one that was committed to")]
    WrongSeed(u32),
    #[error("entry {0} changes the seed, though the battle was not taken up from a record there")]
    SeedChanged(u32),
    #[error("the battle is over, but the entry that reveals its seed was left out")]
    NotRevealed,
    #[error("its outcome is not the one that its log ends with")]
    Outcome,
    #[error("the hidden places told at the end are not those that were sealed in entry {0}")]
    WrongPlaces(u32),
    #[error("in entry {entry}, {unit} does not appear from the place that was sealed for it")]
    UnitMoved { entry: u32, unit: UnitId },
}

impl Record {
    /// Stops at the first thing wrong, in the order of the log.
    pub fn audit(&self) -> Result<Audit, Discrepancy> {
        let in_effect = self.log().in_effect();
        let stands: HashSet<u32> = in_effect.iter().map(|entry| entry.number).collect();
        let (mut audit, mut next) = (Audit::default(), 0);
        for entries in self.log.chunk_by(|_, it| !matches!(it.kind, EntryKind::Committed { .. })) {
            let mut auditor = Auditor::new(entries, &stands, &mut audit)?;
            let before = (next as usize).checked_sub(1).and_then(|index| self.log.get(index));
            for entry in entries {
                if entry.number > next && next < self.entries {
                    // An entry that is slipped in leaves the rest with the numbers that they had.
                    let is_surplus = self.log.len() > self.entries as usize;
                    let fault = if is_surplus {
                        Discrepancy::EntryAdded
                    } else {
                        Discrepancy::EntryLeftOut
                    };
                    return Err(fault(next));
                } else if entry.number != next || next >= self.entries || auditor.is_closed {
                    return Err(Discrepancy::EntryAdded(next));
                } else if before.is_some_and(|it| !matches!(it.kind, EntryKind::Imported { .. })) {
                    return Err(Discrepancy::SeedChanged(next));
                }
                auditor.check(entry)?;
                next += 1;
            }
        }
        let ended =
            in_effect.iter().flat_map(|entry| &entry.events).find_map(|event| match event {
                Event::Ended { outcome } => Some(*outcome),
                _ => None,
            });
        match audit.seeds.last().ok_or(Discrepancy::NoCommitment)?.seed.is_some() {
            _ if next < self.entries => Err(Discrepancy::EntryLeftOut(next)),
            false if ended.is_some() => Err(Discrepancy::NotRevealed),
            revealed if ended != self.outcome || revealed != ended.is_some() => {
                Err(Discrepancy::Outcome)
            }
            _ => Ok(Audit { seals: self.check_seals(&audit.seeds)?, ..audit }),
        }
    }
}

/// Throws one seed's dice again.
struct Auditor<'a> {
    dice: Option<SeededDice>,
    thrown: u64,
    supplied: VecDeque<Die>,
    umpire: &'a str,
    /// The seed has been revealed, so nothing more can happen.
    is_closed: bool,
    stands: &'a HashSet<u32>,
    audit: &'a mut Audit,
}

impl<'a> Auditor<'a> {
    fn new(
        entries: &[Entry],
        stands: &'a HashSet<u32>,
        audit: &'a mut Audit,
    ) -> Result<Self, Discrepancy> {
        let Some(&Entry { kind: EntryKind::Committed { commitment }, number, .. }) =
            entries.first()
        else {
            return Err(Discrepancy::NoCommitment);
        };
        let seed = entries.iter().find_map(|entry| match &entry.kind {
            EntryKind::Revealed { seed, .. } => Some((seed.clone(), entry.number)),
            _ => None,
        });
        if let Some((_, entry)) = seed.as_ref().filter(|it| it.0.commitment() != commitment) {
            return Err(Discrepancy::WrongSeed(*entry));
        }
        let seed = seed.map(|(seed, _)| seed);
        let dice = seed.clone().map(SeededDice::new);
        let (last_entry, thrown) = entries.last().map_or((number, 0), |it| (it.number, it.thrown));
        audit.seeds.push(SeedSpan {
            commitment,
            seed,
            first_entry: number,
            last_entry,
            dice: thrown,
        });
        let supplied = VecDeque::new();
        Ok(Self { dice, thrown: 0, supplied, umpire: "", is_closed: false, stands, audit })
    }

    fn check(&mut self, entry: &'a Entry) -> Result<(), Discrepancy> {
        match &entry.kind {
            EntryKind::Stirred { text, .. } => {
                self.dice.iter_mut().for_each(|dice| dice.stir(text))
            }
            EntryKind::Supplied { umpire, dice } => {
                (self.umpire, self.supplied) = (umpire, dice.iter().copied().collect());
            }
            EntryKind::Revealed { thrown, .. } => {
                self.is_closed = true;
                miscount(entry.number, self.thrown, *thrown, self.thrown.min(*thrown))?;
            }
            _ => {}
        }
        let (first, faces) = (self.thrown, entry.dice());
        let (end, fixed) = (first + faces.len() as u64, self.supplied.len().min(faces.len()));
        for (die, &shown) in (first..).zip(&faces) {
            let seeded = self.dice.as_mut().map(Dice::throw);
            if let Some(thrown) = self.supplied.pop_front().or(seeded).filter(|&it| it != shown) {
                miscount(entry.number, end, entry.thrown, die)?;
                return Err(Discrepancy::DieAltered { entry: entry.number, die, shown, thrown });
            }
        }
        miscount(entry.number, end, entry.thrown, end.min(entry.thrown))?;
        self.thrown = end;
        let run =
            |faces: &[Die], umpire| Run { entry: entry.number, first, faces: faces.into(), umpire };
        if fixed > 0 {
            self.audit.supplied.push(run(&faces[..fixed], Some(self.umpire.to_owned())));
        }
        if !faces.is_empty() && !self.stands.contains(&entry.number) {
            self.audit.discarded.push(run(&faces, None));
        }
        Ok(())
    }
}

fn miscount(entry: u32, shown: u64, thrown: u64, die: u64) -> Result<(), Discrepancy> {
    match shown.cmp(&thrown) {
        std::cmp::Ordering::Greater => Err(Discrepancy::DieAdded { entry, die }),
        std::cmp::Ordering::Less => Err(Discrepancy::DieLeftOut { entry, die }),
        std::cmp::Ordering::Equal => Ok(()),
    }
}
