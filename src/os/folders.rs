//! Where a user's own files live.

use std::path::PathBuf;

use directories::ProjectDirs;

fn project() -> Option<ProjectDirs> {
    ProjectDirs::from("", "", "sae")
}

/// The config file and the user's help.
pub fn config() -> Option<PathBuf> {
    Some(project()?.config_dir().to_owned())
}

/// History and recovery files.
pub fn state() -> Option<PathBuf> {
    let project = project()?;
    Some(project.state_dir().unwrap_or(project.data_local_dir()).to_owned())
}

/// `text` with a leading `~` replaced by the home folder.
pub fn expand_home(text: &str) -> String {
    let rest = text.strip_prefix('~').filter(|rest| rest.is_empty() || rest.starts_with('/'));
    match rest.zip(std::env::home_dir()) {
        Some((rest, home)) => format!("{}{rest}", home.display()),
        None => text.to_owned(),
    }
}
