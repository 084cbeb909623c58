//! Whether an umpire's change would leave the table in a state that makes sense.

use super::{Piece, State};
use crate::hex::Hex;
use crate::rules::{Amendment, AmendmentError};

pub fn check<T: State>(field: &T, amendment: Amendment) -> Result<(), AmendmentError> {
    let is_general =
        |id| field.info().armies.0.iter().flat_map(|it| &it.generals).any(|it| it.id == id);
    let on_the_board = |unit| match field.general_group(unit) {
        None if is_general(unit) => Err(AmendmentError::NoFigure(unit)),
        Some(_) => Err(AmendmentError::General(unit)),
        None => field.units().get(unit).copied().ok_or(AmendmentError::NoSuchUnit(unit)),
    };
    match amendment {
        Amendment::Move { unit, hex, .. } => match field.general_group(unit) {
            Some(group) => check_place(field, hex, |other| other.group().side == group.side),
            None => on_the_board(unit).and(check_place(field, hex, |other| other.id() == unit)),
        },
        Amendment::Change { strength: None, disordered: None, .. } => Err(AmendmentError::NoChange),
        Amendment::Change { unit, strength, .. } => {
            let most = on_the_board(unit)?.full_strength();
            let is_sound = strength.is_none_or(|strength| (1..=most).contains(&strength));
            is_sound.then_some(()).ok_or(AmendmentError::Strength { unit, most })
        }
        Amendment::Add { unit, .. } if field.info().find(unit).is_some() => {
            Err(AmendmentError::IdTaken(unit))
        }
        Amendment::Add { like, hex, .. } => {
            field.initial_unit(like).map_or_else(|| on_the_board(like), Ok)?;
            check_place(field, hex, |_| false)
        }
        Amendment::Remove { unit } => on_the_board(unit).map(drop),
        Amendment::End { .. } => Ok(()),
    }
}

fn check_place<T: State>(
    field: &T,
    hex: Hex,
    shares: impl Fn(&T::Unit) -> bool,
) -> Result<(), AmendmentError> {
    let board = &field.info().board;
    match field.units().at(hex) {
        _ if !board.contains(hex) => Err(AmendmentError::OffTheBoard),
        _ if board.terrain(hex).is_impassable() => Err(AmendmentError::Impassable(hex)),
        Some(other) if !shares(other) => Err(AmendmentError::Occupied { unit: other.id(), hex }),
        _ => Ok(()),
    }
}
