//! Imports, in the macros and in `Build`.

use a0_macros::{a0, include_a0};
use a0_runtime::{Error, Host, Value};
use a0_tests::{Sandbox, assert_has};
use a0_transpile::__private::expand_inline;
use a0_transpile::Build;
use quote::quote;

include_a0!(mod price = "embedding/imported/price.a0");

#[test]
#[expect(deprecated, reason = "the compiler sees that one fails")]
fn every_macro_imports_and_its_errors_name_the_module() {
    let forms: [fn(Value) -> Result<Value, Error>; 2] = [
        |amount| price::run(&Host::new(), &amount),
        |amount| a0! { import "./embedding/imported/lib/rates.a0" as rates return rates.convert { amount: $amount } },
    ];
    for run in forms {
        assert_eq!(run(4.into()).unwrap(), Value::from(8));
        let error = run("x".into()).unwrap_err();
        let span = error.span().unwrap();
        assert_eq!(
            (&*span.file, span.start_line, span.start_column),
            ("embedding/imported/lib/rates.a0", 5, 10)
        );
    }
    let error =
        a0!(r#"import "./embedding/imported/lib/rates.a0" as rates return rates.rate.a"#).unwrap_err();
    assert_eq!((&*error.span().unwrap().file, error.span().unwrap().start_line), (file!(), line!() - 1));
}

#[test]
fn a_module_reads_the_fields_of_any_rust_value() {
    #[derive(serde::Serialize, a0_macros::Fields)]
    struct User<T> {
        items: Vec<T>,
    }
    #[derive(serde::Serialize, a0_macros::Fields)]
    struct Checked {
        cents: u32,
    }
    #[derive(serde::Serialize)]
    struct Plain {
        cents: u32,
    }
    let (checked, plain) =
        (User { items: vec![Checked { cents: 3 }] }, User { items: vec![Plain { cents: 4 }] });
    let sums = a0! {
        import "./embedding/imported/lib/users.a0" as users
        return [users.cents { user: $checked }, users.cents { user: $plain }]
    };
    assert_eq!(sums.unwrap().to_string(), "[3,4]");
}

#[test]
fn the_check_of_fields_ends_where_the_manual_says() {
    #[derive(serde::Serialize, a0_macros::Fields)]
    struct Order {
        buyer: Option<Buyer>,
        all: Vec<Buyer>,
    }
    #[derive(serde::Serialize, a0_macros::Fields)]
    struct Buyer {
        id: u32,
    }
    let order = Order { buyer: Some(Buyer { id: 1 }), all: vec![Buyer { id: 2 }] };
    let found = a0! {
        let numbered = enumerate { in: $order.all }
        let groups = group_by { in: $order.all, by: "id" }
        return [($order.buyer ?? {}).idd, numbered[0].value.idd, groups["2"][0].idd]
    };
    assert_eq!(found.unwrap().to_string(), "[null,null,null]");
}

#[test]
fn a_needed_feature_has_the_place_of_its_first_use() {
    let sandbox = Sandbox::default();
    sandbox.write("rules/lib.a0", "export { day }\nfn day { text } {\n  return time.parse { in: text }\n}");
    let main = "import \"./lib.a0\" as lib\ninput { a }\nreturn [parse.yaml { in: a }, lib.day { text: a }]";
    sandbox.write("rules/main.a0", main);
    Build::new().dir(sandbox.path("rules")).out_dir(sandbox.path("out")).compile().unwrap();
    assert_has(&sandbox.read("out/a0.rs").unwrap(), &["rules/main.a0:3:9\"", "rules/lib.a0:3:10\""]);
}

#[test]
fn a_mistake_in_a_module_is_quoted_at_the_import() {
    let sandbox = Sandbox::default();
    sandbox.write("m.a0", "export { x }\nlet x = totl");
    let expansion =
        expand_inline(quote!(import "./m.a0" as m return m.x), &quote!(::a0_runtime), &sandbox.path(""));
    assert_has(&expansion.to_string(), &["E_UNBOUND", "m.a0:2:9", "let x = totl"]);
}

#[test]
fn a_build_makes_no_run_for_a_module_and_reports_its_mistakes_once() {
    let sandbox = Sandbox::default();
    sandbox.write("rules/shared.a0", "export { x }\nlet x = 1");
    for name in ["rules/a.a0", "rules/z.a0"] {
        sandbox.write(name, "import \"./shared.a0\" as shared\nreturn shared.x");
    }
    let build = Build::new().out_dir(sandbox.path("out"));
    build.clone().dir(sandbox.path("rules")).compile().unwrap();
    let rust = sandbox.read("out/a0.rs").unwrap();
    assert_eq!(
        rust.lines().filter(|line| line.starts_with("pub mod")).collect::<Vec<_>>(),
        ["pub mod a {", "pub mod z {"]
    );

    let mistakes = |build: Build| {
        let error = build.compile().unwrap_err();
        error
            .diagnostics()
            .map(|(file, each)| format!("{} {file}:{}", each.code(), each.start_line()))
            .collect::<Vec<_>>()
    };
    assert_eq!(mistakes(build.clone().file(sandbox.path("rules/shared.a0"))), ["E_MODULE shared.a0:1"]);
    sandbox.write("rules/shared.a0", "export { x }\nlet x = y");
    assert_eq!(mistakes(build.dir(sandbox.path("rules"))), ["E_UNBOUND rules/shared.a0:2"]);
}

#[test]
fn source_in_a_string_reads_no_file() {
    let error =
        a0_transpile::check("import \"./embedding/imported/lib/rates.a0\" as rates return rates.rate")
            .unwrap_err();
    assert_eq!(
        error.diagnostics().map(|(_, each)| each.code()).collect::<Vec<_>>(),
        ["E_IMPORT_UNSUPPORTED"]
    );
}
