//! A user's file that gives the name of a built-in function its own meaning keeps it.
//!
//! The built-in function then goes, with every built-in rule and formula that rests on it.

use std::sync::Arc;

use crate::rule::format::Stage;
use crate::rule::loaded::Rule;
use crate::rule::program::Pattern;
use crate::rule::set::RuleSet;
use crate::rule::vocabulary;
use crate::syntax::{Tree, read_formula};

impl Rule {
    /// The function that this identity defines, by its value or its derivative at holes and numbers.
    /// A file of version 1 knew no declared functions, so there such a function is the file's own.
    pub(in crate::rule) fn defined_function(&self) -> Option<(&str, usize)> {
        let pattern = &self.program.pattern;
        let call = pattern.differentiated().unwrap_or(pattern);
        let is_plain = call.required().all(|arg| matches!(arg, Pattern::Hole(_) | Pattern::Number(_)));
        call.as_named().filter(|_| is_plain || self.stage == Stage::Definition)
    }

    fn calls(&self, name: &str) -> bool {
        let context = &self.origin.context;
        if vocabulary::named(name).next().is_some() && !context.own_functions.contains(name) {
            return false;
        }
        // Reading every rule would be slow, and nearly all can be passed over by their text.
        let record = &self.origin.record;
        let is_call = |node: &Tree| matches!(node, Tree::Call(own, _) if own == name);
        let may_call = [&record.from, &record.to].into_iter().chain(&record.when).any(|text| text.contains(name))
            || self.origin.case.applied_names().any(|own| own == name)
            || context.abbreviations.iter().any(|own| own.body.nodes().any(is_call));
        may_call && {
            let formulas = [self.from(), self.to()].into_iter().chain(self.when()).chain(self.abbreviations());
            let mut mentions = formulas.filter(|text| text.contains(name));
            mentions.any(|text| read_formula(&text).ok().is_none_or(|tree| tree.nodes().any(is_call)))
        }
    }
}

impl RuleSet {
    /// Takes out the built-in function `name` of this many arguments, if there is one, and all that rests on it.
    pub(in crate::rule) fn shadow(&mut self, name: &str, arity: usize) {
        let count = self.functions.len();
        self.functions
            .retain(|function| !(function.is_built_in && function.name() == name && function.arity() == arity));
        if self.functions.len() == count {
            return;
        }
        self.rules.retain(|rule| !(rule.is_built_in && rule.calls(name)));
        let mut lost = Vec::new();
        for function in self.functions.iter_mut().filter(|function| function.is_built_in) {
            let callers = function.callers_of(name);
            match (!callers.is_empty()).then(|| function.without(&callers)) {
                Some(Some(reduced)) => *function = Arc::new(reduced),
                Some(None) => lost.push(function.clone()),
                None => {}
            }
        }
        lost.iter().for_each(|function| self.shadow(function.name(), function.arity()));
    }
}
