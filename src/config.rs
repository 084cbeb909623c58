//! The bot's settings: from flags, then the environment, then `config.toml`, then defaults.

use std::path::{Path, PathBuf};
use std::{fs, io};

use reqwest::Url;
use serde::Deserialize;

const DEFAULT_FILE: &str = "config.toml";

pub const HOW_TO_GET_A_TOKEN: &str = "To get one, open https://discord.com/developers/applications, make a New Application, \
open its Bot page and press Reset Token. Then start Lictor with DISCORD_TOKEN set to it, or put it in config.toml.";

/// Each setting as one source gives it. It has no `Debug`, which would print the token.
#[derive(Default, clap::Args, Deserialize)]
#[serde(deny_unknown_fields)]
#[command(next_help_heading = "Running the bot")]
pub struct Options {
    /// The settings file [default: config.toml, if there is one]
    #[arg(long, env = "LICTOR_CONFIG", value_name = "FILE")]
    #[serde(skip)]
    config: Option<PathBuf>,
    /// The bot's token. Other users of a machine can read flags, so prefer the variable
    #[arg(long, env = "DISCORD_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// Another address for Discord's REST API, such as a rate-limit proxy
    #[arg(long, env = "DISCORD_API_URL", value_name = "URL")]
    api_url: Option<String>,
    /// The SQLite file, which is created if need be [default: lictor.db]
    #[arg(long, env = "LICTOR_DATABASE", value_name = "FILE")]
    database: Option<PathBuf>,
    /// What to log, such as `warn` or `lictor=debug` [default: warn,lictor=info]
    #[arg(long, env = "RUST_LOG", value_name = "FILTER")]
    log: Option<String>,
}

pub struct Config {
    pub token: String,
    /// Scheme, host and port, with no slash after.
    pub api_url: Option<String>,
    pub database: PathBuf,
    pub log: String,
}

#[derive(Debug, thiserror::Error)]
pub enum BadConfig {
    #[error("there is no bot token. {HOW_TO_GET_A_TOKEN}")]
    NoToken,
    #[error("the bot token holds a space or a character that no token has. {HOW_TO_GET_A_TOKEN}")]
    OddToken,
    #[error(
        "DISCORD_API_URL must be only a scheme, a host and a port, such as http://127.0.0.1:8080"
    )]
    ApiUrl,
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: String },
}

impl Options {
    pub fn resolve(self) -> Result<Config, BadConfig> {
        let file = self.read_file()?;
        let given = |text: &String| !text.trim().is_empty();
        let token =
            self.token.filter(given).or(file.token.filter(given)).ok_or(BadConfig::NoToken)?;
        let token = token.trim().trim_start_matches("Bot ").to_owned();
        if !token.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(BadConfig::OddToken);
        }
        Ok(Config {
            token,
            api_url: self.api_url.or(file.api_url).map(|url| origin(&url)).transpose()?,
            database: self.database.or(file.database).unwrap_or_else(|| "lictor.db".into()),
            log: self.log.or(file.log).unwrap_or_else(|| "warn,lictor=info".to_owned()),
        })
    }

    fn read_file(&self) -> Result<Self, BadConfig> {
        let path = self.config.as_deref().unwrap_or(Path::new(DEFAULT_FILE));
        let bad = |cause: String| BadConfig::File { path: path.to_owned(), cause };
        let text = match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound && self.config.is_none() => {
                return Ok(Self::default());
            }
            Err(error) => return Err(bad(error.to_string())),
            Ok(bytes) => {
                crate::scenario::text::decode(&bytes).map_err(|error| bad(error.to_string()))?
            }
        };
        // The usual message quotes the line, which may be the token's.
        toml::from_str(&text).map_err(|error| {
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
            bad(format!("line {}: {}", before.matches('\n').count() + 1, error.message()))
        })
    }
}

fn origin(text: &str) -> Result<String, BadConfig> {
    let url = Url::parse(text.trim()).map_err(|_| BadConfig::ApiUrl)?;
    let is_bare =
        matches!(url.scheme(), "http" | "https") && url.path() == "/" && url.query().is_none();
    is_bare.then(|| url.origin().ascii_serialization()).ok_or(BadConfig::ApiUrl)
}
