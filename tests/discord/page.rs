//! What the board's page does, without a browser: it asks the same routes with one link.

use std::io::Read;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use flate2::read::GzDecoder;
use reqwest::{Client, RequestBuilder, Response, StatusCode};
use serde_json::{Value, json};

use crate::standin::Bot;

const PUBLIC_URL: &str = "https://lictor.example/club/";

pub struct Page {
    client: Client,
    /// With a slash at the end.
    pub site: String,
    pub token: String,
}

/// The stream of a board's events.
pub struct Events(Response);

impl Events {
    /// The next view's tag, or `None` if the stream ends.
    pub async fn next(&mut self) -> Option<String> {
        loop {
            let chunk = self.0.chunk().await.ok()??;
            let text = String::from_utf8_lossy(&chunk);
            if let Some(tag) = text.lines().filter_map(|it| it.strip_prefix("data: ")).next_back() {
                return Some(tag.to_owned());
            }
        }
    }
}

impl Page {
    pub fn at(url: &str) -> Self {
        let (site, token) = url.split_once('#').unwrap_or((url, ""));
        let client = Client::builder().no_proxy().build().unwrap();
        Self { client, site: site.to_owned(), token: token.to_owned() }
    }

    /// Follows a link as the host's reverse proxy would.
    pub fn behind(link: &str, port: u16) -> Self {
        Self::at(&link.replace(PUBLIC_URL, &format!("http://127.0.0.1:{port}/")))
    }

    pub fn url(&self) -> String {
        format!("{}#{}", self.site, self.token)
    }

    /// A GET if the body is null.
    pub fn request(&self, path: &str, body: &Value) -> RequestBuilder {
        let url = format!("{}{path}", self.site);
        let request = match body {
            Value::Null => self.client.get(url),
            _ => self
                .client
                .post(url)
                .header("content-type", "application/json")
                .body(body.to_string()),
        };
        request.bearer_auth(&self.token)
    }

    pub async fn status(&self, path: &str, body: Value) -> StatusCode {
        self.request(path, &body).send().await.unwrap().status()
    }

    /// Waits out the link's quota, as the page does.
    pub async fn text(&self, path: &str, body: Value) -> String {
        let response = loop {
            let response =
                self.request(path, &body).header("accept-encoding", "gzip").send().await.unwrap();
            if response.status() != StatusCode::TOO_MANY_REQUESTS {
                break response;
            }
            tokio::time::sleep(std::time::Duration::from_millis(200)).await;
        };
        let (status, is_packed) =
            (response.status(), response.headers().contains_key("content-encoding"));
        let (bytes, mut text) = (response.bytes().await.unwrap(), String::new());
        match is_packed {
            true => GzDecoder::new(&bytes[..]).read_to_string(&mut text).unwrap(),
            false => (&bytes[..]).read_to_string(&mut text).unwrap(),
        };
        assert_eq!(status, StatusCode::OK, "{path} {body}: {text}");
        text
    }

    pub async fn ask(&self, route: &str, body: Value) -> Value {
        serde_json::from_str(&self.text(&format!("api/{route}"), body).await).unwrap()
    }

    pub async fn state(&self) -> Value {
        self.ask("state", Value::Null).await
    }

    pub async fn events(&self) -> Events {
        let response = self.request("api/events", &Value::Null).send().await.unwrap();
        Events(response.error_for_status().unwrap())
    }

    pub async fn select(&self, unit: &str) -> Value {
        self.ask("screen", json!({ "select": { "units": [unit], "is_adding": false } })).await
    }

    /// As a new request, from a page that shows a record of this length.
    pub async fn play_on(&self, seen: &Value, play: &Value) -> Value {
        static NUMBER: AtomicU64 = AtomicU64::new(1000);
        let number = NUMBER.fetch_add(1, Relaxed);
        self.ask("play", json!({ "number": number, "seen": seen, "play": play })).await
    }

    pub async fn play(&self, play: &Value) -> Value {
        self.play_on(&self.state().await["length"], play).await
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

/// The item of a list whose field has this value.
#[track_caller]
pub fn item<'a>(items: &'a Value, field: &str, value: &str) -> &'a Value {
    let found = list(items).iter().find(|item| item[field] == value);
    found.unwrap_or_else(|| panic!("no {field} is {value} in {items}"))
}

/// The settings that serve the board on this port, or with 0 on any.
pub fn settings(port: u16) -> String {
    format!("web_address = '127.0.0.1:{port}'\npublic_url = '{PUBLIC_URL}'\n")
}

/// Where the bot has served the board since it last started.
pub async fn port_in(bot: &Bot) -> u16 {
    bot.wait_for_log("serving the board").await;
    let log = bot.log();
    let line = log.lines().rfind(|line| line.contains("serving the board")).unwrap();
    line.rsplit(':').next().unwrap().trim().parse().unwrap()
}
