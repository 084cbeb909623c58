//! Two people fight a battle.

use crate::club::{Club, assert_says, labels, mention, pinged, private};
use crate::standin::{Message, Ping, User};

/// Attacks where the hints offer it, and otherwise advances.
async fn give_orders(club: &Club, player: &User) {
    let hints = player.autocomplete(club.channel, "order", "text", "", []).await;
    let attack = hints
        .iter()
        .map(|hint| hint.text())
        .find(|it| it.contains("charge") || it.contains("fire"));
    match attack {
        Some(attack) => assert_says(&club.order(player, &attack).await, "Done"),
        None if club.order(player, "all forward; end").await.text().contains("Done") => {}
        None => assert_says(&club.order(player, "end").await, "Done"),
    }
}

fn awaited<'a>(club: &'a Club, prompt: &Message) -> &'a User {
    let text = prompt.text();
    let line = text.lines().find(|line| line.starts_with('▶')).expect("a prompt asks somebody");
    if line.contains(&mention(&club.ann)) { &club.ann } else { &club.bob }
}

/// Gives the number of times that the bot was killed with a question pending.
async fn fight(club: &mut Club) -> u32 {
    club.run(&club.ann, "battle new", [("opponent", (&club.bob).into())]).await;
    club.press(&club.bob, "Accept").await;
    let mut kills = 0;
    while let Some(prompt) = club.live_prompt().await {
        if prompt.button("Give orders").is_some() {
            give_orders(club, awaited(club, &prompt)).await;
            continue;
        }
        if !prompt.text().contains("Which group") && kills < 2 {
            club.bot.restart().await;
            kills += 1;
            assert_eq!(club.prompt().await, prompt);
        }
        club.press(awaited(club, &prompt), &labels(&prompt)[0]).await;
    }
    kills
}

#[tokio::test]
async fn a_whole_battle_is_fought_to_a_victory_through_a_kill_and_a_restart() {
    let mut club = Club::open().await;
    // The dice are real, so a battle can be drawn. The channel is then free for the next.
    let mut kills = 0;
    for _ in 0..8 {
        kills += fight(&mut club).await;
        if club.transcript().await.contains("Victory: ") {
            break;
        }
    }
    let transcript = club.transcript().await;
    assert!(transcript.contains("Victory: ") && transcript.contains("is broken."), "{transcript}");
    assert!(kills > 0);
    for account in club.public().await.iter().filter(|it| it.text().contains("🚩")) {
        let is_last = ["Victory: ", "A draw."].iter().any(|it| account.text().contains(it));
        assert!(account.pings.is_empty() || is_last);
        for map in &account.attachments {
            assert!(map.bytes.starts_with(b"\x89PNG") && map.alt_text.is_some());
        }
    }
    assert!(!club.bot.log().contains("ERROR"), "{}", club.bot.log());
}

#[tokio::test]
async fn an_activation_leaves_one_map_with_its_account_and_pings_whoever_is_next() {
    let club = Club::drill().await;
    club.show_dice().await;
    let before = club.public().await.len();
    assert_says(&club.order(&club.ann, "l1-l3 FORWARD").await, "Done: `L1-L3 forward`");
    assert_says(&club.prompt().await, "L1-L3 move to C8-E8.");
    assert!(club.prompt().await.pings.is_empty());
    let prompt = club.press(&club.ann, "End activation").await.unwrap();

    let public = club.public().await;
    assert_eq!(public.len(), before + 1);
    assert_says(&public[before - 1], "L1-L3 move to C8-E8.");
    assert_eq!(public[before - 1].attachments.len(), 1);
    assert_eq!(pinged(&prompt), [Ping::User(club.bob.id())]);
}

#[tokio::test]
async fn a_throw_shows_its_dice_its_modifiers_and_its_result() {
    let club = Club::drill().await;
    club.show_dice().await;
    club.order(&club.ann, "A1 fire W1 then back").await;
    let text = club.prompt().await.text();
    let working = text
        .lines()
        .find_map(|line| line.strip_prefix("-# 3 dice (4 SP −1 moving): "))
        .expect(&text);
    let (faces, result) = working.split_once(" → ").unwrap();
    let hits = faces.matches('6').count() + faces.matches('5').count() / 2;
    assert_eq!(faces.split(' ').count(), 3);
    assert_eq!(result, ["no hits", "1 hit", "2 hits", "3 hits"][hits]);
    assert_eq!(text.contains("W1 morale"), hits > 0);
}

#[tokio::test]
async fn a_line_that_is_not_understood_does_nothing_and_an_illegal_order_stops_the_line() {
    let club = Club::drill().await;
    assert_says(&club.order(&club.ann, "L1 forward; L2 qwxz").await, "Nothing was done.");
    assert_eq!(club.hex_of("L1").await, "C9");

    let reply = club.order(&club.ann, "L1 forward; C1 fire W1; L3 forward").await;
    let expected = "Done: `L1 forward`\nC1 cannot fire at W1: it has no missile weapons (6.0).\nNot done: `C1 fire W1; L3 forward`";
    assert_eq!(reply.text(), expected);
    assert_eq!([club.hex_of("L1").await, club.hex_of("L3").await], ["C8", "E9"]);
}

