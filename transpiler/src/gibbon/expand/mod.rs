//! Replaces the primitives that work on any type with Core for the type at hand.

mod columns;
mod print;
mod shape;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::core_ir::{Binding, Expr, ExprKind, Function, Names, Program, Type};
use crate::diagnostic::Diagnostic;
use crate::ir::{DataId, DataType, FnId, Prim, Span};

/// In a program of ordinary Haskell, it only checks the types of packed files.
pub(crate) fn expand(program: &mut Program) -> Result<(), Vec<Diagnostic>> {
    let mut expander = Expander {
        types: &program.types,
        first_added: program.functions.next_idx(),
        added: Vec::new(),
        printers: FxHashMap::default(),
    };
    let mut errors = Vec::new();
    for id in program.functions.indices() {
        let function = &mut program.functions[id];
        let mut names = Names::take(function);
        let mut failures = Vec::new();
        function.body.rewrite(&mut |expr| {
            if let Err(error) = expander.primitive(expr, &mut names) {
                failures.push((expr.span, error));
            }
        });
        function.locals = names.locals;
        for (span, error) in failures {
            errors.push(error.at(written_by_user(&program.functions, id, span)));
        }
    }
    let added = expander.added.into_iter().flatten();
    program.functions.extend(added.collect::<Vec<_>>());
    errors.dedup();
    if errors.is_empty() {
        Ok(())
    } else {
        Err(errors)
    }
}

struct Expander<'p> {
    types: &'p IndexVec<DataId, DataType<Type>>,
    first_added: FnId,
    /// A function is missing only while its body is being written.
    added: Vec<Option<Function>>,
    printers: FxHashMap<DataId, FnId>,
}

enum Error {
    PrintsFunction,
    NotAnArrayElement,
    FileOfFunctions,
}

impl Error {
    fn at(self, span: Span) -> Diagnostic {
        match self {
            Error::PrintsFunction => Diagnostic::error(span, "a function cannot be printed")
                .help("is an argument missing?"),
            Error::FileOfFunctions => {
                Diagnostic::error(span, "a packed file cannot hold a function")
            }
            Error::NotAnArrayElement => {
                Diagnostic::error(span, "an array file cannot hold this type")
                    .note("its elements are `Int`, `Float`, `Char`, or tuples of those")
                    .help("give the vector a signature, such as `rows :: Vector (Int, Float)`")
            }
        }
    }
}

impl Expander<'_> {
    fn primitive(&mut self, expr: &mut Expr, names: &mut Names) -> Result<(), Error> {
        let ExprKind::Prim(prim, operands) = &mut expr.kind else {
            return Ok(());
        };
        *expr = match (prim.name(), operands.as_mut_slice()) {
            ("gibbon::print_packed", [value]) => {
                self.print(value.take(), print::Style::Packed, names)?
            }
            ("gibbon::print_result", [value]) => {
                self.print(value.take(), print::Style::Result, names)?
            }
            ("gibbon::column_kinds", [vector]) => {
                columns::kinds(self.types, &vector.ty, &expr.ty, expr.span)?
            }
            ("gibbon::from_columns", [scalars, start]) => {
                columns::element(self.types, [scalars.take(), start.take()], &expr.ty, names)?
            }
            ("file::read", _) => return self.storable(&expr.ty),
            ("file::write", [.., value]) => return self.storable(&value.ty),
            _ => return Ok(()),
        };
        Ok(())
    }

    fn storable(&self, ty: &Type) -> Result<(), Error> {
        let is_function = |ty: &Type| matches!(ty, Type::Function(..));
        if shape::reaches(self.types, ty, &is_function) {
            Err(Error::FileOfFunctions)
        } else {
            Ok(())
        }
    }
}

/// `span` if the function is the user's, or else the nearest call that leads to it.
fn written_by_user(functions: &IndexVec<FnId, Function>, id: FnId, span: Span) -> Span {
    let mut reached = vec![(id, span)];
    let mut next = 0;
    while let Some(&(callee, span)) = reached.get(next) {
        if !functions[callee].origin.in_library {
            return span;
        }
        for (caller, function) in functions.iter_enumerated() {
            function.body.walk(&mut |expr| {
                if matches!(expr.kind, ExprKind::Global(id) if id == callee)
                    && reached.iter().all(|&(known, _)| known != caller)
                {
                    reached.push((caller, expr.span));
                }
            });
        }
        next += 1;
    }
    span
}

fn prim(name: &str, operands: Vec<Expr>, ty: Type, span: Span) -> Expr {
    let prim = Prim::by_name(name).expect("the table has this primitive");
    Expr::new(ExprKind::Prim(prim, operands), ty, span)
}

/// Evaluates `value` once, after `bindings`, and gives a variable that holds it.
fn named(value: Expr, bindings: &mut Vec<Binding>, names: &mut Names) -> Expr {
    let (var, span) = (names.fresh(None, value.ty.clone()), value.span);
    bindings.push(Binding::strict(var, value));
    names.var(var, span)
}
