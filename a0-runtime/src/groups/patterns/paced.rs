//! Translates a pattern's syntax tree in steps, between which a run's time may end.
//!
//! `regex_syntax` cannot be interrupted, and a valid pattern can keep it busy for seconds: to ignore case it
//! visits each character of a class, and it unites classes one by one. So it gets only the leaves here.

use super::mistake;
use crate::__private::notation::Mistake;
use crate::__private::support::pace::check_deadline;
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem, Flag};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

/// `Hir::alternation` is quick for up to this many classes in a row.
const FEW_CLASSES: usize = 64;

/// As `regex_syntax::parse`. It also gives a mistake once the time is up.
pub fn parse(text: &str) -> Result<Hir, Mistake> {
    let tree = ast::parse::Parser::new().parse(text).map_err(|error| mistake(&error.into()))?;
    let flags =
        Flags { leaves: TranslatorBuilder::new(), ignores_case: false, is_unicode: true, is_lazy: false };
    Translator { text, flags }.translate(&tree)
}

#[derive(Clone)]
struct Flags {
    leaves: TranslatorBuilder,
    ignores_case: bool,
    is_unicode: bool,
    is_lazy: bool,
}

impl Flags {
    fn set(&mut self, flags: &ast::Flags) {
        self.ignores_case = flags.flag_state(Flag::CaseInsensitive).unwrap_or(self.ignores_case);
        self.is_unicode = flags.flag_state(Flag::Unicode).unwrap_or(self.is_unicode);
        self.is_lazy = flags.flag_state(Flag::SwapGreed).unwrap_or(self.is_lazy);
        self.leaves.case_insensitive(self.ignores_case).unicode(self.is_unicode);
        flags.flag_state(Flag::MultiLine).map(|is_on| self.leaves.multi_line(is_on));
        flags.flag_state(Flag::DotMatchesNewLine).map(|is_on| self.leaves.dot_matches_new_line(is_on));
        flags.flag_state(Flag::CRLF).map(|is_on| self.leaves.crlf(is_on));
    }
}

struct Translator<'a> {
    text: &'a str,
    flags: Flags,
}

fn check_time() -> Result<(), Mistake> {
    check_deadline().map_err(|_| Mistake::out_of_time())
}

