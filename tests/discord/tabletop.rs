//! `/test`, `/odds` and `/roster`.

use serenity::all::{ChannelId, Permissions};

use crate::club::{Club, assert_says, private};
use crate::standin::{Arg, Message, Pending, User};

/// `test wrg reaction class:C rolled:3,3,3`. An underscore is a space.
fn run(user: &User, channel: ChannelId, line: &str) -> Pending {
    let (options, path): (Vec<_>, Vec<_>) = line.split(' ').partition(|word| word.contains(':'));
    let args =
        options.into_iter().filter_map(|option| option.split_once(':')).map(|(name, text)| {
            let arg = match (text.parse::<i64>(), text.parse::<bool>()) {
                (Ok(number), _) if name != "rolled" => Arg::from(number),
                (_, Ok(tick)) => tick.into(),
                _ => text.replace('_', " ").into(),
            };
            (name, arg)
        });
    user.command(channel, &path.join(" "), args)
}

pub async fn public(pending: Pending) -> Message {
    let message = pending.await.shown().await;
    assert!(message.only_for.is_none() && message.pings.is_empty(), "{message}");
    message
}

impl Club {
    pub fn ask(&self, line: &str) -> Pending {
        run(&self.ann, self.channel, line)
    }

    async fn with_armies(rules: &str, lists: [&str; 2]) -> Self {
        let club = Self::open().await;
        for list in lists {
            public(club.ask(&format!("roster add rules:{rules} list:{list}"))).await;
        }
        club
    }
}

#[tokio::test]
async fn a_test_is_thrown_in_front_of_everyone_wherever_it_is_asked_for() {
    let club = Club::open().await;
    let expected = "**Proconsul morale** · Left wing\n\
        -# Stand morale: SP 5, hit \\-1 = 4\n\
        🎲 `5` morale loss 1\n\
        **Stand loses 1 SP**\n\
        - Stand: take off 1 SP and mark it disordered (7.1, 7.3).\n\
        ✋ *The player supplied these dice.*";
    let discord = &club.discord;
    for channel in [club.channel, discord.dm(), discord.group_dm(), discord.channel_without_bot()] {
        let line = "test proconsul morale sp:5 hits:1 rolled:5 label:Left_wing";
        assert_eq!(public(run(&club.ann, channel, line)).await.content, expected);
        public(run(&club.ann, channel, "roster add rules:WRG list:britons")).await;
    }
    let thrown = public(club.ask("test proconsul order class:A")).await;
    assert!(thrown.content.contains("Class A needs 3") && !thrown.content.contains("supplied"));
}

#[tokio::test]
async fn a_refusal_is_private_and_leaves_no_trace() {
    let club = Club::open().await;
    for (line, reason) in [
        ("test proconsul fire sp:3 target-sp:5 rolled:6,5", "Too few dice"),
        ("test wrg casualties factor:3 figures:9000000000", "from 1 to 500"),
        ("test wrg fight weapon:spork target:HI figures:4", "\"spork\""),
        ("test wrg reaction regular:true menu:false", "class is needed"),
        ("test wrg points", "troops is needed"),
        ("test impetus cohesion unit:R1 damage:1", "no Impetus army yet"),
        ("roster log", "No test has been taken"),
    ] {
        assert_says(&private(club.ask(line)).await, reason);
    }
}

#[tokio::test]
async fn all_that_is_missing_is_asked_for_in_menus_before_the_factors() {
    let mut club = Club::open().await;
    let menu = private(club.ask("test wrg fight rolled:3,3")).await;
    assert_says(&menu, "still needs: **weapon**, **target**, **figures**.");
    assert_eq!(menu.rows.len(), 3);
    let menu = private(club.ann.choose(&menu, "figures", ["figures: 12"])).await;
    club.bot.restart().await;
    let menu = private(club.ann.choose(&menu, "weapon", ["weapon: pilum"])).await;
    assert_says(&menu, "still needs: **target**.");
    let menu = private(club.ann.choose(&menu, "target", ["target: HI"])).await;
    let thrown = club.ann.press(&menu, "Throw").await.follow_up(0).await;
    let typed =
        public(club.ask("test wrg fight weapon:pilum target:HI figures:12 rolled:3,3")).await;
    assert_says(&thrown, typed.content.trim_end());

    let menu = private(club.ask("test wrg reaction regular:true")).await;
    let menu = private(club.ann.choose(&menu, "class", ["class: C"])).await;
    assert_says(&private(club.ann.choose(&menu, "For it", ["uphill"])).await, "uphill +1");
    // Six are missing, and a message holds five menus.
    let menu = private(club.ask("odds wrg melee")).await;
    assert_eq!((menu.content.matches("**").count() / 2, menu.rows.len()), (6, 5));
}

