//! The bot's settings: from flags, then the environment, then `config.toml`, then defaults.

use std::net::SocketAddr;
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::{fs, io};

use reqwest::Url;
use serde::Deserialize;

use crate::ai::Effort;

const DEFAULT_FILE: &str = "config.toml";
const DEFAULT_DATABASE: &str = "lictor.db";
const DEFAULT_REQUESTS_PER_SECOND: u16 = 50;

pub const HOW_TO_GET_A_TOKEN: &str = "To get one, open https://discord.com/developers/applications, \
make a New Application, open its Bot page and press Reset Token. Then start Lictor with \
DISCORD_TOKEN set to it, or put it in config.toml.";

#[derive(clap::Args)]
pub struct Files {
    /// The settings file [default: config.toml, if there is one]
    #[arg(long, env = "LICTOR_CONFIG", value_name = "FILE")]
    config: Option<PathBuf>,
    /// The SQLite file [default: lictor.db]
    #[arg(long, env = "LICTOR_DATABASE", value_name = "FILE")]
    database: Option<PathBuf>,
}

/// Nothing that holds the token has `Debug`, which would print it.
#[derive(clap::Args)]
#[command(next_help_heading = "Running the bot")]
pub struct Options {
    #[command(flatten)]
    files: Files,
    /// The bot's token. Other users of a machine can read flags, so prefer the variable
    #[arg(long, env = "DISCORD_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// Another address for Discord's REST API, such as a rate-limit proxy
    #[arg(long, env = "DISCORD_API_URL", value_name = "URL")]
    api_url: Option<String>,
    /// What to log, such as `warn` or `lictor=debug` [default: warn,lictor=info]
    #[arg(long, env = "RUST_LOG", value_name = "FILTER")]
    log: Option<String>,
    /// [default: text]
    #[arg(long, env = "LICTOR_LOG_FORMAT", value_name = "FORMAT")]
    log_format: Option<LogFormat>,
    /// Answer /health and /metrics here, such as 127.0.0.1:9464 [default: nowhere]
    #[arg(long, env = "LICTOR_HEALTH_ADDRESS", value_name = "ADDRESS")]
    health_address: Option<SocketAddr>,
    /// Serve the board here, such as 127.0.0.1:8080 [default: nowhere]
    #[arg(long, env = "LICTOR_WEB_ADDRESS", value_name = "ADDRESS")]
    web_address: Option<SocketAddr>,
    /// Where players reach the board, such as https://lictor.example.org
    #[arg(long, env = "LICTOR_PUBLIC_URL", value_name = "URL")]
    public_url: Option<String>,
    /// The shards that this process serves, such as 0-3/8 [default: all that Discord advises]
    #[arg(long, env = "LICTOR_SHARDS", value_name = "FIRST-LAST/TOTAL")]
    shards: Option<Shards>,
    /// This process's share of Discord's overall rate limit [default: 50]
    #[arg(long, env = "LICTOR_REQUESTS_PER_SECOND", value_name = "N")]
    requests_per_second: Option<NonZeroU16>,
    #[command(flatten)]
    thinking: Thinking,
}

#[derive(Debug, clap::Args)]
pub struct Thinking {
    /// The positions that the Imperator may look at for each turn [default: 900]
    #[arg(long, env = "LICTOR_EFFORT", value_name = "N", help_heading = "The computer")]
    effort: Option<u16>,
}

impl Thinking {
    pub fn effort(&self) -> Effort {
        self.effort.map_or(Effort::FULL, Effort)
    }
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct SettingsFile {
    token: Option<String>,
    database: Option<PathBuf>,
    api_url: Option<String>,
    log: Option<String>,
    log_format: Option<LogFormat>,
    health_address: Option<SocketAddr>,
    web_address: Option<SocketAddr>,
    public_url: Option<String>,
    shards: Option<Shards>,
    requests_per_second: Option<NonZeroU16>,
    effort: Option<u16>,
}

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LogFormat {
    #[default]
    Text,
    Json,
}

/// Counted from 0, with both ends included.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct Shards {
    pub first: u32,
    pub last: u32,
    pub total: u32,
}

