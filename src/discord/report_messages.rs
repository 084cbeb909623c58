//! A report as messages, and a record as a file.

use poise::serenity_prelude::{ButtonStyle, CreateAttachment};

use super::control::{Press, Rows};
use super::message::{MAX_CONTENT, Message, length, paginate, picture};
use crate::app::{App, AppError, File, MAX_FILE_BYTES, View};
use crate::report::{Force, Picture, ReportFiles};
use crate::text::Markup;

const MARKUP: Markup = Markup::Discord;

pub fn attachment(file: File) -> CreateAttachment {
    CreateAttachment::bytes(file.bytes, file.name)
}

/// They go under the last message, where the eye is when the report has arrived.
pub fn sequel_rows(view: &View) -> Rows {
    let rematch = view.control(Press::Rematch).button("Rematch", ButtonStyle::Success);
    let next = view
        .next_scenario()
        .map(|next| view.button(Press::NextBattle, &format!("Next: {}", next.title)));
    let mut rows = Rows::default();
    rows.buttons([rematch, view.button(Press::Analyse, "Analyse")].into_iter().chain(next));
    rows
}

pub async fn report(app: &App, view: &View, max_bytes: usize) -> Result<Vec<Message>, AppError> {
    let max_bytes = max_bytes.min(MAX_FILE_BYTES);
    let (report, record) = app.report(view, max_bytes).await?;
    Ok(messages(report, attachment(record), max_bytes))
}

/// A paragraph that is too long for a message is divided between its words.
pub fn safe(text: &str) -> String {
    let mut room = MAX_CONTENT - 200;
    let words = MARKUP.text(&text.replace('\n', " "));
    let lines = words.split_inclusive(' ').map(|word| match room.checked_sub(length(word)) {
        Some(left) => {
            room = left;
            word.to_owned()
        }
        None => {
            room = (MAX_CONTENT - 200).saturating_sub(length(word));
            format!("\n{word}")
        }
    });
    lines.collect()
}

