//! A language server for Lua, over standard input and output.

mod file;
mod language;
mod problems;

// The example's grammar, without the other examples that its crate would bring.
#[allow(dead_code, unused_imports)]
#[path = "../../src/lua/mod.rs"]
mod lua;

use file::File;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{PublishDiagnosticsParams, Uri};
use serde_json::{Value, from_value, json};
use std::collections::HashMap;
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    connection.initialize(json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL },
        "codeActionProvider": true,
        "completionProvider": {},
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "semanticTokensProvider": {
            "legend": { "tokenTypes": language::TOKEN_TYPES, "tokenModifiers": [] },
            "full": true,
        },
    }))?;
    let mut server = Server::default();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => connection.sender.send(server.answer(request).into())?,
            Message::Notification(notification) => match server.follow(notification) {
                Ok(Some(diagnostics)) => connection.sender.send(diagnostics.into())?,
                Ok(None) => {}
                Err(error) => eprintln!("a notification is malformed: {error}"),
            },
            Message::Response(_) => {}
        }
    }
    drop(connection);
    Ok(threads.join()?)
}

#[derive(Default)]
struct Server {
    /// By their URIs.
    files: HashMap<String, File>,
}

impl Server {
    /// Follows a change to a file, and gives the notification of its errors.
    fn follow(
        &mut self,
        Notification { method, params }: Notification,
    ) -> serde_json::Result<Option<Notification>> {
        let (uri, version) = match &*method {
            notification::DidOpenTextDocument::METHOD => {
                let opened =
                    from_value::<lsp_types::DidOpenTextDocumentParams>(params)?.text_document;
                self.files.insert(opened.uri.to_string(), File::new(opened.text));
                (opened.uri, Some(opened.version))
            }
            notification::DidChangeTextDocument::METHOD => {
                let params: lsp_types::DidChangeTextDocumentParams = from_value(params)?;
                if let Some(file) = self.files.get_mut(params.text_document.uri.as_str()) {
                    params
                        .content_changes
                        .iter()
                        .for_each(|change| file.edit(change.range, &change.text));
                }
                (params.text_document.uri, Some(params.text_document.version))
            }
            notification::DidCloseTextDocument::METHOD => {
                let closed =
                    from_value::<lsp_types::DidCloseTextDocumentParams>(params)?.text_document;
                self.files.remove(closed.uri.as_str());
                (closed.uri, None)
            }
            _ => return Ok(None),
        };
        let diagnostics =
            self.files.get(uri.as_str()).map(|file| problems::diagnostics(file, &uri));
        let params =
            PublishDiagnosticsParams { uri, diagnostics: diagnostics.unwrap_or_default(), version };
        Ok(Some(Notification::new(notification::PublishDiagnostics::METHOD.into(), params)))
    }

    fn answer(&self, Request { id, method, params }: Request) -> Response {
        match self.result(&method, &params) {
            Ok(Some(result)) => Response::new_ok(id, result),
            Ok(None) => Response::new_err(
                id,
                ErrorCode::MethodNotFound as i32,
                format!("no method `{method}`"),
            ),
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    }

    fn result(&self, method: &str, params: &Value) -> Result<Option<Value>, Box<dyn Error>> {
        let uri = || from_value::<Uri>(params["textDocument"]["uri"].clone());
        let file = || {
            Ok::<_, Box<dyn Error>>(self.files.get(uri()?.as_str()).ok_or("that file is not open")?)
        };
        Ok(Some(match method {
            request::CodeActionRequest::METHOD => {
                json!(problems::quick_fixes(file()?, &uri()?, from_value(params["range"].clone())?))
            }
            request::Completion::METHOD => {
                json!(language::completions(file()?, from_value(params["position"].clone())?))
            }
            request::SemanticTokensFullRequest::METHOD => json!(language::semantic_tokens(file()?)),
            request::FoldingRangeRequest::METHOD => json!(language::folds(file()?)),
            request::DocumentSymbolRequest::METHOD => json!(language::outline(file()?)),
            _ => return Ok(None),
        }))
    }
}
