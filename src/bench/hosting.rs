//! Hooks for what a host pays for: maps, and requests through the referee and the store.

use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};

use image::RgbImage;

use crate::ai::{Effort, Player, Playout, Skill, play_out};
use crate::app::{App, OpenQuestion, Place, PlayRequest};
use crate::board::{PerSide, Position, Side, Trace};
use crate::dice::Seed;
use crate::record::Record;
use crate::referee::{Caller, HostedBattle, Person, PersonId, RequestError, Seat, Terms};
use crate::render::{self, Frame, Renderer, Scene};
use crate::rules::{Action, Battle, Decision, ScenarioInfo};
use crate::{report, scenario};

/// A map from the middle of a battle that the computer has played.
pub struct Map {
    renderer: Renderer,
    info: ScenarioInfo,
    position: Position,
    traces: Vec<Trace>,
}

impl Map {
    pub fn of(id: &str) -> Option<Self> {
        let record = fought_by_computers(scenario::find(id)?.battle()).ok()?;
        let chapters = record.log().chapters();
        let (chapter, info) = (&chapters[chapters.len() / 2], record.info.clone());
        let position = chapter.last()?.position.clone()?;
        Some(Self {
            renderer: Renderer::new(),
            traces: crate::text::traces(&info, chapter, &position),
            info,
            position,
        })
    }

    pub fn draw(&self) -> RgbImage {
        let Self { renderer, info, position, traces } = self;
        renderer.draw(
            &Scene { title: &info.title, board: &info.board, position, traces, highlights: &[] },
            Frame::Whole,
        )
    }

    pub fn encode(picture: &RgbImage) -> Option<Vec<u8>> {
        render::encode(picture).ok()
    }
}

/// What each part of a battle between two computers costs.
#[derive(Debug, Clone, Copy)]
pub struct Costs {
    pub thought_to_an_activation: Duration,
    /// With nothing drawn before.
    pub first_map: Duration,
    pub later_map: Duration,
    pub report: Duration,
}

pub fn costs(file: &str) -> Result<Costs, Box<dyn Error>> {
    let battle = scenario::read(file.as_bytes())?;
    let players = PerSide([Player::Computer(Skill::default()); 2]);
    let Playout { thought, activations, .. } = play_out(battle.clone(), players, 1)?;
    let record = fought_by_computers(battle)?;
    let (moments, renderer) = (record.moments(), Renderer::new());
    let traces = report::traces_of(&record, &moments);
    let mut maps = Vec::new();
    for scene in report::scenes(&record, &moments, &traces) {
        let start = Instant::now();
        renderer.png(&scene, Frame::Whole)?;
        maps.push(start.elapsed());
    }
    let start = Instant::now();
    report::ReportFiles::new(&renderer, &record, report::USUAL_UPLOAD)?;
    let (&first_map, later) = maps.split_first().ok_or("no map was drawn")?;
    Ok(Costs {
        report: start.elapsed(),
        thought_to_an_activation: thought[Side::First] / activations[Side::First].max(1),
        first_map,
        later_map: later.iter().sum::<Duration>() / later.len().max(1) as u32,
    })
}

fn fought_by_computers(battle: Battle) -> Result<Record, RequestError> {
    let generals = PerSide::from_fn(|_| Seat::Computer(Skill::default()));
    let seed = Seed::from_number(1);
    let mut hosted = HostedBattle::new(battle, generals, Side::Second, Terms::default(), seed);
    let open = |hosted: &mut HostedBattle| {
        hosted.open();
        Ok(())
    };
    let entries = hosted.handle(None, 0, open)?.1.entries;
    Ok(hosted.record(entries))
}

#[derive(Debug, Clone, Copy)]
pub enum Play {
    Random,
    Computer,
}

/// Plays a scenario file into a new database, a request to an action, for `rounds` at most. Gives
/// each request's round and its time from load to commit.
pub async fn requests(
    file: &str,
    play: Play,
    rounds: u16,
    database: &Path,
) -> Result<Vec<(u16, Duration)>, Box<dyn Error>> {
    let player = match play {
        Play::Random => Player::Random,
        Play::Computer => Player::Computer(Skill::default()),
    };
    let (app, _posts) = App::start(Some(database), Effort::FULL).await?;
    let person = Person { id: PersonId(1), name: "Bench".to_owned() };
    let seats = PerSide::from_fn(|_| Seat::Person(person.clone()));
    let hosted = HostedBattle::new(
        scenario::read(file.as_bytes())?,
        seats,
        Side::Second,
        Terms::default(),
        Seed::from_number(1),
    );
    let place = Place { server: None, channel: 1 };
    let mut view =
        app.open(place, Caller::new(person.clone(), 0), hosted, HostedBattle::open).await?;
    let mut times = Vec::new();
    while let Ok(&OpenQuestion { decision: Decision { side, .. }, asked_at, .. }) =
        view.expect_question()
    {
        let (round, caller) =
            (view.position.round, Caller::new(person.clone(), times.len() as u64 + 1));
        if round > rounds {
            break;
        }
        let (action, start) = (player.choose(&view.battle, side, caller.request), Instant::now());
        let request = match action {
            Action::Order(order) => PlayRequest::Typed(order.to_string()),
            Action::Answer(answer) => PlayRequest::Answer { side, asked_at, answer },
            Action::Resign | Action::Draw => PlayRequest::Resign(side),
        };
        view = app.play(view.id, &caller, request).await?.1;
        times.push((round, start.elapsed()));
        for owed in app.posts_owed(place.channel).await? {
            app.settle_post(owed.id).await?;
        }
    }
    app.close().await;
    Ok(times)
}
