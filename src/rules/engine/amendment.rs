//! Whether an umpire's change would leave the table in a state that makes sense.

use super::{Piece, Table};
use crate::hex::Hex;
use crate::rules::{Amendment, Unsound};

pub fn check<T: Table>(field: &T, amendment: Amendment) -> Result<(), Unsound> {
    let is_general =
        |id| field.setting().armies.0.iter().flat_map(|it| &it.generals).any(|it| it.id == id);
    let on_the_board = |unit| match field.general_group(unit) {
        None if is_general(unit) => Err(Unsound::NoFigure(unit)),
        Some(_) => Err(Unsound::General(unit)),
        None => field.units().get(unit).copied().ok_or(Unsound::NoSuchUnit(unit)),
    };
    match amendment {
        Amendment::Move { unit, hex, .. } => match field.general_group(unit) {
            Some(group) => check_place(field, hex, |other| other.group().side == group.side),
            None => on_the_board(unit).and(check_place(field, hex, |other| other.id() == unit)),
        },
        Amendment::Change { strength: None, disordered: None, .. } => Err(Unsound::NoChange),
        Amendment::Change { unit, strength, .. } => {
            let most = on_the_board(unit)?.full_strength();
            let is_sound = strength.is_none_or(|strength| (1..=most).contains(&strength));
            is_sound.then_some(()).ok_or(Unsound::Strength { unit, most })
        }
        Amendment::Add { unit, .. } if field.setting().find(unit).is_some() => {
            Err(Unsound::IdTaken(unit))
        }
        Amendment::Add { like, hex, .. } => {
            field.pattern(like).map_or_else(|| on_the_board(like), Ok)?;
            check_place(field, hex, |_| false)
        }
        Amendment::Remove { unit } => on_the_board(unit).map(drop),
        Amendment::End { .. } => Ok(()),
    }
}

fn check_place<T: Table>(
    field: &T,
    hex: Hex,
    shares: impl Fn(&T::Unit) -> bool,
) -> Result<(), Unsound> {
    let board = &field.setting().board;
    match field.units().at(hex) {
        _ if !board.contains(hex) => Err(Unsound::OffTheBoard),
        _ if board.terrain(hex).is_impassable() => Err(Unsound::Impassable(hex)),
        Some(other) if !shares(other) => Err(Unsound::Occupied { unit: other.id(), hex }),
        _ => Ok(()),
    }
}
