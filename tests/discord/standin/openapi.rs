//! Holds requests against Discord's OpenAPI file, when `DISCORD_OPENAPI` names one.
//!
//! This happens as a test ends, so that compiling a validator cannot make an answer late, and the
//! bot sees the same stand-in with the file as without.

use std::sync::{LazyLock, OnceLock};
use std::{env, fs};

use jsonschema::Validator;
use serde_json::{Map, Value, json};

use super::route::API;
use super::{Route, Violation};

const VARIABLE: &str = "DISCORD_OPENAPI";

static SPEC: LazyLock<Value> = LazyLock::new(|| {
    let path = env::var_os(VARIABLE).expect("nothing is checked unless it is set");
    let bytes = fs::read(&path).unwrap_or_else(|error| panic!("{VARIABLE}={path:?}: {error}"));
    serde_json::from_slice(&bytes).unwrap_or_else(|error| panic!("{VARIABLE}={path:?}: {error}"))
});

static VALIDATORS: [OnceLock<Validator>; API.len()] = [const { OnceLock::new() }; API.len()];

pub fn is_wanted() -> bool {
    env::var_os(VARIABLE).is_some_and(|path| !path.is_empty())
}

pub fn check(route: Route, body: Value) -> Option<Violation> {
    complaint(route, body).map(|complaint| Violation::OffSpec { route, complaint })
}

fn complaint(route: Route, mut body: Value) -> Option<String> {
    let index = API.iter().position(|(known, ..)| *known == route)?;
    let (_, method, path) = &API[index];
    let Some(operation) = SPEC["paths"][path].get(method.as_str().to_lowercase()) else {
        return Some(format!("it has no {method} {path}"));
    };
    let Some(schema) = operation.pointer("/requestBody/content/application~1json/schema") else {
        return (!body.is_null()).then(|| "it takes no body".to_owned());
    };
    make_allowances(route, &mut body);
    let error = VALIDATORS[index].get_or_init(|| compile(schema)).validate(&body).err()?;
    Some(format!("at {:?}: {error}", error.instance_path.as_str()))
}

/// Rewrites the two values that are sent as Discord's docs say, but not as the file does.
fn make_allowances(route: Route, body: &mut Value) {
    if route == Route::RegisterCommands {
        // The docs give a permission set as a string; the file has an integer.
        for permissions in fields(Some(body), "default_member_permissions") {
            if let Some(bits) = permissions.as_str().and_then(|text| text.parse::<u64>().ok()) {
                *permissions = bits.into();
            }
        }
    } else {
        // The docs number new uploads 0, 1, 2; the file wants every id to be a string.
        let list = match route {
            Route::Callback => "/data/attachments",
            Route::StartThread => "/message/attachments",
            _ => "/attachments",
        };
        for id in fields(body.pointer_mut(list), "id").filter(|id| id.is_u64()) {
            *id = id.to_string().into();
        }
    }
}

fn fields<'a>(list: Option<&'a mut Value>, name: &str) -> impl Iterator<Item = &'a mut Value> {
    list.and_then(Value::as_array_mut).into_iter().flatten().filter_map(move |it| it.get_mut(name))
}

fn compile(schema: &Value) -> Validator {
    let mut schemas = Map::new();
    gather(schema, &mut schemas);
    let mut root = schema.clone();
    root["components"] = json!({ "schemas": schemas });
    jsonschema::draft202012::new(&root).expect("the OpenAPI file holds valid schemas")
}

/// Collects only the schemas that `node` refers to, as the whole file is slow to index.
fn gather(node: &Value, found: &mut Map<String, Value>) {
    match node {
        Value::Array(items) => items.iter().for_each(|item| gather(item, found)),
        Value::Object(fields) => fields.values().for_each(|field| gather(field, found)),
        Value::String(text) => {
            if let Some(name) = text.strip_prefix("#/components/schemas/")
                && !found.contains_key(name)
            {
                let schema = &SPEC["components"]["schemas"][name];
                found.insert(name.to_owned(), schema.clone());
                gather(schema, found);
            }
        }
        _ => {}
    }
}
