mod evaluation;
mod imports;
mod lifecycle;
mod settings;
mod sync;
