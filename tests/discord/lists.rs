//! The choices in an army list, its CSV, and the report of a game at a table.

use crate::club::{Club, assert_says, private};
use crate::reports::file;
use crate::standin::Message;
use crate::tabletop::public;

const LIST: &str = "=Lords
2 CP(*) 8 6 3 3 Knights
4 FP 5 4 1 1 Levy
2 T 6 3 0 2 Bowmen - longbow A or B
Option. One unit of FP may be swapped for:
1 FL 8 4 2 2 Raiders";
const OPTION: &str = "Do you take the option on line 5?";
const SWAP: &str = "1 FL Raiders in place of 1 FP Levy";

impl Club {
    async fn add(&self, list: impl AsRef<[u8]>) -> Message {
        let options = [
            ("rules", "Impetus".into()),
            ("file", self.discord.file("army.csv", list.as_ref().to_vec()).into()),
        ];
        public(self.ann.command(self.channel, "roster add", options)).await
    }
}

#[tokio::test]
async fn a_roster_asks_a_lists_choices_with_menus_and_gives_the_army_back_as_csv() {
    let club = Club::open().await;
    let added = club.add(LIST).await;
    assert_says(&added, "8 units, VDT 14");
    assert_says(&private(club.bob.choose(&added, OPTION, [SWAP])).await, "Only whoever gave");
    let swapped = public(club.ann.choose(&added, OPTION, [SWAP])).await;
    let chosen =
        public(club.ann.choose(&swapped, "Which weapon for Bowmen?", ["Bowmen: long bow B"])).await;
    assert_says(&chosen, "8 units, VDT 15");
    assert!(chosen.text().contains("long bow B") && !chosen.text().contains("⚠️"), "{chosen}");

    let csv = file(&[private(club.ask("roster export")).await], "army-L.csv");
    assert!(String::from_utf8_lossy(&csv).contains(",'=Lords,"));
    public(club.ask("roster remove army:L")).await;
    assert_eq!(club.add(csv).await.text(), chosen.text());
    assert_says(&club.add(include_bytes!("../../benches/fuzz/list.xlsx")).await, "9 units, VDT 18");
}

#[tokio::test]
async fn a_pick_up_game_asks_before_it_begins() {
    let club = Club::open().await;
    let options = [("rules", "Impetus".into()), ("file", club.discord.file("a.txt", LIST).into())];
    let asked = club.run(&club.ann, "battle pick-up", options).await;
    let swapped = private(club.ann.choose(&asked, OPTION, [SWAP])).await;
    assert_eq!(club.count("SELECT count(*) FROM battles").await, 0);
    assert_says(&private(club.ann.press(&swapped, "Use this army")).await, "8 units, VDT 15");
    assert_says(&club.prompt().await, "challenges");
}

#[tokio::test]
async fn a_table_game_is_reported_when_an_army_breaks() {
    let club = Club::open().await;
    let forum = club.discord.forum();
    club.send_reports_to(forum).await;
    club.add("Reds\n2 T 6 3 0 2 Bowmen - longbow A").await;
    club.add("Blues\n2 FP 5 1 1 1 Levy\n1 FP 5 1 1 2 Guards").await;
    // Three dice hit twice, and a test that fails routs a unit whose VBU is 1.
    let shoot = |target: &str| {
        club.ask(&format!("test impetus fire unit:R1 enemy:{target} range:5 rolled:6,6,1,6"))
    };
    public(shoot("B3")).await;
    public(club.ask("roster undo")).await;
    assert!(public(shoot("B1")).await.button("Write the report").is_none());
    let last = public(shoot("B2")).await;

    let report = public(club.bob.press(&last, "Write the report")).await;
    for words in [
        "**Victory: Reds. Broken: Blues.**",
        "Blues: 2 Levy, Guards.",
        "- R1 Bowmen against B1 Levy: B1 was routed.\n- R1 Bowmen against B2 Levy: B2 was routed. That broke the army.",
        "Blues: lost 2 of 4 VD, broken. Routed or destroyed: 2 Levy.",
        "Reds threw 4 hits with 6 dice",
    ] {
        assert_says(&report, words);
    }
    public(club.ask("roster report")).await;
    assert_eq!(club.discord.threads(forum).len(), 1);

    let with = |bytes: &[u8]| {
        club.ann.command(
            club.channel,
            "roster report",
            [("photo", club.discord.file("x.exe", bytes.to_vec()).into())],
        )
    };
    assert_says(&private(with(b"MZ")).await, "is not a JPEG");
    assert_eq!(public(with(b"\xff\xd8\xff\xe0")).await.attachments[0].filename, "photo-1.jpg");
    assert_eq!(club.discord.threads(forum).len(), 2);
    public(club.ask("roster reset")).await;
    assert!(!public(club.ask("roster report")).await.text().contains("The fights"));
}
