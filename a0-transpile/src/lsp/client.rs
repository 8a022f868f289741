//! What the editor says that it understands. The protocol allows an answer to use nothing else.

use serde_json::Value;

#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "each is a capability of its own")]
pub struct Client {
    pub has_markdown_hovers: bool,
    pub has_markdown_completions: bool,
    pub has_constant_items: bool,
    pub has_nested_symbols: bool,
    pub has_action_literals: bool,
    pub has_preferred_actions: bool,
    pub prepares_renames: bool,
    pub has_unnecessary_tag: bool,
    pub has_related_information: bool,
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let stated =
            |path: &str| path.split('.').fold(&capabilities["textDocument"], |level, key| &level[key]);
        let list = |path| stated(path).as_array().map_or(&[][..], Vec::as_slice);
        // The formats are in the editor's order of preference.
        let prefers_markdown = |path| list(path).first().is_some_and(|format| *format == "markdown");
        Self {
            has_markdown_hovers: prefers_markdown("hover.contentFormat"),
            has_markdown_completions: prefers_markdown("completion.completionItem.documentationFormat"),
            has_constant_items: stated("completion.completionItemKind.valueSet").is_array(),
            has_nested_symbols: *stated("documentSymbol.hierarchicalDocumentSymbolSupport") == true,
            has_action_literals: stated("codeAction.codeActionLiteralSupport").is_object(),
            has_preferred_actions: *stated("codeAction.isPreferredSupport") == true,
            prepares_renames: *stated("rename.prepareSupport") == true,
            has_unnecessary_tag: list("publishDiagnostics.tagSupport.valueSet").contains(&1.into()),
            has_related_information: *stated("publishDiagnostics.relatedInformation") == true,
        }
    }
}
