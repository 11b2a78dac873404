mod evaluation;
mod features;
mod imports;
mod lifecycle;
mod settings;
mod stress;
mod sync;
mod working;
