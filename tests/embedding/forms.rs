//! A program means the same as Rust tokens, as a string and as a file.

use a0_tests::{Case, Outcome, Sandbox, compact, link_macros, link_runtime};
use a0_transpile::__private::ast::HeaderKind;
use a0_transpile::__private::{Source, expand_include, expand_inline, parse};
use proc_macro2::{Group, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote;
use std::collections::BTreeSet;

/// The cases whose source is a program in text, each once. Those of `modules` reuse the names of their files.
fn cases() -> Vec<Case> {
    let (mut cases, mut seen) = (Case::all(), BTreeSet::new());
    cases.retain(|case| !case.name.starts_with("modules/") && !case.source.contains("export {"));
    cases.retain(|case| !case.source.is_empty() && seen.insert(case.source.clone()));
    cases
}

fn imports(case: &Case) -> bool {
    case.source.contains("import \".")
}

/// The source as Rust's tokens, unless Rust cannot read it or would read a comment or end a `$"…"` early.
fn tokens(source: &str) -> Option<TokenStream> {
    let tokens: TokenStream = source.parse().ok()?;
    let text = tokens.to_string();
    (text.matches('/').count() == source.matches('/').count() && !is_misread(&tokens)).then_some(tokens)
}

fn is_misread(tokens: &TokenStream) -> bool {
    let mut previous = String::new();
    tokens.clone().into_iter().any(|tree| {
        if let TokenTree::Group(group) = &tree {
            previous.clear();
            return is_misread(&group.stream());
        }
        let text = tree.to_string();
        let is_cut = previous == "$" && text.matches('{').count() > text.matches('}').count();
        previous = text;
        is_cut || previous == "#"
    })
}

/// The same tokens as an editor may supply them: with one span, and no word of spacing.
fn flattened(tokens: TokenStream) -> TokenStream {
    let flatten = |tree| {
        let mut tree: TokenTree = match tree {
            TokenTree::Group(group) => Group::new(group.delimiter(), flattened(group.stream())).into(),
            TokenTree::Punct(punct) => Punct::new(punct.as_char(), Spacing::Alone).into(),
            other => other,
        };
        tree.set_span(Span::call_site());
        tree
    };
    tokens.into_iter().map(flatten).collect()
}

/// The code of the first error that an expansion reports.
fn error_code(expansion: &TokenStream) -> Option<String> {
    let text = expansion.to_string();
    Some(text.split_once("compile_error ! { \"")?.1.split(':').next()?.to_owned())
}

/// Compiles `items`, which have a `main`, with the real macros.
fn compile(sandbox: &Sandbox, items: &impl ToString) {
    sandbox.write("forms.rs", items.to_string());
    let mut rustc = sandbox.command("rustc");
    rustc.args(["forms.rs", "--edition=2024", "--error-format=short", "-Dwarnings", "-Cpanic=abort"]);
    // Many cases earn a warning of A0's own.
    rustc.arg("-Adeprecated");
    rustc.env("CARGO_MANIFEST_DIR", sandbox.path(""));
    // Users do not raise rustc's stack.
    link_runtime(link_macros(&mut rustc)).env_remove("RUST_MIN_STACK");
    assert_eq!(Outcome::of(&mut rustc, "").success(), "");
}

#[test]
fn a_mistake_has_one_code_in_every_form() {
    let (sandbox, runtime) = (Sandbox::default(), quote!(::a0_runtime));
    for case in cases().into_iter().filter(|case| !imports(case)) {
        let Err(error) = a0_transpile::check(&case.source) else { continue };
        let expected = error.diagnostics().next().unwrap().1.code();
        let source = &case.source;
        sandbox.write("main.a0", source);
        let file = expand_include(quote!(mod main = "main.a0"), runtime.clone(), &sandbox.path(""));
        // Only positions show that a `[` touches what is before it.
        let needs_positions = a0_transpile::check(&source.replace('[', " [")).is_ok();
        let unplaced = tokens(source).filter(|_| !needs_positions).map(flattened);
        let inline = [Some(quote!(#source)), tokens(source), unplaced];
        for expansion in inline
            .into_iter()
            .flatten()
            .map(|form| expand_inline(form, &runtime, &sandbox.path("")))
            .chain([file])
        {
            let code = error_code(&expansion);
            assert!(
                error.diagnostics().any(|(_, each)| Some(each.code()) == code.as_deref()),
                "{}: {code:?} for {expected}",
                case.name
            );
        }
    }
}

#[test]
fn a_hash_among_tokens_points_to_the_other_forms() {
    let message =
        expand_inline("return 1 # one".parse().unwrap(), &quote!(::a0_runtime), "".as_ref()).to_string();
    assert!(["E_LEX", "`//`", "string"].iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn rustc_is_asked_for_a_field_behind_any_function_that_only_rearranges() {
    for stage in ["reverse", "sort", "unique", "unique { by: item => 1 }", "slice { to: 2 }"] {
        let source = format!("return $items |> {stage} |> map {{ fn: item => item.cnts }}");
        let rust = expand_inline(source.parse().unwrap(), &quote!(::a0_runtime), "".as_ref()).to_string();
        assert!(rust.contains("names_0 . cnts"), "{stage}");
    }
}

/// The other forms share the lexer that conformance tests, so only the slow suite gives them every case.
const OTHER_FORMS_STRIDE: usize = if cfg!(feature = "slow") { 1 } else { 16 };

#[test]
fn what_rust_keeps_out_of_a_string_is_explained() {
    for (source, hint) in [
        (r#"return $"{$name}""#, "let name = $name"),
        (r#"return $"{f { a: " " }}""#, "a quote between the braces"),
    ] {
        let message = expand_inline(source.parse().unwrap(), &quote!(::a0_runtime), "".as_ref()).to_string();
        assert!(message.contains("E_LEX") && message.contains(hint), "{message}");
    }
}

#[test]
fn every_program_gives_one_result_in_every_form() {
    let mut cases = cases();
    cases.retain(|case| {
        (a0_transpile::check(&case.source).is_ok() || imports(case) && case.exit != 2)
            && tokens(&case.source).is_some()
    });
    assert!(cases.len() > 350, "{}", cases.len());
    // rustc takes far longer for one large crate than for several small ones. The generated cases are most
    // of the text and use no syntax of their own, so they are left to the slow suite.
    let is_kept = |case: &Case| cfg!(feature = "slow") || !case.name.starts_with("generated/");
    let cases: Vec<Case> = cases.into_iter().filter(is_kept).collect();
    let batches: Vec<&[Case]> = cases.chunks(64).collect();
    std::thread::scope(|scope| {
        for half in [0, 1] {
            let batches = batches.iter().skip(half).step_by(2);
            scope.spawn(|| batches.for_each(|cases| compare_forms(cases)));
        }
    });
}

fn compare_forms(cases: &[Case]) {
    let has_other_forms = |index: usize| index.is_multiple_of(OTHER_FORMS_STRIDE);
    let (sandbox, mut arms) = (Sandbox::default(), Vec::new());
    for (index, Case { source, files, .. }) in cases.iter().enumerate() {
        let path = format!("{index}.a0");
        sandbox.write(&path, source);
        files
            .iter()
            .filter(|(name, _)| name.contains(".a0"))
            .for_each(|(name, text)| sandbox.write(name, text));
        let headers = parse(&Source::new(source)).unwrap().headers;
        let inputs = headers.iter().flat_map(|header| match &header.kind {
            HeaderKind::Input(names) => &names[..],
            _ => &[],
        });
        let (inputs, tokens) = (inputs.map(|_| quote!(&Value::default())), tokens(source).unwrap());
        let shared =
            expand_inline(flattened(quote!(with host; #tokens)), &quote!(::a0_runtime), &sandbox.path(""));
        let placed = expand_inline(quote!(with host; #tokens), &quote!(::a0_runtime), &sandbox.path(""));
        assert_eq!(error_code(&shared), None, "{source}");
        // Only before a `[` do positions count.
        assert!(without_sites(&shared) == without_sites(&placed) || has_list_statement(source), "{source}");
        // As it is written, since printing tokens would lose their lines.
        let written = source.trim_start_matches('\u{feff}');
        arms.push(format!("({index}, \"tokens\") => |host| a0! {{ with host;\n{written}\n}},"));
        let others = quote! {
            (#index, "string") => |host| a0!(with host; #source),
            (#index, "file") => { include_a0!(mod file = #path); |host| file::run(host, #(#inputs),*) }
        };
        arms.extend(has_other_forms(index).then(|| others.to_string()));
    }
    let main = quote! {
        use {a0_macros::{a0, include_a0}, a0_runtime::{Error, Host, Value}};
        fn main() {
            let words: Vec<String> = std::env::args().collect();
            let run: fn(&Host<'_>) -> Result<Value, Error> =
                match (words[1].parse::<usize>().unwrap(), &*words[2]) { ARMS _ => unreachable!() };
            let result = run(&Host::from_policy().unwrap_or_default());
            print!("{}", result.map_or_else(|error| error.code().to_string(), |value| value.to_string()));
        }
    };
    compile(&sandbox, &main.to_string().replace("ARMS", &arms.concat()));
    // Only the command's flags end some programs.
    let is_limited = |case: &Case| case.args.iter().flatten().any(|word| word.starts_with("--max-"));
    for (index, case) in cases.iter().enumerate().filter(|(_, case)| !is_limited(case)) {
        let run = |form: &str| {
            let folder = case.sandbox();
            Outcome::of(folder.command(sandbox.path("forms")).args([&index.to_string(), form]), "").success()
        };
        let tokens = run("tokens");
        // Evidence and its errors hold spans, which are those of the Rust file for an inline program.
        if tokens.contains("startLine") {
            continue;
        }
        if has_other_forms(index) {
            assert_eq!([&run("string"), &run("file")], [&tokens; 2], "{}", case.name);
        }
        if let (Some(value), None, 0) = (&case.value, &case.args, case.exit) {
            assert_eq!(compact(&tokens), compact(value), "{}", case.name);
        }
    }
}

/// Whether a `[` starts a line, or is followed by `->`.
fn has_list_statement(source: &str) -> bool {
    source.lines().any(|line| line.trim_start().starts_with('[') || line.contains("] ->"))
}

/// The text of an expansion, with each `[line, column, line, column]` and the file's name left out. So are the
/// warnings, which are sorted and told apart by their places.
fn without_sites(tokens: &TokenStream) -> String {
    let is_site = |group: &Group| {
        let text = group.stream().to_string();
        text.split(" , ").count() == 4 && text.split(" , ").all(|number| number.parse::<u32>().is_ok())
    };
    let (mut is_file, mut is_after_warnings) = (0, false);
    let text = |tree: TokenTree| {
        let is_warnings = std::mem::replace(&mut is_after_warnings, tree.to_string() == "warnings");
        is_file = if tree.to_string() == "file" { 3 } else { is_file - 1 };
        match tree {
            TokenTree::Group(group) if is_site(&group) => String::new(),
            _ if is_warnings => String::new(),
            TokenTree::Group(group) => format!("({})", without_sites(&group.stream())),
            _ if is_file == 1 => String::new(),
            other if ["AT_", "\" Line "].iter().any(|start| other.to_string().starts_with(start)) => {
                String::new()
            }
            other => format!("{other} "),
        }
    };
    tokens.clone().into_iter().map(text).collect::<String>().replace("const : Site = ; ", "")
}

#[test]
#[cfg(feature = "slow")]
fn wide_deep_and_long_programs_need_no_crate_attribute() {
    let fields = |value: &str| {
        (0..1000).map(|index| format!("k{index}: {value}{index}")).collect::<Vec<_>>().join(", ")
    };
    let programs = [
        (format!("return len {{ in: keys {{ in: {{ {} }} }} }}", fields("")), 1000),
        (format!("let all = {{ {} }} return all.k999 + len {{ in: all }}", fields("$one + ")), 2000),
        (format!("return len {{ in: {}$one{} }}", "[".repeat(255), "]".repeat(255)), 1),
        (
            format!("return {}$one{}", "if ($one) { return ".repeat(255), " } else { return 0 }".repeat(255)),
            1,
        ),
        (format!("let n = $one return n{}", " + n".repeat(5000)), 5001),
    ];
    let checks = programs.iter().map(|(source, expected)| {
        let tokens: TokenStream = source.parse().unwrap();
        quote!(assert_eq!(a0_macros::a0! { #tokens }.unwrap(), #expected.into());)
    });
    let sandbox = Sandbox::default();
    compile(&sandbox, &quote!(fn main() { let one = 1; #(#checks)* print!("agreed") }));
    assert_eq!(Outcome::of(&mut sandbox.command(sandbox.path("forms")), "").success(), "agreed");
}
