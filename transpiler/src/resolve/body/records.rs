//! Record syntax becomes positional constructors and matches.

use super::Resolver;
use crate::ir::Span;
use crate::resolve::error::{Error, Sort};
use crate::resolve::scope::{Entity, Space};
use crate::resolve::tree::{Clause, Expr, ExprKind, Match, Pattern, PatternKind};
use crate::resolve::{Declarations, Source};
use crate::syntax::ast::{self, Fields, Ident, Name};
use crate::typed::{ConRef, Constructor, LocalId, TypeId};

impl<'r> Resolver<'r> {
    pub(super) fn construction(
        &mut self,
        name: &Name,
        fields: &Fields<ast::Expr>,
        span: Span,
    ) -> Expr {
        let constructor = self.variable(name);
        let values = fields
            .named
            .iter()
            .map(|(label, value)| (label, self.expr(value)))
            .collect();
        let ExprKind::Constructor(con) = constructor.kind else {
            return constructor;
        };
        let declared = self.declarations.program.constructor(con);
        let (slots, strays) = self.arrange(declared, values);
        let (mut args, mut missing) = (Vec::new(), Vec::new());
        for (slot, field) in slots.into_iter().zip(&declared.fields) {
            let label = field.name.as_deref().unwrap_or("_");
            let wildcard = fields.wildcard.filter(|_| self.sees_field(con, label));
            let value = slot.or_else(|| self.wildcard_value(label, wildcard?));
            args.push(value.unwrap_or_else(|| {
                if !field.strict {
                    missing.push(label.into());
                } else if strays.is_empty() {
                    self.error(
                        span,
                        Error::MissingStrictField {
                            constructor: name.text.clone(),
                            name: label.into(),
                        },
                    );
                }
                ExprKind::Fail(
                    format!("missing field `{label}` in the construction of `{name}`").into(),
                )
                .at(span)
            }));
        }
        if !missing.is_empty() && strays.is_empty() {
            self.error(
                span,
                Error::MissingFields {
                    constructor: name.text.clone(),
                    names: missing,
                },
            );
        }
        constructor.apply(args, span)
    }

    /// `..` stands only for the fields that have been imported.
    fn sees_field(&self, con: ConRef, label: &str) -> bool {
        let Declarations {
            scopes,
            module_of_file,
            program,
            ..
        } = self.declarations;
        let home = &scopes[module_of_file[&program.constructor(con).span.file]];
        let key = (Space::Values, label.into());
        home.own
            .get(&key)
            .is_some_and(|&field| scopes[self.module].reaches(&key, field))
    }

    /// What `..` gives a field: the variable of its name, unless that is only the selector.
    fn wildcard_value(&mut self, label: &str, span: Span) -> Option<Expr> {
        let name = Name::from(Ident {
            text: label.into(),
            span,
        });
        let is_plain = |entity: &Entity| self.record_of(*entity).is_none();
        let bound = self.visible.contains_key(label)
            || self
                .declarations
                .meanings(self.module, Space::Values, &name)
                .iter()
                .any(is_plain);
        bound.then(|| self.variable(&name))
    }

    pub(super) fn record_pattern(
        &mut self,
        name: &Name,
        fields: &Fields<ast::Pattern>,
        siblings: LocalId,
        span: Span,
    ) -> Pattern {
        let constructor = self.variable(name);
        let parts: Vec<_> = fields
            .named
            .iter()
            .map(|(label, part)| (label, self.pattern(part, siblings)))
            .collect();
        let ExprKind::Constructor(con) = constructor.kind else {
            return PatternKind::Invalid(parts.into_iter().map(|(_, part)| part).collect())
                .at(span);
        };
        let declared = self.declarations.program.constructor(con);
        let (slots, mut strays) = self.arrange(declared, parts);
        let mut parts = Vec::new();
        for (slot, field) in slots.into_iter().zip(&declared.fields) {
            parts.push(match (slot, &field.name, fields.wildcard) {
                (Some(part), ..) => part,
                (None, Some(label), Some(span)) if self.sees_field(con, label) => {
                    Pattern::variable(
                        self.bind(
                            &Ident {
                                text: label.into(),
                                span,
                            },
                            siblings,
                        ),
                        span,
                    )
                }
                _ => PatternKind::Wildcard.at(span),
            });
        }
        if strays.is_empty() {
            return PatternKind::Constructor(con, parts).at(span);
        }
        strays.append(&mut parts);
        PatternKind::Invalid(strays).at(span)
    }

    /// Puts labelled items in the order of the fields. Also gives those that have no place.
    fn arrange<T>(
        &self,
        constructor: &Constructor,
        items: Vec<(&Name, T)>,
    ) -> (Vec<Option<T>>, Vec<T>) {
        self.check_distinct(items.iter().map(|(label, _)| *label));
        let mut slots: Vec<_> = constructor.fields.iter().map(|_| None).collect();
        let mut strays = Vec::new();
        for (label, item) in items {
            if let Some(index) = position(constructor, &label.text) {
                strays.extend(slots[index].replace(item));
                continue;
            }
            let labels = constructor
                .fields
                .iter()
                .filter_map(|field| field.name.as_deref());
            let error = Error::NoSuchField {
                constructor: constructor.name.as_str().into(),
                name: label.text.clone(),
                candidates: labels.map(Into::into).collect(),
            };
            self.error(label.span, error);
            strays.push(item);
        }
        (slots, strays)
    }

