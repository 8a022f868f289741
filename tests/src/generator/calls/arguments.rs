//! A call, with arguments that its declaration and its sample suggest.

use super::{Type, Writer};
use a0_transpile::__private::ast::{ExpressionKind, StatementKind};
use a0_transpile::__private::builtins::{Failure, Function, Kinds, Parameter, Returns};
use a0_transpile::__private::{Source, parse};

impl Writer {
    /// A call and its likely type. `given` is the place, the text and the type of an argument that is settled.
    pub(super) fn call(&mut self, callee: &Function, given: Option<(usize, &str, &Type)>) -> (String, Type) {
        let takes_lambda = self.chance(75) && callee.parameters.iter().any(|each| each.lambda.is_some());
        let (mut arguments, mut types, mut made) = (Vec::new(), Vec::<Type>::new(), Type::Any);
        for (place, parameter) in callee.parameters.iter().enumerate() {
            let sample = sample(callee, parameter.name);
            let is_optional = place > 0 && parameter.accepts.meets(Kinds::NULL);
            let omission = match (parameter.accepts == Kinds::ANY, &sample) {
                (true, None) if !callee.sample.0.is_empty() => 50,
                (true, _) => 0,
                _ if takes_lambda => 95,
                (_, Some(_)) => 15,
                (_, None) => 60,
            };
            let (text, ty) = match (given, parameter.lambda) {
                (Some((own, text, ty)), _) if own == place => (Some(text.into()), ty.clone()),
                // As a string, `fn` would have to name a function.
                (_, Some(count)) if takes_lambda || parameter.name == "fn" && !is_optional => {
                    made = if count == 2 { self.theme.clone() } else { self.key_type() };
                    let item = types.first().map_or(Type::Any, Type::item);
                    (Some(self.lambda(&[made.clone(), item][2 - count..], &made, 2)), Type::Any)
                }
                _ if is_optional && (parameter.name == "fn" || self.chance(omission)) => (None, Type::Any),
                _ => {
                    let (text, ty) = self.argument(callee, parameter, sample, types.first());
                    (Some(text), ty)
                }
            };
            arguments.extend(text.map(|text| (parameter.name, text)));
            types.push(ty);
        }
        (self.written(callee, &arguments), self.returned(&callee.returns, &types, &made))
    }

    fn written(&mut self, callee: &Function, arguments: &[(&str, String)]) -> String {
        if callee.name.contains('@') {
            let form = self.one_of(callee.name).to_owned();
            return arguments.iter().fold(form, |form, (hole, text)| form.replace(hole, text));
        }
        let fields: Vec<_> = arguments.iter().map(|(name, text)| format!("{name}: {text}")).collect();
        format!("({} {{ {} }})", callee.name, fields.join(", "))
    }

    fn argument(
        &mut self,
        callee: &Function,
        parameter: &Parameter,
        sample: Option<&str>,
        first: Option<&Type>,
    ) -> (String, Type) {
        let mut ty = self.type_among(parameter.accepts);
        // A call that can fail on values would seldom succeed without the hints in its sample.
        let trust =
            if callee.failure == Failure::OnValues && parameter.accepts != Kinds::ANY { 60 } else { 15 };
        if self.chance(if first.is_some() && parameter.accepts != Kinds::ANY { 14 } else { 2 }) {
            // The kind is most likely wrong, and must then give the same error in both forms.
            ty = self.pick(&[
                Type::Whole,
                Type::Whole,
                Type::Double,
                Type::Text,
                Type::Whole.list(),
                Type::Any,
            ]);
        } else if let Some(sample) = sample.filter(|sample| !sample.contains("=>") && self.chance(trust)) {
            let own = Type::of_literal(sample);
            let is_notation = own == Type::Text || own == Type::Any.list();
            if is_notation && parameter.accepts.without(Kinds::NULL) == own.kinds() {
                return (self.like(sample, &own), own);
            } else if own.kinds() == Kinds::LIST && parameter.accepts == Kinds::LIST {
                ty = own;
            }
        } else if let Some(first) =
            first.filter(|first| parameter.accepts == Kinds::ANY && first.item() != **first)
            && self.chance(70)
        {
            // It is an item of the first argument, or one like it.
            ty = first.item();
            if self.chance(70) {
                return (self.form("$L[$X]¦$L[$W]", &ty, 1), ty);
            }
        }
        if self.recipe.is_some() && first.is_none() && self.chance(70) && parameter.accepts.meets(Kinds::LIST)
        {
            ty = self.theme.list();
        }
        if self.has_hazards && first.is_none() && ty == Type::Whole.list() {
            return (self.form("$M¦$F", &ty, 1), ty);
        }
        if ty == Type::Double && parameter.whole.is_some() && self.chance(85) {
            ty = Type::Whole;
        }
        let is_position = ty == Type::Whole && first.is_some() && self.chance(40);
        (if is_position { self.fill("$X", &ty, 1) } else { self.value(&ty, 2) }, ty)
    }

    /// The `sample` as a constant, as a value that only the run knows, or built with one of its words replaced.
    fn like(&mut self, sample: &str, ty: &Type) -> String {
        let is_plain = sample.starts_with('"') && !sample.contains('\\');
        let words: Vec<_> = sample.match_indices(|letter: char| letter.is_ascii_alphanumeric()).collect();
        match self.random.u8(..3) {
            0 if is_plain && !words.is_empty() => {
                let ((at, _), part) = (self.pick(&words), self.form("$X¦$W¦$C¦$C", ty, 0));
                format!("str.concat {{ parts: [{}\", {part}, \"{}] }}", &sample[..at], &sample[at + 1..])
            }
            1 => format!("(count > 0 ? {sample} : {})", self.value(ty, 0)),
            _ => sample.into(),
        }
    }

    /// `made` is the type that the call's lambda gives, if it has one.
    fn returned(&mut self, returns: &Returns, arguments: &[Type], made: &Type) -> Type {
        match *returns {
            Returns::Boolean => Type::Boolean,
            Returns::Float => Type::Double,
            Returns::Value(Kinds::ANY) => made.clone(),
            Returns::Value(kinds) if arguments.first().is_some_and(|first| first.kinds().meets(kinds)) => {
                arguments[0].clone()
            }
            Returns::Value(kinds) => self.type_among(kinds),
            Returns::Argument(place) => arguments[place].clone(),
            Returns::ItemOf(place) => arguments[place].item(),
            Returns::ListOf(item) => self.returned(item, arguments, made).list(),
            Returns::RecordOf(_) | Returns::GroupsOf(_) => Type::Table(Type::Any.into()),
            Returns::Either(first, _) | Returns::Only(first, _) => self.returned(first, arguments, made),
        }
    }
}

/// The text of the argument `name` in the callee's sample, if that is a plain call.
fn sample(callee: &Function, name: &str) -> Option<&'static str> {
    const START: &str = "return ";
    let program = parse(&Source::new(format!("{START}{}", callee.sample.0))).ok()?;
    let StatementKind::Return(value) = &program.statements.first()?.kind else { return None };
    let ExpressionKind::Call { arguments, .. } = &value.kind else { return None };
    let range = arguments.entries.iter().find(|entry| entry.is_named(name))?.value.span.range();
    callee.sample.0.get(range.start - START.len()..range.end - START.len())
}
