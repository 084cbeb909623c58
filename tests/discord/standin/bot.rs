//! The real `lictor` binary, run against the stand-in.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use tempfile::TempDir;
use tokio::io::{AsyncBufReadExt, AsyncRead, BufReader};
use tokio::process::{Child, Command};
use tokio::task::JoinSet;

use super::hub::Hub;
use super::{Limits, TOKEN};

const DATABASE: &str = "lictor.db";

/// Nothing else is inherited, lest a developer's own token, settings or proxy reach the bot.
const INHERITED: [&str; 4] = ["RUST_LOG", "RUST_BACKTRACE", "LLVM_PROFILE_FILE", "SYSTEMROOT"];

/// Killed when dropped.
#[must_use = "dropping the bot kills it"]
pub struct Bot {
    process: Process,
    home: TempDir,
    hub: Hub,
}

impl Bot {
    pub(super) async fn start(hub: Hub) -> Self {
        let home = TempDir::new().expect("a temporary directory can be made");
        Self { process: Process::start(&hub, home.path()).await, home, hub }
    }

    /// Sends SIGKILL, and waits until the process has gone.
    pub async fn kill(&mut self) {
        self.process.child.kill().await.expect("the bot can be killed");
        self.process.finish_log().await;
    }

    /// Kills the bot if it still runs, and starts it again on the same database.
    pub async fn restart(&mut self) {
        self.kill().await;
        self.process = Process::start(&self.hub, self.home.path()).await;
    }

    /// The same, with this `config.toml`.
    pub async fn restart_with(&mut self, config: &str) {
        std::fs::write(self.home.path().join("config.toml"), config).expect("its folder is there");
        self.restart().await;
    }

    pub fn pid(&self) -> u32 {
        self.process.child.id().expect("the bot is running")
    }

    /// Waits for the bot to stop by itself.
    pub async fn exit_code(&mut self) -> Option<i32> {
        self.process.child.wait().await.expect("the bot can be waited for").code()
    }

    pub fn database(&self) -> PathBuf {
        self.home.path().join(DATABASE)
    }

    /// Standard output and standard error so far, over all restarts.
    pub fn log(&self) -> String {
        self.hub.read(|world| world.bot_log.clone())
    }

    /// Waits for a line of the log that holds `text`.
    pub async fn wait_for_log(&self, text: &str) -> String {
        let what = format!("{text:?} in the log");
        let find = |log: &str| log.lines().find(|line| line.contains(text)).map(str::to_owned);
        self.hub.until(&what, |world| find(&world.bot_log)).await
    }
}

struct Process {
    child: Child,
    readers: JoinSet<()>,
}

impl Process {
    async fn start(hub: &Hub, home: &Path) -> Self {
        let (url, sessions) = hub.read(|world| (world.url(), world.sessions.len()));
        let overall = hub.read(|world| world.meter.limits.overall);
        let is_granted_more = overall != Limits::DISCORD.overall;
        let mut child = Command::new(env!("CARGO_BIN_EXE_lictor"))
            .current_dir(home)
            .env_clear()
            .envs(INHERITED.into_iter().filter_map(|name| Some((name, env::var_os(name)?))))
            .env("NO_COLOR", "1")
            .env("DISCORD_TOKEN", TOKEN)
            .env("DISCORD_API_URL", url)
            .envs(is_granted_more.then(|| ("LICTOR_REQUESTS_PER_SECOND", overall.to_string())))
            // Unoptimised, a full search for each press of Suggest would take seconds.
            .env("LICTOR_EFFORT", "0")
            .env("LICTOR_DATABASE", home.join(DATABASE))
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .kill_on_drop(true)
            .spawn()
            .expect("the bot's binary can be run");
        let mut readers = JoinSet::new();
        readers.spawn(record(hub.clone(), child.stdout.take().expect("it is piped")));
        readers.spawn(record(hub.clone(), child.stderr.take().expect("it is piped")));
        let mut process = Self { child, readers };

        let ready = hub.until("the bot to identify and register its commands", |world| {
            (world.sessions.len() > sessions && !world.commands.is_empty()).then_some(())
        });
        tokio::select! {
            () = ready => process,
            status = process.child.wait() => {
                process.finish_log().await;
                hub.fail(&format!("the bot exited before it was ready: {status:?}"))
            }
        }
    }

    async fn finish_log(&mut self) {
        while self.readers.join_next().await.is_some() {}
    }
}

async fn record(hub: Hub, output: impl AsyncRead + Unpin) {
    let mut lines = BufReader::new(output).split(b'\n');
    while let Ok(Some(line)) = lines.next_segment().await {
        hub.update(|world| world.bot_log.extend([&String::from_utf8_lossy(&line), "\n"]));
    }
}
