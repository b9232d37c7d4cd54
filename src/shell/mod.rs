//! The SAE shell: one interpreter, for `sae shell` and for the workbench's command line.

mod complete;
mod history;
mod interpret;
mod redirect;
mod words;

pub use complete::complete;
pub use history::History;
pub use interpret::{Step, change_folder, interpret, unix_command};
pub use redirect::Performance;
