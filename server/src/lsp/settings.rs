//! The `pfun` section of the editor's settings.

use pfun_analysis::Charset;
use serde_json::Value;

pub const SECTION: &str = "pfun";

#[derive(Clone, PartialEq)]
pub struct Settings {
    pub analysis: pfun_analysis::Settings,
    pub code_lens: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { analysis: pfun_analysis::Settings::default(), code_lens: true }
    }
}

impl Settings {
    /// Takes what `section` mentions. A bad value changes nothing, and gives a complaint.
    pub fn update(&mut self, section: &Value) -> Vec<String> {
        let mut reader = Reader { section: section.get(SECTION).unwrap_or(section), complaints: Vec::new() };
        let analysis = &mut self.analysis;
        reader.read("budget", "a whole number of steps, or 0 for no limit", whole_number, &mut analysis.budget);
        reader.read("symbols", "\"unicode\" or \"ascii\"", charset, &mut analysis.charset);
        for (key, switch) in [
            ("inlayHints.types", &mut analysis.type_hints),
            ("inlayHints.results", &mut analysis.result_hints),
            ("inlayHints.claims", &mut analysis.claim_hints),
            ("codeLens", &mut self.code_lens),
        ] {
            reader.read(key, "true or false", Value::as_bool, switch);
        }
        let is_group = |value: &Value| value.is_object().then_some(());
        reader.read("inlayHints", "a group with `types`, `results` and `claims`", is_group, &mut ());
        reader.complaints
    }
}

struct Reader<'a> {
    section: &'a Value,
    complaints: Vec<String>,
}

impl Reader<'_> {
    fn read<T>(&mut self, key: &str, wanted: &str, parse: impl Fn(&Value) -> Option<T>, setting: &mut T) {
        let nested = key.split('.').try_fold(self.section, |group, name| group.get(name));
        let Some(value) = nested.or(self.section.get(key)).filter(|value| !value.is_null()) else { return };
        match parse(value) {
            Some(parsed) => *setting = parsed,
            None => self.complaints.push(format!(
                "The setting `{SECTION}.{key}` must be {wanted}, but it is {value}. It keeps its earlier value."
            )),
        }
    }
}

/// Lua and JavaScript may write a large integer as `1e9`.
fn whole_number(value: &Value) -> Option<u64> {
    value
        .as_u64()
        .or(value.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0).map(|number| number as u64))
}

fn charset(value: &Value) -> Option<Charset> {
    match value.as_str()? {
        "unicode" => Some(Charset::Unicode),
        "ascii" => Some(Charset::Ascii),
        _ => None,
    }
}
