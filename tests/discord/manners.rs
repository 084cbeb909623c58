//! Whatever needs a person's answer, ends his battle or changes what he has seen reaches him once.

use serenity::all::Permissions;

use crate::club::{Club, DRILL, assert_says, private};
use crate::standin::{Arg, Ping, User};

impl Club {
    /// Exactly one message pings `user` because of `act`, and it has these words.
    async fn assert_told<T>(&self, user: &User, words: &str, act: impl Future<Output = T>) {
        let last = self.public().await.last().map(|it| it.id);
        act.await;
        self.hears(words).await;
        let mut new = self.public().await;
        new.retain(|it| Some(it.id) > last && it.pings.contains(&Ping::User(user.id())));
        assert_eq!(new.len(), 1, "{}", self.discord.transcript(self.channel));
        assert_says(&new[0], words);
    }
}

#[tokio::test]
async fn an_undo_in_the_opponents_turn_and_each_answer_to_it_are_told() {
    let club = Club::drill().await;
    let (ann, bob) = (&club.ann, &club.bob);
    let undo = || club.run(ann, "battle undo", []);
    club.order(ann, "A1 fire W1; end").await;
    club.assert_told(bob, "Ann asks to take back", undo()).await;
    assert_says(&undo().await, "asked already");
    club.assert_told(ann, "undo was refused", club.press(bob, "Refuse")).await;
    club.assert_told(bob, "Ann asks to take back", undo()).await;
    club.assert_told(ann, "undo was refused", club.order(bob, "W2 turn left")).await;
}

#[tokio::test]
async fn rulings_seats_and_a_deleted_battle_are_told() {
    let club = Club::open().await;
    let (uma, cat) = (club.discord.user("Uma"), club.discord.user("Cat"));
    club.start(DRILL, [("umpire", (&uma).into())]).await;
    let remove = club.run(&uma, "umpire remove", [("unit", "W2".into())]);
    club.assert_told(&club.bob, "The umpire, Uma,", remove).await;
    let seat = [("player", (&cat).into()), ("seat", "Warriors".into())];
    club.assert_told(&cat, "changed hands", club.run(&club.bob, "battle seat", seat)).await;
    let boss = club.discord.user("Boss").with_permissions(Permissions::MANAGE_GUILD);
    let abandon =
        async { boss.command(club.channel, "data abandon", [("sure", true.into())]).await };
    club.assert_told(&club.bob, "deleted your battle", abandon).await;

    club.run(&club.ann, "battle new", [("opponent", (&club.bob).into())]).await;
    club.assert_told(&club.ann, "called off", club.press(&club.bob, "Decline")).await;
}

#[tokio::test]
async fn resigning_asks_first_and_a_seat_that_was_never_played_is_not_in_the_league() {
    let club = Club::drill().await;
    let (cat, dan) = (club.discord.user("Cat"), club.discord.user("Dan"));
    club.run(&club.ann, "battle seat", [("player", (&cat).into()), ("seat", "Legion".into())])
        .await;
    club.run(&club.bob, "battle seat", [("player", (&dan).into()), ("seat", "Warriors".into())])
        .await;
    club.order(&cat, "L1 forward").await;
    let question = club.run(&club.bob, "battle resign", []).await;
    assert_says(&question, "Do you resign for Gauls?");
    assert!(club.live_prompt().await.is_some());
    let resign = private(club.bob.press(&question, "Resign"));
    club.assert_told(&club.ann, "The other side resigns", resign).await;
    assert_says(&private(club.bob.press(&question, "Resign")).await, "That battle is over");

    let league = club.run(&dan, "battle league", []).await.text();
    for row in ["Ann · **3**", "Cat · **3**", "Bob · **0**"] {
        assert!(
            league.contains(row) && !league.contains("Dan") && !league.contains("<@"),
            "{league}"
        );
    }
}

#[tokio::test]
async fn a_draw_is_offered_declined_by_a_word_or_a_move_and_agreed() {
    let club = Club::drill().await;
    let (ann, bob) = (&club.ann, &club.bob);
    let draw = |user| club.run(user, "battle draw", []);
    club.assert_told(ann, "offers a draw", draw(bob)).await;
    let stale = club.prompt().await;
    assert_says(&draw(bob).await, "asked already");
    club.assert_told(bob, "draw was declined", club.press(ann, "Decline")).await;
    assert_says(&draw(bob).await, "just declined");
    club.order(ann, "L1 forward").await;
    draw(bob).await;
    assert_says(&private(ann.press(&stale, "Agree to a draw")).await, "no longer open");
    club.assert_told(bob, "draw was declined", club.order(ann, "L2 forward")).await;

    draw(ann).await;
    club.assert_told(ann, "**A draw.** Both sides agree", draw(bob)).await;
    let report = club.report_in(club.channel).await;
    assert_says(&report[0], "agreed to a draw");
    crate::reports::verify(&crate::reports::file(&report, "battle.json"));
    assert_says(&club.run(ann, "battle league", []).await, "Bob · **1** · 0 won, 1 drawn");

    club.run(ann, "battle new", [("opponent", (&club.discord.bot_user()).into())]).await;
    assert_says(&draw(ann).await, "does not agree to draws");
}

#[tokio::test]
async fn an_import_gives_a_player_his_own_army_whatever_he_is_called() {
    let mut club = Club::open().await;
    club.bob = club.bob.clone().with_nickname("Brennus");
    club.start(DRILL, []).await;
    let record = club.run(&club.bob, "battle export", []).await.attachments[0].bytes.clone();
    let file: Arg = club.discord.file("battle.json", record).into();
    // By his id here; by his name on a host that never saw the battle.
    let renamed = club.bob.clone().with_nickname("Ann");
    for player in [renamed, club.discord.user("Bob").with_nickname("Brennus")] {
        club.channel = club.discord.channel_in_another_server();
        club.run(&player, "battle import", [("file", file.clone())]).await;
        assert_says(&club.prompt().await, "challenges anyone to take Romans");
    }
}

#[tokio::test]
async fn a_command_in_the_parent_of_a_battles_thread_links_to_the_thread() {
    let club = Club::drill().await;
    let cat = club.discord.user("Cat");
    let solo = [("opponent", (&cat).into()), ("thread", true.into())];
    cat.command(club.channel, "battle new", solo).await.shown().await;
    let link = format!("Your battle is in a thread: <#{}>", club.discord.threads(club.channel)[0]);
    assert_says(&club.order(&cat, "L1 forward").await, &link);
    assert_eq!(club.run(&cat, "map", []).await.attachments.len(), 1);
    club.bob_resigns().await;
    assert_says(&club.run(&cat, "battle status", []).await, &link);

    let parent = club.discord.channel();
    let thread = club.discord.thread(parent);
    private(cat.command(thread, "battle new", [])).await;
    let answer = private(club.ann.command(parent, "battle join", [])).await;
    assert_says(&answer, &format!("There is a battle in a thread: <#{thread}>"));
}