#[tokio::test]
async fn odds_are_a_narrow_chart_and_private_unless_shared() {
    let club = Club::open().await;
    let line = "odds proconsul fire sp:2 target-sp:5";
    assert_says(&private(club.ask(line)).await, "`███████░░░  66.7%` is not hit");
    assert_says(&public(club.ask(&format!("{line} share:true"))).await, "66.7%");
}

#[tokio::test]
async fn the_reaction_test_is_ticked_in_a_menu_that_outlives_a_restart_and_throws_once() {
    let mut club = Club::open().await;
    let menu = private(club.ask("test wrg reaction class:C rolled:3,3,3")).await;
    let menu =
        private(club.ann.choose(&menu, "For it", ["uphill", "friends near: 2", "rear support"]))
            .await;
    club.bot.restart().await;
    let ticks = ["uphill", "friends near: 2", "friends near: 3"];
    let menu = private(club.ann.choose(&menu, "For it", ticks)).await;
    let menu = private(club.ann.choose(&menu, "Against it", ["downhill"])).await;
    let menu = private(club.ann.choose(&menu, "Against it", [])).await;
    let menu = private(club.ann.choose(&menu, "More", ["no orders"])).await;
    assert_says(&menu, "Factors: uphill +1, friends near +3\n");
    let ticked = menu.menu("For it").unwrap().options.iter().filter(|option| option.default);
    assert_eq!(
        ticked.map(|option| &*option.label).collect::<Vec<_>>(),
        ["uphill", "friends near: 3"]
    );

    let reply = club.ann.press(&menu, "Throw").await;
    let thrown = reply.follow_up(0).await;
    assert!(
        thrown.only_for.is_none() && thrown.pings.is_empty() && reply.shown().await.rows.is_empty()
    );
    for words in ["scores 13", "approaches the enemy", "For Ann"] {
        assert_says(&thrown, words);
    }
    assert_says(&private(club.ann.press(&menu, "Throw")).await, "has been thrown");
    assert_eq!(private(club.ask("roster log")).await.content.matches("WRG reaction").count(), 1);
    // With a lump sum there is nothing to tick.
    assert_says(
        &public(club.ask("test wrg reaction class:C modifier:-5 rolled:3,3,3")).await,
        "halts",
    );
}

#[tokio::test]
async fn a_roster_supplies_the_figures_keeps_the_losses_and_announces_the_break() {
    let mut club = Club::with_armies("Impetus", ["romans", "gauls"]).await;
    let hints =
        club.ann.autocomplete(club.channel, "test impetus melee", "enemy", "gaes", []).await;
    assert_eq!((&*hints[0].name, &hints[0].value), ("G3 Gaesatae · FL, VBU 5", &"G3".into()));
    let pilum = public(club.ask("test impetus pilum unit:R3 enemy:G3 rolled:6,5,5,5")).await;
    assert_says(&pilum, "📋 G3 Gaesatae: FL, VBU 3 of 5, disordered");
    club.bot.restart().await;
    assert_says(
        &private(club.ask("odds impetus melee unit:G3 enemy:R3 charging:true")).await,
        "= 2 dice",
    );

    for unit in ["G1", "G3", "G4"] {
        public(club.ask(&format!("roster set unit:{unit} routed:true"))).await;
    }
    let last = public(club.ask("test impetus cohesion unit:G5 damage:3 rolled:6")).await;
    assert_says(&last, "Gauls: lost 10 of 20 VD, broken\n📋 Gauls: THE ARMY BREAKS");
    assert_says(&public(club.ask("roster undo")).await, "G5 Warriors: FL, VBU 4");
    assert_says(&private(club.ask("roster show")).await, "lost 8 of 20 VD, breaks at 10");
    public(club.ask("roster reset")).await;
    assert_says(&private(club.ask("roster show army:gauls")).await, "lost 0 of 20 VD");
}

#[tokio::test]
async fn tests_at_the_same_moment_all_count_and_a_repeated_one_counts_once() {
    let club = Club::with_armies("WRG", ["romans", "britons"]).await;
    let line = "test wrg casualties enemy:B2 factor:3 figures:10";
    let all = [club.ask(line), run(&club.bob, club.channel, line), club.ask(line).repeat()];
    for pending in all {
        public(pending).await;
    }
    assert_says(&private(club.ask("roster show")).await, "`B2` Warband: 34 of 36 MI, 8 carried");
    let shot = public(club.ask("test wrg shoot unit:R4 enemy:B2 modifier:3 rolled:1,2")).await;
    assert_says(&shot, "must take a reaction test");
}

