//! The e-graph of values, for Graphviz.

use std::fmt::Write;

use super::Saturation;
use super::language::Head;
use crate::syntax::infix;

/// The text as the inside of a Graphviz string.
pub fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")
}

impl Saturation {
    /// One box for each class, with its cheapest node in bold. The names of nodes start with `prefix`.
    pub fn clusters(&self, prefix: &str) -> String {
        let (graph, names) = (&self.graph, &self.graph.analysis.names);
        let (mut dot, mut edges) = (String::new(), String::new());
        for class in graph.classes() {
            let _ = writeln!(dot, "  subgraph cluster_{prefix}{} {{\n    style=dotted", class.id);
            for (position, node) in class.nodes.iter().enumerate() {
                let label = match node.head {
                    Head::Leaf(_) => infix(names.term(node.head, &[])),
                    Head::Named(place) => names.name(place).to_owned(),
                    Head::Sum => "+".to_owned(),
                    Head::Product => "*".to_owned(),
                    Head::Power => "^".to_owned(),
                    Head::Call(function) => function.name().to_owned(),
                };
                let args: Vec<_> = node.children.iter().map(|&child| graph[child].data.term).collect();
                let width = if names.is_verbatim(class.data.term, node.head, &args)
                    && names.known_head(class.data.term) == Some(node.head)
                {
                    2.5
                } else {
                    1.0
                };
                let name = format!("{prefix}{}_{position}", class.id);
                let _ = writeln!(dot, "    {name} [label=\"{}\", penwidth={width}]", escaped(&label));
                for (place, child) in (1..).zip(node.children.iter().map(|&child| graph.find(child))) {
                    let is_ordered = args.len() > 1 && !matches!(node.head, Head::Sum | Head::Product);
                    let order = if is_ordered { format!(", taillabel={place}") } else { String::new() };
                    let _ = writeln!(edges, "  {name} -> {prefix}{child}_0 [lhead=cluster_{prefix}{child}{order}]");
                }
            }
            dot += "  }\n";
        }
        dot + &edges
    }
}
