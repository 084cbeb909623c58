//! What a battle costs its player in words and taps, through the stand-in on loopback.
//!
//! `BATTLES` sets the number of each kind. `TRANSCRIPTS` names a folder for the last of each kind.

#[path = "../tests/discord/club.rs"]
#[expect(dead_code, reason = "the benchmark needs only part of it")]
mod club;
#[path = "../tests/discord/follower.rs"]
mod follower;
#[path = "../tests/discord/standin/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the benchmark needs only part of it")]
mod standin;

use std::path::Path;
use std::{env, fs};

use club::{Club, labels};
use follower::{Advice, words};
use serde_json::{Value, json};
use standin::Message;

fn spread(figures: &[usize]) -> String {
    let mean = figures.iter().sum::<usize>() as f64 / figures.len() as f64;
    let (least, most) = (figures.iter().min().unwrap(), figures.iter().max().unwrap());
    format!("{mean:.0} ({least} to {most})")
}

/// The messages as JSON, with their pictures beside it.
fn keep(messages: &[Message], folder: &Path, name: &str) {
    fs::create_dir_all(folder).unwrap();
    let message = |message: &Message| {
        let files = message.attachments.iter().map(|file| {
            let path = format!("{}-{}", file.id, file.filename);
            fs::write(folder.join(&path), &file.bytes).unwrap();
            path
        });
        let buttons = message.buttons().map(|it| json!({ "label": it.label, "style": it.style }));
        json!({ "text": message.content, "files": files.collect::<Value>(), "buttons": buttons.collect::<Value>() })
    };
    fs::write(
        folder.join(format!("{name}.json")),
        messages.iter().map(message).collect::<Value>().to_string(),
    )
    .unwrap();
}

/// With no scenario, the lesson.
async fn measure(club: &mut Club, name: &str, scenario: Option<&str>, advice: Advice) {
    let battles = env::var("BATTLES").map_or(10, |number| number.parse().unwrap());
    let [mut opening, mut taps, mut questions, mut posts, mut pictures] = [const { Vec::new() }; 5];
    let mut wins = 0;
    for _ in 0..battles {
        club.channel = club.discord.channel_in_another_server();
        let first = match scenario {
            None => club.begin_lesson().await,
            Some(id) => {
                let options =
                    [("scenario", id.into()), ("opponent", (&club.discord.bot_user()).into())];
                club.run(&club.ann, "battle new", options).await
            }
        };
        opening.push(words(&first) + club.public().await.iter().map(words).sum::<usize>());
        let effort = club.follow(advice).await;
        taps.push(effort.taps);
        questions.push(effort.side_questions);
        for post in club.posts().await {
            posts.push(words(&post));
            pictures.push(post.attachments[0].bytes.len() / 1000);
        }
        wins += usize::from(club.transcript().await.contains("Victory: Romans"));
    }
    println!(
        "{name}, {battles} battles{}",
        if scenario.is_none() { format!(", {wins} won") } else { String::new() }
    );
    println!(
        "  words before the first move {}; taps {}; side questions {}",
        spread(&opening),
        spread(&taps),
        spread(&questions)
    );
    println!("  words to a post {}; KB to a map {}", spread(&posts), spread(&pictures));
    if let Some(folder) = env::var_os("TRANSCRIPTS") {
        keep(&club.public().await, Path::new(&folder), name);
    }
}

/// Ann plays both sides, in a new channel.
async fn start_alone(club: &mut Club, scenario: &str) {
    club.channel = club.discord.channel_in_another_server();
    club.run(
        &club.ann,
        "battle new",
        [("scenario", scenario.into()), ("opponent", (&club.ann).into())],
    )
    .await;
}

/// Plays up to the first orders of this army and group.
async fn set_up(club: &mut Club, scenario: &str, army: &str, group: Option<&str>) {
    start_alone(club, scenario).await;
    let declaration = format!("{army}: {}", group.unwrap_or_default());
    loop {
        let prompt = club.prompt().await;
        let asks =
            |line: &str| line.contains(&format!("({army})")) && line.contains(group.unwrap_or(""));
        if prompt.button("Suggest").is_some() && prompt.text().lines().any(asks) {
            return;
        }
        let mut wanted =
            [declaration.clone(), "End activation".to_owned()].into_iter().chain(labels(&prompt));
        club.press(&club.ann, &wanted.find(|label| prompt.button(label).is_some()).unwrap()).await;
    }
}

async fn type_orders(club: &mut Club) {
    let (mut heading, mut typed, mut understood) = (Vec::new(), 0, 0);
    for line in include_str!("typed_orders.txt").lines().filter(|line| !line.starts_with('#')) {
        if line.starts_with('[') {
            heading = line.trim_matches(['[', ']']).split(" | ").collect();
        } else if let Some((text, meant)) = line.split_once(" => ") {
            set_up(club, heading[0], heading[1], heading.get(2).copied()).await;
            let reply = club.order(&club.ann, text).await;
            let said = format!("{} {:?}", reply.text(), labels(&reply));
            typed += 1;
            match said.contains(meant) {
                true => understood += 1,
                false => println!("  not understood: {text}: {said}"),
            }
        }
    }
    println!("{understood} of {typed} orders in ordinary words were understood");
}

/// The first activation in which the panel offers an attack as a button.
async fn attack(club: &mut Club, scenario: &str) {
    start_alone(club, scenario).await;
    loop {
        let (prompt, ann) = (club.prompt().await, &club.ann);
        if prompt.button("Give orders").is_none() {
            club.press(ann, &labels(&prompt)[0]).await;
            continue;
        }
        let panel = ann.press(&prompt, "Give orders").await.shown().await;
        if let Some(attack) = labels(&panel).into_iter().find(|label| label.contains(" · ")) {
            let review = ann.press(&panel, &attack).await.shown().await;
            club.press_on(ann, &review, "Confirm").await;
            return println!(
                "{scenario}: three taps for an attack: Give orders, {attack}, Confirm"
            );
        }
        let plan = ann.press(&panel, "Suggest").await.shown().await;
        club.press_on(ann, &plan, &labels(&plan)[0]).await;
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let mut club = Club::open().await;
    type_orders(&mut club).await;
    attack(&mut club, "trebia").await;
    attack(&mut club, "falkirk").await;
    measure(&mut club, "lesson-by-hints", None, Advice::Hints).await;
    measure(&mut club, "lesson-by-plans", None, Advice::Plans).await;
    for scenario in ["first-battle", "trebia", "medway", "falkirk"] {
        measure(&mut club, scenario, Some(scenario), Advice::Plans).await;
    }
}
