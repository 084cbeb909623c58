//! Playing by touch.

use crate::club::{Club, DRILL, assert_says, labels, private};
use crate::standin::Message;

fn options(message: &Message, menu: &str) -> Vec<String> {
    let menu = message.menu(menu).unwrap_or_else(|| panic!("no {menu:?} on:\n{message}"));
    menu.options.iter().map(|option| option.label.clone()).collect()
}

const PICK: &str = "Pick a line, a stand or a general";

#[tokio::test]
async fn the_whole_line_advances_and_the_turn_ends_in_two_presses() {
    let club = Club::open().await;
    club.start(&DRILL.replace("J7", "J9"), []).await;
    let review = private(club.ann.press(&club.prompt().await, "Advance the whole line")).await;
    assert_says(&review, "`L1-L3 forward`");
    let closed = private(club.ann.press(&review, "Confirm and end")).await;
    assert_eq!((closed.id, closed.rows.len()), (review.id, 0));
    assert!(club.transcript().await.contains("L1-L3 move to C8-E8."));
}

#[tokio::test]
async fn a_shot_shows_its_exact_odds_and_one_confirmation_fires_it_once() {
    let club = Club::drill().await;
    let home = private(club.ann.press(&club.prompt().await, "Give orders")).await;
    assert_eq!(options(&home, PICK)[0], "L1-L3 Legionaries");
    let picked = private(club.ann.choose(&home, PICK, ["A1 Archers"])).await;
    assert_eq!((picked.id, picked.attachments.len()), (home.id, 1));
    let review = private(club.ann.choose(&picked, "Attack", ["Fire W1"])).await;
    // Four dice miss if they hold no 6 and at most one 5: 4^4 + 4 * 4^3 of 6^4 throws.
    assert_says(&review, "4 dice. A hit, which disorders: 60%.");

    assert_says(&private(club.ann.press(&review, "Confirm")).await, "A1 fires at W1");
    assert_says(&private(club.ann.press(&review, "Confirm")).await, "out of date");
    assert_eq!(club.transcript().await.matches("A1 fires at W1").count(), 1);
}

#[tokio::test]
async fn part_of_a_line_moves_and_is_warned_of_disorder() {
    let club = Club::drill().await;
    let home = club.run(&club.ann, "battle panel", []).await;
    let picked = private(club.ann.choose(
        &home,
        "Or tick part of a line",
        ["L2 Legionaries", "L1 Legionaries"],
    ))
    .await;
    let back = private(club.ann.choose(&picked, "Move to", ["C10 · 1 back, to the right"])).await;
    assert_says(&back, "This will disorder it.");
    let forward = private(club.ann.press(&picked, "Forward")).await;
    assert_says(&forward, "No risk of disorder.");
    assert_says(&private(club.ann.press(&forward, "Confirm")).await, "L1-L2 move to C8, D8.");
    // Class A passes on a 3 or more.
    assert_says(&private(club.ann.press(&picked, "Forward")).await, "33% risk of disorder");
}

#[tokio::test]
async fn every_one_of_more_than_25_choices_can_be_reached() {
    let club = Club::open().await;
    club.start(&DRILL.replace("at = \"D10\"", "at = \"F6\""), []).await;
    let home = club.run(&club.ann, "battle panel", []).await;
    let mut page = private(club.ann.choose(&home, PICK, ["G1 Labienus"])).await;
    let mut hexes = options(&page, "Move to");
    loop {
        let more = labels(&page).into_iter().find(|label| label.starts_with("More")).unwrap();
        page = private(club.ann.press(&page, &more)).await;
        if labels(&page).iter().any(|label| label.contains("(1 of")) {
            break;
        }
        hexes.extend(options(&page, "Move to"));
    }
    assert!(hexes.len() > 75, "{hexes:?}");
    assert!(
        ["F1", "A6", "L6", "F10"].iter().all(|hex| hexes.contains(&hex.to_string())),
        "{hexes:?}"
    );
}

#[tokio::test]
async fn a_beginner_can_be_told_what_to_do_and_why() {
    let club = Club::drill().await;
    let home = club.run(&club.ann, "battle panel", []).await;
    let advice = private(club.ann.press(&home, "Suggest a move")).await;
    assert!(advice.text().lines().count() >= 2, "{advice}");
    let entries = club.count("SELECT count(*) FROM entries").await;
    private(club.ann.press(&advice, "Do that")).await;
    assert!(club.count("SELECT count(*) FROM entries").await > entries);
}

#[tokio::test]
async fn an_army_is_deployed_within_its_zone() {
    let club = Club::open().await;
    club.start(&DRILL.replacen("facing = \"N\"", "facing = \"N\"\nzone = \"A5-L10\"", 1), []).await;
    assert_says(&club.order(&club.ann, "L1 to A1").await, "outside its army's deployment zone");
    let home = club.run(&club.ann, "battle panel", []).await;
    let picked = private(club.ann.choose(&home, PICK, ["L1 Legionaries"])).await;
    let place = options(&picked, "Move to").remove(0);
    let review = private(club.ann.choose(&picked, "Move to", [place.as_str()])).await;
    private(club.ann.press(&review, "Confirm")).await;
    assert_says(
        &club.press(&club.ann, "Finish deploying").await.unwrap(),
        "Your orders for **Legion**",
    );
    assert!(place.starts_with(&club.hex_of("L1").await));
}
