//! `a0 lsp`: the language server. One thread answers in order, and inference warns from another.

mod client;
mod features;
mod file;
mod later;
mod lines;
mod mending;
mod transport;
mod uri;
mod workspace;

use crate::source::stack;
use client::Client;
use features::{completion, diagnostics, fixes, formatting, hover, navigation, outline, rename, tokens};
use file::File;
use gen_lsp_types as protocol;
use later::{Finding, Job};
use lines::Encoding;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::mpsc::{self, Sender};
use workspace::Workspace;

enum Event {
    Message(Message),
    Inferred(Finding),
    End,
}

/// Why a request gets no answer.
struct Refusal(ErrorCode, String);

impl From<String> for Refusal {
    fn from(reason: String) -> Self {
        Self(ErrorCode::RequestFailed, reason)
    }
}

/// Serves the editor on stdin and stdout until it leaves. Gives whether it had asked to shut down.
#[must_use]
pub fn serve() -> bool {
    let (sender, events) = mpsc::channel();
    let jobs = later::start(sender.clone());
    transport::listen(sender);
    let mut server = Server { workspace: None, jobs, unchecked: VecDeque::new(), is_shut_down: false };
    stack::with_room(|| {
        loop {
            // Waiting edits come first, so that a burst of them is checked once.
            let event = match events.try_recv() {
                Ok(event) => event,
                Err(_) if let Some(uri) = server.unchecked.pop_front() => {
                    guarded(|| server.check(&uri));
                    continue;
                }
                Err(_) => events.recv().unwrap_or(Event::End),
            };
            match event {
                Event::End => break,
                Event::Message(Message::Notification(note)) if note.method == "exit" => break,
                Event::Message(Message::Notification(note)) => _ = guarded(|| server.notice(note)),
                Event::Message(Message::Request(request)) => server.answer(request),
                Event::Message(Message::Response(_)) => {}
                Event::Inferred(finding) => _ = guarded(|| server.add(&finding)),
            }
        }
    });
    server.is_shut_down
}

/// A bug in one feature must not end the editor's session. The panic's message goes to its log.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

struct Server {
    /// From `initialize` on.
    workspace: Option<Workspace>,
    jobs: Sender<Job>,
    /// The open files whose published diagnostics are out of date.
    unchecked: VecDeque<protocol::Uri>,
    is_shut_down: bool,
}

impl Server {
    fn answer(&mut self, Request { id, method, params }: Request) {
        let outcome = guarded(|| self.result(&method, params)).unwrap_or_else(|| {
            Err(Refusal(ErrorCode::InternalError, "this is a bug in a0, so please report it".into()))
        });
        transport::send(match outcome {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
        });
    }

    fn result(&mut self, method: &str, parameters: Value) -> Result<Value, Refusal> {
        let Some(workspace) = &mut self.workspace else {
            if method != "initialize" {
                return Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first".into()));
            }
            let encoding = Encoding::agreed(&parameters["capabilities"]["general"]["positionEncodings"]);
            let workspace = self.workspace.insert(Workspace::new(encoding, &parameters));
            return Ok(capabilities(encoding, workspace.client));
        };
        if self.is_shut_down || method == "initialize" {
            return Err(Refusal(ErrorCode::InvalidRequest, format!("it is too late for `{method}`")));
        }
        workspace.forget_disk();
        let call = Call { workspace, parameters };
        match method {
            "shutdown" => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            "textDocument/codeAction" => reply(fixes::within(workspace, &*call.file()?, call.get("range")?)),
            "textDocument/completion" => call.at(completion::complete),
            "textDocument/definition" => call.at(navigation::definition),
            "textDocument/documentSymbol" if workspace.client.has_nested_symbols => {
                reply(outline::outline(&*call.file()?))
            }
            "textDocument/documentSymbol" => reply(outline::flat(&*call.file()?)),
            "textDocument/formatting" => reply(formatting::edits(&*call.file()?)),
            "textDocument/hover" => call.at(hover::hover),
            "textDocument/prepareRename" => call.at(rename::prepare),
            "textDocument/references" => {
                let with_declaration = call.parameters["context"]["includeDeclaration"] == true;
                let (file, offset) = call.cursor()?;
                reply(navigation::references(workspace, &file, offset, with_declaration)?)
            }
            "textDocument/rename" => {
                let (file, offset) = call.cursor()?;
                reply(rename::rename(workspace, &file, offset, &call.get::<String>("newName")?)?)
            }
            "textDocument/semanticTokens/full" => reply(tokens::classify(workspace, &call.file()?)),
            _ => Err(Refusal(ErrorCode::MethodNotFound, format!("a0 does not answer `{method}`"))),
        }
    }

