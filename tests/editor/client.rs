//! An editor that counts in UTF-16.

use a0_tests::Sandbox;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// Only there to end a hang.
const PATIENCE: Duration = Duration::from_mins(2);

pub const RATES: &str = "export { convert, table }
let table = { EUR: 0.92 }
let hidden = 2
# Changes money.
fn convert { amount, to } {
  return amount * table[to] * hidden
}
";

pub struct Editor {
    pub sandbox: Sandbox,
    server: Child,
    messages: Receiver<Value>,
    /// Numbers both requests and versions.
    count: i64,
}

impl Editor {
    /// A server that can find no `rustc`, and has been told nothing.
    pub fn start() -> Self {
        let sandbox = Sandbox::default();
        sandbox.write("lib é/rates.a0", RATES);
        let mut command = sandbox.a0_command(&["lsp"]);
        command.env_clear().env("PATH", sandbox.home()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.stderr(std::fs::File::create(sandbox.path("log")).unwrap()).spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 && output.read_line(&mut header).unwrap() > 0 {
                let mut body =
                    vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
                output.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        Self { sandbox, server, messages, count: 0 }
    }

    /// One that announces all that the server can make use of.
    pub fn ready() -> Self {
        let mut editor = Self::start();
        let documents = json!({
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } },
                "isPreferredSupport": true,
            },
            "completion": {
                "completionItem": { "documentationFormat": ["markdown"] },
                "completionItemKind": { "valueSet": (1..=25).collect::<Vec<_>>() },
            },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1, 2] } },
            "rename": { "prepareSupport": true },
        });
        editor.ask(
            "initialize",
            json!({ "rootUri": editor.uri(""), "capabilities": { "textDocument": documents } }),
        );
        editor.tell("initialized", &json!({}));
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.sandbox.path("").canonicalize().unwrap().join(name);
        format!("file://{}", path.display()).replace(' ', "%20").replace('é', "%C3%A9")
    }

    pub fn send(&mut self, body: &[u8]) {
        let frame = [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
        self.server.stdin.as_mut().unwrap().write_all(&frame).unwrap();
    }

    pub fn tell(&mut self, method: &str, parameters: &Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": parameters }).to_string().as_bytes());
    }

    pub fn wait(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.messages.recv_timeout(PATIENCE).unwrap()).find(is_wanted).unwrap()
    }

    /// The whole response.
    pub fn ask(&mut self, method: &str, parameters: Value) -> Value {
        self.count += 1;
        let mut request = json!({ "jsonrpc": "2.0", "id": self.count, "method": method });
        request["params"] = parameters;
        self.send(request.to_string().as_bytes());
        self.wait(|message| message["id"] == self.count)
    }

    /// The next diagnostics of a file.
    pub fn published(&self, name: &str) -> Value {
        let uri = self.uri(name);
        self.wait(|message| message["params"]["uri"] == uri)["params"]["diagnostics"].take()
    }

    /// Opens a file afresh, and gives its first diagnostics.
    pub fn open(&mut self, name: &str, text: &str) -> Value {
        self.count += 1;
        let document =
            json!({ "uri": self.uri(name), "languageId": "a0", "version": self.count, "text": text });
        self.tell("textDocument/didOpen", &json!({ "textDocument": document }));
        self.wait(|message| message["params"]["version"] == self.count)["params"]["diagnostics"].take()
    }

    /// Opens `main.a0`, and gives the response to a request at its cursor.
    pub fn response(&mut self, method: &str, marked: &str, mut more: Value) -> Value {
        let before = marked.split('‸').next().unwrap();
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        self.open("main.a0", &marked.replace('‸', ""));
        more["textDocument"] = json!({ "uri": self.uri("main.a0") });
        more["range"] = json!({ "start": position, "end": position });
        more["position"] = position;
        self.ask(&format!("textDocument/{method}"), more)
    }

    #[track_caller]
    pub fn at(&mut self, method: &str, marked: &str) -> Value {
        let mut response = self.response(method, marked, json!({}));
        assert_eq!(response["error"], Value::Null, "{marked}");
        response["result"].take()
    }

    /// Ends its input, and gives its exit code. It must have met no bug on the way.
    pub fn leave(mut self) -> Option<i32> {
        let code = self.server.wait().unwrap().code();
        assert_eq!(self.sandbox.read("log").unwrap(), "");
        code
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub fn items(list: &Value) -> impl DoubleEndedIterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

/// `LINE:CHARACTER-LINE:CHARACTER`.
pub fn spelt(range: &Value) -> String {
    ["start", "end"].map(|side| format!("{}:{}", range[side]["line"], range[side]["character"])).join("-")
}

pub fn applied(text: &str, edits: &Value) -> String {
    let mut units: Vec<u16> = text.replace('‸', "").encode_utf16().collect();
    for edit in items(edits).rev() {
        let [start, end] = ["start", "end"].map(|side| {
            let number = |key| usize::try_from(edit["range"][side][key].as_u64().unwrap()).unwrap();
            let lines = units.split_inclusive(|unit| *unit == 10).take(number("line"));
            lines.map(<[u16]>::len).sum::<usize>() + number("character")
        });
        units.splice(start..end, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}
