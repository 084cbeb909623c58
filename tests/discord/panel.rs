//! Playing by touch.

use crate::club::{Club, DRILL, assert_says, labels, private};
use crate::standin::Message;

fn options(message: &Message, menu: &str) -> Vec<String> {
    let menu = message.menu(menu).unwrap_or_else(|| panic!("no {menu:?} on:\n{message}"));
    menu.options.iter().map(|option| option.label.clone()).collect()
}

const PICK: &str = "Pick a line, a stand or a general";

#[tokio::test]
async fn the_whole_line_advances_in_two_presses_and_the_spent_panel_goes_away() {
    let club = Club::open().await;
    club.start(&DRILL.replace("J7", "J9"), []).await;
    let review = private(club.ann.press(&club.prompt().await, "All forward")).await;
    assert_says(&review, "`L1-L3 forward`");
    club.press_on(&club.ann, &review, "Confirm and end").await;
    let is_gone = |messages: &[Message]| messages.iter().all(|it| it.id != review.id).then_some(());
    club.discord.wait_for(club.channel, is_gone).await;
    assert_eq!(club.hex_of("L1").await, "C8");
}

#[tokio::test]
async fn a_shot_takes_three_taps_shows_its_exact_odds_and_is_fired_once() {
    let club = Club::drill().await;
    let home = private(club.ann.press(&club.prompt().await, "Give orders")).await;
    // Four dice miss if they hold no 6 and at most one 5: 4^4 + 4 * 4^3 of 6^4 throws.
    let review = private(club.ann.press(&home, "A1 shoots W1 · hits 60%")).await;
    assert_eq!((review.id, review.attachments.len()), (home.id, 1));
    assert_says(&review, "4 dice. A hit, which disorders: 60%.");

    assert_says(&private(club.ann.press(&review, "Confirm")).await, "A1 Archers ");
    assert_says(&private(club.ann.press(&review, "Confirm")).await, "out of date");
    let dice = private(club.ann.press(&club.prompt().await, "Show dice")).await;
    assert_eq!(dice.text().matches("A1 fires at W1").count(), 1);
}

#[tokio::test]
async fn part_of_a_line_moves_at_once_if_that_is_riskless_and_is_warned_if_not() {
    let club = Club::drill().await;
    let home = club.run(&club.ann, "battle panel", []).await;
    assert_eq!(options(&home, PICK)[0], "L1-L3 Legionaries");
    let line = private(club.ann.choose(&home, PICK, ["L1-L3 Legionaries"])).await;
    let part = ["L2 Legionaries", "L1 Legionaries"];
    let picked = private(club.ann.choose(&line, "Only part of the line", part)).await;
    let back = private(club.ann.choose(&picked, "Move to", ["C10 · 1 back, to the right"])).await;
    assert_says(&back, "This will disorder it.");
    let home = private(club.ann.press(&picked, "Forward")).await;
    assert_eq!([club.hex_of("L2").await, club.hex_of("L3").await], ["D8", "E9"]);
    let picked = private(club.ann.choose(&home, PICK, ["L1 Legionaries"])).await;
    // Class A passes on a 3 or more.
    assert_says(&private(club.ann.press(&picked, "Forward")).await, "33% risk of disorder");
}

#[tokio::test]
async fn a_preview_names_the_friend_that_is_pushed_aside_and_the_enemy_who_could_strike() {
    let club = Club::open().await;
    club.start(&DRILL.replace("B5", "C8").replace("B2-C2", "B5-C5"), []).await;
    let home = club.run(&club.ann, "battle panel", []).await;
    let picked = private(club.ann.choose(&home, PICK, ["L1 Legionaries"])).await;
    let place = options(&picked, "Move to").into_iter().find(|it| it.starts_with("C8")).unwrap();
    let review = private(club.ann.choose(&picked, "Move to", [place.as_str()])).await;
    assert_says(&review, "It pushes A1 out of its hex.");
    assert_says(&review, " could then charge or shoot it.");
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
    let plan = private(club.ann.press(&club.prompt().await, "Suggest")).await;
    assert!(plan.text().lines().count() >= 3 && plan.attachments.len() == 1, "{plan}");
    let mut prompt = club.press_on(&club.ann, &plan, "Do all this and end").await.unwrap();
    // The plan goes on by itself after any question that it raises.
    while prompt.button("Give orders").is_none() {
        let asked = if prompt.text().contains("(Romans)") { &club.ann } else { &club.bob };
        prompt = club.press(asked, &labels(&prompt)[0]).await.unwrap();
    }
    assert_says(&prompt, "(Gauls): Your orders");
}

#[tokio::test]
async fn an_army_is_deployed_within_its_zone() {
    let club = Club::open().await;
    club.start(&DRILL.replacen("facing = \"N\"", "facing = \"N\"\nzone = \"A5-L10\"", 1), []).await;
    assert_says(&club.order(&club.ann, "L1 to A1").await, "outside its army's deployment zone");
    let home = club.run(&club.ann, "battle panel", []).await;
    let picked = private(club.ann.choose(&home, PICK, ["L1 Legionaries"])).await;
    let place = options(&picked, "Move to").remove(0);
    private(club.ann.choose(&picked, "Move to", [place.as_str()])).await;
    assert_says(
        &club.press(&club.ann, "Finish deploying").await.unwrap(),
        "Your orders for **Legion**",
    );
    assert!(place.starts_with(&club.hex_of("L1").await));
}
