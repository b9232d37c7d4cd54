//! The workbench's one key table. It drives dispatch, the hints on the status line and the help page.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    Up,
    Down,
    WordLeft,
    WordRight,
    LineStart,
    LineEnd,
    PageUp,
    PageDown,
    Top,
    Bottom,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Help,
    Zoom,
    Examples,
    Run,
    NextPane,
    Live,
    NextProblem,
    CommandLine,
    Save,
    SaveAs,
    Open,
    New,
    Export,
    Find,
    Redraw,
    Suspend,
    Quit,
    Escape,
    Copy,
    Move(Motion),
    Edit(Edit),
    Browse(Browse),
    Vi(Vi),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edit {
    NewLine,
    Complete,
    Tab,
    Backspace,
    Delete,
    DeleteLine,
    Undo,
    Redo,
    SelectAll,
    Cut,
    Paste,
    FindNext,
    GoToLine,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Browse {
    Next,
    Previous,
    Follow,
    Back,
    Index,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Vi {
    Insert,
    Append,
    OpenLine,
    Replace,
    DeleteCharacter,
    SaveAndQuit,
    Colon,
    ToggleCompiler,
    ToggleKeyHelp,
    ToggleMessages,
    ToggleLanguageHelp,
}

/// Where a key applies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Everywhere,
    /// Every pane, and with Shift a selection in the editor.
    Moving,
    Editor,
    Results,
    Help,
    /// The editor with the 1986 keys, when not inserting.
    Vi,
}

pub struct Binding {
    pub scope: Scope,
    pub keys: &'static [&'static str],
    pub action: Action,
    /// A word or two for the status line.
    pub hint: &'static str,
    pub description: &'static str,
}

const fn bind(
    scope: Scope,
    keys: &'static [&'static str],
    action: Action,
    hint: &'static str,
    description: &'static str,
) -> Binding {
    Binding { scope, keys, action, hint, description }
}

