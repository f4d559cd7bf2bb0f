//! The faults that show once names are bound, with nothing evaluated.

use crate::{Binding, Code, Context, Error, ErrorKind, Expr, Label, Name, excerpt};

impl Code {
    /// An error for each call of a built-in with a number of arguments that it does not take.
    /// A call is passed over if an argument `spreads` into any number of values.
    pub fn wrong_counts(&self, spreads: impl Fn(&Expr) -> bool) -> impl Iterator<Item = Error> {
        self.tree.walk().filter_map(move |id| {
            let Expr::Call(target, arguments) = &self.tree[id] else { return None };
            let Expr::Name(Name { binding: Binding::Builtin(builtin), .. }) = &self.tree[*target] else {
                return None;
            };
            let is_counted = !arguments.iter().any(|&argument| spreads(&self.tree[argument]));
            Some(builtin.overload_for(arguments.len()).err().filter(|_| is_counted)?.at(self.tree.span(id)))
        })
    }
}

impl Context<'_> {
    /// An error for each name in `code` that is bound to nothing.
    pub fn unknown_names(&self, code: &Code) -> impl Iterator<Item = Error> {
        // The walk comes to a call's target straight after the call.
        let mut target = None;
        code.tree.walk().filter_map(move |id| match &code.tree[id] {
            Expr::Name(Name { text, binding: Binding::Unknown }) => {
                Some(self.unknown_name(text, target == Some(id), code.inputs.iter()).at(code.tree.span(id)))
            }
            Expr::Call(called, _) => {
                target = Some(*called);
                None
            }
            _ => None,
        })
    }

    /// The error for a name that is bound to nothing, with the nearest name that is.
    #[cold]
    pub fn unknown_name<'n>(
        &self,
        name: &str,
        is_called: bool,
        locals: impl Iterator<Item = &'n Label>,
    ) -> Error {
        /// Listing a candidate costs this much, however short it is.
        const LEAST_COMPARISONS: usize = 64;
        let library = self.language.library();
        let noun = if is_called { "function" } else { "name" };
        let error = Error::new(ErrorKind::Name, format!("unknown {noun} `{}`", excerpt(name)));
        if !is_called && (library.get(name).is_some() || self.scope.function(name).is_some()) {
            return error.with_help(format!("`{name}` is a function, and needs its arguments"));
        }
        if self.comparisons_left() == 0 {
            return error;
        }
        let built_in = if is_called {
            library.iter().map(|builtin| builtin.name()).collect()
        } else {
            self.language.constant_names()
        };
        let variables = if self.arguments.hides_variables { Vec::new() } else { self.scope.names() };
        let own: Vec<String> = locals
            .map(ToString::to_string)
            .chain(variables)
            .chain(self.language.variable_names(self.scope))
            .collect();
        let candidates = own.iter().map(String::as_str).chain(built_in);
        let cost =
            |candidate: &&str| self.count_comparisons(LEAST_COMPARISONS + name.len() * candidate.len());
        error.suggesting(name, candidates.inspect(cost).take_while(|_| self.comparisons_left() > 0))
    }
}