#[tokio::test]
async fn a_question_in_the_middle_of_a_line_holds_the_rest_through_a_kill() {
    let mut club = Club::drill().await;
    club.show_dice().await;
    assert_says(
        &club.order(&club.ann, "C1 charge J1; L1-L3 forward").await,
        "Held until the question is answered",
    );
    let question = club.prompt().await;
    assert_eq!(pinged(&question), [Ping::User(club.bob.id())]);
    assert_eq!(question.attachments.len(), 1);
    club.bot.restart().await;

    assert_says(&club.order(&club.ann, "L1 forward").await, "another player's");
    assert_says(&private(club.ann.press(&question, "1 · Evade to J1")).await, "another player's");
    let prompt = club.press(&club.bob, "1 · Evade to J1").await.unwrap();
    assert_eq!(pinged(&prompt), [Ping::User(club.ann.id())]);
    assert_says(&private(club.bob.press(&question, "Stand")).await, "out of date");
    assert_says(
        &club.press(&club.ann, "Carry on with my orders").await.unwrap(),
        "L1-L3 move to C8-E8.",
    );
}

#[tokio::test]
async fn two_presses_at_once_give_one_action_and_one_throw() {
    let club = Club::drill().await;
    club.show_dice().await;
    club.order(&club.ann, "C1 charge J1").await;
    let question = club.prompt().await;
    let (first, second) = (club.bob.press(&question, "Stand"), club.bob.press(&question, "Stand"));
    tokio::join!(first, second);
    club.discord.wait_for_message(club.channel, |it| it.text().contains("out of date")).await;
    assert_eq!(club.transcript().await.matches("J1 fires point-blank at C1").count(), 1);
}

#[tokio::test]
async fn an_order_that_is_delivered_twice_is_given_once() {
    let club = Club::drill().await;
    club.ann.command(club.channel, "order", [("text", "L1 forward".into())]).repeat().await;
    club.bot.wait_for_log("could not be answered").await;
    assert_eq!(club.hex_of("L1").await, "C8");
}

#[tokio::test]
async fn hints_are_legal_and_follow_on_from_the_earlier_orders() {
    let club = Club::drill().await;
    let hints = async |user: &User, text| {
        let hints = user.autocomplete(club.channel, "order", "text", text, []).await;
        hints.iter().map(|hint| hint.text()).collect::<Vec<_>>()
    };
    assert_eq!(hints(&club.ann, "").await[0], "L1-L3 forward");
    assert_eq!(hints(&club.ann, "a1 fire").await[0], "A1 fire W1");
    assert_eq!(hints(&club.ann, "L1 forward; L1 to c7").await, ["L1 forward; L1 to C7 face N"]);
    assert!(hints(&club.ann, "L1 fire").await.is_empty());
    assert!(hints(&club.bob, "").await.is_empty());
}

#[tokio::test]
async fn anyone_can_look_and_only_players_can_touch() {
    let club = Club::drill().await;
    let eve = club.discord.user("Eve");
    assert_says(&private(eve.press(&club.prompt().await, "End activation")).await, "no seat");
    assert_says(&club.order(&eve, "end").await, "no seat");
    assert_says(&club.run(&eve, "battle resign", []).await, "no seat");

    let card = club.run(&eve, "unit", [("unit", "w1".into())]).await;
    assert_says(&card, "Strength (SP) **5/4**");
    let whole = club.run(&eve, "map", []).await;
    let zoomed = club.run(&eve, "map", [("hex", "c9".into())]).await;
    assert_ne!(whole.attachments[0].bytes, zoomed.attachments[0].bytes);
    assert_says(&club.run(&eve, "map", [("hex", "Z9".into())]).await, "runs from A1 to L10");
}

#[tokio::test]
async fn status_posts_a_deleted_prompt_again_and_resigning_ends_the_battle() {
    let club = Club::drill().await;
    let prompt = club.prompt().await;
    club.discord.delete_message(&prompt);
    assert_says(
        &club.run(&club.bob, "battle status", []).await,
        &format!("Waiting for {}", mention(&club.ann)),
    );
    assert_eq!(club.prompt().await.text(), prompt.text());

    club.run(&club.bob, "battle resign", [("sure", true.into())]).await;
    assert!(club.transcript().await.contains("**Victory: Romans.** The other side resigns."));
    assert_eq!(club.live_prompt().await, None);
    assert_says(&private(club.ann.press(&prompt, "End activation")).await, "over");
}

#[tokio::test]
async fn the_manual_leads_from_page_to_page_and_explains_the_map() {
    let club = Club::open().await;
    let welcome = club.run(&club.ann, "help", []).await;
    assert_says(&private(club.ann.press(&welcome, "Typed orders")).await, "L1-L4 forward");
    assert_eq!(
        club.run(&club.ann, "help", [("topic", "triangle".into())]).await.attachments.len(),
        1
    );
    assert_says(&club.run(&club.ann, "help", [("topic", "ZOC".into())]).await, "two front hexes");
}

#[tokio::test]
async fn ordinary_words_are_obeyed_and_a_doubt_is_offered_as_buttons() {
    let club = Club::drill().await;
    let done = club.order(&club.ann, "cavalry hold; advance the legionarys").await;
    assert_eq!(done.text(), "Done: `L1-L3 forward`");
    assert_says(&club.order(&club.ann, "Undo").await, "taken back");
    assert_eq!(labels(&club.order(&club.ann, "help").await).len(), 3);

    let doubt = club.order(&club.ann, "archers shoot at the warband").await;
    assert_eq!(labels(&doubt), ["A1 fire W1", "A1 fire W2"]);
    assert!(!club.transcript().await.contains("A1 Archers"));
    assert_says(&private(club.ann.press(&doubt, "A1 fire W2")).await, "A1 Archers");

    let refusal = club.order(&club.ann, "C1 charge W1").await;
    assert_says(&refusal, "C1 cannot charge W1");
    assert_eq!(labels(&refusal).len(), 1);
}
