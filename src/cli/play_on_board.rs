//! `lictor play --web` and `lictor edit`: the board on loopback, with no Discord.

use std::io::{self, Write};
use std::net::Ipv4Addr;
use std::path::PathBuf;
use std::sync::Arc;

use super::error::CliError;
use crate::app::{App, OlderLinks, StoreError, local_player, outbox};
use crate::config::Thinking;
use crate::referee::HostedBattle;
use crate::web::{self, EDITOR_PAGE, EditedFile, Site};

#[derive(clap::Args)]
#[group(id = "board_options")]
#[command(next_help_heading = "In a browser")]
pub struct Options {
    /// Play on a board in the browser. With no scenario, it offers them all
    #[arg(long)]
    pub web: bool,
    /// Only print the board's address
    #[arg(long, requires = "web")]
    pub no_open: bool,
    /// The port on 127.0.0.1 [default: any free one]
    #[arg(long, value_name = "N", requires = "web")]
    pub port: Option<u16>,
    /// Where the board's battles are saved
    #[arg(long, env = "LICTOR_DATABASE", value_name = "FILE", default_value = "lictor-play.db")]
    pub database: PathBuf,
    #[command(flatten)]
    pub thinking: Thinking,
}

/// What the printed address leads to.
pub enum Opening {
    Lobby,
    Battle(Box<HostedBattle>),
    /// `file` is where it is saved, and what is there now.
    Editor {
        text: Option<String>,
        file: Option<(PathBuf, Option<Vec<u8>>)>,
    },
}

impl Options {
    /// With no battle, the address is the lobby's. `seed` is for the battles that begin there.
    pub fn run(&self, battle: Option<HostedBattle>, seed: Option<u64>) -> Result<(), CliError> {
        self.open(battle.map_or(Opening::Lobby, |it| Opening::Battle(it.into())), seed)
    }

    pub fn open(&self, opening: Opening, seed: Option<u64>) -> Result<(), CliError> {
        tokio::runtime::Runtime::new()?.block_on(self.serve(opening, seed))
    }

    async fn serve(&self, opening: Opening, seed: Option<u64>) -> Result<(), CliError> {
        let port = self.port.unwrap_or(0);
        let listener = web::listen((Ipv4Addr::LOCALHOST, port).into()).await;
        let listener = listener.map_err(|cause| {
            CliError::bad_input(format_args!("cannot use port {port}: {cause}"))
        })?;
        let address = listener.local_addr()?;
        let path = self.database.display();
        let (started, saving) = match App::start(Some(&self.database), self.thinking.effort()).await
        {
            Err(StoreError::InUse) => (
                App::start(None, self.thinking.effort()).await,
                format!(
                    "warning: another copy of Lictor is using {path}, so nothing will be saved."
                ),
            ),
            started => (started, format!("Battles are saved in {path}.")),
        };
        let (app, channels) = started.map_err(|cause| CliError::at(&self.database, cause))?;
        let mut url = format!("http://{address}/");
        let mut edited_file = None;
        match opening {
            Opening::Lobby => {}
            Opening::Battle(hosted) => {
                let id = app.open_local(*hosted).await?;
                url += &app.new_link(id, &local_player(), OlderLinks::Keep).await?.fragment();
            }
            Opening::Editor { text, file } => {
                let token = app.new_editor_link(None, &local_player(), text.as_deref()).await?;
                url += &format!("{EDITOR_PAGE}{}", token.fragment());
                edited_file = file.map(|(path, contents)| EditedFile::new(token, path, contents));
            }
        }
        writeln!(io::stdout(), "{url}")?;
        eprintln!("{saving} Press Ctrl+C to stop.");
        if !self.no_open && open::that_detached(&url).is_err() {
            eprintln!("No browser could be started. Open the address yourself.");
        }
        let sender = Arc::clone(&app);
        let deliver = move |channel| Arc::clone(&sender).drop_local_posts(channel);
        let site = Site::Local { port: address.port(), seed };
        tokio::select! {
            never = web::serve(Some(listener), Arc::clone(&app), site, edited_file) => match never {},
            () = outbox::deliver_all(&app, channels, deliver) => {}
            _ = tokio::signal::ctrl_c() => {}
        }
        app.close().await;
        Ok(())
    }
}