#[rustfmt::skip]
pub static BINDINGS: &[Binding] = {
    use Scope::{Editor, Everywhere, Moving, Results};
    &[
        bind(Everywhere, &["F5", "Ctrl-R"], Action::Run, "run", "run the program under the cursor, or all of them"),
        bind(Everywhere, &["F1"], Action::Help, "help", "help on the word or error under the cursor; again for the index"),
        bind(Everywhere, &["F2"], Action::Zoom, "zoom", "give the whole screen to this pane, or give it back"),
        bind(Everywhere, &["F4"], Action::Examples, "examples", "pick an example to open"),
        bind(Everywhere, &["F6"], Action::NextPane, "pane", "go to the next pane"),
        bind(Everywhere, &["F7"], Action::Live, "live", "live mode on or off: run again after each pause in typing"),
        bind(Everywhere, &["F8"], Action::NextProblem, "next error", "go to the next error or warning"),
        bind(Everywhere, &["Esc"], Action::Escape, "back", "cancel the run or question, or go back to the editor"),
        bind(Everywhere, &["Ctrl-P"], Action::CommandLine, "command", "type a command at the `SAE >` line"),
        bind(Everywhere, &["Ctrl-S"], Action::Save, "save", "save"),
        bind(Everywhere, &["Ctrl-W"], Action::SaveAs, "save as", "save under another name"),
        bind(Everywhere, &["Ctrl-O"], Action::Open, "open", "open a file"),
        bind(Everywhere, &["Ctrl-N"], Action::New, "new", "start an empty text"),
        bind(Everywhere, &["Ctrl-E"], Action::Export, "export", "write the result in view to a file, in the format of its extension"),
        bind(Everywhere, &["Ctrl-F"], Action::Find, "search", "search the text, or from the help pane the help"),
        bind(Everywhere, &["Ctrl-C"], Action::Copy, "copy", "copy the selection; with none, cancel the run"),
        bind(Everywhere, &["Ctrl-L"], Action::Redraw, "redraw", "draw the screen afresh"),
        bind(Everywhere, &["Ctrl-Z"], Action::Suspend, "suspend", "suspend to the shell; `fg` resumes"),
        bind(Everywhere, &["Ctrl-Q"], Action::Quit, "quit", "quit"),

        bind(Moving, &["Left"], Action::Move(Motion::Left), "", "left; in results and help, the one before"),
        bind(Moving, &["Right"], Action::Move(Motion::Right), "", "right; in results and help, the next"),
        bind(Moving, &["Up"], Action::Move(Motion::Up), "", "up a line"),
        bind(Moving, &["Down"], Action::Move(Motion::Down), "scroll", "down a line"),
        bind(Moving, &["Ctrl-Left"], Action::Move(Motion::WordLeft), "", "left a word"),
        bind(Moving, &["Ctrl-Right"], Action::Move(Motion::WordRight), "", "right a word"),
        bind(Moving, &["Home"], Action::Move(Motion::LineStart), "", "to the start of the line"),
        bind(Moving, &["End"], Action::Move(Motion::LineEnd), "", "to the end of the line"),
        bind(Moving, &["PgUp"], Action::Move(Motion::PageUp), "", "up a page"),
        bind(Moving, &["PgDn"], Action::Move(Motion::PageDown), "scroll", "down a page"),
        bind(Moving, &["Ctrl-Home"], Action::Move(Motion::Top), "", "to the top"),
        bind(Moving, &["Ctrl-End"], Action::Move(Motion::Bottom), "", "to the bottom"),

        bind(Editor, &["Tab"], Action::Edit(Edit::Tab), "complete", "complete the word, or indent"),
        bind(Editor, &["Ctrl-Space"], Action::Edit(Edit::Complete), "", "list what may be typed here"),
        bind(Editor, &["Enter"], Action::Edit(Edit::NewLine), "", "start a new line"),
        bind(Editor, &["Backspace"], Action::Edit(Edit::Backspace), "", "delete to the left"),
        bind(Editor, &["Delete"], Action::Edit(Edit::Delete), "", "delete to the right"),
        bind(Editor, &["Ctrl-K"], Action::Edit(Edit::DeleteLine), "", "cut the line"),
        bind(Editor, &["Ctrl-U"], Action::Edit(Edit::Undo), "undo", "undo"),
        bind(Editor, &["Ctrl-Y"], Action::Edit(Edit::Redo), "", "redo"),
        bind(Editor, &["Ctrl-A"], Action::Edit(Edit::SelectAll), "", "select everything"),
        bind(Editor, &["Ctrl-X"], Action::Edit(Edit::Cut), "", "cut the selection"),
        bind(Editor, &["Ctrl-V"], Action::Edit(Edit::Paste), "", "paste what was cut or copied"),
        bind(Editor, &["F3"], Action::Edit(Edit::FindNext), "", "search again"),
        bind(Editor, &["Ctrl-G"], Action::Edit(Edit::GoToLine), "", "go to a line"),

        bind(Results, &["Tab", "]"], Action::Browse(Browse::Next), "later", "the next run"),
        bind(Results, &["BackTab", "["], Action::Browse(Browse::Previous), "earlier", "the run before"),
        bind(Results, &["Space"], Action::Move(Motion::PageDown), "", "down a page"),

        bind(Scope::Help, &["Tab"], Action::Browse(Browse::Next), "link", "choose the next link or example"),
        bind(Scope::Help, &["BackTab"], Action::Browse(Browse::Previous), "", "choose the one before"),
        bind(Scope::Help, &["Enter"], Action::Browse(Browse::Follow), "follow", "follow the link, or insert the example into the editor"),
        bind(Scope::Help, &["b", "Backspace"], Action::Browse(Browse::Back), "previous", "back to the last page"),
        bind(Scope::Help, &["i"], Action::Browse(Browse::Index), "index", "the index"),
        bind(Scope::Help, &["/"], Action::Find, "search", "search the help"),
        bind(Scope::Help, &["Space"], Action::Move(Motion::PageDown), "", "down a page"),

        bind(Scope::Vi, &["i"], Action::Vi(Vi::Insert), "insert", "insert before the cursor, until Esc"),
        bind(Scope::Vi, &["a"], Action::Vi(Vi::Append), "", "append after the cursor, until Esc"),
        bind(Scope::Vi, &["o"], Action::Vi(Vi::OpenLine), "", "insert on a new line below"),
        bind(Scope::Vi, &["r"], Action::Vi(Vi::Replace), "", "replace a character with the next one typed"),
        bind(Scope::Vi, &["x"], Action::Vi(Vi::DeleteCharacter), "", "delete a character"),
        bind(Scope::Vi, &["dd"], Action::Edit(Edit::DeleteLine), "", "delete the line"),
        bind(Scope::Vi, &["u"], Action::Edit(Edit::Undo), "undo", "undo"),
        bind(Scope::Vi, &["h", "Backspace"], Action::Move(Motion::Left), "", "left"),
        bind(Scope::Vi, &["j", "Enter"], Action::Move(Motion::Down), "", "down"),
        bind(Scope::Vi, &["k"], Action::Move(Motion::Up), "", "up"),
        bind(Scope::Vi, &["l", "Space"], Action::Move(Motion::Right), "", "right"),
        bind(Scope::Vi, &["b"], Action::Move(Motion::WordLeft), "", "left a word"),
        bind(Scope::Vi, &["w"], Action::Move(Motion::WordRight), "", "right a word"),
        bind(Scope::Vi, &["0"], Action::Move(Motion::LineStart), "", "to the start of the line"),
        bind(Scope::Vi, &["$"], Action::Move(Motion::LineEnd), "", "to the end of the line"),
        bind(Scope::Vi, &["gg"], Action::Move(Motion::Top), "", "to the top"),
        bind(Scope::Vi, &["G"], Action::Move(Motion::Bottom), "", "to the bottom"),
        bind(Scope::Vi, &["/"], Action::Find, "", "search"),
        bind(Scope::Vi, &["n"], Action::Edit(Edit::FindNext), "", "search again"),
        bind(Scope::Vi, &["v"], Action::Redraw, "", "draw the screen afresh"),
        bind(Scope::Vi, &["ZZ"], Action::Vi(Vi::SaveAndQuit), "save and exit", "save and exit"),
        bind(Scope::Vi, &["C"], Action::Vi(Vi::ToggleCompiler), "compiler", "the compiler on or off; while it is on, saving also compiles"),
        bind(Scope::Vi, &["H"], Action::Vi(Vi::ToggleKeyHelp), "keys", "this list of keys on or off"),
        bind(Scope::Vi, &["S"], Action::Vi(Vi::ToggleMessages), "", "the compiler's messages on or off"),
        bind(Scope::Vi, &["L"], Action::Vi(Vi::ToggleLanguageHelp), "language", "the language help on or off"),
        bind(Scope::Vi, &[":"], Action::Vi(Vi::Colon), "file commands", "a command from the list below"),
    ]
};

fn within(scopes: &[Scope]) -> impl Iterator<Item = &'static Binding> {
    scopes.iter().flat_map(|&scope| BINDINGS.iter().filter(move |binding| binding.scope == scope))
}

/// What a key does, in the first of `scopes` that has it.
pub fn action(key: &str, scopes: &[Scope]) -> Option<Action> {
    within(scopes).find(|binding| binding.keys.contains(&key)).map(|binding| binding.action)
}

/// Whether a character is the first of a two-key command, such as `dd`.
pub fn starts_sequence(first: char) -> bool {
    within(&[Scope::Vi]).flat_map(|binding| binding.keys).any(|key| key.len() == 2 && key.starts_with(first))
}

/// The first key for an action, and its hint.
pub fn hint(action: Action, scopes: &[Scope]) -> Option<(&'static str, &'static str)> {
    within(scopes)
        .find(|binding| binding.action == action && !binding.hint.is_empty())
        .map(|binding| (binding.keys[0], binding.hint))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_means_two_things_in_one_scope() {
        for binding in BINDINGS {
            for key in binding.keys {
                assert_eq!(action(key, &[binding.scope]), Some(binding.action), "{key}");
            }
        }
    }
}
