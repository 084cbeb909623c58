//! A player who plays by touch and takes every suggestion, and what that costs in taps and words.

use crate::club::{Club, labels, private};
use crate::standin::Message;

/// Runs of letters or digits. Marks and emoji do not count.
pub fn words(message: &Message) -> usize {
    message.text().split_whitespace().filter(|word| word.contains(char::is_alphanumeric)).count()
}

#[derive(Debug, Default)]
pub struct Effort {
    pub taps: usize,
    /// Questions other than asking for orders, or for the group to move.
    pub side_questions: usize,
}

/// Which advice is taken when orders are wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Advice {
    Plans,
    Hints,
}

impl Club {
    /// Ann plays to the end of the battle. Any other question gets its hint, or its first answer.
    pub async fn follow(&self, advice: Advice) -> Effort {
        let mut effort = Effort::default();
        while let Some(prompt) = self.live_prompt().await {
            let (text, labels) = (prompt.text(), labels(&prompt));
            effort.taps += 1;
            if prompt.button("Suggest").is_none() {
                effort.side_questions += usize::from(!text.contains("Which group moves next?"));
                let is_hinted = |label: &&String| {
                    text.contains(&format!("💡 **{}.**", label.rsplit(" · ").next().unwrap()))
                };
                self.press(&self.ann, labels.iter().find(is_hinted).unwrap_or(&labels[0])).await;
            } else if advice == Advice::Hints {
                self.press(&self.ann, "Follow the hint").await;
            } else {
                let plan = private(self.ann.press(&prompt, "Suggest")).await;
                self.press_on(&self.ann, &plan, &self::labels(&plan)[0]).await;
                effort.taps += 1;
            }
        }
        effort
    }

    /// The posts of activations and periods.
    pub async fn posts(&self) -> Vec<Message> {
        let mut posts = self.public().await;
        posts.retain(|post| post.button("Show dice").is_some() && !post.is_prompt());
        posts
    }

    /// Ann opens `/help` and presses Start. Gives the page that she read.
    pub async fn begin_lesson(&self) -> Message {
        let welcome = self.run(&self.ann, "help", []).await;
        self.ann.press(&welcome, "Start").await;
        self.discord.wait_for_message(self.channel, Message::is_prompt).await;
        welcome
    }
}
