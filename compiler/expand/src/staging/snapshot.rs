//! Every input of an expansion, as a constant in the executable.
//!
//! The first `eval` expands the program again from these, with the transformers' recorded answers in
//! place of the transformers. That gives the same macros and the same numbers for the variables.

use super::data::{Data, DataBuilder};
use super::{Embedding, Host, Session, Turn};
use crate::expander::Expander;
use crate::{Dialect, Options, PrimitiveSignature};
use leveret_forms::LiteralId;
use leveret_reader::Arena;
use leveret_source::SourceMap;
use std::cell::{Cell, RefCell};
use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

pub struct Snapshot {
    /// The program's own first.
    files: Vec<(PathBuf, Vec<u8>)>,
    bundled: Vec<(&'static str, &'static str)>,
    primitives: Vec<PrimitiveSignature>,
    library_path: Vec<PathBuf>,
    features: Vec<String>,
    dialect: Option<Dialect>,
    transcript: Vec<Data>,
    embedding: Embedding,
}

impl Expander<'_> {
    pub fn snapshot(&mut self, files: &[(PathBuf, Vec<u8>)], embedding: &Embedding) -> LiteralId {
        // A file that is left out keeps its name, so that `cond-expand` answers as it did.
        let bundled: Vec<_> = (self.options.bundled.iter())
            .map(|&(path, text)| match self.is_needed_by_eval(path, embedding.asks_for_any) {
                true => (path, without_layout(text)),
                false => (path, String::new()),
            })
            .collect();
        let (options, mut data) = (self.options, DataBuilder(&mut self.program.literals));
        let named = |data: &mut DataBuilder, name: &[u8], contents: &[u8]| {
            let parts = vec![data.bytes(name), data.bytes(contents)];
            data.list(parts)
        };
        let parts = vec![
            data.list_of(files, |data, (path, text)| {
                named(data, path.as_os_str().as_bytes(), text)
            }),
            data.list_of(&bundled, |data, (name, text)| {
                named(data, name.as_bytes(), text.as_bytes())
            }),
            data.list_of(options.primitives, |data, PrimitiveSignature { name, arguments }| {
                let (least, most) = (data.index(*arguments.start()), data.index(*arguments.end()));
                let parts = vec![data.bytes(name.as_bytes()), least, most];
                data.list(parts)
            }),
            data.list_of(options.library_path, |data, path| {
                data.bytes(path.as_os_str().as_bytes())
            }),
            data.list_of(options.features, |data, feature| data.string(feature)),
            data.string(options.dialect.map_or("", Dialect::name)),
            data.list_of(&self.staging.transcript, DataBuilder::copy),
            data.boolean(embedding.interacts),
            data.boolean(embedding.asks_for_any),
            data.list_of(&embedding.named, |data, path| data.string(path)),
        ];
        data.list(parts)
    }
}

/// Drops indentation and the lines that are comments, unless a string might span lines.
fn without_layout(text: &str) -> String {
    let code = text.lines().map(str::trim_start).filter(|line| !line.starts_with(';'));
    if code.clone().any(|line| line.matches('"').count() % 2 == 1) {
        return text.to_owned();
    }
    code.flat_map(|line| [line, "\n"]).collect()
}

/// Answers from the transcript, and from the real host once the program is expanded.
struct Replay<'h> {
    transcript: RefCell<std::vec::IntoIter<Data>>,
    host: &'h dyn Host,
}

impl Host for Replay<'_> {
    fn exchange(&self, turn: Turn) -> Data {
        let recorded = self.transcript.borrow_mut().next();
        recorded.unwrap_or_else(|| self.host.exchange(turn))
    }
}

impl Snapshot {
    /// Meant to be called once in a process: it never frees the bundled library's text.
    pub fn read(data: &Data) -> Option<Snapshot> {
        let [
            files,
            bundled,
            primitives,
            library_path,
            features,
            dialect,
            transcript,
            interacts,
            asks_for_any,
            named,
        ] = &data.items()[..]
        else {
            return None;
        };
        let path = |data: &Data| PathBuf::from(OsStr::from_bytes(data.bytes()));
        let lasting = |data: &Data| -> &'static str { data.text().to_owned().leak() };
        let texts = |list: &Data| list.items().iter().map(|name| name.text().to_owned()).collect();
        let rows = |table: &Data| table.items().into_iter().map(|row| row.items());
        let signature = |row: Vec<Data>| {
            Some(PrimitiveSignature {
                name: lasting(&row[0]),
                arguments: row[1].index()?..=row[2].index()?,
            })
        };
        Some(Snapshot {
            files: rows(files).map(|row| (path(&row[0]), row[1].bytes().to_vec())).collect(),
            bundled: rows(bundled).map(|row| (lasting(&row[0]), lasting(&row[1]))).collect(),
            primitives: rows(primitives).map(signature).collect::<Option<_>>()?,
            library_path: library_path.items().iter().map(path).collect(),
            features: texts(features),
            dialect: dialect.text().parse().ok(),
            transcript: transcript.items(),
            embedding: Embedding {
                interacts: interacts.is_true(),
                asks_for_any: asks_for_any.is_true(),
                named: texts(named),
            },
        })
    }

    pub fn primitive_names(&self) -> Vec<&'static str> {
        self.primitives.iter().map(|primitive| primitive.name).collect()
    }

    /// Runs `work` in a session that goes on from where the program's expansion ended.
    pub fn resume<T>(
        self,
        host: &dyn Host,
        read_file: &dyn Fn(&Path) -> io::Result<Vec<u8>>,
        work: impl FnOnce(&mut Session) -> T,
    ) -> Option<T> {
        let replaying = Cell::new(true);
        let recorded = |path: &Path| {
            let file = self.files.iter().find(|file| file.0 == path);
            file.map(|file| file.1.clone()).ok_or(io::ErrorKind::NotFound.into())
        };
        let options = Options {
            primitives: &self.primitives,
            bundled: &self.bundled,
            library_path: &self.library_path,
            features: &self.features,
            dialect: self.dialect,
            read_file: &|path| if replaying.get() { recorded(path) } else { read_file(path) },
            host: Some(&Replay { transcript: RefCell::new(self.transcript.into_iter()), host }),
        };
        let (arena, mut sources) = (Arena::new(), SourceMap::default());
        let mut expander = Expander::new(&arena, &mut sources, &options);
        expander.staging.embedding = Some(self.embedding);
        let (path, text) = self.files.first()?;
        expander.expand_program(path, text).ok()?;
        replaying.set(false);
        Some(work(&mut Session::after_program(expander).ok()?))
    }
}
