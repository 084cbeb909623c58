//! Reports, the history, and records that are exported and taken up again.

use serde_json::Value;
use serenity::all::{ChannelId, Permissions};

use crate::club::{Club, DRILL, assert_says, private};
use crate::standin::{ApiError, Fault, Message, Route};

fn files(messages: &[Message]) -> Vec<&str> {
    messages.iter().flat_map(|it| &it.attachments).map(|it| it.filename.as_str()).collect()
}

pub fn file(messages: &[Message], name: &str) -> Vec<u8> {
    let mut all = messages.iter().flat_map(|it| &it.attachments);
    all.rfind(|it| it.filename == name).unwrap_or_else(|| panic!("no {name}")).bytes.to_vec()
}

/// `lictor verify`, which has to succeed.
pub fn verify(record: &[u8]) -> String {
    let path = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&path, record).unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_lictor"));
    let output = command.arg("verify").arg(path.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

impl Club {
    pub async fn send_reports_to(&self, channel: ChannelId) {
        let boss = self.discord.user("Boss").with_permissions(Permissions::MANAGE_GUILD);
        self.run(&boss, "settings", [("report-channel", channel.into())]).await;
    }

    /// The messages of the report in a channel, once the last has come.
    pub async fn report_in(&self, channel: ChannelId) -> Vec<Message> {
        let whole = |messages: &[Message]| {
            let first = messages.iter().rposition(|it| it.text().contains("Battle report"))?;
            files(&messages[first..]).contains(&"report.html").then(|| messages[first..].to_vec())
        };
        self.discord.wait_for(channel, whole).await
    }

    pub async fn bob_resigns(&self) {
        assert_says(
            &self.run(&self.bob, "battle resign", [("sure", true.into())]).await,
            "You have resigned",
        );
    }
}

#[tokio::test]
async fn a_finished_battle_is_reported_in_its_channel_and_the_forum_and_goes_into_the_history() {
    let mut club = Club::open().await;
    (club.ann, club.bob) = (club.discord.user("@everyone **A**"), club.discord.user("Bob"));
    let (forum, uma) = (club.discord.forum(), club.discord.user("Uma"));
    club.send_reports_to(forum).await;
    club.start(DRILL, [("umpire", (&uma).into())]).await;
    assert_says(
        &club.run(&club.ann, "umpire dice", [("faces", "6".into())]).await,
        "Only this battle's umpire",
    );
    assert_says(&club.run(&uma, "umpire dice", [("faces", "6 7".into())]).await, "Give 1 to 6");
    club.run(&uma, "umpire dice", [("faces", "6, 5".into())]).await;
    club.order(&club.ann, "A1 fire W1").await;
    club.run(&uma, "umpire remove", [("unit", "W2".into())]).await;
    club.bob_resigns().await;

    let report = club.report_in(club.channel).await;
    assert_says(
        &report[0],
        "**Victory for the Romans.** The Gauls, led by Bob, conceded the field in round 1.",
    );
    assert_says(&report[0], "(@\u{200b}everyone \\*\\*A\\*\\*)");
    let expected = "last.png first.png turning.png losses.png luck.png replay.gif report.html report.md battle.json";
    assert_eq!(files(&report).join(" "), expected);
    assert!(report.iter().all(|it| it.pings.is_empty() && it.only_for.is_none()));
    let (verdict, transcript) = (verify(&file(&report, "battle.json")), club.transcript().await);
    assert!(
        verdict.contains(": 6 5, by Uma") && transcript.contains("fixes the next dice: 6 5."),
        "{verdict}"
    );
    let commitment = verdict.lines().next().unwrap().trim_start_matches("Commitment ");
    assert_says(&club.public().await[0], commitment);

    let [thread] = club.discord.threads(forum)[..] else { panic!("not one thread") };
    let texts = |messages: &[Message]| messages.iter().map(Message::text).collect::<Vec<_>>();
    assert_eq!(texts(&club.discord.messages(thread)), texts(&report));

    assert_says(&club.run(&uma, "battle history", []).await, "(Romans) beat Bob (Gauls)");
    assert_says(&club.run(&uma, "battle history", [("player", (&uma).into())]).await, "no battle");
    let table = club.run(&uma, "battle league", []).await;
    assert_says(&table, "**1.** @\u{200b}everyone \\*\\*A\\*\\* · **3** · 1 won, 0 drawn, 0 lost");
    assert_says(&table, "**2.** Bob · **0** · 0 won, 0 drawn, 1 lost");

    let (near, far) = (club.discord.channel(), club.discord.channel_in_another_server());
    let hints = uma.autocomplete(near, "battle report", "battle", "bob", []).await;
    let old = || [("battle", hints[0].text().as_str().into())];
    assert_says(&private(uma.command(far, "battle report", old())).await, "no finished battle");
    assert_says(&private(uma.command(far, "battle history", [])).await, "No battle");
    private(uma.command(near, "battle report", old())).await;
    let again = club.report_in(near).await;
    assert_eq!(texts(&again), texts(&report));
    assert!(again.iter().all(|it| it.only_for == Some(uma.id())));
}

#[tokio::test]
async fn a_report_channel_that_refuses_holds_up_nothing_and_solo_games_count_apart() {
    let club = Club::open().await;
    let board = club.discord.channel();
    club.send_reports_to(board).await;
    club.discord.revoke_app_permissions(board, Permissions::SEND_MESSAGES);
    let drill = club.discord.file("drill.toml", DRILL);
    club.run(&club.bob, "battle new", [("file", drill.into()), ("opponent", (&club.bob).into())])
        .await;
    club.bob_resigns().await;
    club.report_in(club.channel).await;
    while club.discord.take_violations().is_empty() {
        tokio::time::sleep(std::time::Duration::from_millis(20)).await;
    }
    assert!(club.discord.messages(board).is_empty());
    assert_says(&club.run(&club.bob, "battle league", []).await, "empty");
    assert_says(&club.run(&club.bob, "battle league", [("table", 2.into())]).await, "1 played");

    club.discord.set_app_permissions(board, Permissions::ADMINISTRATOR);
    let boss = club.discord.user("Boss").with_permissions(Permissions::MANAGE_GUILD);
    let settings = club.run(&boss, "settings", []).await;
    assert_says(&settings, "Reports are waiting to go there");
    assert_says(&settings, "View Channel, Send Messages and Attach Files");
    club.report_in(board).await;
}

#[tokio::test]
async fn a_report_that_is_refused_as_too_large_is_made_again_and_opens_one_thread() {
    let club = Club::drill().await;
    let forum = club.discord.forum();
    club.send_reports_to(forum).await;
    club.discord.fail(Route::StartThread, 1, Fault::Error(ApiError::TooLarge));
    club.bob_resigns().await;
    club.report_in(club.channel).await;
    club.public().await;
    let [thread] = club.discord.threads(forum)[..] else { panic!("not one thread") };
    assert!(files(&club.discord.messages(thread)).contains(&"battle.json"));
}

#[tokio::test]
async fn a_running_battle_is_reported_and_exported_without_its_seed_and_goes_on_elsewhere() {
    let mut club = Club::drill().await;
    club.order(&club.ann, "L1-L3 forward").await;
    let hex = club.hex_of("L1").await;
    club.run(&club.bob, "battle report", []).await;
    let report = club.report_in(club.channel).await;
    assert_says(&report[0], "The battle so far");
    let record = file(&[club.run(&club.bob, "battle export", []).await], "battle.json");
    assert_eq!(record, file(&report, "battle.json"));
    assert!(!String::from_utf8_lossy(&record).contains("seed"));
    assert!(report.iter().all(|it| !it.text().contains("Seed")));

    club.order(&club.ann, "C1 charge J1").await;
    let half_done = club.run(&club.bob, "battle export", []).await;
    assert_says(&half_done, "half done");

    club.channel = club.discord.channel_in_another_server();
    let import = |bytes: &[u8]| {
        let file = club.discord.file("battle.json", bytes);
        club.run(
            &club.bob,
            "battle import",
            [("file", file.into()), ("opponent", (&club.ann).into())],
        )
    };
    let mut giants: Value = serde_json::from_slice(&record).unwrap();
    giants["battle"]["proconsul"]["field"]["stands"][0]["ranks"][0] = 200.into();
    assert_says(&import(giants.to_string().as_bytes()).await, "the state of A1");
    assert_says(&import(&file(&[half_done], "battle.json")).await, "half done");
    assert_says(&import(&record[..500]).await, "cut short");
    assert_says(&import(DRILL.as_bytes()).await, "not a battle record");
    assert_says(&import(&record).await, "challenge is posted");
    club.press(&club.ann, "Accept").await;
    assert!(club.transcript().await.contains("Taken up from a record of Ann against Bob"));
    assert_eq!(club.hex_of("L1").await, hex);
    assert_says(&club.order(&club.ann, "A1 fire W1").await, "Done");
    club.bob_resigns().await;
    let verdict = verify(&file(&club.report_in(club.channel).await, "battle.json"));
    assert!(
        verdict.contains("NOT CHECKED: the 4 dice") && verdict.contains("Checked:"),
        "{verdict}"
    );
    assert_says(&club.run(&club.ann, "battle history", []).await, "imported");
}

#[tokio::test]
async fn a_battle_is_analysed_for_whoever_asks_but_only_when_it_is_over() {
    let club = Club::drill().await;
    club.order(&club.ann, "A1 fire W1").await;
    assert_says(&club.run(&club.ann, "battle analyse", []).await, "only when it is over");
    club.bob_resigns().await;
    let report = club.report_in(club.channel).await;
    let analysis = |only_for| {
        club.discord.wait_for(club.channel, move |messages: &[Message]| {
            let is_it = |it: &&Message| {
                it.only_for == only_for && it.text().contains("The chance of winning")
            };
            messages.iter().find(is_it).cloned()
        })
    };
    assert_says(
        &private(club.bob.press(report.last().unwrap(), "Analyse")).await,
        "being analysed",
    );
    let own = analysis(Some(club.bob.id())).await;
    assert_eq!(files(std::slice::from_ref(&own)), ["chances.png"]);
    club.run(&club.ann, "battle analyse", [("share", true.into())]).await;
    assert_eq!(analysis(None).await.text(), own.text());
}
