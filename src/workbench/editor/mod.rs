//! The editor's state. It knows no terminal.

mod analysis;
mod buffer;
mod completion;
pub mod glyphs;

pub use analysis::{Analysis, Marker};
pub use buffer::Buffer;
pub use completion::Completion;

#[derive(Debug, Default)]
pub struct Editor {
    pub buffer: Buffer,
    pub completion: Option<Completion>,
    /// The first line and column in view.
    pub scroll: (usize, usize),
    /// Off after the wheel has moved the view away from the cursor.
    pub follows_cursor: bool,
    analysis: Analysis,
}

impl Editor {
    pub fn new(text: String) -> Self {
        Self { buffer: Buffer::new(text), follows_cursor: true, ..Self::default() }
    }

    /// The text as compiled. Keys that arrive together cost one compilation between them.
    pub fn analysed(&mut self) -> (&Buffer, &Analysis) {
        if self.analysis.revision != Some(self.buffer.revision()) {
            self.analysis = Analysis::new(&self.buffer);
        }
        (&self.buffer, &self.analysis)
    }
}