    fn check_distinct<'n>(&self, labels: impl Iterator<Item = &'n Name>) {
        let mut seen: Vec<&Name> = Vec::new();
        for label in labels {
            if let Some(first) = seen.iter().find(|other| other.text == label.text) {
                self.error(
                    label.span,
                    Error::Duplicate {
                        name: label.text.clone(),
                        first: first.span,
                    },
                );
            }
            seen.push(label);
        }
    }

    pub(super) fn update(
        &mut self,
        record: &ast::Expr,
        fields: &[(Name, ast::Expr)],
        span: Span,
    ) -> Expr {
        let record = self.expr(record);
        let values: Vec<_> = fields.iter().map(|(_, value)| self.expr(value)).collect();
        let labels: Vec<_> = fields.iter().map(|(label, _)| label).collect();
        let mut groups = Vec::new();
        let clauses = match self.updated_constructors(&labels, span)[..] {
            [] => return ExprKind::Invalid.at(span),
            [only] => vec![self.rebuild(only, &labels, values, span)],
            ref several => {
                let named: Vec<_> = values
                    .into_iter()
                    .map(|value| (value.span, self.named(value, &mut groups)))
                    .collect();
                let values = || {
                    named
                        .iter()
                        .map(|&(span, local)| ExprKind::Local(local).at(span))
                        .collect()
                };
                several
                    .iter()
                    .map(|&con| self.rebuild(con, &labels, values(), span))
                    .collect()
            }
        };
        let matching = Match::generated("no match in a record update", clauses);
        ExprKind::Case(vec![record], matching)
            .at(span)
            .under(groups, span)
    }

    /// The constructors that have all of the labels.
    fn updated_constructors(&self, labels: &[&Name], span: Span) -> Vec<ConRef> {
        self.check_distinct(labels.iter().copied());
        let owner = |label: &&Name| {
            let owner =
                self.record_of(self.declarations.lookup(self.module, Sort::Field, label)?);
            if owner.is_none() {
                self.error(
                    label.span,
                    Error::NotAField {
                        name: label.text.clone(),
                    },
                );
            }
            owner
        };
        let Some(owners) = labels.iter().map(owner).collect::<Option<Vec<_>>>() else {
            return Vec::new();
        };
        let constructors: Vec<_> = (owners.first().into_iter())
            .flat_map(|&data| self.constructors(data))
            .filter(|(_, declared)| {
                labels
                    .iter()
                    .all(|label| position(declared, &label.text).is_some())
            })
            .map(|(con, _)| con)
            .collect();
        if constructors.is_empty() {
            let names = labels.iter().map(|label| label.text.clone()).collect();
            self.error(span, Error::UnrelatedFields { names });
        }
        constructors
    }

    /// Takes a constructor apart and builds it again with new values in some fields.
    fn rebuild(&mut self, con: ConRef, labels: &[&Name], values: Vec<Expr>, span: Span) -> Clause {
        let declared = self.declarations.program.constructor(con);
        let (mut patterns, mut args) = self.temporaries(declared.fields.len(), span);
        for (label, value) in labels.iter().zip(values) {
            if let Some(index) = position(declared, &label.text) {
                (patterns[index], args[index]) = (PatternKind::Wildcard.at(span), value);
            }
        }
        let rebuilt = ExprKind::Constructor(con).at(span).apply(args, span);
        Clause::plain(
            vec![PatternKind::Constructor(con, patterns).at(span)],
            rebuilt,
        )
    }

    pub(super) fn selector(&mut self, places: &[(ConRef, usize)], label: &str, span: Span) -> Expr {
        let mut clauses = Vec::new();
        for &(con, index) in places {
            let declared = self.declarations.program.constructor(con);
            let mut fields: Vec<_> = declared
                .fields
                .iter()
                .map(|_| PatternKind::Wildcard.at(span))
                .collect();
            let local = self.temporary(span);
            self.locals[local].name = Some(label.into());
            fields[index] = Pattern::variable(local, span);
            let pattern = PatternKind::Constructor(con, fields).at(span);
            clauses.push(Clause::plain(
                vec![pattern],
                ExprKind::Local(local).at(span),
            ));
        }
        let failure = format!("no match in record selector `{label}`");
        ExprKind::Lambda(Match::generated(&failure, clauses)).at(span)
    }

    fn constructors(
        &self,
        data: TypeId,
    ) -> impl Iterator<Item = (ConRef, &'r Constructor)> + use<'r> {
        let constructors = self.declarations.program.types[data]
            .constructors
            .iter()
            .enumerate();
        constructors.map(move |(index, declared)| (ConRef { data, index }, declared))
    }

    /// The type that an entity is a field of.
    fn record_of(&self, entity: Entity) -> Option<TypeId> {
        match entity {
            Entity::Value(value) => match self.declarations.values[value].source {
                Source::Selector(data, _) => Some(data),
                _ => None,
            },
            _ => None,
        }
    }
}

fn position(constructor: &Constructor, label: &str) -> Option<usize> {
    constructor
        .fields
        .iter()
        .position(|field| field.name.as_deref() == Some(label))
}