    /// Gives nothing for a notification that is out of place or misshapen, as there is nobody to tell.
    fn notice(&mut self, Notification { method, params }: Notification) -> Option<()> {
        let workspace = self.workspace.as_mut()?;
        let uri = serde_json::from_value(params["textDocument"]["uri"].clone()).ok();
        match &*method {
            "textDocument/didOpen" => workspace.open(serde_json::from_value(params).ok()?),
            "textDocument/didChange" => workspace.change(serde_json::from_value(params).ok()?),
            "textDocument/didClose" => {
                workspace.close(uri.as_ref()?);
                publish(uri.clone()?, None, Vec::new());
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
            "workspace/didChangeWorkspaceFolders" => workspace.move_roots(&params["event"]),
            _ => return None,
        }
        workspace.revise();
        let affected = workspace.importers().filter(|importer| Some(importer) != uri.as_ref());
        for each in affected.chain(uri.clone()) {
            self.unchecked.retain(|waiting| *waiting != each);
            self.unchecked.push_front(each);
        }
        Some(())
    }

    fn check(&mut self, uri: &protocol::Uri) -> Option<()> {
        let workspace = self.workspace.as_mut()?;
        let file = workspace.opened(uri)?;
        let (found, sound) = diagnostics::find(workspace, &file);
        publish(
            uri.clone(),
            file.version,
            found.iter().map(|each| diagnostics::shown(workspace, &file, each)).collect(),
        );
        let job =
            Job { uri: uri.clone(), check: workspace.note_check(uri), program: sound?, known: found.len() };
        self.jobs.send(job).ok()
    }

    fn add(&self, Finding { uri, check, warnings }: &Finding) -> Option<()> {
        let workspace = self.workspace.as_ref()?;
        let file = workspace.opened(uri)?;
        if workspace.last_check(uri) == *check && !self.unchecked.contains(uri) {
            let shown = warnings.iter().map(|each| diagnostics::shown(workspace, &file, each));
            publish(uri.clone(), file.version, shown.collect());
        }
        Some(())
    }
}

/// The parameters of a request about a file.
struct Call<'a> {
    workspace: &'a Workspace,
    parameters: Value,
}

impl Call<'_> {
    fn get<T: DeserializeOwned>(&self, key: &str) -> Result<T, Refusal> {
        T::deserialize(&self.parameters[key])
            .map_err(|error| Refusal(ErrorCode::InvalidParams, format!("`{key}`: {error}")))
    }

    fn file(&self) -> Result<Rc<File>, Refusal> {
        let protocol::TextDocumentIdentifier { uri } = self.get("textDocument")?;
        let file = self.workspace.opened(&uri).or_else(|| self.workspace.at(&uri::to_path(&uri)?));
        Ok(file.ok_or_else(|| format!("{uri} is neither open nor a file that can be read"))?)
    }

    fn cursor(&self) -> Result<(Rc<File>, usize), Refusal> {
        let file = self.file()?;
        let offset = file.offset(self.get("position")?);
        Ok((file, offset))
    }

    fn at<T: Serialize>(&self, feature: fn(&Workspace, &Rc<File>, usize) -> T) -> Result<Value, Refusal> {
        let (file, offset) = self.cursor()?;
        reply(feature(self.workspace, &file, offset))
    }
}

fn reply(result: impl Serialize) -> Result<Value, Refusal> {
    Ok(serde_json::to_value(result).map_err(|error| error.to_string())?)
}

fn publish(uri: protocol::Uri, version: Option<i32>, diagnostics: Vec<protocol::Diagnostic>) {
    let parameters = protocol::PublishDiagnosticsParams { uri, version, diagnostics };
    transport::send(Notification::new("textDocument/publishDiagnostics".into(), parameters));
}

fn capabilities(encoding: Encoding, client: Client) -> Value {
    let options_if = |is_understood, options| if is_understood { options } else { Value::Bool(true) };
    json!({
        "serverInfo": { "name": "a0", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": encoding.name(),
            "textDocumentSync": {
                "openClose": true,
                "change": protocol::TextDocumentSyncKind::Incremental,
                "save": true,
            },
            "codeActionProvider": options_if(client.has_action_literals, json!({ "codeActionKinds": ["quickfix"] })),
            "completionProvider": { "triggerCharacters": ["."] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": options_if(client.prepares_renames, json!({ "prepareProvider": true })),
            "semanticTokensProvider": {
                "full": true,
                "legend": { "tokenTypes": tokens::TYPES, "tokenModifiers": tokens::MODIFIERS },
            },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        },
    })
}
