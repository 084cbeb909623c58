//! The HTTP side: reads a request, lets a fault strike, and hands the rest to the world.

use std::collections::HashMap;
use std::str::FromStr;
use std::time::Duration;

use axum::body::{Body, Bytes, to_bytes};
use axum::extract::{DefaultBodyLimit, FromRequest, Multipart, Path, Request, State};
use axum::http::header::{AUTHORIZATION, CONTENT_TYPE};
use axum::http::request::Parts;
use axum::http::{Method, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get, on};
use axum::{Json, Router};
use serde_json::{Value, json};
use serenity::all::ApplicationId;

use super::draft::{Draft, Upload};
use super::hub::Hub;
use super::interaction::Target;
use super::people::{APPLICATION, Person};
use super::refusal::{Refusal, Verdict, require};
use super::route::API;
use super::world::World;
use super::{ApiError, Fault, Route, TOKEN, Violation, gateway, openapi};

const LARGEST_REQUEST: usize = 25 << 20;
const DOWNLOAD_LIFE: Duration = Duration::from_secs(24 * 60 * 60);

pub fn router(hub: Hub) -> Router {
    let api = API.into_iter().fold(Router::new(), |router, (route, method, path)| {
        router.route(&format!("/api/v10{path}"), endpoint(route, method))
    });
    api.route("/attachments/{attachment_id}/{filename}", endpoint(Route::Download, Method::GET))
        .route("/", get(gateway::connect))
        .route(gateway::RESUME_PATH, get(gateway::connect))
        .fallback(unknown_route)
        .method_not_allowed_fallback(unknown_route)
        .layer(DefaultBodyLimit::disable())
        .with_state(hub)
}

fn endpoint(route: Route, method: Method) -> MethodRouter<Hub> {
    let filter = method.try_into().expect("the routes use standard methods");
    on(filter, move |State(hub), Path(params), request| serve(hub, route, Params(params), request))
}

async fn unknown_route(State(hub): State<Hub>, method: Method, uri: Uri) -> ApiError {
    hub.update(|world| world.violations.push(Violation::UnknownRoute(format!("{method} {uri}"))));
    ApiError::NotFound
}

async fn serve(hub: Hub, route: Route, params: Params, request: Request) -> Response {
    let (head, body) = request.into_parts();
    let Ok(body) = to_bytes(body, usize::MAX).await else {
        // The bot was killed in mid-request, which is no fault of its own.
        return StatusCode::BAD_REQUEST.into_response();
    };
    let admitted = hub.update(|world| {
        let admitted = world.meter.admit(route, &params.0);
        world.violations.extend(admitted.is_err().then_some(Violation::RateLimited(route)));
        admitted
    });
    let headers = match admitted {
        Ok(headers) => headers,
        Err(refusal) => return *refusal,
    };
    let payload = read(route, head, body).await;
    let outcome = hub.update(|world| {
        *world.requests.entry(route).or_default() += 1;
        match world.faults.take(route) {
            None => Ok(world.handle(route, &params, payload)),
            Some(fault @ (Fault::HangAfterEffect | Fault::FailAfterEffect)) => {
                world.handle(route, &params, payload);
                Err(fault)
            }
            Some(fault) => Err(fault),
        }
    });
    match outcome {
        Ok(response) => (headers, response).into_response(),
        Err(fault) => fault.response().await,
    }
}

struct Params(HashMap<String, String>);

impl Params {
    fn get<T: FromStr>(&self, name: &str) -> Verdict<T> {
        let text = &self.0[name];
        text.parse().map_err(|_| malformed(format!("{name} is {text:?}")))
    }

    fn check_application(&self) -> Verdict {
        for name in ["application_id", "webhook_id"] {
            if self.0.contains_key(name) {
                let id: ApplicationId = self.get(name)?;
                ApiError::MissingAccess.unless(id == APPLICATION, "another application's")?;
            }
        }
        Ok(())
    }

    fn token(&self) -> &str {
        &self.0["webhook_token"]
    }

    fn target(&self) -> Verdict<Target> {
        if self.0.contains_key("message_id") {
            self.get("message_id").map(Target::FollowUp)
        } else {
            Ok(Target::Original)
        }
    }
}

#[derive(Default)]
struct Payload {
    json: Value,
    uploads: Vec<Upload>,
}

fn malformed(reason: impl ToString) -> Refusal {
    ApiError::InvalidForm.because(reason.to_string())
}

async fn read(route: Route, head: Parts, body: Bytes) -> Verdict<Payload> {
    let header = |name| head.headers.get(name).and_then(|it| it.to_str().ok()).unwrap_or_default();
    let has_token = header(AUTHORIZATION).strip_prefix("Bot ") == Some(TOKEN);
    ApiError::Unauthorized.unless(has_token || !route.needs_bot_token(), "wrong token")?;
    ApiError::TooLarge.unless(body.len() <= LARGEST_REQUEST, format!("{} bytes", body.len()))?;

    if header(CONTENT_TYPE).starts_with("multipart/form-data") {
        read_multipart(Request::from_parts(head, Body::from(body))).await
    } else if body.is_empty() {
        Ok(Payload::default())
    } else {
        Ok(Payload { json: serde_json::from_slice(&body).map_err(malformed)?, uploads: Vec::new() })
    }
}

