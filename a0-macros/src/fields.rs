//! `#[derive(Fields)]`. serde's own reader of attributes gives the names, so the two derives cannot disagree.

use a0_transpile::__private::{field_name, field_number};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use serde_derive_internals::ast::{Container, Data, Field, Style, Variant};
use serde_derive_internals::attr::TagType;
use serde_derive_internals::{Ctxt, Derive, replace_receiver};
use std::collections::BTreeMap;
use syn::{DeriveInput, parse_quote};

/// A type whose form only serde knows gets nothing, and is then converted as if it had no derive.
pub fn expand(input: TokenStream, runtime: &TokenStream) -> TokenStream {
    let mut input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    replace_receiver(&mut input);
    let context = Ctxt::new();
    let container = Container::from_ast(&context, &input, Derive::Serialize, &format_ident!("private"));
    // A mistake in an attribute is for `Serialize` to report.
    let (Ok(()), Some(container)) = (context.check(), container) else { return quote!() };
    let (attributes, rt) = (&container.attrs, quote!(#runtime::__private::in_place));
    let items = match &container.data {
        _ if attributes.type_into().is_some() || attributes.remote().is_some() => None,
        Data::Struct(_, fields) if attributes.transparent() => fields
            .iter()
            .find(|field| field.attrs.transparent())
            .and_then(|field| wrapper(&container, field, &rt)),
        Data::Struct(Style::Newtype, fields) => wrapper(&container, &fields[0], &rt),
        Data::Struct(Style::Struct, fields) => record(&container, fields, &rt),
        Data::Struct(Style::Tuple | Style::Unit, _) => None,
        Data::Enum(variants) => names(&container, variants, &rt),
    };
    items.map(|items| quote!(const _: () = { #items };)).unwrap_or_default()
}

/// Whether serde writes the field as it lies, and a reference may point at it.
fn is_in_place(container: &Container<'_>, field: &Field<'_>) -> bool {
    field.attrs.serialize_with().is_none() && !container.attrs.is_packed()
}

fn record(container: &Container<'_>, fields: &[Field<'_>], rt: &TokenStream) -> Option<TokenStream> {
    // Each key, with the field that alone gives its value.
    let mut keys = BTreeMap::new();
    if let TagType::Internal { tag } = container.attrs.tag() {
        keys.insert(tag, None);
    }
    for field in fields.iter().filter(|field| !field.attrs.skip_serializing()) {
        if field.attrs.flatten() {
            return None;
        }
        keys.entry(&field.attrs.name().serialize_name().value)
            .and_modify(|earlier| *earlier = None)
            .or_insert(Some(field).filter(|field| is_in_place(container, field)));
    }

    let (ident, generics) = (&container.ident, container.generics);
    let (parameters, arguments, clause) = generics.split_for_impl();
    let view = format_ident!("FieldsOf{}", ident, span = Span::call_site());
    let names: Vec<_> = keys.keys().map(|key| field_name(key, Span::call_site())).collect();
    let numbers = keys.keys().map(|key| field_number(key));
    let (types, getters): (Vec<_>, Vec<_>) = keys
        .values()
        .map(|field| {
            let Some(Field { member, attrs, ty, .. }) = field else {
                return (quote!(()), quote!(#rt::Getter::BY_SERDE));
            };
            let kept = attrs.skip_serializing_if().map(|skips| quote!(.filter(|_| !#skips(&__owner.#member))));
            (quote!(#ty), quote!(#rt::Getter::new(|__owner: &Self| ::core::option::Option::Some(&__owner.#member) #kept)))
        })
        .unzip();
    Some(quote! {
        pub struct #view #generics #clause {
            #(pub #names: #rt::Getter<#ident #arguments, #types>,)*
            __owner: ::core::marker::PhantomData<#ident #arguments>,
        }

        #(impl #parameters #rt::HasField<#numbers> for #view #arguments #clause {})*

        #[automatically_derived]
        impl #parameters #rt::Fields for #ident #arguments #clause {
            type Struct = Self;
            type Names = #view #arguments;
            const NAMES: Self::Names = #view { #(#names: #getters,)* __owner: ::core::marker::PhantomData };

            #[inline]
            fn fields(&self) -> ::core::option::Option<&Self> {
                ::core::option::Option::Some(self)
            }
        }
    })
}

/// A wrapper is as plain as what it holds.
fn wrapper(container: &Container<'_>, field: &Field<'_>, rt: &TokenStream) -> Option<TokenStream> {
    let (ident, Field { member, ty, .. }) = (&container.ident, field);
    let mut generics = container.generics.clone();
    // With `for`, a bound that does not hold leaves the trait out, and is no error.
    generics.make_where_clause().predicates.push(parse_quote!(for<'__any> #ty: #rt::Plain));
    let (parameters, arguments, clause) = generics.split_for_impl();
    is_in_place(container, field).then(|| {
        quote! {
            #[automatically_derived]
            impl #parameters #rt::Plain for #ident #arguments #clause {
                const IS_TEXT: ::core::primitive::bool = <#ty as #rt::Plain>::IS_TEXT;

                #[inline]
                fn scalar(&self) -> #rt::Scalar<'_> {
                    #rt::Plain::scalar(&self.#member)
                }
            }
        }
    })
}

/// An enum without data is the name of its variant.
fn names(container: &Container<'_>, variants: &[Variant<'_>], rt: &TokenStream) -> Option<TokenStream> {
    let is_name = |Variant { style, attrs, .. }: &Variant<'_>| {
        matches!(style, Style::Unit)
            && !(attrs.skip_serializing() || attrs.untagged() || attrs.serialize_with().is_some())
    };
    let (ident, (parameters, arguments, clause)) = (&container.ident, container.generics.split_for_impl());
    let idents = variants.iter().map(|variant| &variant.ident);
    let texts = variants.iter().map(|variant| &variant.attrs.name().serialize_name().value);
    (matches!(container.attrs.tag(), TagType::External) && variants.iter().all(is_name)).then(|| {
        quote! {
            #[automatically_derived]
            impl #parameters #rt::Plain for #ident #arguments #clause {
                const IS_TEXT: ::core::primitive::bool = true;

                #[inline]
                fn scalar(&self) -> #rt::Scalar<'_> {
                    match *self { #(Self::#idents => #rt::Scalar::Text(#texts),)* }
                }
            }
        }
    })
}