#[tokio::test]
async fn a_list_is_pasted_or_attached_and_its_words_stay_words() {
    let club = Club::open().await;
    let form = club.ask("roster add rules:Impetus").await;
    let text = "@everyone **Goths** (VDT=9/5)\n7 FL 8 4 4 1 <@1> __Hairy__ - impetous";
    let added = public(club.ann.submit(&form, [("list", text)])).await;
    assert_says(&added, "⚠️ line 1: it gives a total of 9, but the units add up to 7");
    assert_says(
        &added,
        "`G1-G7` \\<@\u{200b}1\\> \\_\\_Hairy\\_\\_: FL, M 8, VBU 4, I 4, VD 1, impetuous",
    );

    assert_says(
        &public(club.ask("roster add rules:Impetus list:gauls")).await,
        "**Gauls** · Impetus",
    );
    assert_says(&public(club.ask("roster add rules:Impetus list:gauls")).await, "**Gauls 2**");
    let taken = club.ask("roster add rules:WRG list:britons name:gauls");
    assert_says(&private(taken).await, "already an army called");

    let attach = |bytes: Vec<u8>| {
        let file = club.discord.file("Big_host.csv", bytes);
        club.ann.command(
            club.channel,
            "roster add",
            [("rules", "Impetus".into()), ("file", file.into())],
        )
    };
    assert_says(
        &private(attach(b"1;CP;8;6;3;3\n2;FP;5;4\n".into())).await,
        "line 2: a unit needs 4 numbers",
    );
    let host: String =
        (1..=99).map(|n| format!("1;FP;5;4;1;2;Compagnie d'élite n{n}\r\n")).collect();
    let added = public(attach(host.encode_utf16().flat_map(u16::to_le_bytes).collect())).await;
    assert_says(&added, "**Big host** · Impetus, 99 units, VDT 198");
    assert!(
        String::from_utf8_lossy(&added.attachments[0].bytes).contains("H99 Compagnie d'élite n99")
    );
    assert_eq!(private(club.ask("roster show")).await.attachments.len(), 1);
}

#[tokio::test]
async fn no_channel_reaches_anothers_roster_or_log() {
    let club = Club::with_armies("Proconsul", ["romans", "gauls"]).await;
    let discord = &club.discord;
    let others = [
        discord.channel(),
        discord.thread(club.channel),
        discord.channel_in_another_server(),
        discord.dm(),
    ];
    for channel in others {
        for (line, words) in [
            ("roster show", "no army yet"),
            ("roster set unit:R1 lost:1", "no army yet"),
            ("test proconsul order unit:R1", "no Proconsul army yet"),
            ("roster undo", "Nothing has changed"),
            ("roster export", "No test has been taken"),
        ] {
            assert_says(&private(run(&club.ann, channel, line)).await, words);
        }
        assert_eq!(club.ann.autocomplete(channel, "roster set", "unit", "", []).await, []);
    }
    public(run(&club.ann, others[3], "roster clear sure:true")).await;
    assert_says(&private(club.ask("roster show")).await, "`R1` Veteran cohorts: HI, SP 6");
}

#[tokio::test]
async fn the_log_is_listed_and_exported_and_only_a_manager_deletes_it() {
    let club = Club::with_armies("Proconsul", ["romans", "gauls"]).await;
    public(club.ask("test proconsul order unit:R1 rolled:2 label:Forced_march")).await;
    let log = private(club.ask("roster log")).await;
    assert_says(&log, "Proconsul order (Forced march): R1 Veteran cohorts fails \\[own dice\\]");
    let export = private(club.ask("roster export")).await;
    let [log, roster] = [0, 1].map(|file| String::from_utf8_lossy(&export.attachments[file].bytes));
    assert!(
        log.contains("Z Ann\nProconsul order: Forced march") && log.contains("[2] scores 2"),
        "{log}"
    );
    assert!(roster.contains("R1 Veteran cohorts: HI, SP 6, disordered"), "{roster}");

    let bob = |line| run(&club.bob, club.channel, line);
    assert_says(&private(bob("roster remove army:Gauls")).await, "Only whoever added");
    assert_says(&private(bob("roster clear sure:true")).await, "Manage Server");
    assert_says(&public(club.ask("roster remove army:Gauls")).await, "Removed Gauls");
    let manager = club.discord.user("Cy").with_permissions(Permissions::MANAGE_GUILD);
    public(run(&manager, club.channel, "roster clear sure:true")).await;
    assert_says(&private(club.ask("roster log")).await, "No test has been taken");
}