/// However small `most_bytes` is, the messages are the same in number.
fn messages(report: ReportFiles, record: CreateAttachment, most_bytes: usize) -> Vec<Message> {
    let ReportFiles { story, pictures, html, markdown } = report;
    let mut messages = Vec::new();
    let mut add = |text: Vec<String>, files: Vec<CreateAttachment>| {
        let (files, large): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|it| it.data.len() <= most_bytes);
        let mut part: Vec<Message> = paginate(text).into_iter().map(Message::new).collect();
        let mut last = Message { files, ..part.pop().unwrap_or_default() };
        for file in large {
            last.content += &format!("\n-# `{}` is too large to upload here.", file.filename);
        }
        messages.extend(part.into_iter().chain([last]));
    };
    let attach = |it: Picture| picture(it.bytes, it.name, &it.alt);
    let forces = || ["🟥", "🟦"].into_iter().zip(&story.forces.0);
    let section = |heading: &str, text: &str| {
        (!text.is_empty()).then(|| format!("### {heading}\n{}", safe(text)))
    };

    // The first message can stand alone.
    let toll = |(flag, force): (&str, &Force)| {
        format!(
            "{flag} **{}** ({}) lost {} of {} units.",
            safe(&force.name),
            safe(&force.players),
            force.units_lost,
            force.units
        )
    };
    let mut lead = vec![
        format!("# {}", safe(&story.title)),
        MARKUP.small(&format!("Battle report · {}", safe(&story.byline))),
        format!("**{}.** {}", safe(&story.headline), safe(&story.result)),
    ];
    lead.extend(forces().map(toll));
    add(lead, vec![attach(pictures.last)]);

    let mut opening = vec!["### The armies".to_owned()];
    for (flag, Force { name, groups, .. }) in forces() {
        opening.push(format!("{flag} **{}**", safe(name)));
        opening.extend(groups.iter().map(|group| format!("- {}", safe(group))));
    }
    add(opening, vec![attach(pictures.first)]);

    let phases = story.phases.iter().flat_map(|phase| {
        [format!("### {}", phase.heading)]
            .into_iter()
            .chain(phase.paragraphs.iter().map(|it| safe(it)))
    });
    let mut account = Vec::from_iter(phases);
    account
        .extend((!story.withheld.is_empty()).then(|| "### Ambushes and late arrivals".to_owned()));
    account.extend(story.withheld.iter().map(|it| safe(it)));
    if !account.is_empty() {
        add(account, Vec::new());
    }
    if let Some(map) = pictures.turning {
        add(
            section("The heaviest blow", &story.heaviest_blow).into_iter().collect(),
            vec![attach(map)],
        );
    }

    let books = forces().zip(&story.orders.0).filter(|(_, book)| !book.is_empty());
    let books = books.flat_map(|((flag, force), book)| {
        let heading = format!("### {flag} The orders: {}", safe(&force.name));
        [heading].into_iter().chain(book.iter().map(|line| format!("- {}", safe(line))))
    });
    let books: Vec<String> = books.collect();
    if !books.is_empty() {
        add(books, Vec::new());
    }

    let mut reckoning = Vec::from_iter(section("Honours", &story.honours));
    reckoning.push("### The losses".to_owned());
    let [strength, points] = &story.measures;
    for (flag, force) in forces() {
        let Force { units, units_lost, strength: fresh, strength_left, toll, .. } = force;
        reckoning.push(format!(
            "{flag} **{}** · Units lost: {units_lost} of {units} · {strength} left: {strength_left} of {fresh} · {points} lost: {toll}",
            safe(&force.name)
        ));
        reckoning.extend((!force.losses.is_empty()).then(|| MARKUP.small(&safe(&force.losses))));
    }
    reckoning.extend(section("The dice", format!("{} {}", story.luck, story.dice).trim()));
    reckoning.extend(story.commitment.map(|it| MARKUP.small(&format!("Commitment `{it}`"))));
    reckoning.extend(story.seed.map(|it| MARKUP.small(&format!("Seed `{it}`"))));
    add(reckoning, [pictures.losses].into_iter().chain(pictures.luck).map(attach).collect());

    add(vec!["### The replay".to_owned()], vec![attach(pictures.replay)]);
    let keep = "-# `report.html` steps through the battle in a browser. `report.md` is for blogs and forums. `lictor verify` checks the dice in the record.";
    let files = [("report.html", html), ("report.md", markdown)]
        .map(|(name, text)| CreateAttachment::bytes(text, name));
    add(vec![keep.to_owned()], files.into_iter().chain([record]).collect());
    messages
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::tests::Solo;
    use crate::report::USUAL_UPLOAD;

    #[test]
    fn the_longest_story_is_divided_between_messages_and_none_of_it_is_lost() {
        let mut solo = Solo::new();
        let unit = "W1".parse().unwrap();
        solo.ask(|hosted, caller| hosted.amend(caller, crate::rules::Amendment::Remove { unit }));
        let mut report =
            ReportFiles::new(&Default::default(), &solo.record(), USUAL_UPLOAD).unwrap();
        // A scenario's limits: 200 rounds, and 150 kinds of troops with names of 32 characters.
        let names = |count| format!("{}§ ", "*".repeat(31)).repeat(count);
        let story = &mut report.story;
        story.phases[0].paragraphs = vec![names(10)];
        story.phases = vec![story.phases[0].clone(); 200];
        for force in &mut story.forces.0 {
            (force.groups, force.losses) = (vec![names(150)], names(150));
        }
        let messages = messages(report, CreateAttachment::bytes([], "battle.json"), USUAL_UPLOAD);
        assert!(messages.iter().all(|message| length(&message.content) <= MAX_CONTENT));
        let arrived: usize =
            messages.iter().map(|message| message.text().matches('§').count()).sum();
        assert_eq!(arrived, 200 * 10 + 4 * 150);
        assert_eq!(messages.iter().flat_map(|message| &message.files).count(), 8);
    }
}
