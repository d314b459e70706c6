//! The guard against replacing a file that integrule did not write.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::Failure;

/// How far into a file its mark is looked for.
const HEAD: u64 = 4096;

/// A kind of file that integrule writes.
pub struct Product {
    name: &'static str,
    start: &'static str,
    mark: &'static str,
}

pub const REPORT: Product = Product { name: "report", start: "<!DOCTYPE html>", mark: "<title>integrule: " };
pub const GRAPH: Product =
    Product { name: "e-graph", start: "digraph egraph {", mark: "node [shape=box, style=rounded]" };
pub const SNAPSHOT: Product = Product { name: "snapshot", start: "", mark: "# integrule snapshot" };

impl Product {
    /// Fails if there is a file at `path` that holds anything else. Pipes and devices lose nothing.
    pub fn may_replace(&self, path: &Path) -> Result<(), Failure> {
        let mut head = Vec::new();
        if path.is_file() {
            File::open(path)
                .and_then(|file| file.take(HEAD).read_to_end(&mut head))
                .map_err(Failure::to("read", path))?;
        }
        let head = String::from_utf8_lossy(&head);
        if head.is_empty() || (head.starts_with(self.start) && head.contains(self.mark)) {
            return Ok(());
        }
        let (path, name) = (path.display(), self.name);
        Err(Failure::Other(format!(
            "{path} is no {name} of integrule's, so it is not replaced; name another file for the {name}, or remove it"
        )))
    }
}
