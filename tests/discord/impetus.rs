//! Basic Impetus, and pick-up battles, through the same commands and buttons.

use crate::club::{Club, assert_says, labels, mention, private};
use crate::standin::{Arg, Message, User};

const KNIGHTS: &str =
    "Free Company\n2 CP(*) 8 7 4 3 Knights\n3 T 6 4 0 2 Archers - long bow A\n2 FP 5 5 1 2 Bills";

fn awaited<'a>(club: &'a Club, prompt: &Message) -> &'a User {
    let text = prompt.text();
    let line = text.lines().find(|line| line.starts_with('▶')).expect("a prompt asks somebody");
    if line.contains(&mention(&club.ann)) { &club.ann } else { &club.bob }
}

async fn challenge(club: &Club, rules: &str, army: &str) -> Message {
    let options = [("rules", rules.into()), ("army", army.into()), ("board", Arg::from(7))];
    club.run(&club.ann, "battle pick-up", options).await
}

#[tokio::test]
async fn a_whole_impetus_battle_is_fought_against_the_computer_through_a_restart() {
    let mut club = Club::open().await;
    club.show_dice().await;
    let file = club.discord.file("battle.toml", include_str!("crossing.toml"));
    let options = [("file", file.into()), ("opponent", (&club.discord.bot_user()).into())];
    club.run(&club.ann, "battle new", options).await;
    let mut is_restarted = false;
    while let Some(prompt) = club.live_prompt().await {
        if !is_restarted {
            club.bot.restart().await;
            is_restarted = true;
            assert_eq!(club.prompt().await, prompt);
        }
        if prompt.button("Give orders").is_none() {
            club.press(&club.ann, &labels(&prompt)[0]).await;
        } else if !club.order(&club.ann, "all forward; end").await.text().contains("Done") {
            club.press(&club.ann, "End activation").await;
        }
    }
    let transcript = club.transcript().await;
    for words in ["**Turn 1**", "Initiative: ", " fights ", "cohesion ", " VBU", " VD", "🏆"] {
        assert!(transcript.contains(words), "{words} is not in:\n{transcript}");
    }
    for words in ["Round", " SP", "morale", "break point"] {
        assert!(!transcript.contains(words), "{words} is in:\n{transcript}");
    }
    let public = club.public().await;
    let maps =
        public.iter().flat_map(|it| &it.attachments).filter(|it| it.filename.ends_with(".png"));
    assert!(maps.count() > transcript.matches("**Turn ").count(), "a map follows each activation");
    assert!(!club.bot.log().contains("ERROR"), "{}", club.bot.log());
}

#[tokio::test]
async fn a_pick_up_challenge_is_accepted_by_touch_and_both_sides_deploy() {
    let club = Club::open().await;
    let reply = challenge(&club, "Impetus", "english").await;
    assert_says(&reply, "Your army is Plantagenet English: 8 units, VDT 18.");
    let prompt = club.prompt().await;
    assert_says(&prompt, "Pick-up battle on board 7");
    assert_says(
        &private(club.ann.press(&prompt, "Bring another army")).await,
        "your own challenge",
    );

    let armies = private(club.bob.press(&prompt, "Bring another army")).await;
    let begun = club.bob.choose(&armies, "Accept with this army", ["Flemish Towns"]).await;
    assert_says(&begun.shown().await, "Your army is Flemish Towns: 11 units, VDT 20.");
    assert_says(&club.prompt().await, "Place your army in its zone");

    assert_says(&club.order(&club.ann, "K1 to C5").await, "outside its army's deployment zone");
    assert_says(&club.order(&club.ann, "K1 to C12").await, "Done");
    assert_eq!(club.hex_of("K1").await, "C12");
    club.press(&club.ann, "Finish deploying").await;
    let prompt = club.press(&club.bob, "Finish deploying").await.unwrap();
    assert_says(&prompt, "Your orders for **the whole army**?");
    assert_says(&club.order(awaited(&club, &prompt), "all forward").await, "Done");
}

#[tokio::test]
async fn both_players_can_paste_their_lists() {
    let club = Club::open().await;
    let options =
        [("rules", "Impetus".into()), ("army", "paste".into()), ("opponent", (&club.bob).into())];
    let form = club.ann.command(club.channel, "battle pick-up", options).await;
    let unread = private(club.ann.submit(&form, [("list", "2 FP 5 5")])).await;
    assert_says(&unread, "That list cannot be read");
    assert_says(
        &private(club.ann.submit(&form, [("list", KNIGHTS)])).await,
        "Free Company: 7 units",
    );

    let armies = private(club.bob.press(&club.prompt().await, "Bring another army")).await;
    let form = club.bob.press(&armies, "Paste my list").await;
    let horde = private(club.bob.submit(&form, [("list", "11 FP 5 6 2 3 Guards")])).await;
    assert_says(&horde, "more than half as large again");
    let list = "@everyone\n7 FL 8 4 3 2 Warriors - impetuous";
    assert_says(&private(club.bob.submit(&form, [("list", list)])).await, "has begun");
    assert!(club.public().await.iter().all(|it| !it.text().contains("@everyone")));
    assert_says(&club.prompt().await, "Place your army");
}

#[tokio::test]
async fn a_list_comes_from_the_roster_or_a_file_under_any_rules() {
    let club = Club::open().await;
    let options =
        [("rules", "Proconsul".into()), ("list", "gauls".into()), ("name", "Arverni".into())];
    club.ann.command(club.channel, "roster add", options).await.shown().await;
    assert_says(&challenge(&club, "Proconsul", "Huns").await, "There is no Proconsul army called");
    assert_says(&challenge(&club, "Proconsul", "arverni").await, "Your army is Arverni: 13 units");

    let attach = |text: &str| [("file", club.discord.file("my_army.txt", text).into())];
    assert_says(&club.run(&club.bob, "battle join", attach(KNIGHTS)).await, "a list for Impetus");
    let romans = include_str!("../../assets/armies/proconsul/romans.txt");
    assert_says(
        &club.run(&club.bob, "battle join", attach(romans)).await,
        "Late Republican Romans",
    );
    club.press(&club.ann, "Finish deploying").await;
    assert_says(
        &club.press(&club.bob, "Finish deploying").await.unwrap(),
        "Which group moves next?",
    );
}

#[tokio::test]
async fn the_commands_of_a_shared_army_take_their_orders_in_turn() {
    let club = Club::open().await;
    club.start(include_str!("crossing.toml"), []).await;
    let cat = club.discord.user("Cat");
    club.run(&club.ann, "battle seat", [("player", (&cat).into()), ("seat", "Knights".into())])
        .await;
    // An activation that is under way is finished as it was begun.
    while !club.prompt().await.text().contains("Your orders for **Archers**?") {
        club.press(awaited(&club, &club.prompt().await), "End activation").await;
    }
    assert_says(&club.order(&club.ann, "K1 forward").await, "not in the command");
    let prompt = club.press(&club.ann, "End activation").await.unwrap();
    assert_says(&prompt, &format!("▶️ {} (English): Your orders for **Knights**?", mention(&cat)));
    assert_says(&club.order(&cat, "K1 forward").await, "Done");
}
