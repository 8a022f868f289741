//! Programs, headers, blocks and statements.

use super::Formatter;
use super::lines::Item;
use crate::source::{Source, Span};
use crate::syntax;
use crate::syntax::ast::{Block, Header, HeaderKind, Name, Program, Statement, StatementKind};

impl Formatter<'_> {
    pub fn program(&mut self, program: &Program) -> String {
        let mut items: Vec<Item> = program.headers.iter().map(|header| self.header(header)).collect();
        items.extend(self.statements(&program.statements));
        // No line is numbered 0, so no comment counts as standing beside an opening bracket.
        let mut lines = self.lines(items, Span::new([0; 4], 0..self.source.len()));
        if let Some(first) = lines.items.get_mut(program.headers.len()) {
            first.add_blank_line_above();
        }
        lines.stacked("", "")
    }

    fn header(&mut self, header: &Header) -> Item {
        let text = match &header.kind {
            HeaderKind::Cap(record) => format!("cap {}", self.record(record)),
            HeaderKind::Budget(record) => format!("budget {}", self.record(record)),
            HeaderKind::Import { path, alias } => {
                format!("import {} as {}", self.literal(path.span), alias.text)
            }
            HeaderKind::Input(names) => format!("input {}", self.parameters(names, header.span)),
            HeaderKind::Export(names) => format!("export {}", self.parameters(names, header.span)),
            HeaderKind::Tools(record) => format!("tools {}", self.record(record)),
            HeaderKind::Rules(record) => format!("rules {}", self.record(record)),
        };
        Item::new(text, header.span)
    }

    fn parameters(&mut self, names: &[Name], whole: Span) -> String {
        let items = names.iter().map(|name| Item::new(name.text.clone(), name.span)).collect();
        self.lines(items, whole).short_record()
    }

    pub fn block(&mut self, block: &Block) -> String {
        let items = self.statements(&block.statements);
        self.lines(items, block.span).block()
    }

    fn statements(&mut self, statements: &[Statement]) -> Vec<Item> {
        let mut items: Vec<Item> = Vec::new();
        for statement in statements {
            let text = self.statement(statement, items.last().map(Item::text));
            items.push(Item::new(text, statement.span));
        }
        items
    }

    fn statement(&mut self, statement: &Statement, previous: Option<&str>) -> String {
        match &statement.kind {
            StatementKind::Function { name, parameters, body } => {
                let parameters = self.parameters(parameters, name.span.to(body.span.before()));
                format!("fn {} {parameters} {}", name.text, self.block(body))
            }
            StatementKind::Let { name, value } => format!("let {} = {}", name.text, self.expression(value)),
            StatementKind::Return(value) => format!("return {}", self.expression(value)),
            StatementKind::Expression { value, target } => {
                let value = self.expression(value);
                let words: Vec<&str> = target.iter().map(|word| word.text.as_str()).collect();
                let arrow = if words.is_empty() { String::new() } else { format!(" -> {}", words.join(".")) };
                let bare = format!("{value}{arrow}");
                if stands_alone(&bare, previous) { bare } else { format!("({value}){arrow}") }
            }
        }
    }
}

/// Whether a statement is read as one, and not as a header or as the rest of the statement before it.
/// A line end separates nothing, so in a doubtful case the parser is asked.
fn stands_alone(statement: &str, previous: Option<&str>) -> bool {
    let count = |text: &str| syntax::parse(&Source::new(text)).map_or(0, |program| program.statements.len());
    let starts_with_any = |starts: &[&str]| starts.iter().any(|start| statement.starts_with(start));
    match previous {
        None => !starts_with_any(&["input {", "export {", "tools {", "rules {"]) || count(statement) == 1,
        // These would be operators if the next statement began with an operand.
        Some(_) if matches!(statement, "in" | "!in") => false,
        Some(previous) => {
            !starts_with_any(&["{", "-", "?", "in ", "!in "])
                || count(&format!("{previous}\n{statement}")) == 2
        }
    }
}
