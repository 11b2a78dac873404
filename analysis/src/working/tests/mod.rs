mod examples;
mod properties;
mod scale;

use super::*;
use crate::{Contents, Host, Settings};

/// A file, and where its last item is.
fn open(source: &str, settings: Settings) -> (Analysis, FileId, TextSize) {
    let mut host = Host::new();
    host.set_settings(settings);
    let file = host.set_file("test.pfun".as_ref(), Contents::Text(source.into()));
    (host.snapshot(), file, TextSize::of(source.trim_end()))
}

fn ask(source: &str, query: &Query) -> Working {
    let (analysis, file, offset) = open(source, Settings { budget: 5_000_000, ..Settings::default() });
    analysis.working(file, offset, query).unwrap().unwrap()
}

fn content(source: &str, view: View) -> Content {
    ask(source, &Query::new(view, Extent::Document)).content
}

fn tree(content: Content) -> Tree {
    let Content::Tree(tree) = content else { panic!("no tree: {content:?}") };
    tree
}

fn steps(content: Content) -> Steps {
    let Content::Steps(steps) = content else { panic!("no steps: {content:?}") };
    steps
}
