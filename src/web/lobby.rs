//! On loopback only: the battles that can be begun or taken up.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use serde::{Deserialize, Serialize};

use super::error::WebError;
use super::{EDITOR_PAGE, Site, Web};
use crate::ai::Skill;
use crate::app::{BattleId, OlderLinks, View, lesson, local_player};
use crate::board::{PerSide, Side};
use crate::dice::Seed;
use crate::referee::{HostedBattle, Person, Seat, Stage, Terms};
use crate::render::round_name;
use crate::rules::Battle;
use crate::scenario;

#[derive(Serialize)]
pub struct Lobby {
    saved: Vec<Saved>,
    scenarios: Vec<Scenario>,
    strengths: Vec<(Skill, &'static str)>,
}

#[derive(Serialize)]
struct Saved {
    id: BattleId,
    title: String,
    status: String,
    is_over: bool,
}

#[derive(Serialize)]
struct Scenario {
    id: &'static str,
    title: &'static str,
    rules: &'static str,
    summary: &'static str,
    armies: &'static PerSide<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Choice {
    Lesson,
    Editor,
    /// With no computer, the player has both sides.
    New {
        scenario: String,
        side: Side,
        computer: Option<Skill>,
    },
    Saved(BattleId),
}

pub async fn list(State(web): State<Arc<Web>>) -> Result<Json<Lobby>, WebError> {
    let saved = |view: View| Saved {
        id: view.id,
        title: view.info().title.clone(),
        status: format!("{} · {}", round_name(&view.position), view.position.headline),
        is_over: view.stage == Stage::Over,
    };
    let scenarios = scenario::built_in().iter().map(|it| Scenario {
        id: it.id,
        title: &it.title,
        rules: it.rules.name(),
        summary: &it.summary,
        armies: &it.armies,
    });
    Ok(Json(Lobby {
        saved: web.app.local_battles().await?.into_iter().map(saved).collect(),
        scenarios: scenarios.collect(),
        strengths: Skill::ALL.map(|it| (it, it.name())).into(),
    }))
}

/// A battle for one person: against the computer, or on both sides.
pub fn alone(
    web: &Web,
    battle: Battle,
    player: &Person,
    own: Side,
    computer: Option<Skill>,
) -> HostedBattle {
    let seats = PerSide::from_fn(|side| match computer {
        Some(skill) if side != own => Seat::Computer(skill),
        _ => Seat::Person(player.clone()),
    });
    let seed = match web.site {
        Site::Local { seed: Some(number), .. } => Seed::from_number(number),
        _ => Seed::random(),
    };
    HostedBattle::new(battle, seats, own.enemy(), Terms::default(), seed)
}

/// Gives the end of the battle's address.
pub async fn enter(
    State(web): State<Arc<Web>>,
    Json(choice): Json<Choice>,
) -> Result<Json<String>, WebError> {
    let (app, player) = (&web.app, local_player());
    let battle = match choice {
        Choice::Lesson => app.open_local(lesson(player.clone())).await?,
        Choice::Editor => {
            let token = app.new_editor_link(None, &player, None).await?;
            return Ok(Json(format!("{EDITOR_PAGE}{}", token.fragment())));
        }
        Choice::New { scenario, side: own, computer } => {
            let battle = scenario::find(&scenario).ok_or(WebError::NotFound)?.battle();
            app.open_local(alone(&web, battle, &player, own, computer)).await?
        }
        Choice::Saved(id) => {
            app.local_battles().await?.iter().find(|it| it.id == id).ok_or(WebError::NotFound)?.id
        }
    };
    Ok(Json(app.new_link(battle, &player, OlderLinks::Keep).await?.fragment()))
}
