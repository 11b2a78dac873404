//! The database and its inputs.

use std::path::PathBuf;
use std::sync::Arc;

use pfun_language::Charset;
use rustc_hash::FxHashMap;

pub(crate) use salsa::Database as Db;

#[salsa::db]
#[derive(Clone, Default)]
pub(crate) struct Database {
    storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[cfg(test)]
impl Database {
    /// Appends the name of each query that runs to `log`.
    pub(crate) fn logging(log: Arc<std::sync::Mutex<Vec<String>>>) -> Database {
        let record = move |event: salsa::Event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                log.lock().unwrap().push(format!("{database_key:?}"));
            }
        };
        Database { storage: salsa::Storage::new(Some(Box::new(record))) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Contents {
    Text(Arc<str>),
    /// With the cause, such as "there is no such file".
    Unreadable(String),
}

#[salsa::input(debug)]
pub struct FileId {
    pub(crate) path: PathBuf,
    pub(crate) contents: Contents,
}

impl FileId {
    pub(crate) fn text(self, db: &dyn Db) -> &str {
        match self.contents(db) {
            Contents::Text(text) => text,
            Contents::Unreadable(_) => "",
        }
    }
}

#[salsa::input(singleton)]
pub(crate) struct Workspace {
    pub(crate) files: FxHashMap<PathBuf, FileId>,
    #[returns(copy)]
    pub(crate) charset: Charset,
    #[returns(copy)]
    pub(crate) lints: bool,
}
