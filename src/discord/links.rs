//! Makes the commands that our messages name clickable.

use std::collections::HashMap;
use std::sync::OnceLock;

use poise::serenity_prelude::{Command, CommandId, CommandOption, CommandOptionType};

/// The full name of each command that can be run, with the id of its top level.
static COMMANDS: OnceLock<HashMap<String, CommandId>> = OnceLock::new();

fn runnable(name: &str, options: &[CommandOption]) -> Vec<String> {
    let kinds = [CommandOptionType::SubCommand, CommandOptionType::SubCommandGroup];
    let below = options.iter().filter(|option| kinds.contains(&option.kind));
    let below =
        Vec::from_iter(below.flat_map(|it| runnable(&format!("{name} {}", it.name), &it.options)));
    if below.is_empty() { vec![name.to_owned()] } else { below }
}

/// Discord gives the ids when the commands are registered.
pub fn remember(commands: &[Command]) {
    let named = commands.iter().flat_map(|command| {
        runnable(&command.name, &command.options).into_iter().map(|name| (name, command.id))
    });
    let _ = COMMANDS.set(named.collect());
}

pub fn link_commands(text: &str) -> String {
    COMMANDS.get().map_or_else(|| text.to_owned(), |commands| link(text, commands))
}

/// Users' text never holds a bare backtick, so only our own words are changed.
fn link(text: &str, commands: &HashMap<String, CommandId>) -> String {
    let mut parts = text.split("`/");
    let mut linked = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let code = part.split_once('`').filter(|_| !linked.ends_with('\\'));
        let found = code.and_then(|(code, after)| {
            let mut ends = code.match_indices(' ').map(|(at, _)| at).chain([code.len()]);
            ends.find_map(|end| {
                Some((&code[..end], commands.get(&code[..end])?, code[end..].trim(), after))
            })
        });
        linked += &match found {
            Some((name, id, "", after)) => format!("</{name}:{id}>{after}"),
            Some((name, id, options, after)) => format!("</{name}:{id}> `{options}`{after}"),
            None => format!("`/{part}"),
        };
    }
    linked
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn our_commands_become_links_and_nothing_else_does() {
        let commands = HashMap::from([("battle new".to_owned(), CommandId::new(7))]);
        let linked = |text| link(text, &commands);
        assert_eq!(linked("Try `/battle new`."), "Try </battle new:7>.");
        assert_eq!(
            linked("`/battle new pace:slow` or `/battle`"),
            "</battle new:7> `pace:slow` or `/battle`"
        );
        assert_eq!(linked("\\`/battle new x\\`"), "\\`/battle new x\\`");
    }
}