async fn read_multipart(request: Request) -> Verdict<Payload> {
    let mut form = Multipart::from_request(request, &()).await.map_err(malformed)?;
    let mut payload = Payload::default();
    while let Some(part) = form.next_field().await.map_err(malformed)? {
        let name = part.name().unwrap_or_default().to_owned();
        let filename = part.file_name().map(str::to_owned);
        let bytes = part.bytes().await.map_err(malformed)?;
        let index = name.strip_prefix("files[").and_then(|it| it.strip_suffix(']')?.parse().ok());
        match (index, filename) {
            (Some(index), Some(filename)) => {
                payload.uploads.push(Upload { index, filename, bytes })
            }
            _ if name == "payload_json" => {
                payload.json = serde_json::from_slice(&bytes).map_err(malformed)?;
            }
            _ => return Err(malformed(format!("a stray part called {name:?}"))),
        }
    }
    Ok(payload)
}

impl World {
    fn handle(&mut self, route: Route, params: &Params, payload: Verdict<Payload>) -> Response {
        let verdict = payload.and_then(|Payload { json, uploads }| {
            params.check_application()?;
            let response = self.perform(route, params, &json, uploads)?;
            if openapi::is_wanted() && route != Route::Download {
                self.unchecked.push((route, json));
            }
            Ok(response)
        });
        verdict.unwrap_or_else(|Refusal { error, reason }| {
            let was_provoked = error == ApiError::AlreadyAcknowledged
                && params.get("interaction_id").is_ok_and(|id| self.was_repeated(id));
            // A bot cannot know that a moderator, or its own last run, has deleted a message.
            let was_gone = error == ApiError::UnknownMessage
                && matches!(route, Route::DeleteMessage | Route::EditMessage);
            if !was_provoked && !was_gone {
                self.violations.push(Violation::Refused { route, error, reason });
            }
            error.into_response()
        })
    }

    fn perform(
        &mut self,
        route: Route,
        params: &Params,
        json: &Value,
        uploads: Vec<Upload>,
    ) -> Verdict<Response> {
        let channel = || params.get("channel_id");
        let message = || params.get("message_id");
        let no_content = |()| StatusCode::NO_CONTENT.into_response();
        let answer = match route {
            Route::Gateway => json!({ "url": self.gateway_url() }),
            Route::GatewayBot => json!({
                "url": self.gateway_url(),
                "shards": 1,
                "session_start_limit": {
                    "total": 1000,
                    "remaining": self.logins_a_day.saturating_sub(self.sessions.len()),
                    "reset_after": 86_400_000,
                    "max_concurrency": 1,
                },
            }),
            Route::Application => self.application.clone(),
            Route::CurrentUser => Person::bot().user_json(),
            Route::RegisterCommands => {
                self.check_install_types(json)?;
                self.commands.overwrite(json, &mut self.ids)?
            }
            Route::GetChannel => self.visit(channel()?)?.json(channel()?),
            Route::Callback => {
                let (id, token) = (params.get("interaction_id")?, &params.0["interaction_token"]);
                return self.callback(id, token, json, uploads).map(no_content);
            }
            Route::FollowUp => self.follow_up(params.token(), Draft::new(json, uploads)?)?.json(),
            Route::GetOriginal | Route::GetFollowUp => {
                self.get_response(params.token(), params.target()?)?.json()
            }
            Route::EditOriginal | Route::EditFollowUp => {
                let draft = Draft::new(json, uploads)?;
                self.edit_response(params.token(), params.target()?, draft)?.json()
            }
            Route::DeleteOriginal | Route::DeleteFollowUp => {
                return self.delete_response(params.token(), params.target()?).map(no_content);
            }
            Route::CreateMessage => {
                self.create_message(channel()?, Draft::new(json, uploads)?)?.json()
            }
            Route::GetMessage => self.get_message(channel()?, message()?)?.json(),
            Route::EditMessage => {
                self.edit_message(channel()?, message()?, Draft::new(json, uploads)?)?.json()
            }
            Route::DeleteMessage => {
                return self.delete_message(channel()?, message()?).map(no_content);
            }
            Route::StartThread => self.start_thread(channel()?, json, uploads)?,
            Route::Download => return self.download(params),
        };
        Ok(Json(answer).into_response())
    }

    fn check_install_types(&self, commands: &Value) -> Verdict {
        let commands = commands.as_array().into_iter().flatten();
        let mut named = commands.filter_map(|it| it["integration_types"].as_array()).flatten();
        let allowed = &self.application["integration_types_config"];
        require(named.all(|it| allowed.get(it.to_string()).is_some()), "an install type is off")
    }

    fn download(&self, params: &Params) -> Verdict<Response> {
        self.files
            .get(&params.get("attachment_id")?)
            .filter(|file| self.clock.now() - file.uploaded <= DOWNLOAD_LIFE)
            .map(|file| file.bytes.clone().into_response())
            .ok_or_else(|| ApiError::NotFound.because("no such file, or its URL has expired"))
    }
}