pub struct Config {
    pub token: String,
    /// Scheme, host and port, with no slash after.
    pub api_url: Option<String>,
    pub database: PathBuf,
    pub log: String,
    pub log_format: LogFormat,
    pub health_address: Option<SocketAddr>,
    pub web: Option<Web>,
    pub shards: Option<Shards>,
    pub requests_per_second: u16,
    pub effort: Effort,
}

pub struct Web {
    pub address: SocketAddr,
    pub public_url: PublicUrl,
}

/// It ends with a slash, so that the page can be served below a path.
pub struct PublicUrl(String);

impl PublicUrl {
    /// Discord allows a link of 512 characters.
    const MAX_LENGTH: usize = 400;

    fn new(text: &str) -> Result<Self, BadConfig> {
        let url = Url::parse(text.trim()).map_err(|_| BadConfig::PublicUrl)?;
        let plain = format!("{}{}", url.origin().ascii_serialization(), url.path());
        let is_valid = matches!(url.scheme(), "http" | "https")
            && url.as_str() == plain
            && plain.len() <= Self::MAX_LENGTH;
        is_valid
            .then(|| Self(format!("{}/", plain.trim_end_matches('/'))))
            .ok_or(BadConfig::PublicUrl)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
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
    #[error(
        "public_url must be a scheme, a host, and perhaps a port and a path, such as https://lictor.example.org"
    )]
    PublicUrl,
    #[error(
        "the board needs both web_address (LICTOR_WEB_ADDRESS) and public_url (LICTOR_PUBLIC_URL)"
    )]
    HalfABoard,
    #[error("shards are FIRST-LAST/TOTAL, counted from 0, such as 0-3/8")]
    Shards,
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: String },
}

impl Options {
    pub fn resolve(self) -> Result<Config, BadConfig> {
        let file = self.files.read()?;
        let given = |text: &String| !text.trim().is_empty();
        let token =
            self.token.filter(given).or(file.token.filter(given)).ok_or(BadConfig::NoToken)?;
        let token = token.trim().trim_start_matches("Bot ").to_owned();
        if !token.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(BadConfig::OddToken);
        }
        let web = match (
            self.web_address.or(file.web_address),
            self.public_url.filter(given).or(file.public_url.filter(given)),
        ) {
            (Some(address), Some(url)) => Some(Web { address, public_url: PublicUrl::new(&url)? }),
            (None, None) => None,
            _ => return Err(BadConfig::HalfABoard),
        };
        Ok(Config {
            token,
            web,
            api_url: self.api_url.or(file.api_url).map(|url| origin(&url)).transpose()?,
            database: self.files.database()?,
            log: self.log.or(file.log).unwrap_or_else(|| "warn,lictor=info".to_owned()),
            log_format: self.log_format.or(file.log_format).unwrap_or_default(),
            health_address: self.health_address.or(file.health_address),
            shards: self.shards.or(file.shards),
            requests_per_second: (self.requests_per_second.or(file.requests_per_second))
                .map_or(DEFAULT_REQUESTS_PER_SECOND, NonZeroU16::get),
            effort: self.thinking.effort.or(file.effort).map_or(Effort::FULL, Effort),
        })
    }
}

impl Files {
    pub fn database(&self) -> Result<PathBuf, BadConfig> {
        Ok(self
            .database
            .clone()
            .or(self.read()?.database)
            .unwrap_or_else(|| DEFAULT_DATABASE.into()))
    }

    fn read(&self) -> Result<SettingsFile, BadConfig> {
        let path = self.config.as_deref().unwrap_or(Path::new(DEFAULT_FILE));
        let bad = |cause: String| BadConfig::File { path: path.to_owned(), cause };
        let text = match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound && self.config.is_none() => {
                return Ok(SettingsFile::default());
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

impl FromStr for Shards {
    type Err = BadConfig;

    fn from_str(text: &str) -> Result<Self, BadConfig> {
        let (range, total) = text.split_once('/').ok_or(BadConfig::Shards)?;
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        match [first, last, total].map(|number| number.trim().parse()) {
            [Ok(first), Ok(last), Ok(total)] if first <= last && last < total => {
                Ok(Self { first, last, total })
            }
            _ => Err(BadConfig::Shards),
        }
    }
}

impl TryFrom<String> for Shards {
    type Error = BadConfig;

    fn try_from(text: String) -> Result<Self, BadConfig> {
        text.parse()
    }
}
