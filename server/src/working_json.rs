//! Working as JSON, the same on the command line and in the protocol.

use pfun_analysis::{Content, DenotationTable, End, Mark, MarkKind, Rich, Row, TextRange, Tree, Working};
use serde_json::{Value, json};

/// Each face counts positions in its own way.
pub type Ranges<'r> = &'r dyn Fn(TextRange) -> Value;

pub fn working(working: &Working, range: Ranges<'_>) -> Value {
    let mut value = match &working.content {
        Content::Steps(steps) => json!({
            "kind": "steps",
            "from": steps.from,
            "arrow": steps.arrow,
            "rows": Vec::from_iter(steps.rows.iter().map(row)),
            "end": steps.end.as_ref().map(|End { outcome, message }| json!({ "outcome": outcome, "message": message })),
        }),
        Content::Tree(root) => {
            let mut value = json!({ "kind": "tree", "calls": working.view.is_call_tree() });
            value["root"] = tree(root, range);
            value
        }
        Content::Graph(graph) => json!({
            "kind": "graph",
            "nodes": Vec::from_iter(graph.nodes.iter().map(|node| {
                json!({ "term": node.term, "normal": node.is_normal, "depth": node.depth, "cut": node.is_cut })
            })),
            "edges": Vec::from_iter(graph.edges.iter().map(|(from, to)| json!({ "from": from, "to": to }))),
            "cut": graph.is_cut(),
        }),
        Content::Tables(grids) => tables(grids),
        Content::Message(message) => json!({ "kind": "message", "message": message }),
    };
    value["range"] = range(working.heading.range);
    value["title"] = json!(working.heading.title);
    value["view"] = json!(working.view.id());
    value["notes"] = json!(working.notes);
    value
}

pub fn tables(tables: &[DenotationTable]) -> Value {
    let block = |table: &DenotationTable| {
        let DenotationTable { caption, header, rows } = table;
        json!({ "caption": caption, "header": header, "rows": rows })
    };
    json!({ "kind": "tables", "blocks": Vec::from_iter(tables.iter().map(block)) })
}

/// Without the fields that do not apply.
fn object<const N: usize>(fields: [(&str, Option<Value>); N]) -> Value {
    fields.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

pub fn row(row: &Row) -> Value {
    let renamings = row.renamings.iter().map(|renaming| json!({ "from": *renaming.from, "to": *renaming.to }));
    let parts = row.parts.iter().map(|(label, text)| json!({ "label": label, "text": text }));
    object([
        ("rule", Some(json!(row.rule))),
        ("term", Some(rich(&row.term))),
        ("context", row.context.as_deref().map(Value::from)),
        ("renamings", Some(renamings.collect())),
        ("store", row.store.as_deref().map(Value::from)),
        ("parts", (!row.parts.is_empty()).then(|| parts.collect())),
    ])
}

fn rich(Rich { text, marks }: &Rich) -> Value {
    let units = |end: usize| Some(text[..end].encode_utf16().count().into());
    let mark = |Mark { bytes, kind }: &Mark| {
        let (kind, path) = match kind {
            MarkKind::Redex => ("redex", None),
            MarkKind::Reduct => ("reduct", None),
            MarkKind::Renamed => ("renamed", None),
            MarkKind::Candidate(path) => ("candidate", Some(json!(path))),
        };
        object([("start", units(bytes.start)), ("end", units(bytes.end)), ("kind", Some(kind.into())), ("path", path)])
    };
    json!({ "text": text, "marks": Vec::from_iter(marks.iter().map(mark)) })
}

fn tree(node: &Tree, range: Ranges<'_>) -> Value {
    object([
        ("rule", Some(node.rule.as_str().into())),
        ("conclusion", Some(node.conclusion.as_str().into())),
        ("condition", node.condition.as_deref().map(Value::from)),
        ("range", node.place.map(range)),
        ("failed", node.failure.as_deref().map(Value::from)),
        ("premises", Some(node.premises.iter().map(|premise| tree(premise, range)).collect())),
        ("cut", node.is_cut.then_some(true.into())),
    ])
}
