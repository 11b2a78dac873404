//! The reduction graph of a λ-term: every way to β-reduce it, with α-equal terms merged.

use rustc_hash::FxHashMap;

use super::trace::candidates;
use super::{Pen, Refusal};
use crate::de_bruijn::nameless;
use crate::print::Style;
use crate::program::{Fuel, Program};
use crate::step::{BUILD_COST, Configuration, step_at};
use crate::term::Term;
use crate::unfold::Unfolder;

const LARGEST_UNFOLDED: u32 = 100_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    /// Breadth first, so the first is the term itself.
    pub nodes: Vec<Vertex>,
    pub edges: Vec<(usize, usize)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vertex {
    pub term: String,
    pub is_normal: bool,
    /// The fewest steps that reach it.
    pub depth: usize,
    /// Some of its reducts are left out.
    pub is_cut: bool,
}

impl Graph {
    pub fn is_cut(&self) -> bool {
        self.nodes.iter().any(|node| node.is_cut)
    }
}

pub fn graph(
    pen: Pen<'_>,
    program: Program<'_>,
    term: &Term,
    most_nodes: usize,
    fuel: &mut Fuel<'_>,
) -> Result<Graph, Refusal> {
    // Two terms can be seen to be α-equal only with their abbreviations written out.
    let start = Unfolder::new(program.language, program.definitions, LARGEST_UNFOLDED).unfold(term);
    let start =
        start.ok_or(format!("With its abbreviations written out, this term has over {LARGEST_UNFOLDED} parts."))?;
    let up_to_alpha = |term: &Term| Style::new(program.language, pen.style.charset).term(&nameless(term));
    let mut numbers = FxHashMap::from_iter([(up_to_alpha(&start), 0)]);
    let (mut graph, mut terms) = (Graph::default(), vec![(start, 0)]);
    while let Some((term, depth)) = terms.get(graph.nodes.len()).cloned() {
        let from = graph.nodes.len();
        let is_normal = candidates(program, &term, 1).is_empty();
        let mut vertex = Vertex { term: pen.term(&term), is_normal, depth, is_cut: !is_normal && !pen.fits(&term) };
        let redexes = if vertex.is_cut { Vec::new() } else { candidates(program, &term, usize::MAX) };
        let (configuration, first_edge) = (Configuration::start(program, term), graph.edges.len());
        for (_, path) in redexes {
            let reduct = step_at(program, &configuration, &path, fuel).map(|step| step.next.term);
            let Some(reduct) = reduct.filter(|term| fuel.spend(2 * BUILD_COST * u64::from(term.nodes())).is_ok())
            else {
                vertex.is_cut = true;
                break;
            };
            let key = up_to_alpha(&reduct);
            if !numbers.contains_key(&key) && terms.len() < most_nodes {
                numbers.insert(key.clone(), terms.len());
                terms.push((reduct, depth + 1));
            }
            match numbers.get(&key) {
                Some(to) if graph.edges[first_edge..].contains(&(from, *to)) => {}
                Some(to) => graph.edges.push((from, *to)),
                None => vertex.is_cut = true,
            }
        }
        graph.nodes.push(vertex);
    }
    Ok(graph)
}