impl Translator<'_> {
    fn translate(&mut self, tree: &Ast) -> Result<Hir, Mistake> {
        let translated = match tree {
            Ast::Flags(setting) => {
                self.flags.set(&setting.flags);
                Hir::empty()
            }
            Ast::Concat(concat) => Hir::concat(self.each(&concat.asts)?),
            Ast::Alternation(alternation) => alternatives(self.each(&alternation.asts)?)?,
            Ast::Group(group) => self.group(group)?,
            Ast::Repetition(repetition) => self.repetition(repetition)?,
            Ast::ClassBracketed(class) if self.flags.is_unicode => {
                Hir::class(Class::Unicode(self.bracketed(class)?))
            }
            _ => self.leaf(tree)?,
        };
        check_time().map(|()| translated)
    }

    fn each(&mut self, trees: &[Ast]) -> Result<Vec<Hir>, Mistake> {
        trees.iter().map(|tree| self.translate(tree)).collect()
    }

    fn leaf(&self, tree: &Ast) -> Result<Hir, Mistake> {
        self.flags.leaves.build().translate(self.text, tree).map_err(|error| mistake(&error.into()))
    }

    fn group(&mut self, group: &ast::Group) -> Result<Hir, Mistake> {
        let outer = self.flags.clone();
        if let Some(flags) = group.flags() {
            self.flags.set(flags);
        }
        let inner = self.translate(&group.ast)?;
        self.flags = outer;
        let Some(index) = group.capture_index() else { return Ok(inner) };
        let name = match &group.kind {
            ast::GroupKind::CaptureName { name, .. } => Some(name.name.as_str().into()),
            _ => None,
        };
        Ok(Hir::capture(Capture { index, name, sub: Box::new(inner) }))
    }

    fn repetition(&mut self, repetition: &ast::Repetition) -> Result<Hir, Mistake> {
        use ast::{RepetitionKind as Kind, RepetitionRange as Range};
        let (min, max) = match repetition.op.kind {
            Kind::ZeroOrOne => (0, Some(1)),
            Kind::ZeroOrMore => (0, None),
            Kind::OneOrMore => (1, None),
            Kind::Range(Range::Exactly(times)) => (times, Some(times)),
            Kind::Range(Range::AtLeast(min)) => (min, None),
            Kind::Range(Range::Bounded(min, max)) => (min, Some(max)),
        };
        let sub = Box::new(self.translate(&repetition.ast)?);
        Ok(Hir::repetition(Repetition { min, max, greedy: repetition.greedy != self.flags.is_lazy, sub }))
    }

    fn bracketed(&self, class: &ast::ClassBracketed) -> Result<ClassUnicode, Mistake> {
        let mut members = self.set(&class.kind)?;
        if class.negated {
            members.negate();
        }
        Ok(members)
    }

    /// The members of `set`, in every case if case is ignored.
    fn set(&self, set: &ClassSet) -> Result<ClassUnicode, Mistake> {
        let mut members = ClassUnicode::empty();
        match set {
            ClassSet::Item(item) => self.add(item, &mut members)?,
            ClassSet::BinaryOp(operation) => {
                members = self.set(&operation.lhs)?;
                let right = self.set(&operation.rhs)?;
                match operation.kind {
                    ClassSetBinaryOpKind::Intersection => members.intersect(&right),
                    ClassSetBinaryOpKind::Difference => members.difference(&right),
                    ClassSetBinaryOpKind::SymmetricDifference => members.symmetric_difference(&right),
                }
            }
        }
        if self.flags.ignores_case {
            members.case_fold_simple();
        }
        check_time().map(|()| members)
    }

    fn add(&self, item: &ClassSetItem, members: &mut ClassUnicode) -> Result<(), Mistake> {
        match item {
            ClassSetItem::Empty(_) => {}
            ClassSetItem::Literal(literal) => members.push(ClassUnicodeRange::new(literal.c, literal.c)),
            ClassSetItem::Range(range) => members.push(ClassUnicodeRange::new(range.start.c, range.end.c)),
            ClassSetItem::Union(union) => union.items.iter().try_for_each(|item| self.add(item, members))?,
            ClassSetItem::Bracketed(inner) => members.union(&self.bracketed(inner)?),
            ClassSetItem::Perl(class) => members.union(&self.named(&Ast::class_perl(class.clone()))?),
            ClassSetItem::Unicode(class) => members.union(&self.named(&Ast::class_unicode(class.clone()))?),
            ClassSetItem::Ascii(class) => {
                let (span, kind) = (class.span, ClassSet::Item(item.clone()));
                members.union(&self.named(&Ast::class_bracketed(ast::ClassBracketed {
                    span,
                    negated: false,
                    kind,
                }))?);
            }
        }
        check_time()
    }

    /// The members of a class that has a name. `Hir` has other forms for a class of one character or none.
    fn named(&self, class: &Ast) -> Result<ClassUnicode, Mistake> {
        Ok(match self.leaf(class)?.into_kind() {
            HirKind::Class(Class::Unicode(members)) => members,
            HirKind::Literal(literal) => ClassUnicode::new(
                String::from_utf8_lossy(&literal.0).chars().map(|only| ClassUnicodeRange::new(only, only)),
            ),
            _ => ClassUnicode::empty(),
        })
    }
}

/// As `Hir::alternation`, which unites the classes that its branches start with.
fn alternatives(mut branches: Vec<Hir>) -> Result<Hir, Mistake> {
    let classes = branches.iter().map_while(|branch| match branch.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        _ => None,
    });
    let count = classes.clone().count();
    if count > FEW_CLASSES {
        let mut members = ClassUnicode::empty();
        for class in classes {
            members.union(class);
            check_time()?;
        }
        branches.splice(..count, [Hir::class(Class::Unicode(members))]);
    }
    Ok(Hir::alternation(branches))
}
